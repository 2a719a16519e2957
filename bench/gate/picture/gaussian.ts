/**
 * Measures whether a filter really is a Gaussian blur: linear, the same everywhere, and near the σ
 * asked for. Only then is a picture that is nearer the Gaussian a better one. A filter that
 * declares a ramp or a region must be near that blur instead.
 *
 * Both sides must pass. The base shows that a Gaussian is what its author meant: a bloom without its
 * threshold is a fine Gaussian, and a broken bloom. The head shows that it still is one.
 *
 * @module
 */
import { borderOf } from "../../../filters/filter.ts";
import type { Image, Size } from "../../../image/image.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { frameFor } from "../../artefacts/declared.ts";
import { BRIGHTEST, masked, photograph, PHOTOGRAPH_SIZE } from "../../artefacts/probes/images.ts";
import { allowanceFor, changeBetween, isUnchanged } from "../../artefacts/probes/rounding.ts";
import { measureLinearity } from "../../artefacts/traits/linearity.ts";
import type { Specimen } from "../../artefacts/traits/specimen.ts";
import { DIRECTIONS, WAVE, Waves } from "../../artefacts/traits/waves.ts";
import { halfKernel } from "../../reference/gaussian.ts";
import { unmeasuredBy } from "../../results/outcome.ts";
import type { BlurSettings } from "../../run/blur.ts";
import type { Width } from "./probes.ts";
import type { Version } from "./render.ts";

/** How far its σ may be from that asked for, as a share. A Gaussian cut at 2σ is 10% narrow. */
const MAX_SIGMA_MISS = 0.15;
/** How far any pixel's σ or shift may be from the mean, in σ. A pyramid's vary with its grid. */
const MAX_SIGMA_SPREAD = 0.15;
/** How far the picture may move, in pixels: half a texel, and a little. */
const MAX_SHIFT_PIXELS = 0.75;
/** How far brightness out over brightness in may be from 1. */
const MAX_GAIN_MISS = 0.03;
/** How far the share of a wave that a tile keeps may be from the declared blur's: about 20% of σ. */
const MAX_RESPONSE_MISS = 0.12;

/** The exact picture of a declared ramp or region. */
export type Declared = (image: Image, width: Width) => Promise<Image>;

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
  declared?: Declared,
): Promise<string | undefined> {
  const shape = base.side.suite.shape?.name ?? base.filter.shape;
  if (shape !== undefined) return `it draws a ${shape}`;
  if (!width) return "the base reaches none of the config's σ";
  const exact = declared && ((image: Image) => declared(image, width));
  try {
    const before = await examine(base, width.blur, exact);
    if (typeof before === "string") return `the base ${before}`;
    const after = await examine(head, width.blur, exact);
    if (typeof after === "string") return `after this change it ${after}`;
    if (before.clipsAtWhite !== after.clipsAtWhite) return "only one side clips at white";
    if (before.blursAlpha !== after.blursAlpha) return "only one side blurs alpha";
  } catch (error) {
    const { reasonCode, reason } = unmeasuredBy(error);
    if (reasonCode === "device-lost") throw error;
    return `that could not be measured (${reason})`;
  }
}

/** A Gaussian's habits, or how the filter differs from one. `exact` draws what it declares. */
async function examine(
  version: Version,
  blur: BlurSettings,
  exact?: (image: Image) => Promise<Image>,
): Promise<Habits | string> {
  const specimen: Specimen = {
    ...blur,
    border: borderOf(version.filter, blur.border),
    isSoftware: version.context.gpu.capabilities.software,
    render: (image) => version.render({ image }, blur),
  };
  const habits = await examineLinearity(specimen, frameFor(version.filter, PHOTOGRAPH_SIZE));
  if (typeof habits === "string") return habits;
  for (const direction of DIRECTIONS) {
    for (const flatChannel of [2, 0]) {
      const waves = new Waves(specimen, direction, flatChannel);
      const image = waves.paint(
        exact ? frameFor(version.filter, waves.tiledSize) : oddSizeFor(waves),
      );
      const fault = exact
        ? compareTiles(waves, (await specimen.render(image)).image, await exact(image))
        : await examineWaves(specimen, waves, image);
      if (fault) return fault;
    }
  }
  return habits;
}

async function examineLinearity(specimen: Specimen, size: Size): Promise<Habits | string> {
  const { whole, summed, dimmed, allowance } = await measureLinearity(specimen, {
    exposure: BRIGHTEST,
    size,
  });
  if (!isUnchanged(changeBetween(whole, summed, allowance))) return "is not linear";
  if (dimmed && !isUnchanged(changeBetween(whole, dimmed, allowance))) {
    return "is not linear above white";
  }
  const part = masked(await photograph(size));
  const white = { ...part, data: part.data.map((_, index) => part.data[index | 3]!) };
  const { data } = (await specimen.render(white)).image;
  const blursAlpha = data.every((value, index) => Math.abs(value - data[index | 3]!) < 0.1);
  return { clipsAtWhite: !dimmed, blursAlpha };
}

/** A size of odd sides, as the photograph's are, with room for the waves' margins. */
function oddSizeFor({ direction, margin }: Waves): Size {
  const { width: length, height: breadth } = PHOTOGRAPH_SIZE;
  return direction === "across"
    ? { width: Math.max(length, 4 * margin.x), height: breadth + 2 * margin.y }
    : { width: breadth + 2 * margin.x, height: Math.max(length, 4 * margin.y) };
}

/** How a filter's waves differ from those of the blur that it declares, if they do. */
function compareTiles(waves: Waves, output: Image, exact: Image): string | undefined {
  const ideals = waves.readTiles(exact);
  for (const [index, { gain, response, turn }] of waves.readTiles(output).entries()) {
    const ideal = ideals[index]!;
    if (!(Math.abs(gain - ideal.gain) <= MAX_GAIN_MISS)) {
      return `changes brightness, by a factor of ${gain.toFixed(2)}`;
    }
    if (!(Math.abs(response - ideal.response) <= MAX_RESPONSE_MISS)) {
      const [found, wanted] = [response, ideal.response].map((r) => waves.sigmaOf(r).toFixed(1));
      return `has σ ${found} ${waves.direction} where ${wanted} is declared`;
    }
    // Where little of the wave is left, its angle says nothing.
    const shift = ideal.response * Math.abs(turn - ideal.turn) / waves.frequency;
    if (!(shift <= MAX_SHIFT_PIXELS)) return "moves the picture";
  }
}

/** How a filter's waves differ from a uniform Gaussian's, if they do. */
async function examineWaves(
  specimen: Specimen,
  waves: Waves,
  image: Image,
): Promise<string | undefined> {
  const { sigma, frequency, direction: axis } = waves;
  const output = await specimen.render(image);
  const gains = new Tally();
  const sigmas = new Tally();
  const shifts = new Tally();
  for (const { gain, response, turn } of waves.read(output.image)) {
    gains.add(gain);
    sigmas.add(waves.sigmaOf(response));
    shifts.add(turn / frequency);
  }

  const { relative, absolute } = allowanceFor(output, specimen);
  const pixels = Math.max(1, sigma);
  const expected = waves.sigmaOf(gaussianResponse(sigma, frequency));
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
