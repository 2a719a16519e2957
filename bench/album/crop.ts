import type { Image, Size } from "../../image/image.ts";

/** A part of an image, at the image's own precision. It must lie inside. */
export function crop(image: Image, { width, height }: Size, left = 0, top = 0): Image {
  const Values = image.data instanceof Float64Array ? Float64Array : Float32Array;
  const data = new Values(4 * width * height);
  for (let y = 0; y < height; y++) {
    const from = 4 * ((top + y) * image.width + left);
    data.set(image.data.subarray(from, from + 4 * width), 4 * y * width);
  }
  return { width, height, data };
}
