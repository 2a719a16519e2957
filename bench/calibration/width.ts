/**
 * The width of a blur, from its response to a bar of light. No test image plays a part.
 *
 * @module
 */
import { chunk, mean, sum } from "simple-statistics";
import type { Gpu } from "../../gpu/device.ts";
import { prepare } from "../../gpu/executor.ts";
import { chainsOf } from "../../gpu/mipmaps/chains.ts";
import type { Plan, Rect } from "../../gpu/plan.ts";
import type { Program } from "../../gpu/program.ts";
import { Workspace } from "../../gpu/workspace.ts";
import type { Size } from "../../image/image.ts";
import { GpuError } from "../../support/errors.ts";
import { clamp, range } from "../../support/numbers.ts";
import { planDigest } from "../run/plan_digest.ts";
import { BarProbe, withoutSharpBar } from "./bars.ts";
import { type Declared, findSite, type Site } from "./site.ts";

const MIN_LENGTH = 256;
const MAX_LENGTH = 8192;
/** A strip is at least this many σ long, so that no light reaches its ends. */
const LENGTH_IN_SIGMAS = 24;
/** A panel or a ramp has this many σ of room across the line that is read, up to a limit in pixels. */
const BREADTH = { inSigmas: 8, min: 32, max: 256 };
/** Where the red, green and blue bars start, in bar widths: each in another phase of a grid. */
const BAR_PHASES = [0, 0.37, 0.71];
/**
 * A mip level is a box, whose response changes more with phase than a pyramid's does. Up to this
 * many phases are spread evenly over two bar widths, which is at least one of its texels.
 */
const MAX_MIPMAP_PHASES = 32;
/** How often a measurement is repeated with its own result as the guess. */
const MAX_RETRIES = 4;
const MIN_GUESS = 0.5;
/** Where less than this share of a bar's light comes out, taps may have passed the strip's ends. */
const MIN_LIGHT = 0.9;
/** How much longer the strips are that look for such taps. */
const FAR_STRETCH = 8;

/** Plans the blur at some size. A panel is given a region only where its own has too little room. */
export type PlanAt = (size: Size, movedRegion?: Rect) => Plan;

/** How a width is measured. */
export interface WidthOptions {
  /** Makes the strips this many times longer than they need be. */
  stretch?: number;
  /** The filter's region, ramp and target. Under a ramp, the width is the σ that the ramp is given. */
  declared?: Declared;
}

/** What a blur does to a bar. */
interface Response {
  /** The variance that it adds, in pixels². */
  variance: number;
  /** The light that comes out, as a share of the bar's. */
  light: number;
}

/** The response at one site. It is the mean over several phases. */
async function responseAt(
  gpu: Gpu,
  planAt: PlanAt,
  site: Site,
  { barWidth, isBloom }: { barWidth: number; isBloom: boolean },
): Promise<Response> {
  const { axis, size, line, movedRegion, rampAt } = site;
  const plan = movedRegion ? planAt(size, movedRegion) : planAt(size);
  using workspace = await Workspace.open(gpu, { image: size, format: plan.format });
  let program: Program | undefined;
  const probe = new BarProbe(site, async (input) => {
    workspace.setInput(input);
    program ??= await prepare(workspace, plan);
    return await program.render();
  });

  const length = Math.max(line.width, line.height);
  const width = Math.min(barWidth, nextPowerOfTwo(length / 4));
  const allStarts = barOffsets(plan, width).map((offset) => (length >> 1) - width + offset);
  const [first, ...others] = chunk(allStarts, 3).map((starts) => ({ starts, width }));
  const { exposure, lines } = await probe.expose(first!, { plan, isBloom });
  for (const bars of others) lines.push(...await probe.respond(bars, exposure));

  const barVariance = (width * width - 1) / 12;
  const variances = allStarts.map((start, index) => {
    const mayHoldBar = isBloom && !exposure.sharpGains;
    const glow = mayHoldBar ? withoutSharpBar(lines[index]!, start, width) : lines[index]!;
    const rampShare = rampAt?.(line[axis] + start + (width >> 1)) ?? 1;
    return (varianceOf(glow) - barVariance) / rampShare ** 2;
  });
  return { variance: mean(variances), light: mean(lines.map(sum)) / width };
}

function barOffsets(plan: Plan, barWidth: number): number[] {
  if (chainsOf(plan).size === 0) {
    return BAR_PHASES.map((phase, channel) => Math.max(channel, Math.round(phase * barWidth)));
  }
  const phases = Math.min(2 * barWidth, MAX_MIPMAP_PHASES);
  return range(phases).map((phase) => Math.floor((phase + 0.5) * 2 * barWidth / phases));
}

/** The variance of the light along a line, in pixels². */
function varianceOf(line: readonly number[]): number {
  const moment = (power: number): number =>
    sum(line.map((value, position) => value * (position - line.length / 2) ** power));
  return moment(2) / moment(0) - (moment(1) / moment(0)) ** 2;
}

function nextPowerOfTwo(least: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(least)));
}

/** The sites, across and down, for a blur of about `guess`. */
function sitesFor(planAt: PlanAt, guess: number, { stretch = 1, declared }: WidthOptions): Site[] {
  const neededLength = Math.max(MIN_LENGTH, nextPowerOfTwo(LENGTH_IN_SIGMAS * guess));
  const room = {
    along: Math.min(stretch * neededLength, MAX_LENGTH),
    across: clamp(nextPowerOfTwo(BREADTH.inSigmas * guess), BREADTH.min, BREADTH.max),
  };
  const canMove = (size: Size, region: Rect): boolean =>
    planDigest(planAt(size, region)) !== planDigest(planAt(size, { ...region, x: 1, y: 1 }));
  return (["x", "y"] as const).map((axis) =>
    findSite(axis, room, declared ?? { sigma: guess }, canMove)
  );
}

/** The mean response of both axes, on strips that suit a blur of about `guess`. */
async function responseFor(
  gpu: Gpu,
  planAt: PlanAt,
  guess: number,
  options: WidthOptions,
): Promise<Response> {
  const bar = { barWidth: nextPowerOfTwo(2 * guess), isBloom: options.declared?.target === "none" };
  const responses: Response[] = [];
  for (const site of sitesFor(planAt, guess, options)) {
    responses.push(await responseAt(gpu, planAt, site, bar));
  }
  return {
    variance: mean(responses.map(({ variance }) => variance)),
    light: mean(responses.map(({ light }) => light)),
  };
}

/** The length of the shorter line that a blur of this σ is measured on. Only a region can cut it short. */
export function roomToMeasure(planAt: PlanAt, declared: Declared): number {
  const sites = sitesFor(planAt, declared.sigma, { declared });
  return Math.min(...sites.map(({ line }) => Math.max(line.width, line.height)));
}

/**
 * The standard deviation of a blur, as the RMS of both axes. A bar about 2σ wide covers every phase
 * of a pyramid's grid, and survives 8 bits.
 */
export async function measureWidth(
  gpu: Gpu,
  planAt: PlanAt,
  guess: number,
  options: WidthOptions = {},
): Promise<number> {
  for (let retries = 0;; retries++) {
    let response = await responseFor(gpu, planAt, guess, options);
    if (retries === 0 && response.light < MIN_LIGHT && !options.declared?.target) {
      const far = await responseFor(gpu, planAt, guess, { ...options, stretch: FAR_STRETCH });
      if (response.light < MIN_LIGHT * far.light) response = far;
    }
    const sigma = Math.sqrt(Math.max(0, response.variance));
    if (!Number.isFinite(sigma)) {
      throw new GpuError(
        "a bar of light comes out black or not finite, so its width cannot be measured",
      );
    }
    const fitsStrip = sigma < 1.5 * guess;
    const suitsBar = sigma > guess / 3 || guess <= MIN_GUESS;
    if ((fitsStrip && suitsBar) || retries === MAX_RETRIES) return sigma;
    guess = Math.max(MIN_GUESS, sigma);
  }
}
