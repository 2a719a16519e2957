import type { Image } from "../../image/image.ts";
import { clamp } from "../../support/numbers.ts";

/** How finely an image's values are stored. */
export type Depth = "8 bits" | "16 bits" | "float16" | "float32";

/** From the coarsest: what each depth keeps of a value, and the step between its levels below 1. */
export const DEPTHS: Record<Depth, { quantise(value: number): number; step: number }> = {
  "8 bits": { quantise: (value) => Math.round(255 * clamp(value, 0, 1)) / 255, step: 1 / 255 },
  "16 bits": {
    quantise: (value) => Math.round(65535 * clamp(value, 0, 1)) / 65535,
    step: 1 / 65535,
  },
  "float16": { quantise: Math.f16round, step: 2 ** -11 },
  "float32": { quantise: Math.fround, step: 2 ** -24 },
};

/** A value within this share of itself from a level is on it, but for float32 rounding. */
const LEVEL_TOLERANCE = 3e-7;

/** The coarsest depth that holds an image's values, since a deep file may hold a shallow image. */
export function depthOf({ data }: Image): Depth {
  function holdsAll(depth: Depth): boolean {
    const { quantise } = DEPTHS[depth];
    for (let i = 0; i < data.length; i++) {
      const alpha = data[i | 3]!;
      const value = i % 4 === 3 || alpha === 0 ? data[i]! : data[i]! / alpha;
      if (Math.abs(quantise(value) - value) > LEVEL_TOLERANCE * Math.abs(value)) return false;
    }
    return true;
  }
  return (Object.keys(DEPTHS) as Depth[]).find(holdsAll) ?? "float32";
}
