/**
 * How a shader rounds its own output. Direct3D and AMD truncate what they store in a small float
 * format, which darkens every pass. Adding half a unit to a float32's bits, and clearing those that
 * the format lacks, leaves a value that it holds exactly, so there is nothing left to truncate.
 * Ties go away from 0, and values under 2^−14 are still left to the GPU.
 *
 * @module
 */
import { type Format, FORMAT_FACTS } from "../image/formats.ts";

const FLOAT32_MANTISSA_BITS = 23;

/** The simple operations in rounding four channels. */
export const ROUNDING_OPERATIONS = 8;

/** What to add to the bits of each of four channels, and which bits to keep. */
export interface RoundingMasks {
  half: number[];
  mask: number[];
}

/** The format, if it is a small float format, which a GPU may truncate to. */
export function ifTruncated(format: Format): Format | undefined {
  return FORMAT_FACTS[format].mantissaBits ? format : undefined;
}

/** The masks that round to a small float format. */
export function roundingMasks(format: Format): RoundingMasks {
  const { mantissaBits } = FORMAT_FACTS[format];
  if (!mantissaBits) throw new Error(`a shader can round only to small floats, not to ${format}`);
  const units = [...mantissaBits, mantissaBits[0]]
    .map((bits) => 2 ** (FLOAT32_MANTISSA_BITS - bits));
  return { half: units.map((unit) => unit / 2), mask: units.map((unit) => 2 ** 32 - unit) };
}

/** WGSL for a `vec4f` expression, rounded to a small float format. */
export function roundedWgsl(expression: string, format: Format): string {
  const { half, mask } = roundingMasks(format);
  return `bitcast<vec4f>((bitcast<vec4u>(${expression}) + ${vec4u(half)}) & ${vec4u(mask)})`;
}

function vec4u(values: number[]): string {
  const parts = new Set(values).size === 1 ? values.slice(0, 1) : values;
  return `vec4u(${parts.map((value) => `0x${value.toString(16)}u`).join(", ")})`;
}
