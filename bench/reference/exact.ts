import type { VaryingMode } from "../../image/blur_map.ts";
import type { Image } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import type { Platform } from "../../support/platform.ts";
import { type Spread, spreadExactly } from "./blur_map.ts";
import { gatherExactly } from "./gather.ts";
import { gaussianReference } from "./gaussian.ts";
import { shapeReference } from "./shape.ts";

/** Each `version` is part of the cache's key. Raise it with any change to what `compute` gives. */
const METHODS = {
  spread: { compute: spreadExactly, version: "spreading 1" },
  gather: { compute: gatherExactly, version: "gathering 1" },
};

/** The float64 reference for any blur. A blur map takes the place of `sigma`, and is slow. */
export function exactBlur(
  { cached }: Platform,
  { image, blurMap }: { image: Image; blurMap?: Float32Array },
  blur: Spread & Sigmas & { varyingMode?: VaryingMode },
): Image {
  const { sigma, sigmaY, shape, truncate = DEFAULTS.truncate, border = "mirror" } = blur;
  if (!blurMap) {
    return shape
      ? shapeReference(image, shape.kernel(sigma), border)
      : gaussianReference(image, { sigma, sigmaY, border }, truncate);
  }
  // A shape from a file can change under one name, so the key has a sample of its weights.
  const kernelKey = shape ? [shape.name, shape.kernel(4).weights] : [`${truncate}`];
  const { compute, version } = METHODS[blur.varyingMode ?? "spread"];
  const exact = (): Float64Array =>
    compute({ image, blurMap }, { shape, truncate, border }).data as Float64Array;
  const key = [`${image.width}`, image.data, version, border, ...kernelKey, blurMap];
  return { ...image, data: cached(key, exact) };
}
