import type { VaryingMode } from "../../image/blur_map.ts";
import type { Image } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import type { Platform } from "../../support/platform.ts";
import { type Spread, spreadExactly } from "./blur_map.ts";
import { gaussianReference } from "./gaussian.ts";
import { shapeReference } from "./shape.ts";

/** Part of the cache's key. Raise it with any change to what `spreadExactly` computes. */
const METHOD = "spreading 1";

/** The float64 reference for any blur. A blur map takes the place of `sigma`, and is slow. */
export function exactBlur(
  { cached }: Platform,
  { image, blurMap }: { image: Image; blurMap?: Float32Array },
  { sigma, sigmaY, shape, truncate = DEFAULTS.truncate, border = "mirror" }: Spread & Sigmas & {
    varyingMode?: VaryingMode;
  },
): Image {
  if (!blurMap) {
    return shape
      ? shapeReference(image, shape.kernel(sigma), border)
      : gaussianReference(image, { sigma, sigmaY, border }, truncate);
  }
  // A shape from a file can change under one name, so the key has a sample of its weights.
  const kernelKey = shape ? [shape.name, shape.kernel(4).weights] : [`${truncate}`];
  const spread = () =>
    spreadExactly({ image, blurMap }, { shape, truncate, border }).data as Float64Array;
  const key = [`${image.width}`, image.data, METHOD, border, ...kernelKey, blurMap];
  return { ...image, data: cached(key, spread) };
}
