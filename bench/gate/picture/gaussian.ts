/**
 * Measures whether a filter really is a Gaussian blur: linear, the same everywhere, and near the σ
 * asked for. Only then is a picture that is nearer the Gaussian a better one.
 *
 * Both sides must pass. The base shows that a Gaussian is what its author meant: a bloom without its
 * threshold is a fine Gaussian, and a broken bloom. The head shows that it still is one.
 *
 * @module
 */
import { borderOf } from "../../../filters/filter.ts";
import { mapColor } from "../../../image/color.ts";
import { createImage, type Image, peakOf, type Rgba } from "../../../image/image.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { halfKernel } from "../../reference/gaussian.ts";
import { unmeasuredBy } from "../../results/outcome.ts";
import type { BlurSettings } from "../../run/blur.ts";
import { BRIGHTEST, masked, photograph, PHOTOGRAPH_SIZE } from "./images.ts";
import type { Width } from "./probes.ts";
import type { Version } from "./render.ts";
import { allowanceFor, changeBetween, isUnchanged } from "./rounding.ts";

/** How far its σ may be from that asked for, as a share. A Gaussian cut at 2σ is 10% narrow. */
const MAX_SIGMA_MISS = 0.15;
/** How far any pixel's σ or shift may be from the mean, in σ. A pyramid's vary with its grid. */
const MAX_SIGMA_SPREAD = 0.15;
/** How far the picture may move, in pixels: half a texel, and a little. */
const MAX_SHIFT_PIXELS = 0.75;
/** How far brightness out over brightness in may be from 1. */
const MAX_GAIN_MISS = 0.03;
/** The waves swing this far about this grey. */
const WAVE = { level: 0.5, amplitude: 0.4 };
/** Within this many σ of an edge, the border bends a wave. */
const MARGIN_SIGMAS = 3.5;

/** What a Gaussian does with light that a display cannot show, and with alpha. */
interface Habits {
  clipsAtWhite: boolean;
  blursAlpha: boolean;
}

/** Why a changed picture cannot be judged by its distance from the Gaussian, or nothing if it can. */
export async function whyNotGaussian(
  base: Version,
  head: Version,
  width: Width | undefined,
): Promise<string | undefined> {
  const shape = base.side.suite.shape?.name ?? base.filter.shape;
  if (shape !== undefined) return `it draws a ${shape}`;
  if (!width) return "the base reaches none of the config's σ";
  try {
    const before = await examine(base, width.blur);
    if (typeof before === "string") return `the base ${before}`;
    const after = await examine(head, width.blur);
    if (typeof after === "string") return `after this change it ${after}`;
    if (before.clipsAtWhite !== after.clipsAtWhite) return "only one side clips at white";
    if (before.blursAlpha !== after.blursAlpha) return "only one side blurs alpha";
  } catch (error) {
    const { reasonCode, reason } = unmeasuredBy(error);
    if (reasonCode === "device-lost") throw error;
    return `that could not be measured (${reason})`;
  }
}

/** A Gaussian's habits, or how the filter differs from one. */
async function examine(version: Version, blur: BlurSettings): Promise<Habits | string> {
  const habits = await examineLinearity(version, blur);
  if (typeof habits === "string") return habits;
  for (const axis of ["across", "down"] as const) {
    for (const flatChannel of [2, 0]) {
      const fault = await examineWaves(version, blur, axis, flatChannel);
      if (fault) return fault;
    }
  }
  return habits;
}

function combine(a: Image, b: Image, mix: (a: number, b: number) => number): Image {
  return { ...a, data: a.data.map((value, index) => mix(value, b.data[index]!)) };
}

function opaque(image: Image): Image {
  return { ...image, data: image.data.map((value, index) => index % 4 === 3 ? 1 : value) };
}

/** The blurs of an image's two parts must add up to its own, and a brighter image's must scale. */
async function examineLinearity(version: Version, blur: BlurSettings): Promise<Habits | string> {
  const blurred = async (image: Image): Promise<Image> =>
    (await version.render({ image }, blur)).image;
  const image = await photograph();
  const whole = await version.render({ image }, blur);
  const { relative, absolute } = allowanceFor(whole, {
    isSoftware: version.context.gpu.capabilities.software,
  });
  // Three images were rounded, and their inputs too.
  const allowance = { relative: 2 * relative, absolute: 2 * absolute };
  const matchesWhole = (other: Image): boolean =>
    isUnchanged(changeBetween(opaque(whole.image), opaque(other), allowance));

  const part = masked(image);
  const blurredPart = await blurred(part);
  const blurredRest = await blurred(combine(image, part, (all, some) => all - some));
  if (!matchesWhole(combine(blurredPart, blurredRest, (a, b) => a + b))) return "is not linear";

  const scale = Math.min(BRIGHTEST, whole.plan.maxValue ?? Infinity);
  const bright = await blurred(mapColor(opaque(image), (value) => scale * Math.min(1, value)));
  const clipsAtWhite = peakOf(bright) <= 1 + MAX_GAIN_MISS;
  const dimmed = mapColor(opaque(bright), (value) => value / scale);
  if (!clipsAtWhite && !matchesWhole(dimmed)) return "is not linear above white";

  const white = { ...part, data: part.data.map((_, index) => part.data[index | 3]!) };
  const { data } = await blurred(white);
  const blursAlpha = data.every((value, index) => Math.abs(value - data[index | 3]!) < 0.1);
  return { clipsAtWhite, blursAlpha };
}

/**
 * Blurs a cosine in one channel, a sine in another and a flat grey in the third. A Gaussian scales a
 * wave of frequency ω by exp(−ω²σ²/2), so the pair's length gives σ at every pixel, and its angle
 * gives the shift. Returns how the filter differs from a Gaussian, if it does.
 */
async function examineWaves(
  version: Version,
  blur: BlurSettings,
  axis: "across" | "down",
  flatChannel: number,
): Promise<string | undefined> {
  const { sigma: sigmaX, sigmaY = sigmaX } = blur;
  const [sigma, crossSigma] = axis === "across" ? [sigmaX, sigmaY] : [sigmaY, sigmaX];
  const frequency = 1 / Math.max(1, sigma);
  const margin = Math.ceil(MARGIN_SIGMAS * sigma) + 1;
  // Only a transparent border shows along the wave's crests, so with any other every row is seen.
  const fades = borderOf(version.filter, blur.border) === "transparent";
  const crossMargin = fades ? Math.ceil(MARGIN_SIGMAS * crossSigma) + 1 : 0;
  const length = Math.max(PHOTOGRAPH_SIZE.width, 4 * margin);
  const breadth = PHOTOGRAPH_SIZE.height + 2 * crossMargin;
  const size = axis === "across"
    ? { width: length, height: breadth }
    : { width: breadth, height: length };
  const cosineChannel = (flatChannel + 1) % 3;
  const sineChannel = (flatChannel + 2) % 3;
  const image = createImage(size, (x, y) => {
    const phase = frequency * (axis === "across" ? x : y);
    const pixel = [WAVE.level, WAVE.level, WAVE.level, 1];
    pixel[cosineChannel]! += WAVE.amplitude * Math.cos(phase);
    pixel[sineChannel]! += WAVE.amplitude * Math.sin(phase);
    return pixel as unknown as Rgba;
  });
  const output = await version.render({ image }, blur);

  const gains = new Tally();
  const sigmas = new Tally();
  const shifts = new Tally();
  const sigmaOf = (response: number): number =>
    Math.sqrt(Math.max(0, -2 * Math.log(response))) / frequency;
  const { data } = output.image;
  for (let along = margin; along < length - margin; along++) {
    for (let cross = crossMargin; cross < breadth - crossMargin; cross++) {
      const red = 4 * (axis === "across" ? cross * length + along : along * breadth + cross);
      const level = data[red + flatChannel]!;
      const cosine = data[red + cosineChannel]! - level;
      const sine = data[red + sineChannel]! - level;
      const gain = level / WAVE.level;
      const turn = Math.atan2(sine, cosine) - frequency * along;
      gains.add(gain);
      sigmas.add(sigmaOf(Math.hypot(cosine, sine) / (gain * WAVE.amplitude)));
      shifts.add(Math.atan2(Math.sin(turn), Math.cos(turn)) / frequency);
    }
  }

  const { relative, absolute } = allowanceFor(output, {
    isSoftware: version.context.gpu.capabilities.software,
  });
  const pixels = Math.max(1, sigma);
  const expected = sigmaOf(gaussianResponse(sigma, frequency));
  // Each test is written so that a NaN fails it.
  if (!(Math.abs(gains.mean - 1) <= MAX_GAIN_MISS)) {
    return `changes brightness, by a factor of ${gains.mean.toFixed(2)}`;
  }
  if (!(gains.spread <= (relative + absolute / WAVE.level) / 2)) {
    return "does not keep a flat colour flat";
  }
  if (!(sigmas.spread <= MAX_SIGMA_SPREAD * pixels)) {
    const range = `from ${sigmas.least.toFixed(1)} to ${sigmas.most.toFixed(1)}`;
    return `is not the same everywhere: its σ ${axis} runs ${range}`;
  }
  if (!(shifts.spread <= MAX_SIGMA_SPREAD * pixels)) {
    return "is not the same everywhere: it warps the picture";
  }
  if (!(Math.abs(sigmas.mean - expected) <= MAX_SIGMA_MISS * pixels)) {
    return `has σ ${sigmas.mean.toFixed(2)} ${axis} where ${sigma} is asked for`;
  }
  if (!(Math.abs(shifts.mean) <= MAX_SHIFT_PIXELS)) {
    return `moves the picture by ${Math.abs(shifts.mean).toFixed(1)} px`;
  }
}

/** What the sampled Gaussian scales a wave by. `frequency` is in radians a pixel. */
function gaussianResponse(sigma: number, frequency: number): number {
  return halfKernel(sigma, DEFAULTS.truncate).reduce(
    (sum, weight, distance) => sum + (distance ? 2 : 1) * weight * Math.cos(frequency * distance),
    0,
  );
}

/** The mean and the ends of many values. */
class Tally {
  least = Infinity;
  most = -Infinity;
  #sum = 0;
  #count = 0;

  add(value: number): void {
    this.least = Math.min(this.least, value);
    this.most = Math.max(this.most, value);
    this.#sum += value;
    this.#count++;
  }

  get mean(): number {
    return this.#sum / this.#count;
  }

  /** How far the furthest value is from the mean. */
  get spread(): number {
    return Math.max(this.most - this.mean, this.mean - this.least);
  }
}
