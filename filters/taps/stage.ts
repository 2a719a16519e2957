import { INPUT, type TapOptions } from "../../gpu/plan.ts";
import type { Format } from "../../image/formats.ts";

/** An axis, by the name of a tap's offset along it. */
export type TapAxis = "dx" | "dy";

/** A bilinear sample of an earlier stage. */
export interface StageTap {
  /** Source texels to the right. */
  dx: number;
  /** Source texels down. */
  dy: number;
  /** What the sample is multiplied by. */
  weight: number;
  /** The stage to sample, or `"input"`. The default is the stage before. */
  from?: Stage | "input";
}

/** One tap pass of a chain. */
export interface Stage extends TapOptions {
  /** Names the pass in errors and exports. */
  label: string;
  /** The samples to sum. */
  taps: StageTap[];
  /** Image pixels per texel of the result: 2 at half size. The default is 1. */
  scale?: number;
  /** Image pixels per texel down, where that differs from `scale`. */
  scaleY?: number;
  /** The format of the result. The default is the request's. */
  format?: Format;
  /** Its texels sit on the corners of the next stage's, so it needs one more of them. */
  staggered?: boolean;
}

/** The index of the stage that a tap of stage `index` samples; −1 is the input. */
export function sourceIndex(stages: readonly Stage[], index: number, tap: StageTap): number {
  if (tap.from === undefined) return index - 1;
  if (tap.from === INPUT) return -1;
  const source = stages.lastIndexOf(tap.from, index - 1);
  if (source < 0 || index === 0) {
    throw new Error(`stage "${stages[index]!.label}" samples a stage that is not before it`);
  }
  return source;
}

/** How many source texels further than a bilinear tap a stage's taps reach, each way along an axis. */
export function cubicReach({ cubic }: Stage, axis: TapAxis): number {
  return cubic?.[axis === "dx" ? "across" : "down"] ? 1 : 0;
}

/** The scale of stage `index` along an axis; −1 is the input. */
export function scaleAt(stages: readonly Stage[], index: number, axis: TapAxis = "dx"): number {
  const { scale = 1, scaleY = scale } = stages[index] ?? {};
  return axis === "dx" ? scale : scaleY;
}
