/**
 * The width of a blur, from its response to a bar of light. No test image plays a part.
 *
 * @module
 */
import { chunk, mean, sum } from "simple-statistics";
import type { Gpu } from "../../gpu/device.ts";
import { prepare } from "../../gpu/executor.ts";
import { chainsOf } from "../../gpu/mipmaps/chains.ts";
import type { Plan } from "../../gpu/plan.ts";
import type { Program } from "../../gpu/program.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { createImage, type Image, type Size } from "../../image/image.ts";
import { GpuError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import { middleOf } from "../metrics/middle_line.ts";

const THICKNESS = 8;
const MIN_LENGTH = 256;
const MAX_LENGTH = 8192;
/** A strip is at least this many σ long, so that no light reaches its ends. */
const LENGTH_IN_SIGMAS = 24;
/** Where the red, green and blue bars start, in bar widths: each in another phase of a grid. */
const BAR_PHASES = [0, 0.37, 0.71];
/**
 * A mip level is a box, whose response changes more with phase than a pyramid's does. Up to this
 * many phases are spread evenly over two bar widths, which is at least one of its texels.
 */
const MAX_MIPMAP_PHASES = 32;
/** How much wider the next guess is, where a mip level's one texel covered the whole strip. */
const FLAT_WIDENING = 8;
/** How often a measurement is repeated with its own result as the guess. */
const MAX_RETRIES = 4;
const MIN_GUESS = 0.5;

/** Plans the blur at some size. */
export type PlanAt = (size: Size) => Plan;

/** The variance that a blur adds to a bar along one axis. It is the mean over several phases. */
async function varianceOn(
  gpu: Gpu,
  planAt: PlanAt,
  axis: "x" | "y",
  length: number,
  bar: number,
): Promise<number> {
  const size = axis === "x"
    ? { width: length, height: THICKNESS }
    : { width: THICKNESS, height: length };
  const plan = planAt(size);
  const phases = Math.min(2 * bar, MAX_MIPMAP_PHASES);
  const offsets = chainsOf(plan).size > 0
    ? range(phases).map((phase) => Math.floor((phase + 0.5) * 2 * bar / phases))
    : BAR_PHASES.map((phase, channel) => Math.max(channel, Math.round(phase * bar)));
  using workspace = await Workspace.open(gpu, { image: size, format: plan.format });
  const variances: number[] = [];
  let program: Program | undefined;
  for (const frameOffsets of chunk(offsets, 3)) {
    const starts = frameOffsets.map((offset) => length / 2 - bar + offset);
    workspace.setInput(barsImage(size, axis, starts, bar));
    program ??= await prepare(workspace, plan);
    const output = await program.render();
    variances.push(...starts.map((_, channel) => varianceOf(middleOf(output, axis, channel))));
  }
  const barVariance = (bar * bar - 1) / 12;
  return mean(variances.map((variance) => variance - barVariance));
}

/** A strip with a bar in each colour channel, `bar` pixels wide from that channel's start. */
function barsImage(size: Size, axis: "x" | "y", starts: number[], bar: number): Image {
  const barAt = (position: number, channel: number): number =>
    position >= starts[channel]! && position < starts[channel]! + bar ? 1 : 0;
  return createImage(size, (x, y) => {
    const position = axis === "x" ? x : y;
    return [barAt(position, 0), barAt(position, 1), barAt(position, 2), 1];
  });
}

/** The variance of the light along a line, in pixels². */
function varianceOf(line: readonly number[]): number {
  // A raised black is no part of the response.
  const floor = Math.min(line[0]!, line.at(-1)!);
  const moment = (power: number): number =>
    sum(line.map((value, position) => (value - floor) * (position - line.length / 2) ** power));
  return moment(2) / moment(0) - (moment(1) / moment(0)) ** 2;
}

function nextPowerOfTwo(least: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(least)));
}

/**
 * The standard deviation of a blur, as the RMS of both axes. A bar about 2σ wide covers every phase
 * of a pyramid's grid, and survives 8 bits. `stretch` makes the strips longer than they need be.
 */
export async function measureWidth(
  gpu: Gpu,
  planAt: PlanAt,
  guess: number,
  stretch = 1,
): Promise<number> {
  for (let retries = 0;; retries++) {
    const neededLength = Math.max(MIN_LENGTH, nextPowerOfTwo(LENGTH_IN_SIGMAS * guess));
    const length = Math.min(stretch * neededLength, MAX_LENGTH);
    const bar = nextPowerOfTwo(2 * guess);
    const variances = [
      await varianceOn(gpu, planAt, "x", length, bar),
      await varianceOn(gpu, planAt, "y", length, bar),
    ];
    const sigma = Math.sqrt(Math.max(0, mean(variances)));
    if (!Number.isFinite(sigma)) {
      const mayBeOneTexel = chainsOf(planAt({ width: length, height: THICKNESS })).size > 0;
      if (mayBeOneTexel && length < MAX_LENGTH && retries < MAX_RETRIES) {
        guess = FLAT_WIDENING * Math.max(guess, length / LENGTH_IN_SIGMAS);
        continue;
      }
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
