/**
 * Finds the Gaussian that best turns one image into another: its two σ, its shift, its border,
 * whether it was applied to light or to sRGB values, and whether a tint followed it.
 *
 * @module
 */
import { type Border, BORDERS } from "../../image/border.ts";
import { countNonFinite, type Image, type Size, sizeName } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { InputError } from "../../support/errors.ts";
import { range, unique } from "../../support/numbers.ts";
import { type Depth, DEPTHS } from "./depth.ts";
import { ALPHA, type Fit, type KernelPart, MIN_SIGMA, PairFit, type Tinting } from "./pair_fit.ts";
import { type Grid, gridFor, innerGrid, jittered, type Kernel2d } from "./sampled_blur.ts";
import { meanSquare, tintShows, varianceOf } from "./tint.ts";
import { describeVariation, type Variation, variationOf } from "./variation.ts";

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
  /** Where σ was given: the σ across and down that fit best, or null if the pair does not show them. */
  fittedSigma?: [across: number, down: number] | null;
  /** Null where one σ holds wherever the image has detail enough to tell. */
  sigmaVaries: Variation | null;
  /** What explains the pair best, even where it is not told apart from the rest. */
  best: {
    border: Border;
    linear: boolean;
    tinting: Tinting;
    sigmas: Sigmas;
    /** The channel that was fitted. */
    channel: number;
    /** The pixels that were fitted. */
    grid: Grid;
  };
}

/** A kernel this narrow gives a neighbour less than a thousandth, and counts as none. */
const SHARP_SIGMA = 0.27;
/** One explanation is told from another if that leaves this many times its squared error. */
const CLEARLY = 1.15;
/** Two passes that each round may move a value by this many levels. */
const ROUNDING_LEVELS = 1.5;
/** Where two borders differ, the wrong one leaves this many times the squared error. */
const BORDER_FACTOR = 3;
/** Alpha is fitted in place of colour if it has this many times the variance. */
const ALPHA_FACTOR = 4;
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

const KERNEL_PARTS: KernelPart[] = ["sigmaX", "sigmaY", "shiftX", "shiftY"];

/** A way to read a pair, and the kernel that fits it best. */
interface Explanation {
  pair: PairFit;
  fit: Fit;
}

/**
 * The blur between two images, of which the second has `depth`. Throws `InputError` where the pair
 * cannot tell. σ is fitted even if it is given, so that a wrong one does not pass for a tint.
 */
export function identify(input: Image, blurred: Image, depth: Depth, given: Given): Identified {
  requireComparable(input, blurred);
  const channel = channelToFit(input, blurred);
  const colourSpaces = colourSpacesToTry(channel, given);
  const pairs = colourSpaces.map((linear) => PairFit.of(input, blurred, channel, linear));
  const search = planSearch(pairs[0]!.withTinting("stored"), input, given);
  const [best, ...others] = explain(pairs, search);
  const { pair, fit } = best!;

  const refusal = whyNotBlur(pair, fit, search.grid, given);
  // A fit that explains nothing says nothing of the kernel's proportions or its shift.
  const sigmaVaries = refusal
    ? variationOf(pairs[0]!, input, { ...fit, kernel: unshifted(MIN_SIGMA, MIN_SIGMA) })
    : variationOf(pair, input, fit);
  if (refusal && sigmaVaries) {
    throw cannotTell(`${describeVariation(sigmaVaries)}. Crop both images to a part with one σ`);
  }
  if (refusal) throw cannotTell(refusal);
  const hiddenAxes = axesWithoutDetail(pair, fit, search.grid);
  if (given.sigma === undefined && hiddenAxes.length > 0 && !sigmaVaries) {
    throw cannotTell(
      `the input has too little detail to show σ ${hiddenAxes.join(" or ")}. Give --sigma`,
    );
  }

  const showsBorder = !sigmaVaries && borderShows(pair, fit, search, depth);
  const showsColourSpace = !sigmaVaries && channel !== ALPHA &&
    others.every((other) => isClearlyWorse(other.fit.error, fit));
  const across = reportedAxis(fit.kernel.sigmaX, fit.kernel.shiftX);
  const down = reportedAxis(fit.kernel.sigmaY, fit.kernel.shiftY);
  const fittedSigma: [number, number] = [across.sigma, down.sigma];
  return {
    sigmaX: given.sigma ?? across.sigma,
    sigmaY: given.sigmaY ?? given.sigma ?? down.sigma,
    shift: [across.shift, down.shift],
    border: given.border ?? (showsBorder ? fit.border : null),
    linear: given.linear ?? (showsColourSpace ? pair.linear : null),
    ...given.sigma !== undefined && { fittedSigma: hiddenAxes.length > 0 ? null : fittedSigma },
    sigmaVaries,
    best: {
      border: fit.border,
      linear: given.linear ?? pair.linear,
      tinting: pair.tinting,
      sigmas: { sigma: across.sigma, sigmaY: down.sigma },
      channel,
      grid: search.grid,
    },
  };
}

/** Each value of `linear` that may hold. Alpha is never encoded, so it has one. */
function colourSpacesToTry(channel: number, { linear }: Given): boolean[] {
  if (channel === ALPHA) return [false];
  return linear === undefined ? [false, true] : [linear];
}

/** The best explanation in each colour space, the best first. They have a tint only if one shows. */
function explain(pairs: PairFit[], search: Search): Explanation[] {
  const { grid } = search;
  const byError = (a: Explanation, b: Explanation): number => a.fit.error - b.fit.error;
  const refined = (pair: PairFit, { kernel, border }: Fit): Explanation => ({
    pair,
    fit: pair.refine(grid, kernel, border, KERNEL_PARTS),
  });
  const residuals = ({ pair, fit }: Explanation): number[] =>
    pair.residuals(grid, fit.kernel, fit.border);

  const withTint = pairs.map((plain) => {
    const pair = plain.withTinting("stored");
    const stored = { pair, fit: bestFit(pair, search) };
    if (!pair.linear) return stored;
    return [stored, refined(pair.withTinting("light"), stored.fit)].sort(byError)[0]!;
  });
  const without = pairs.map((pair, n) => ({
    pair,
    fit: bestFit(pair, { ...search, start: withTint[n]!.fit.kernel }),
  }));
  withTint.sort(byError);
  without.sort(byError);
  // A low gain and an offset would explain any image that is nearly flat.
  const explainsDetail =
    withTint[0]!.fit.error < MAX_UNEXPLAINED * varianceOf(pairs[0]!.observed(grid));
  const isTinted = explainsDetail && tintShows(residuals(without[0]!), residuals(withTint[0]!));
  return isTinted ? withTint : without;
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

/** The channel that varies most in the input, among any that the blurred image has kept. */
function channelToFit(input: Image, blurred: Image): number {
  const variances = channelVariances(input);
  const varied = range(4).filter((channel) => variances[channel]! >= FLAT_VARIANCE);
  if (varied.length === 0) throw cannotTell("the input is flat, so every blur of it is alike");
  const merit = (channel: number): number =>
    variances[channel]! / (channel === ALPHA ? ALPHA_FACTOR : 1);
  varied.sort((a, b) => merit(b) - merit(a));
  const isKept = (channel: number): boolean =>
    blurred.data.some((value, i) => i % 4 === channel && value !== blurred.data[channel]);
  return varied.find(isKept) ?? varied[0]!;
}

function channelVariances({ data }: Image): number[] {
  return range(4).map((channel) => {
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
}

/** Where a search starts, the borders that it tries, and the pixels that it looks at. */
interface Search {
  start: Kernel2d;
  borders: readonly Border[];
  /** For the kernel. Away from the edges if it can be, since the border may be none of ours. */
  grid: Grid;
  /** For the border. */
  wholeGrid: Grid;
}

function planSearch(pair: PairFit, size: Size, { sigma, sigmaY, border }: Given): Search {
  const borders = border ? [border] : BORDERS;
  const hints = sigma === undefined
    ? []
    : [unshifted(Math.max(MIN_SIGMA, sigma), Math.max(MIN_SIGMA, sigmaY ?? sigma))];
  const start = roughKernel(pair, size, borders, hints);
  const wholeGrid = gridFor(size, Math.max(start.sigmaX, start.sigmaY));
  const grid = innerGrid(size, start) ?? wholeGrid;
  return { start, borders, grid, wholeGrid };
}

function unshifted(sigmaX: number, sigmaY: number): Kernel2d {
  return { sigmaX, sigmaY, shiftX: 0, shiftY: 0 };
}

/** The best σ among steps of an octave, for both axes and then for each, or one of `hints`. */
function roughKernel(
  pair: PairFit,
  { width, height }: Size,
  borders: readonly Border[],
  hints: Kernel2d[],
): Kernel2d {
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
  return bestOf([...hints, ...sigmas.map((sigmaY) => ({ ...across, sigmaY }))]);
}

/** Up to 20 positions in the middle 70% of a side. */
function middleLines(length: number): number[] {
  return unique(range(20).map((n) => Math.floor(length * (0.15 + 0.7 * jittered(n) / 20))));
}

/** Refines the kernel under the likeliest border, and again if another border then fits better. */
function bestFit(pair: PairFit, search: Search): Fit {
  const { grid, start } = search;
  const first = pair.refine(grid, start, rankBorders(pair, start, search)[0]!.border, KERNEL_PARTS);
  const { border } = rankBorders(pair, first.kernel, search)[0]!;
  return border === first.border ? first : pair.refine(grid, first.kernel, border, KERNEL_PARTS);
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

/** What is wrong with a pair that a plain shift explains, or that no Gaussian does. */
function whyNotBlur(pair: PairFit, fit: Fit, grid: Grid, given: Given): string | undefined {
  const { sigmaX, sigmaY, shiftX, shiftY } = fit.kernel;
  const shiftOnly = {
    sigmaX: MIN_SIGMA,
    sigmaY: MIN_SIGMA,
    shiftX: Math.round(shiftX),
    shiftY: Math.round(shiftY),
  };
  const unblurredError = pair.errorOf(grid, shiftOnly, fit.border);
  const expectsSharp = given.sigma !== undefined &&
    Math.max(given.sigma, given.sigmaY ?? 0) < SHARP_SIGMA;
  const foundSharp = !expectsSharp && Math.max(sigmaX, sigmaY) < SHARP_SIGMA;
  const isRelated = fit.error <= MAX_UNEXPLAINED * varianceOf(pair.observed(grid)) + ROUNDING;
  if (unblurredError < NOISE || (foundSharp && isRelated)) {
    return "the second image is no more blurred than the first";
  }
  const isBlur = isRelated && fit.error <= MAX_UNEXPLAINED * unblurredError;
  return isBlur ? undefined : "the second image is not a blur of the first";
}

/** The axes along which a much wider σ explains the pair as well. */
function axesWithoutDetail(pair: PairFit, fit: Fit, grid: Grid): string[] {
  function shows(part: "sigmaX" | "sigmaY"): boolean {
    const wider = { ...fit.kernel, [part]: Math.max(0.6, 1.5 * fit.kernel[part]) };
    return isClearlyWorse(pair.errorOf(grid, wider, fit.border), fit);
  }
  const hiddenAxes: string[] = [];
  if (!shows("sigmaX")) hiddenAxes.push("across");
  if (!shows("sigmaY")) hiddenAxes.push("down");
  return hiddenAxes;
}

/**
 * Whether the fitted border explains the edges, and beats each other one at the pixels where the two
 * differ by more than the fit's own error. Smaller differences count for nothing, however many:
 * along the flat margin of a page, every pixel is rounded the same way.
 */
function borderShows(pair: PairFit, fit: Fit, search: Search, depth: Depth): boolean {
  const { grid, wholeGrid, borders } = search;
  const misfits = pair.residuals(grid, fit.kernel, fit.border).map(Math.abs).sort((a, b) => a - b);
  const noticeable = Math.max(
    ROUNDING_LEVELS * DEPTHS[depth].step,
    misfits[Math.floor(0.99 * misfits.length)]!,
    Math.sqrt(NOISE),
  );
  const own = pair.residuals(wholeGrid, fit.kernel, fit.border);
  const rivals = borders.filter((border) => border !== fit.border)
    .map((border) => pair.residuals(wholeGrid, fit.kernel, border));
  const beatsTheRest = rivals.every((rival) => {
    const differs = (_: number, i: number): boolean => Math.abs(rival[i]! - own[i]!) > noticeable;
    return own.some(differs) &&
      meanSquare(rival.filter(differs)) > BORDER_FACTOR * meanSquare(own.filter(differs));
  });
  const least = meanSquare(own);
  const next = Math.min(...rivals.map(meanSquare));
  const explainsEdges = least < EDGE_FACTOR * fit.error + NOISE || least < next / EDGE_FACTOR;
  return beatsTheRest && explainsEdges;
}

/** An axis that is not blurred has σ 0, and can show only a shift of whole pixels. */
function reportedAxis(sigma: number, shift: number): { sigma: number; shift: number } {
  return sigma < SHARP_SIGMA ? { sigma: 0, shift: Math.round(shift) } : { sigma, shift };
}
