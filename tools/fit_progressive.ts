/**
 * Fits the weights of `cascade-progressive`. It needs no GPU, and sees no image:
 * `deno run -A tools/fit_progressive.ts && deno fmt filters/cascade`.
 *
 * A pixel reads its own level through a kernel of some **spread**, and mixes in a **share** of the
 * next level. Both are polynomials in how far through its octave the pixel's σ is: one pair for the
 * image's octave, and one for all others. They are fitted by least squares to the Gaussian's gains, on
 * a spectrum of 1/f². The eye finds a kink along a ramp sooner than a smooth error, so the error's
 * fourth difference in σ counts too.
 *
 * @module
 */
import { Matrix, solve } from "ml-matrix";
import { fileURLToPath } from "node:url";
import { sum } from "simple-statistics";
import {
  FADE_FROM,
  HALVING_WEIGHTS,
  placeOf,
  sigmaAt,
} from "../filters/cascade/progressive_levels.ts";
import { gaussianGain } from "../filters/taps/match.ts";
import { writeJson } from "../host/json.ts";
import { clamp, range } from "../support/numbers.ts";

/** From where the image's fade begins to the fourth level, beyond which all octaves are alike. */
const SIGMAS = range(140).map((step) => sigmaAt(FADE_FROM.image + (step + 0.5) / 40));
/** The periods of the waves, in σ. Being even in their logarithm, they weigh a spectrum of 1/f². */
const PERIOD_SIGMAS = range(11).map((step) => 1.5 * 2 ** (step / 3));
/** The directions of the waves, in radians from an axis. */
const ANGLES = [Math.PI / 16, 3 * Math.PI / 16];
/** Waves of a shorter period than this, in σ, are too faint to show a kink. */
const MIN_KINK_PERIOD_SIGMAS = 2.9;
/** A fourth difference that gives a jump its own height, and its spacing as a share of σ. */
const DIFFERENCE = [1, -4, 6, -4, 1].map((weight) => weight / 3);
const DIFFERENCE_SPACING = 0.09;
/** What the square of a kink is multiplied by. Squaring it makes the worst kink count most. */
const KINK_WEIGHT = 1000;
const ITERATIONS = 40;

/** The coefficients of two cubics, from the constant term, for one kind of octave. */
interface OctaveFit {
  spread: number[];
  share: number[];
}

/** All that is fitted. */
type Fit = Record<keyof typeof FADE_FROM, OctaveFit>;

/** Where the search begins: roughly the spread and share that give the right variance. */
const FIRST_GUESS = [0, 0, -0.3, 0, -0.7, 0, 0, 0, 0.8, -0.4, 0, 0, -0.8, 0, 0, 0];

function fitFrom(values: number[]): Fit {
  return {
    image: { spread: values.slice(0, 4), share: values.slice(4, 8) },
    level: { spread: values.slice(8, 12), share: values.slice(12, 16) },
  };
}

function cubic(coefficients: number[], x: number): number {
  return coefficients.reduceRight((total, coefficient) => coefficient + x * total);
}

/** The gain of five pixels of a Gaussian. Frequencies are in radians a pixel. */
function imageGain(spread: number, frequency: number): number {
  const near = Math.exp(-0.5 / spread ** 2);
  const far = near ** 4;
  const wave = 1 + 2 * near * Math.cos(frequency) + 2 * far * Math.cos(2 * frequency);
  return wave / (1 + 2 * near + 2 * far);
}

/** The gain of making a level and reading it, averaged over the positions on its grid. */
function levelGain(level: number, spread: number, frequency: number): number {
  const scale = 2 ** level;
  let halvings = 1;
  for (let step = 1; step < scale; step *= 2) {
    halvings *= Math.cos(step * frequency / 2) ** (HALVING_WEIGHTS.length - 1);
  }
  const splineAt = (angle: number): number =>
    (Math.sin(scale * angle / 2) / (scale * angle / 2)) ** 4;
  // Pixels lie half a pixel from the texels' centres, which turns the spline's first aliases over.
  const spline = splineAt(frequency) - splineAt(frequency - 2 * Math.PI) -
    splineAt(frequency + 2 * Math.PI);
  return halvings * spline * (1 - 2 * spread + 2 * spread * Math.cos(scale * frequency));
}

/** The gain that `progressive.wgsl` gives a wave, from its frequency along each axis that it varies on. */
function mixedGain(fit: Fit, sigma: number, frequencies: number[]): number {
  const place = placeOf(sigma);
  const level = Math.floor(place);
  const through = place - level;
  const kind = level === 0 ? "image" : "level";
  const fade = clamp((through - FADE_FROM[kind]) / (1 - FADE_FROM[kind]), 0, 1);
  const share = clamp(fade + fade * (1 - fade) * cubic(fit[kind].share, fade), 0, 1);
  let own = 1;
  let next = 1;
  for (const frequency of frequencies) {
    own *= level === 0
      ? imageGain(sigma + fade * cubic(fit.image.spread, fade), frequency)
      : levelGain(level, through * cubic(fit.level.spread, through), frequency);
    next *= levelGain(level + 1, 0, frequency);
  }
  return (1 - share) * own + share * next;
}

function errorAt(fit: Fit, sigma: number, frequencies: number[]): number {
  const exact = frequencies.reduce((gain, frequency) => gain * gaussianGain(sigma, frequency), 1);
  return mixedGain(fit, sigma, frequencies) - exact;
}

/** The errors and kinks whose squares are summed. */
function residualsOf(values: number[]): number[] {
  const fit = fitFrom(values);
  const residuals: number[] = [];
  for (const sigma of SIGMAS) {
    for (const period of PERIOD_SIGMAS) {
      const frequency = 2 * Math.PI / (period * sigma);
      if (frequency > Math.PI) continue;
      for (const angle of ANGLES) {
        const frequencies = [frequency * Math.cos(angle), frequency * Math.sin(angle)];
        residuals.push(errorAt(fit, sigma, frequencies));
      }
      if (period < MIN_KINK_PERIOD_SIGMAS) continue;
      const kink = sum(
        DIFFERENCE.map((weight, tap) =>
          weight * errorAt(fit, sigma * (1 + (tap - 2) * DIFFERENCE_SPACING), [frequency])
        ),
      );
      residuals.push(KINK_WEIGHT * kink ** 2);
    }
  }
  return residuals;
}

/** One Gauss–Newton step, damped as Levenberg does. */
function improved(values: number[]): number[] {
  const nudge = 1e-6;
  const damping = 1e-5;
  const residuals = residualsOf(values);
  const slopes = new Matrix(
    values.map((value, index) =>
      residualsOf(values.with(index, value + nudge)).map((moved, n) =>
        (moved - residuals[n]!) / nudge
      )
    ),
  );
  const normal = slopes.mmul(slopes.transpose()).add(Matrix.eye(values.length).mul(damping));
  const step = solve(normal, slopes.mmul(Matrix.columnVector(residuals))).to1DArray();
  return values.map((value, index) => value - step[index]! / 2);
}

if (import.meta.main) {
  const values = range(ITERATIONS).reduce(improved, FIRST_GUESS);
  const url = new URL("../filters/cascade/progressive_fit.json", import.meta.url);
  writeJson(fileURLToPath(url), fitFrom(values.map((value) => Number(value.toFixed(4)))));
}
