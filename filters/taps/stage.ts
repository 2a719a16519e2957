import { INPUT } from "../../gpu/plan.ts";
import type { Format } from "../../image/formats.ts";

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
export interface Stage {
  /** Names the pass in errors and exports. */
  label: string;
  /** The samples to sum. */
  taps: StageTap[];
  /** Image pixels per texel of the result: 2 at half size. The default is 1. */
  scale?: number;
  /** The same down, where it differs. */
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
  const found = stages.lastIndexOf(tap.from, index - 1);
  if (found < 0 || index === 0) {
    throw new Error(`stage "${stages[index]!.label}" samples a stage that is not before it`);
  }
  return found;
}

/** The scale of stage `index` along an axis; −1 is the input. */
export function scaleAt(stages: readonly Stage[], index: number, axis: "dx" | "dy" = "dx"): number {
  return (axis === "dy" ? stages[index]?.scaleY : undefined) ?? stages[index]?.scale ?? 1;
}
