import type { Image } from "../image/image.ts";
import { mapReference, type Spread } from "./map_reference.ts";
import { gaussianReference } from "./reference.ts";
import { shapeReference } from "./shape_reference.ts";

/** The float64 reference for any blur. A blur map takes the place of `sigma`. */
export function exactBlur(
  { image, blurMap }: { image: Image; blurMap?: Float32Array },
  { sigma, shape, truncate }: Spread & { sigma: number },
): Image {
  if (blurMap) return mapReference({ image, blurMap }, { shape, truncate });
  return shape
    ? shapeReference(image, shape.kernel(sigma))
    : gaussianReference(image, sigma, truncate);
}
