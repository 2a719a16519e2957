import { createHash } from "node:crypto";
import { basename, relative } from "node:path";
import { MAX_SIGMA } from "../../filters/filter.ts";
import { type OwnMap, packSigmas } from "../../fixtures/own_map.ts";
import type { ImageSource } from "../../fixtures/standard.ts";
import { largestSigma } from "../../image/blur_map.ts";
import type { Size } from "../../image/image.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { readPlane } from "./masks.ts";
import { formatOfFile, readImage } from "./read.ts";

/**
 * The σ of each pixel, from a file that must be of `size`. A PFM holds σ in pixels, which `maxSigma`
 * caps. In any other format, white is `maxSigma`. `flag` is what sets that, for errors.
 */
export async function readBlurMap(
  path: string,
  size: Size,
  { maxSigma, flag }: { maxSigma?: number; flag: string },
): Promise<Float32Array> {
  const plane = await readPlane(path, size, "blur map");
  if (formatOfFile(path) !== "PFM") {
    return plane.map((level) => Math.min(1, level) * (maxSigma ?? DEFAULTS.lens.maxSigma));
  }
  const sigmas = plane.map((sigma) => Math.min(sigma, maxSigma ?? Infinity));
  if (largestSigma(sigmas) <= MAX_SIGMA) return sigmas;
  throw new InputError(
    `The blur map "${path}" reaches σ ${largestSigma(sigmas)}, and the limit is ${MAX_SIGMA}. ` +
      `Cap it with ${flag}.`,
  );
}

/**
 * A blur map as a scene over an image. A standard image is brought to the map's size, and a file
 * must have it. The name, such as `fade.png#3fa2b1c9`, ends in a hash of the map and of the image's
 * name, so that results for an edited map are never taken for those of the old one.
 */
export async function loadOwnMap(
  path: string,
  over: ImageSource,
  sceneSigma?: number,
): Promise<OwnMap> {
  const stored = await readImage(path);
  const { width, height } = over.file ? await over.load() : stored;
  const size = { width, height };
  const sigmas = await readBlurMap(path, size, { maxSigma: sceneSigma, flag: "--scene-sigma" });
  const largest = largestSigma(sigmas);
  if (largest === 0) {
    throw new InputError(
      `The blur map "${path}" is black all over, so it blurs nothing. Put σ in its red channel.`,
    );
  }
  const hash = createHash("sha256").update(`${over.name} ${width}`).update(stored.data);
  return {
    name: `${basename(path)}#${hash.digest("hex").slice(0, 8)}`,
    file: relative(".", path),
    ...size,
    sigma: formatOfFile(path) === "PFM"
      ? Math.min(sceneSigma ?? Infinity, Math.ceil(100 * largest) / 100)
      : sceneSigma ?? DEFAULTS.lens.maxSigma,
    packedSigmas: packSigmas(sigmas, size),
  };
}
