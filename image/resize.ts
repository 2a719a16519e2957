import { createImage, type Image, mirror, type Size } from "./image.ts";
import { readRow, type Samples } from "./samples.ts";

/**
 * Brings an image to `size`. A larger one is scaled to cover it and cropped about its centre. A
 * smaller one is mirror-tiled, never enlarged, since enlarging would flatter PSNR.
 */
export function fitImage(image: Image, size: Size): Image {
  if (image.width === size.width && image.height === size.height) return image;
  return fitSamples({ ...image, channels: 4, white: 1, premultiplied: true }, size);
}

/** {@linkcode fitImage} a row at a time, so that a huge photograph is never held as floats. */
export function fitSamples(samples: Samples, size: Size): Image {
  const step = Math.max(1, Math.min(samples.width / size.width, samples.height / size.height));
  const columns = footprints(samples.width, size.width, step);
  const fitted = createImage(size);
  const line = new Float32Array(4 * samples.width);
  const { data } = fitted;
  footprints(samples.height, size.height, step).forEach((rows, y) => {
    for (const row of rows) {
      readRow(samples, row.index, line);
      for (let x = 0, to = 4 * y * size.width; x < size.width; x++, to += 4) {
        for (const column of columns[x]!) {
          const share = row.share * column.share;
          for (let c = 0; c < 4; c++) data[to + c]! += share * line[4 * column.index + c]!;
        }
      }
    }
  });
  return fitted;
}

interface Overlap {
  index: number;
  share: number;
}

/** For each target pixel on one axis, the source pixels that it covers and their shares of it. */
function footprints(sourceLength: number, targetLength: number, step: number): Overlap[][] {
  const start = Math.max(0, Math.floor((sourceLength - targetLength * step) / 2));
  return Array.from({ length: targetLength }, (_, target) => {
    const low = start + target * step;
    const high = start + (target + 1) * step;
    const overlaps: Overlap[] = [];
    for (let source = Math.floor(low); source < high; source++) {
      const share = (Math.min(high, source + 1) - Math.max(low, source)) / step;
      overlaps.push({ index: mirror(source, sourceLength), share });
    }
    return overlaps;
  });
}

/** An image scaled down, if need be, so that neither side exceeds `maxSide`. */
export function shrinkToFit(image: Image, maxSide: number): Image {
  const scale = Math.min(1, maxSide / Math.max(image.width, image.height));
  const side = (length: number): number => Math.max(1, Math.round(scale * length));
  return fitImage(image, { width: side(image.width), height: side(image.height) });
}
