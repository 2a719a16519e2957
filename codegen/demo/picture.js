// The demo's pictures: the sample, and those that people choose.

/** Coloured tiles with fine lines and text, which show small blurs as well as large ones. */
export function samplePicture() {
  const tile = 120;
  const context = new OffscreenCanvas(16 * tile, 9 * tile).getContext("2d");
  context.font = "28px sans-serif";
  context.textAlign = "center";
  for (let n = 0; n < 16 * 9; n++) {
    const x = n % 16 * tile;
    const y = Math.floor(n / 16) * tile;
    context.fillStyle = `hsl(${n * 47} 80% ${n % 5 ? 55 : 90}%)`;
    context.fillRect(x, y, tile, tile);
    context.fillStyle = "black";
    context.strokeRect(x + 10.5, y + 10.5, tile - 21, tile - 21);
    context.fillText(n + 1, x + tile / 2, y + tile / 2 + 10);
  }
  context.font = "bold 440px sans-serif";
  context.fillText("Blur", 8 * tile, 5.8 * tile);
  return context.canvas;
}

/** A file as something that can be drawn. Throws an error whose message says why it cannot be. */
export async function decodePicture(file, maxSide) {
  const isSvg = file.type === "image/svg+xml";
  const picture = isSvg ? await decodeSvg(file) : await decodeBitmap(file);
  if (Math.max(picture.width, picture.height) > maxSide) {
    throw new Error(
      `it is ${picture.width}×${picture.height}, and this GPU's textures have at most ${maxSide} ` +
        "pixels a side. Make it smaller.",
    );
  }
  return picture;
}

async function decodeBitmap(file) {
  try {
    return await createImageBitmap(file);
  } catch {
    if (!file.type.startsWith("image/")) {
      throw new Error("it is not an image. Choose a PNG, JPEG, WebP or SVG file.");
    }
    throw new Error(
      "this browser cannot decode it. It may be damaged, too large, or in a format that the " +
        "browser lacks. Save it as a PNG or JPEG.",
    );
  }
}

async function decodeSvg(file) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
  } catch {
    throw new Error("this browser cannot decode it as SVG. Save it as a PNG.");
  } finally {
    URL.revokeObjectURL(image.src);
  }
  // A browser makes up a size for an SVG that has none, so its own attributes are read.
  const svg = new DOMParser().parseFromString(await file.text(), "image/svg+xml").documentElement;
  const hasLength = (name) => /^[^%]+$/.test(svg.getAttribute(name) ?? "");
  const hasSize = svg.hasAttribute("viewBox") || (hasLength("width") && hasLength("height"));
  if (!hasSize || image.width === 0 || image.height === 0) {
    throw new Error("the SVG has no size. Give it a width and height, or save it as a PNG.");
  }
  return image;
}

/** A canvas of this size that the picture covers, cropped where their shapes differ. */
export function coverWith(picture, width, height) {
  const context = new OffscreenCanvas(width, height).getContext("2d");
  const scale = Math.max(width / picture.width, height / picture.height);
  const drawnWidth = scale * picture.width;
  const drawnHeight = scale * picture.height;
  context.imageSmoothingQuality = "high";
  context.drawImage(
    picture,
    (width - drawnWidth) / 2,
    (height - drawnHeight) / 2,
    drawnWidth,
    drawnHeight,
  );
  return context.canvas;
}
