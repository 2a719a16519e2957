/**
 * Finds the Gaussian that best turns one image into another: its two σ, its shift, its border, and
 * whether it was applied to light or to sRGB values.
 *
 * @module
 */
import { type Border, BORDERS } from "../../image/border.ts";
import { countNonFinite, type Image, type Size, sizeName } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { InputError } from "../../support/errors.ts";
import { range, unique } from "../../support/numbers.ts";
import { type Fit, type KernelPart, meanSquare, MIN_SIGMA, PairFit } from "./pair_fit.ts";
import { type Grid, gridFor, innerGrid, jittered, type Kernel2d } from "./sampled_blur.ts";

/** What is known already. */
export interface Given extends Partial<Sigmas> {
  border?: Border;
  linear?: boolean;
}

/** What was found. The border and the colour space are null where the pair does not show them. */
export interface Identified {
  sigmaX: number;
  sigmaY: number;
  shift: [right: number, down: number];
  border: Border | null;
  linear: boolean | null;
  /** What explains the pair best, even where it is not told apart from the rest. */
  best: { border: Border; linear: boolean };
}

/** A kernel this narrow gives a neighbour less than a thousandth, and counts as none. */
const SHARP_SIGMA = 0.27;
/** One explanation is told from another if that leaves this many times its squared error. */
const CLEARLY = 1.15;
/** Four standard errors, squared. */
const SIGNIFICANT = 16;
/** A border explains the edges if they are no more wrong than this times the middle, or its rivals. */
const EDGE_FACTOR = 4;
/** A squared error below the rounding of 16 bits is noise. */
const NOISE = 2e-11;
/** An input with less variance than this is flat. */
const FLAT_VARIANCE = 1e-7;
/** A blur leaves at most this share of the squared error that no blur, or a flat image, leaves. */
const MAX_UNEXPLAINED = 0.3;
/** The squared error that rounding to 8 bits may leave where the blurred image is nearly flat. */
const ROUNDING = 2e-6;

/** The blur between two images. Throws `InputError` where the pair cannot tell. */
export function identify(input: Image, blurred: Image, given: Given = {}): Identified {
  requireComparable(input, blurred);
  const { channel, variance } = mostVariedChannel(input);
  if (variance < FLAT_VARIANCE) throw cannotTell("the input is flat, so every blur of it is alike");

  const colourSpaces = given.linear === undefined ? [false, true] : [given.linear];
  const pairs = colourSpaces.map((linear) => new PairFit(input, blurred, channel, linear));
  const search = planSearch(pairs[0]!, input, given);
  const fits = pairs.map((pair) => bestFit(pair, search)).sort((a, b) => a.error - b.error);
  const fit = fits[0]!;
  const pair = pairs.find(({ linear }) => linear === fit.linear)!;

  requireBlur(pair, fit, search);
  if (search.findsSigma) requireDetail(pair, fit, search.grid);

  const showsBorder = given.border !== undefined || borderShows(pair, fit, search);
  const showsColourSpace = fits.slice(1).every(({ error }) => isClearlyWorse(error, fit));
  const across = reportedAxis(fit.kernel.sigmaX, fit.kernel.shiftX);
  const down = reportedAxis(fit.kernel.sigmaY, fit.kernel.shiftY);
  return {
    sigmaX: across.sigma,
    sigmaY: down.sigma,
    shift: [across.shift, down.shift],
    border: showsBorder ? fit.border : null,
    linear: showsColourSpace ? fit.linear : null,
    best: { border: fit.border, linear: fit.linear },
  };
}

function cannotTell(why: string): InputError {
  return new InputError(`Cannot score this pair: ${why}.`);
}

function requireComparable(input: Image, blurred: Image): void {
  if (sizeName(input) !== sizeName(blurred)) {
    throw cannotTell(`their sizes differ, ${sizeName(input)} and ${sizeName(blurred)}`);
  }
  if (countNonFinite(input) + countNonFinite(blurred) > 0) {
    throw cannotTell("some pixels are NaN or infinite");
  }
}

function mostVariedChannel({ data }: Image): { channel: number; variance: number } {
  const variances = range(3).map((channel) => {
    let sum = 0;
    let squares = 0;
    for (let i = channel; i < data.length; i += 4) {
      // Measured from the first pixel, so that a flat image's variance is exactly 0.
      const offset = data[i]! - data[channel]!;
      sum += offset;
      squares += offset ** 2;
    }
    return 4 * squares / data.length - (4 * sum / data.length) ** 2;
  });
  const variance = Math.max(...variances);
  return { channel: variances.indexOf(variance), variance };
}

/** Where a search starts, what it may change, and the pixels that it looks at. */
interface Search {
  start: Kernel2d;
  /** False where σ was given. */
  findsSigma: boolean;
  borders: readonly Border[];
  /** For the kernel. Away from the edges if it can be, since the border may be none of ours. */
  grid: Grid;
  /** For the border. */
  wholeGrid: Grid;
}

function planSearch(pair: PairFit, size: Size, { sigma, sigmaY, border }: Given): Search {
  const borders = border ? [border] : BORDERS;
  const start = sigma === undefined
    ? roughKernel(pair, size, borders)
    : unshifted(Math.max(MIN_SIGMA, sigma), Math.max(MIN_SIGMA, sigmaY ?? sigma));
  const wholeGrid = gridFor(size, Math.max(start.sigmaX, start.sigmaY));
  const grid = innerGrid(size, start) ?? wholeGrid;
  return { start, findsSigma: sigma === undefined, borders, grid, wholeGrid };
}

function unshifted(sigmaX: number, sigmaY: number): Kernel2d {
  return { sigmaX, sigmaY, shiftX: 0, shiftY: 0 };
}

/** The best σ among steps of an octave, for both axes and then for each. */
function roughKernel(pair: PairFit, { width, height }: Size, borders: readonly Border[]): Kernel2d {
  const sigmas = range(10).map((n) => 2 ** n / 2).filter((sigma) =>
    sigma <= Math.max(width, height)
  );
  const bordersToTry = borders.length > 1 ? ["clamp", "transparent"] as const : borders;
  // Away from the edges, since the border is not known yet.
  const grid = { columns: middleLines(width), rows: middleLines(height) };
  function bestOf(kernels: Kernel2d[]): Kernel2d {
    const trials = kernels.flatMap((kernel) =>
      bordersToTry.map((border) => ({ kernel, error: pair.errorOf(grid, kernel, border) }))
    );
    return trials.sort((a, b) => a.error - b.error)[0]!.kernel;
  }
  const round = bestOf(sigmas.map((sigma) => unshifted(sigma, sigma)));
  const across = bestOf(sigmas.map((sigmaX) => ({ ...round, sigmaX })));
  return bestOf(sigmas.map((sigmaY) => ({ ...across, sigmaY })));
}

/** Up to 20 positions in the middle 70% of a side. */
function middleLines(length: number): number[] {
  return unique(range(20).map((n) => Math.floor(length * (0.15 + 0.7 * jittered(n) / 20))));
}

/** Refines the kernel under the likeliest border, and again if another border then fits better. */
function bestFit(pair: PairFit, search: Search): Fit {
  const { grid, start, findsSigma } = search;
  const free: KernelPart[] = findsSigma
    ? ["sigmaX", "sigmaY", "shiftX", "shiftY"]
    : ["shiftX", "shiftY"];
  const first = pair.refine(grid, start, rankBorders(pair, start, search)[0]!.border, free);
  const { border } = rankBorders(pair, first.kernel, search)[0]!;
  return border === first.border ? first : pair.refine(grid, first.kernel, border, free);
}

/** Each border with the squared error that it leaves, the least first. */
function rankBorders(
  pair: PairFit,
  kernel: Kernel2d,
  { borders, wholeGrid }: Search,
): { border: Border; error: number }[] {
  return borders.map((border) => ({ border, error: pair.errorOf(wholeGrid, kernel, border) }))
    .sort((a, b) => a.error - b.error);
}

function isClearlyWorse(error: number, fit: Fit): boolean {
  return error > CLEARLY * fit.error + NOISE;
}

/** Refuses a pair that a plain shift explains, or that no Gaussian does. */
function requireBlur(pair: PairFit, fit: Fit, { grid, findsSigma }: Search): void {
  const { sigmaX, sigmaY, shiftX, shiftY } = fit.kernel;
  const shiftOnly = {
    sigmaX: MIN_SIGMA,
    sigmaY: MIN_SIGMA,
    shiftX: Math.round(shiftX),
    shiftY: Math.round(shiftY),
  };
  const unblurredError = pair.errorOf(grid, shiftOnly, fit.border);
  const foundSharp = findsSigma && Math.max(sigmaX, sigmaY) < SHARP_SIGMA;
  if (unblurredError < NOISE || foundSharp) {
    throw cannotTell("the second image is no more blurred than the first");
  }
  if (!findsSigma) return;

  const observed = pair.observed(grid);
  const mean = observed.reduce((a, b) => a + b) / observed.length;
  const variance = meanSquare(observed.map((value) => value - mean));
  if (
    fit.error > MAX_UNEXPLAINED * unblurredError ||
    fit.error > MAX_UNEXPLAINED * variance + ROUNDING
  ) {
    throw cannotTell("the second image is not a blur of the first");
  }
}

/** Refuses a pair that a much wider σ along some axis explains as well. */
function requireDetail(pair: PairFit, fit: Fit, grid: Grid): void {
  function shows(part: "sigmaX" | "sigmaY"): boolean {
    const wider = { ...fit.kernel, [part]: Math.max(0.6, 1.5 * fit.kernel[part]) };
    return isClearlyWorse(pair.errorOf(grid, wider, fit.border), fit);
  }
  const hiddenAxes: string[] = [];
  if (!shows("sigmaX")) hiddenAxes.push("across");
  if (!shows("sigmaY")) hiddenAxes.push("down");
  if (hiddenAxes.length === 0) return;
  throw cannotTell(
    `the input has too little detail to show σ ${hiddenAxes.join(" or ")}. Give --sigma`,
  );
}

/** Whether one border beats the rest, and explains the edges. */
function borderShows(pair: PairFit, fit: Fit, search: Search): boolean {
  const ranking = rankBorders(pair, fit.kernel, search);
  const least = ranking[0]!.error;
  const next = ranking[1]?.error ?? Infinity;
  // Only pixels near an edge can differ, so this is a test of likelihood over the whole grid.
  const { columns, rows } = search.wholeGrid;
  const noticeable = SIGNIFICANT * least / (columns.length * rows.length) + NOISE;
  const beatsTheRest = next > least + noticeable;
  const explainsEdges = least < EDGE_FACTOR * fit.error + NOISE || least < next / EDGE_FACTOR;
  return beatsTheRest && explainsEdges;
}

/** An axis that is not blurred has σ 0, and can show only a shift of whole pixels. */
function reportedAxis(sigma: number, shift: number): { sigma: number; shift: number } {
  return sigma < SHARP_SIGMA ? { sigma: 0, shift: Math.round(shift) } : { sigma, shift };
}
