/**
 * Tells a changed picture from one that only rounds differently.
 *
 * @module
 */
import type { Plan } from "../../../gpu/plan.ts";
import { FORMAT_FACTS, type TextureFormat } from "../../../image/formats.ts";
import { type Image, peakOf } from "../../../image/image.ts";

/** The most that truncating to float16 takes from a value, as a share of it. */
const FLOAT16_STEP = 2 ** -10;
/** What the 8-bit bilinear weights of a real GPU may move a sample by, as a share of it. */
const BILINEAR_STEP = 2 ** -9;
/** Errors from more passes than this cancel more than they add up. */
const MAX_COUNTED_PASSES = 12;
/** What summing colour at 16 bits may add, as a share of the sum. */
const MEDIUMP_SUM_ERROR = 0.02;
/** The step between two levels, in each format that stores whole levels. sRGB's is its largest. */
const LEVEL_STEPS: Partial<Record<TextureFormat, number>> = {
  "rgba8unorm": 1 / 255,
  "rgba8unorm-srgb": 2.3 / 255,
  "rgb10a2unorm": 1 / 1023,
};

/** An output, and the plan that made it. */
export interface Rendered {
  image: Image;
  plan: Plan;
}

/** How far two values may differ: by `absolute`, plus `relative` times the brightest near them. */
export interface Allowance {
  relative: number;
  absolute: number;
}

/** What else than its plan makes an output round. */
export interface Arithmetic {
  isSoftware: boolean;
  hasMediump?: boolean;
}

/** What rounding can do to an output. Take it from the base, so that no change can widen it. */
export function allowanceFor(
  { plan, image }: Rendered,
  { isSoftware, hasMediump }: Arithmetic,
): Allowance {
  const textures = Object.values(plan.textures ?? {}).filter(({ isData }) => !isData);
  const formats = [plan.format, ...textures.map(({ format }) => format)];
  const floatStep = Math.max(
    FLOAT16_STEP,
    ...formats.map((format) => 2 ** -(FORMAT_FACTS[format].mantissaBits?.[2] ?? Infinity)),
  );
  const levelStep = Math.max(
    plan.external && isEightBit(image) ? 1 / 255 : 0,
    ...formats.map((format) => LEVEL_STEPS[format] ?? 0),
  );
  // One more than it has, since a rewrite may split a pass in two.
  const passes = Math.min(plan.passes.length, MAX_COUNTED_PASSES) + 1;
  const perPass = floatStep + (isSoftware ? 0 : BILINEAR_STEP);
  return {
    relative: passes * perPass + (hasMediump ? MEDIUMP_SUM_ERROR : 0),
    // A weight that is written with four decimals is this far out, next to the brightest light.
    absolute: FLOAT16_STEP * Math.max(1, peakOf(image) / 2) + Math.min(passes, 2) * levelStep,
  };
}

function isEightBit({ data }: Image): boolean {
  return data.every((value) => Math.abs(255 * value - Math.round(255 * value)) < 1e-3);
}

/** How two outputs differ beyond rounding. Counts are of pixels. */
export interface Change {
  changed: number;
  inColour: boolean;
  inAlpha: boolean;
  /** The value that moved the most, over what it was allowed. */
  worst?: { x: number; y: number; channel: number; before: number; after: number };
  /** Finite before, and NaN or infinite after. */
  broken: number;
  /** NaN or infinite before, and finite after. */
  mended: number;
  stillBroken: number;
}

/** Compares two outputs of one size, pixel by pixel. */
export function changeBetween(before: Image, after: Image, allowance: Allowance): Change {
  const change: Change = {
    changed: 0,
    inColour: false,
    inAlpha: false,
    broken: 0,
    mended: 0,
    stillBroken: 0,
  };
  let worstExcess = 1;
  for (let pixel = 0; pixel < before.width * before.height; pixel++) {
    const wasFinite = isFinitePixel(before, pixel);
    const isFinite = isFinitePixel(after, pixel);
    if (!isFinite) change[wasFinite ? "broken" : "stillBroken"]++;
    else if (!wasFinite) change.mended++;
    if (!isFinite || !wasFinite) continue;

    const x = pixel % before.width;
    const y = Math.floor(pixel / before.width);
    let hasChanged = false;
    for (let channel = 0; channel < 4; channel++) {
      const old = before.data[4 * pixel + channel]!;
      const value = after.data[4 * pixel + channel]!;
      const gap = Math.abs(value - old);
      if (gap <= allowance.absolute) continue;
      const scale = brightestAround(before, x, y, channel);
      const excess = gap / (allowance.absolute + allowance.relative * scale);
      if (excess <= 1) continue;
      hasChanged = true;
      change[channel === 3 ? "inAlpha" : "inColour"] = true;
      if (excess <= worstExcess) continue;
      worstExcess = excess;
      change.worst = { x, y, channel, before: old, after: value };
    }
    if (hasChanged) change.changed++;
  }
  return change;
}

/** Whether two outputs are the same but for rounding. */
export function isUnchanged({ changed, broken, mended }: Change): boolean {
  return changed + broken + mended === 0;
}

function isFinitePixel({ data }: Image, pixel: number): boolean {
  const red = 4 * pixel;
  return Number.isFinite(data[red]! + data[red + 1]! + data[red + 2]! + data[red + 3]!);
}

/** A bilinear tap that is a hair off a texel's centre takes in a neighbour, however bright. */
function brightestAround(
  { width, height, data }: Image,
  x: number,
  y: number,
  channel: number,
): number {
  let brightest = 0;
  for (let row = Math.max(0, y - 1); row <= Math.min(height - 1, y + 1); row++) {
    for (let column = Math.max(0, x - 1); column <= Math.min(width - 1, x + 1); column++) {
      const size = Math.abs(data[4 * (row * width + column) + channel]!);
      if (size > brightest && size < Infinity) brightest = size;
    }
  }
  return brightest;
}
