/**
 * What `fit` aims at, from its flags.
 *
 * @module
 */
import { basename } from "node:path";
import { MAX_SIGMA, MIN_SIGMA } from "../filters/filter.ts";
import { isSpectral, type LossName, usesImages } from "../fitter/loss/objective.ts";
import { estimateSigma, kernelBetween } from "../fitter/pair.ts";
import type { TapFile } from "../plugins/tap_file.ts";
import { loadMask, loadShape } from "../host/images/masks.ts";
import { imageSource, imageSources } from "../host/images/sources.ts";
import { countNonFinite, type Image } from "../image/image.ts";
import { gaussianKernel, type Kernel } from "../image/kernel.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { InputError } from "../support/errors.ts";
import { clamp } from "../support/numbers.ts";

/** Losses over pixels keep a response for each pass, on every core. */
const MAX_SPATIAL_RADIUS = 256;

/** The flags that say what to fit. */
export interface TargetFlags {
  sigma?: number;
  shape?: string;
  mask?: string;
  truncate?: number;
  before?: string;
  after?: string;
  images?: string[];
  loss?: LossName;
}

/** What a fit aims at. */
export interface Target {
  /** For people. */
  name: string;
  kernel: Kernel;
  sigma: number;
  /** Absent for a Gaussian. */
  shape?: string;
  loss: LossName;
  images: Image[];
}

/** The target that the flags describe, or else that of the file being resumed. */
export async function targetOf(flags: TargetFlags, resumed?: TapFile): Promise<Target> {
  const images = await Promise.all(imageSources(flags.images ?? []).map(({ load }) => load()));
  const target = flags.before || flags.after
    ? await pairTarget(flags)
    : await drawnTarget(flags, resumed);
  images.push(...target.images ?? []);
  const loss = flags.loss ?? defaultLoss(images, target.shape);
  if (usesImages(loss) && images.length === 0) {
    throw new InputError(`The ${loss} loss needs --images, or --before with --after.`);
  }
  if (!usesImages(loss) && flags.images) {
    throw new InputError(`The ${loss} loss uses no images. Drop --images, or use --loss overfit.`);
  }
  if (images.some((image) => countNonFinite(image) > 0)) {
    throw new InputError("Cannot fit on an image with NaN or infinite pixels.");
  }
  if (!isSpectral(loss) && target.kernel.radius > MAX_SPATIAL_RADIUS) {
    throw new InputError(
      `The ${loss} loss takes targets up to ${2 * MAX_SPATIAL_RADIUS + 1} pixels wide, and this ` +
        `is ${2 * target.kernel.radius + 1}. Use a smaller --sigma, or --loss photo.`,
    );
  }
  return { ...target, loss, images };
}

function defaultLoss(images: readonly Image[], shape?: string): LossName {
  if (images.length > 0) return "overfit";
  return shape ? "shape" : "photo";
}

/** A target before its loss is chosen. Only a pair brings images. */
type TargetKernel = Omit<Target, "loss" | "images"> & { images?: Image[] };

/** A Gaussian, a named shape or a mask. */
async function drawnTarget(flags: TargetFlags, resumed?: TapFile): Promise<TargetKernel> {
  const { mask, shape: name = resumed?.shape, truncate } = flags;
  const askedSigma = flags.sigma ?? resumed?.sigma;
  if (mask === undefined && (name === undefined || name.toLowerCase() === "gaussian")) {
    if (askedSigma === undefined) {
      throw new InputError("Say what to fit: --sigma, --shape or --mask.");
    }
    const kernel = gaussianKernel(askedSigma, truncate ?? DEFAULTS.fit.truncate);
    return { name: `a Gaussian of σ ${askedSigma}`, kernel, sigma: askedSigma };
  }
  if (truncate) throw new InputError("--truncate applies only to a Gaussian.");
  const shape = mask === undefined ? await loadShape(name!) : await loadMask(mask);
  const naturalSigma = "sigma" in shape
    ? Number((shape.sigma as number).toFixed(4))
    : DEFAULTS.fit.shapeSigma;
  const sigma = askedSigma ?? clamp(naturalSigma, MIN_SIGMA, MAX_SIGMA);
  return {
    name: `${shape.name} at σ ${sigma}`,
    kernel: shape.kernel(sigma),
    sigma,
    shape: shape.name,
  };
}

/** The blur between `--before` and `--after`. */
async function pairTarget(flags: TargetFlags): Promise<TargetKernel> {
  if (!flags.before || !flags.after) throw new InputError("--before and --after go together.");
  const before = await imageSource(flags.before).load();
  const after = await imageSource(flags.after).load();
  const sigma = flags.sigma ??
    clamp(Number(estimateSigma(before, after).toPrecision(3)), MIN_SIGMA, MAX_SIGMA);
  const radius = Math.ceil((flags.truncate ?? DEFAULTS.fit.truncate) * sigma);
  // A small pair holds too few pixels to fix the far tail, which is then cut, but not within 2.5σ.
  const largestRadius = Math.floor((Math.min(before.width, before.height) - 2) / 5);
  const smallestRadius = Math.min(radius, Math.ceil(2.5 * sigma));
  const kernel = kernelBetween(before, after, clamp(largestRadius, smallestRadius, radius));
  const name = `the blur from ${basename(flags.before)} to ${basename(flags.after)}`;
  return { name, kernel, sigma, images: [before] };
}
