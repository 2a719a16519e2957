/**
 * The tensor filter with its sites on regular grids, where both halves separate by axis (Kosloff
 * 2010, figure 7.4).
 *
 * @module
 */
import type { Plan } from "../../gpu/plan.ts";
import type { BlurRequest } from "../filter.ts";
import { emittersOf } from "../spreading/emitters.ts";
import { type Band, type Layer, Layers } from "../spreading/layers.ts";
import { MIN_SPLIT_SIGMA } from "./sites.ts";

/** A Gaussian this narrow gives a neighbour 0.03% of its light, so it counts as sharp. */
const SHARP_SIGMA = 0.25;

/** Below this σ every pixel is a site, with nothing to gather. */
const MIN_GATHER_SIGMA = 4;

function band(low: number, high: number): Band {
  return { low, middle: (low + high) / 2, high, hard: true };
}

/** One σ, and so one grid, with sites `spacing` pixels apart. */
export function uniformGrid(request: BlurRequest, spacing: number): Plan {
  const layers = new Layers(request, emittersOf(request));
  const { input } = layers;
  const { sigma } = request;
  if (sigma < MIN_SPLIT_SIGMA) return layers.finish(layers.blur(input, input, sigma));
  const sites = layers.blur(input, layers.sizeAt(spacing), sigma / Math.SQRT2);
  return layers.finish(layers.blur(sites, input, sigma / Math.SQRT2));
}

/**
 * A grid for each octave of σ. Its sites gather only the pixels of that octave, so nothing leaks
 * across a depth edge, and each spreads by the mean σ of what it gathered.
 */
export function octaveGrids(request: BlurRequest): Plan {
  const layers = new Layers(request, emittersOf(request));
  let sum: Layer | undefined;
  for (let low = SHARP_SIGMA; !sum || low < request.sigma; low *= 2) {
    const octave = band(low, 2 * low);
    const gathers = low >= MIN_GATHER_SIGMA;
    const gathered = gathers ? low / Math.SQRT2 : 0;
    const sites = gathers ? layers.blur(octave, layers.sizeAt(low / 2), gathered) : octave;
    const widest = Math.sqrt(octave.high ** 2 - gathered ** 2);
    sum = layers.blur(sites, layers.input, widest, { add: sum, priorVariance: gathered ** 2 });
  }
  return layers.finish(sum, band(-1, SHARP_SIGMA));
}
