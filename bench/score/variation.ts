/**
 * Whether σ varies over an image, as in a progressive blur or behind a panel. Many small windows
 * each say which σ they allow, and σ varies if two of them are far from any agreement.
 *
 * @module
 */
import type { Size } from "../../image/image.ts";
import { range, unique } from "../../support/numbers.ts";
import { type Fit, MIN_SIGMA, type PairFit } from "./pair_fit.ts";
import { jittered, type Kernel2d } from "./sampled_blur.ts";
import { fitTint, meanSquare, residualsOf, tinted, varianceOf } from "./tint.ts";

/** Roughly the σ at one place, in pixels. It is that of the wider axis. */
export interface LocalSigma {
  sigma: number;
  at: [x: number, y: number];
}

/** The places with the least blur and the most, among those with detail enough to tell. */
export interface Variation {
  least: LocalSigma;
  most: LocalSigma;
}

/** How many columns, and rows, of pixels are looked at. */
const LINES = 48;
/** The columns and rows of a window: a square, and strips that fit in a toolbar or a sidebar. */
const WINDOW_SHAPES = [[6, 6], [16, 2], [2, 16]] as const;
/** How far the windows keep from the edges, in σ, since the border may be none of ours. */
const MARGIN = 2.5;
const STEPS_PER_OCTAVE = 4;
/** Two windows disagree if the σ that they allow are this many steps apart. */
const MIN_GAP_STEPS = 2;
/** A window allows each σ that leaves at most this many times its least squared error. */
const ALLOWED = 4;
/** It allows this many times the median window's least squared error besides. */
const TYPICAL_ERRORS = 6;
/** The squared error of one 8-bit level, which tells no σ from another. */
const ROUNDING = 1 / 255 ** 2;
/** A window is a blur if some σ leaves at most this share of its variance. */
const MAX_UNEXPLAINED = 0.05;

/** What one window says. Steps count along the kernels that were tried. */
interface Verdict {
  at: LocalSigma["at"];
  isBlur: boolean;
  bestStep: number;
  lowestStep: number;
  highestStep: number;
}

/** How σ varies, or null if that does not show. `fit` is the best for the whole image. */
export function variationOf(pair: PairFit, size: Size, fit: Fit): Variation | null {
  const columns = linesWithin(size.width, MARGIN * fit.kernel.sigmaX);
  const rows = linesWithin(size.height, MARGIN * fit.kernel.sigmaY);
  const grid = { columns, rows };
  const kernels = ladder(fit.kernel, size);
  const models = kernels.map((kernel) => pair.model(grid, kernel, fit.border));
  const observed = pair.observed(grid);

  const trials = windowsOf(columns.length, rows.length).flatMap((window) => {
    const within = (values: number[]): number[] => window.map((index) => values[index]!);
    const seen = within(observed);
    const variance = varianceOf(seen);
    if (variance < ROUNDING) return [];
    // Each window has a tint of its own, as a panel does.
    const errors = models.map(within).map((model) =>
      meanSquare(residualsOf(tinted(model, fitTint(model, seen)), seen))
    );
    return [{ window, variance, errors, least: Math.min(...errors) }];
  });
  // A kernel that is no Gaussian, such as a box, fits every window a little wrong, and each differently.
  const typicalError = trials.map(({ least }) => least).sort((a, b) => a - b)[trials.length >> 1];
  const verdicts = trials.map(({ window, variance, errors, least }): Verdict => {
    const allowed = ALLOWED * least + TYPICAL_ERRORS * typicalError! + ROUNDING / 2;
    const isAllowed = (error: number): boolean => error <= allowed;
    const middle = (window[0]! + window.at(-1)!) / 2;
    const firstRow = window[0]! % rows.length;
    const lastRow = window.at(-1)! % rows.length;
    return {
      at: [columns[Math.floor(middle / rows.length)]!, rows[(firstRow + lastRow) >> 1]!],
      isBlur: least < MAX_UNEXPLAINED * variance,
      bestStep: errors.indexOf(least),
      lowestStep: errors.findIndex(isAllowed),
      highestStep: errors.findLastIndex(isAllowed),
    };
  });
  const blurs = verdicts.filter(({ isBlur }) => isBlur);
  // A few windows of unrelated images match by chance.
  if (blurs.length < 2 || blurs.length < verdicts.length / 3) return null;

  // The second from each end, so that no single window decides.
  const sharp = blurs.toSorted((a, b) => a.highestStep - b.highestStep)[1]!;
  const soft = blurs.toSorted((a, b) => b.lowestStep - a.lowestStep)[1]!;
  if (soft.lowestStep - sharp.highestStep < MIN_GAP_STEPS) return null;
  function localSigma({ bestStep, at }: Verdict): LocalSigma {
    const { sigmaX, sigmaY } = kernels[bestStep]!;
    return { sigma: bestStep === 0 ? 0 : Math.max(sigmaX, sigmaY), at };
  }
  return { least: localSigma(sharp), most: localSigma(soft) };
}

/** Positions along a side that keep `margin` from its ends. There are none if that leaves little. */
function linesWithin(length: number, margin: number): number[] {
  const start = Math.floor(margin);
  const span = length - 2 * start;
  if (span < length / 4) return [];
  return unique(range(LINES).map((n) => start + Math.floor(jittered(n) * span / LINES)));
}

/** No blur, and then ever wider kernels with the proportions and the shift of `kernel`. */
function ladder(kernel: Kernel2d, { width, height }: Size): Kernel2d[] {
  const sigma = Math.max(kernel.sigmaX, kernel.sigmaY);
  const widest = Math.min(Math.max(3 * sigma, 40), Math.max(width, height) / 4);
  const stepsTo = (other: number): number =>
    Math.round(STEPS_PER_OCTAVE * Math.log2(other / sigma));
  const first = stepsTo(0.5);
  const scales = range(Math.max(0, stepsTo(widest) - first + 1))
    .map((n) => 2 ** ((first + n) / STEPS_PER_OCTAVE));
  return [0, ...scales].map((scale) => ({
    ...kernel,
    sigmaX: Math.max(MIN_SIGMA, scale * kernel.sigmaX),
    sigmaY: Math.max(MIN_SIGMA, scale * kernel.sigmaY),
  }));
}

/** Windows that overlap by half, each as indices into a grid's values. */
function windowsOf(columnCount: number, rowCount: number): number[][] {
  const starts = (count: number, side: number): number[] =>
    range(count).filter((start) => start % (side / 2) === 0 && start + side <= count);
  return WINDOW_SHAPES.flatMap(([across, down]) =>
    starts(columnCount, across).flatMap((left) =>
      starts(rowCount, down).map((top) =>
        range(across).flatMap((x) => range(down).map((y) => (left + x) * rowCount + top + y))
      )
    )
  );
}

/** A variation in words. */
export function describeVariation({ least, most }: Variation): string {
  const place = ({ sigma, at }: LocalSigma): string =>
    `${Number(sigma.toPrecision(2))} px near (${at.join(", ")})`;
  return `σ varies over the image, from about ${place(least)} to ${place(most)}`;
}
