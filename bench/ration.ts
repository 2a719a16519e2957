/**
 * What the default suite leaves out on a software adapter, so that it ends in three minutes. It goes
 * by work counts and not by time, so that every run leaves out the same cases.
 *
 * @module
 */
import type { Plan } from "../gpu/plan.ts";
import { countWork } from "../gpu/work.ts";
import { MAIN_SIGMA } from "./main_sigma.ts";
import { type Miss, OVER_BUDGET } from "./outcome.ts";
import { DEFAULT_SIGMAS } from "./suite.ts";

/** The most work a pixel that each kind of case may take at a σ. */
const RATIONS = {
  /** Every filter is scored on the first image, at the smallest σ at least. */
  firstImage: (sigma: number): number => sigma === DEFAULT_SIGMAS[0] ? Infinity : 800,
  otherImage: (sigma: number): number => sigma === MAIN_SIGMA ? 800 : 60,
  timing: (sigma: number): number => sigma === MAIN_SIGMA ? 280 : 32,
};

/** A kind of case with a limit of its own. */
export type Ration = keyof typeof RATIONS;

/** Above this, the exact disc or hexagon takes longer than all the filters together. */
export const MAX_RATIONED_SHAPE_SIGMA = MAIN_SIGMA;

/** A case that the ration leaves out. */
export const RATIONED: Miss = {
  status: "skipped",
  reason: `too much work for the default suite on a software adapter: ${OVER_BUDGET}`,
};

/** Reads and writes a pixel, with a write counted twice: most that matter are atomic. */
export function workPerPixel(plan: Plan): number {
  const { samplesPerPixel, texelsWritten } = countWork(plan);
  return samplesPerPixel + 2 * texelsWritten / (plan.width * plan.height);
}

/** Whether a case of this much {@linkcode workPerPixel} is kept. */
export function isWithin(ration: Ration, sigma: number, work: number): boolean {
  return work <= RATIONS[ration](sigma);
}
