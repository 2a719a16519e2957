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
import { type Fit, meanSquare, PairFit } from "./pair_fit.ts";
import { type Grid, gridFor, innerGrid, type Kernel2d } from "./sampled_blur.ts";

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

/** The colour channel that varies most, and its variance. */
function liveliest({ data }: Image): [channel: number, variance: number] {
  const variances = range(3).map((c) => {
    let sum = 0;
    let squares = 0;
    for (let i = c; i < data.length; i += 4) {
      sum += data[i]! - data[c]!, squares += (data[i]! - data[c]!) ** 2;
    }
    return 4 * squares / data.length - (4 * sum / data.length) ** 2;
  });
  return [variances.indexOf(Math.max(...variances)), Math.max(...variances)];
}

/** The blur between two images. Throws `InputError` where the pair cannot tell. */
export function identify(input: Image, blurred: Image, given: Given = {}): Identified {
  const cannotTell = (why: string): InputError => new InputError(`Cannot score this pair: ${why}.`);
  if (sizeName(input) !== sizeName(blurred)) {
    throw cannotTell(`their sizes differ, ${sizeName(input)} and ${sizeName(blurred)}`);
  }
  if (countNonFinite(input) + countNonFinite(blurred) > 0) {
    throw cannotTell("some pixels are NaN or infinite");
  }
  const [channel, variance] = liveliest(input);
  if (variance < 1e-7) throw cannotTell("the input is flat, so every blur of it is alike");

  const pairs = (given.linear === undefined ? [false, true] : [given.linear]).map((linear) =>
    new PairFit(input, blurred, channel, linear)
  );
  const borders = given.border ? [given.border] : BORDERS;
  const start = given.sigma === undefined
    ? roughKernel(pairs[0]!, input, borders)
    : [given.sigma, given.sigmaY ?? given.sigma, 0, 0].map((value, part) =>
      part < 2 ? Math.max(0.15, value) : 0
    ) as Kernel2d;
  const free = given.sigma === undefined ? [0, 1, 2, 3] : [2, 3];
  const whole = gridFor(input, Math.max(start[0], start[1]));
  const inner = innerGrid(input, start);
  const bestBorder = (pair: PairFit, kernel: Kernel2d): Border =>
    borders.map((border) => ({ border, error: pair.errorOf(whole, kernel, border) })).sort((a, b) =>
      a.error - b.error
    )[0]!.border;
  // Away from the edges if it can be, since the border may be none of ours, such as a white page.
  const grid = inner ?? whole;
  const [fit, other] = pairs.map((pair) => {
    const first = pair.refine(grid, start, bestBorder(pair, start), free);
    const border = bestBorder(pair, first.kernel);
    return border === first.border ? first : pair.refine(grid, first.kernel, border, free);
  }).sort((a, b) => a.error - b.error) as [Fit, Fit?];

  const pair = pairs.find(({ linear }) => linear === fit.linear)!;
  const [sigmaX, sigmaY, right, down] = fit.kernel;
  const isWorse = (error: number): boolean => error > CLEARLY * fit.error + NOISE;
  const observed = pair.observed(grid);
  const level = observed.reduce((a, b) => a + b) / observed.length;
  const unblurred = pair.errorOf(
    grid,
    [0.15, 0.15, Math.round(right), Math.round(down)],
    fit.border,
  );
  if (unblurred < NOISE || (given.sigma === undefined && Math.max(sigmaX, sigmaY) < SHARP_SIGMA)) {
    throw cannotTell("the second image is no more blurred than the first");
  }
  if (
    given.sigma === undefined &&
    (fit.error > 0.3 * unblurred ||
      fit.error > 0.3 * meanSquare(observed.map((value) => value - level)) + 2e-6)
  ) {
    throw cannotTell("the second image is not a blur of the first");
  }
  const moves = (part: number): boolean =>
    isWorse(
      pair.errorOf(
        grid,
        fit.kernel.with(part, Math.max(0.6, 1.5 * fit.kernel[part]!)) as Kernel2d,
        fit.border,
      ),
    );
  const blind = given.sigma === undefined
    ? ["across", "down"].filter((_, part) => !moves(part))
    : [];
  if (blind.length > 0) {
    throw cannotTell(
      `the input has too little detail to show σ ${blind.join(" or ")}. Give --sigma`,
    );
  }

  // Only pixels near an edge can differ, so this is a test of likelihood over the whole grid.
  const [least, next = Infinity] = borders.map((border) => pair.errorOf(whole, fit.kernel, border))
    .sort((a, b) => a - b) as [number, number?];
  const noticeable = SIGNIFICANT * least / (whole.columns.length * whole.rows.length) + NOISE;
  const told = given.border ||
    (next > least + noticeable &&
      (least < EDGE_FACTOR * fit.error + NOISE || least < next / EDGE_FACTOR));
  const sharpened = (sigma: number): number => sigma < SHARP_SIGMA ? 0 : sigma;
  return {
    ...{ sigmaX: sharpened(sigmaX), sigmaY: sharpened(sigmaY) },
    shift: [
      sharpened(sigmaX) ? right : Math.round(right),
      sharpened(sigmaY) ? down : Math.round(down),
    ],
    border: told ? fit.border : null,
    linear: !other || isWorse(other.error) ? fit.linear : null,
    best: { border: fit.border, linear: fit.linear },
  };
}

/** The best σ among steps of an octave, for both axes and then for each. */
function roughKernel(pair: PairFit, size: Size, borders: readonly Border[]): Kernel2d {
  const sigmas = range(10).map((n) => 2 ** n / 2).filter((sigma) =>
    sigma <= Math.max(size.width, size.height)
  );
  const tried = borders.length > 1 ? ["clamp", "transparent"] as const : borders;
  const best = (kernels: Kernel2d[], grid: Grid): Kernel2d =>
    kernels.flatMap((kernel) =>
      tried.map((border) => ({ kernel, error: pair.errorOf(grid, kernel, border) }))
    ).sort((a, b) => a.error - b.error)[0]!.kernel;
  // Away from the edges, since the border is not known yet.
  const inner = (length: number): number[] =>
    unique(range(20).map((n) => Math.floor(length * (0.15 + 0.7 * (n + n * 0.618 % 1) / 20))));
  const grid = { columns: inner(size.width), rows: inner(size.height) };
  const round = best(sigmas.map((sigma) => [sigma, sigma, 0, 0]), grid);
  const across = best(sigmas.map((sigma) => round.with(0, sigma) as Kernel2d), grid);
  return best(sigmas.map((sigma) => across.with(1, sigma) as Kernel2d), grid);
}
