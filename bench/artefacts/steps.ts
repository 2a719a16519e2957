/**
 * Finds steps between levels in a blur whose σ varies smoothly.
 *
 * The probe is stripes that run along a ramp of σ, so all that changes along the ramp is the blur.
 * Each line across the ramp gives the stripes' contrast, less that of the exact result. A kernel of
 * another shape or size, or spreading in place of gathering, leaves an error that changes smoothly.
 * A fourth difference along the ramp removes that, and keeps jumps and kinks.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { prepare } from "../../gpu/executor.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { floatFormat } from "../../image/formats.ts";
import { createImage, type Image, type Size } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import type { BenchContext } from "../context.ts";
import { requireBudget } from "../results/outcome.ts";
import { calibrateCovered, planCase, renderFinite } from "../run/blur.ts";
import type { Subject } from "./probes/probe_runner.ts";

/** The period, in σ, of the stripes whose contrast changes most with σ. */
const TELLING_PERIOD_SIGMAS = Math.PI * Math.SQRT2;
/** Stripes are judged where their period is at least this many σ. Finer ones are blurred away. */
const MIN_PERIOD_SIGMAS = 3;
const MIN_PERIOD_PIXELS = 4;
/** Below this σ the pixel grid bends every blur's contrast, so no line is judged. */
const MIN_JUDGED_SIGMA = 1;
/** The lines of a difference are this share of σ apart, so a kink scores alike on any slope. */
const SPACING = 0.09;
/** A fourth difference, scaled so that a jump gives its own height. */
const DIFFERENCE = [1, -4, 6, -4, 1].map((weight) => weight / 3);
/** The ramp's length, in its largest σ. */
const LENGTH_SIGMAS = 7;
const MIN_LENGTH_PIXELS = 128;
/** The share of the ramp over which it levels off. */
const EASED_SHARE = 0.4;

/** A frame with a ramp of σ along one axis. */
interface Ramp {
  size: Size;
  /** σ at each pixel, in rows from the top. */
  sigmas: Float32Array;
  /** Whether σ changes from row to row, and not from column to column. */
  runsDown: boolean;
  /** The frame's pixels across the ramp. */
  breadth: number;
  /** The places along the ramp that the filter blurs. */
  lines: number[];
  /** The places across the ramp that the filter blurs. */
  places: number[];
}

/**
 * The worst step between levels under a smooth ramp of σ up to `settings.sigma`: a sudden change in
 * the contrast of black and white stripes, in 8-bit levels. A jump scores its height, and a kink
 * less.
 *
 * 0 is ideal. Under 1 is less than 8 bits can show, and 8-bit bilinear weights can add about 1. From
 * about 3, which is 1% of contrast, a step may be seen.
 *
 * A cross-fade of levels an octave apart gives 5 to 20, and a hard switch between them about 120.
 * It is measured in floats, so that the output's rounding is not taken for steps.
 *
 * It is undefined for a filter that neither takes a blur map nor has a ramp, and where σ stays
 * under 1.
 */
export async function measureLevelSteps(
  context: BenchContext,
  filter: Filter,
  settings: Omit<Subject, "filter">,
): Promise<number | undefined> {
  const takesMap = Boolean(filter.takes?.includes("blurMap"));
  if (!takesMap && !filter.ramp) return undefined;
  if (settings.sigma <= MIN_JUDGED_SIGMA) return undefined;

  const { gpu } = context;
  const { budgetMs = Infinity, prepare: compile = prepare } = settings;
  const ramp = rampFor(filter, settings.sigma);
  const format = floatFormat(settings.format);
  const request = { ...settings, ...ramp.size, format, varying: takesMap || undefined };
  await calibrateCovered(gpu, filter, request);
  const plan = planCase(gpu, filter, request);
  const frames = periodsByFrame(ramp.breadth);
  const frameMs = await context.predictMs(plan, takesMap ? settings.sigma : undefined);
  requireBudget(frameMs && frames.length * frameMs, budgetMs);

  const blurMap = takesMap ? ramp.sigmas : undefined;
  using workspace = await Workspace.open(gpu, { image: ramp.size, format, blurMap });
  const program = await compile(workspace, plan, { tapTables: true });
  const steps: number[] = [];
  for (const periods of frames) {
    workspace.setInput(stripes(ramp, periods));
    const output = await renderFinite(program);
    for (const [channel, period] of periods.entries()) {
      steps.push(...stepsAlong(ramp, contrastErrors(ramp, output, { channel, period }), period));
    }
  }
  return steps.length > 0 ? 255 * Math.max(...steps) : undefined;
}

/** The filter's own ramp, or else one from 0 at the top to `sigma` at the bottom. */
function rampFor(filter: Filter, sigma: number): Ramp {
  const length = Math.max(MIN_LENGTH_PIXELS, Math.ceil(LENGTH_SIGMAS * sigma));
  const breadth = Math.ceil(TELLING_PERIOD_SIGMAS * sigma);
  const runsDown = !filter.ramp || changesMostDown(filter.ramp, sigma);
  const size = runsDown ? { width: breadth, height: length } : { width: length, height: breadth };
  const sigmas = filter.ramp?.(size, sigma) ?? Float32Array.from(
    { length: breadth * length },
    (_, pixel) => sigma * easedOut(Math.floor(pixel / breadth) / (length - 1)),
  );
  const { x, y, width, height } = filter.region?.(size) ?? { x: 0, y: 0, ...size };
  const columns = range(size.width).filter((column) => column >= x && column < x + width);
  const rows = range(size.height).filter((row) => row >= y && row < y + height);
  const [lines, places] = runsDown ? [rows, columns] : [columns, rows];
  return { size, sigmas, runsDown, breadth, lines, places };
}

/** From 0 to 1, ending level. A slope would fold at the border, where exact spreading then bends. */
function easedOut(share: number): number {
  const easing = Math.max(0, share - (1 - EASED_SHARE));
  return (share - easing ** 2 / (2 * EASED_SHARE)) / (1 - EASED_SHARE / 2);
}

function changesMostDown(ramp: NonNullable<Filter["ramp"]>, sigma: number): boolean {
  const side = MIN_LENGTH_PIXELS;
  const sigmas = ramp({ width: side, height: side }, sigma);
  let down = 0;
  let across = 0;
  for (const [pixel, value] of sigmas.entries()) {
    if (pixel >= side) down += Math.abs(value - sigmas[pixel - side]!);
    if (pixel % side > 0) across += Math.abs(value - sigmas[pixel - 1]!);
  }
  return down >= across;
}

/** Periods an octave apart that fit the frame, three to a frame: its red, green and blue. */
function periodsByFrame(breadth: number): number[][] {
  const count = 1 + Math.floor(Math.log2(breadth / MIN_PERIOD_PIXELS));
  const periods = range(count).map((octave) => breadth / 2 ** octave);
  return range(Math.ceil(count / 3)).map((frame) => periods.slice(3 * frame, 3 * frame + 3));
}

/** Stripes from −1 to 1, which a mirrored or a repeated border continues. */
function wave(place: number, period: number): number {
  return Math.cos(2 * Math.PI * (place + 0.5) / period);
}

function stripes({ size, runsDown }: Ramp, periods: number[]): Image {
  return createImage(size, (x, y) => {
    const [red, green = red, blue = red] = periods
      .map((period) => 0.5 + 0.5 * wave(runsDown ? x : y, period));
    return [red!, green!, blue!, 1];
  });
}

function pixelAt({ size, runsDown }: Ramp, line: number, place: number): number {
  return runsDown ? line * size.width + place : place * size.width + line;
}

/** The share of stripes' contrast that a Gaussian leaves, with the first alias of its sampling. */
function exactContrast(sigma: number, period: number): number {
  const response = (cycles: number): number => Math.exp(-2 * (Math.PI * sigma * cycles) ** 2);
  return (response(1 / period) + response(1 - 1 / period)) / (1 + 2 * response(1));
}

/** For each line, the contrast of one channel's stripes less the exact one, by least squares. */
function contrastErrors(
  ramp: Ramp,
  { data }: Image,
  { channel, period }: { channel: number; period: number },
): number[] {
  const { lines, places, sigmas } = ramp;
  const waves = places.map((place) => wave(place, period));
  const energy = waves.reduce((sum, value) => sum + value ** 2, 0);
  return lines.map((line) => {
    let sum = 0;
    for (const [index, place] of places.entries()) {
      const pixel = pixelAt(ramp, line, place);
      const exact = exactContrast(sigmas[pixel]!, period) * waves[index]!;
      sum += (2 * data[4 * pixel + channel]! - 1 - exact) * waves[index]!;
    }
    return sum / energy;
  });
}

/** The size of the step in `errors` at each line where stripes of this period can be judged. */
function stepsAlong(ramp: Ramp, errors: number[], period: number): number[] {
  const { lines, places } = ramp;
  if (places.length < period / 2) return [];
  const middle = places[places.length >> 1]!;
  const sigmas = lines.map((line) => ramp.sigmas[pixelAt(ramp, line, middle)]!);
  return sigmas.flatMap((sigma, index) => {
    const room = Math.floor(Math.min(index, lines.length - 1 - index) / 2);
    if (room === 0 || sigma < MIN_JUDGED_SIGMA || period < MIN_PERIOD_SIGMAS * sigma) return [];
    const slope = Math.abs(sigmas[index + 1]! - sigmas[index - 1]!) / 2;
    const spacing = Math.min(room, Math.round(SPACING * sigma / slope));
    // Where σ is flat there are no levels to cross, and where it leaps a step is what was asked for.
    if (slope === 0 || spacing === 0) return [];
    const terms = DIFFERENCE.map((weight, tap) => weight * errors[index + (tap - 2) * spacing]!);
    return [Math.abs(terms.reduce((a, b) => a + b))];
  });
}
