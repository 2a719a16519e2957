import type { ComparedPictures } from "../bench/comparison.ts";
import { difference } from "../bench/metrics.ts";
import { viewFor } from "../bench/quality.ts";
import { encodeSrgb, mapColor } from "../image/color.ts";
import { createImage, grey, type Image } from "../image/image.ts";
import { shrinkToFit } from "../image/resize.ts";
import { pngDataUrl } from "../image/write.ts";

const MAX_SIDE = 512;

/** Two outputs of one input, and their difference, for a page. */
export function picturesOf(
  input: Image,
  before: Image,
  after: Image,
  linear: boolean,
): Omit<ComparedPictures, "caseName" | "image"> {
  const [was, now] = [before, after].map(viewFor(input)) as [Image, Image];
  const differenceScale = difference(was, now).maxError;
  const gaps = createImage(input, (x, y) => {
    const at = 4 * (y * input.width + x);
    const gap = Math.max(...[0, 1, 2].map((c) => Math.abs(was.data[at + c]! - now.data[at + c]!)));
    return grey(gap / (differenceScale || 1));
  });
  const url = (image: Image): string => pngDataUrl(shrinkToFit(image, MAX_SIDE));
  const shown = (image: Image): string => url(linear ? mapColor(image, encodeSrgb) : image);
  return { before: shown(was), after: shown(now), difference: url(gaps), differenceScale };
}
