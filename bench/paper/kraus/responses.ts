/**
 * A pyramid filter's impulse responses as the GPU renders them, and Kraus's deviations summed
 * straight from those. Nothing here knows the masks.
 *
 * @module
 */
import type { Filter } from "../../../filters/filter.ts";
import type { Gpu } from "../../../gpu/device.ts";
import { prepare } from "../../../gpu/executor.ts";
import { Workspace } from "../../../gpu/workspace.ts";
import { createImage } from "../../../image/image.ts";
import { range } from "../../../support/numbers.ts";
import { planCase, renderFinite } from "../../run/blur.ts";
import type { Deviation } from "./deviation.ts";

/** An impulse under one coarsest texel lights that texel's pixels and two texels on each side. */
const SPAN_TEXELS = 5;
/** Every WebGPU adapter has textures this wide, and a power of two keeps coordinates exact. */
const WIDTH = 8192;
const CHANNELS = 3;

/**
 * The 1D response to an impulse at each of the 2^`levels` pixels of a coarsest texel: one row of
 * five texels for each, in which the impulse is under the middle texel.
 *
 * The image is one pixel high, so the mirrored border makes an impulse a vertical line. A frame
 * holds as many impulses as fit side by side, in each of R, G and B.
 */
export async function renderResponses(
  gpu: Gpu,
  filter: Filter,
  levels: number,
): Promise<Float64Array> {
  const period = 2 ** levels;
  const span = SPAN_TEXELS * period;
  const impulsesPerChannel = Math.floor(WIDTH / span);
  const image = createImage({ width: WIDTH, height: 1 });
  const format = "rgba32float";
  using workspace = await Workspace.open(gpu, { image, format });
  const plan = planCase(gpu, filter, { ...image, sigma: period, levels, format });
  const program = await prepare(workspace, plan);

  const responses = new Float64Array(period * span);
  for (let first = 0; first < period; first += CHANNELS * impulsesPerChannel) {
    const impulses = range(Math.min(CHANNELS * impulsesPerChannel, period - first)).map((
      index,
    ) => ({
      position: first + index,
      // Where its response begins in the image data, which has four values a pixel.
      start: 4 * span * Math.floor(index / CHANNELS) + index % CHANNELS,
    }));
    image.data.fill(0);
    // As high as the period, so that a response has unit area over coarsest texels.
    for (const { position, start } of impulses) {
      image.data[start + 4 * (2 * period + position)] = period;
    }
    workspace.setInput(image);
    const { data } = await renderFinite(program);
    for (const { position, start } of impulses) {
      for (let x = 0; x < span; x++) responses[position * span + x] = data[start + 4 * x]!;
    }
  }
  return responses;
}

/** Equations 6 to 8, as sums over what {@linkcode renderResponses} gives. */
export function deviationOfResponses(responses: Float64Array, levels: number): Deviation {
  const period = 2 ** levels;
  const span = SPAN_TEXELS * period;
  const varianceAt = (offset: number): number => {
    let sum = 0;
    let squares = 0;
    for (let position = 0; position < period; position++) {
      const x = 2 * period + position + offset;
      const value = x >= 0 && x < span ? responses[position * span + x]! : 0;
      sum += value;
      squares += value * value;
    }
    return Math.max(0, squares / period - (sum / period) ** 2);
  };
  // The response reaches under three texels each way from the impulse.
  const reach = 3 * period;
  let total = 0;
  for (let offset = -reach; offset < reach; offset++) total += varianceAt(offset);
  return { epsilon: Math.sqrt(total / period), epsilon0: Math.sqrt(varianceAt(0)) };
}
