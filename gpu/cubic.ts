/**
 * A cubic B-spline sample as two bilinear reads along an axis (Sigg and Hadwiger 2005, GPU Gems 2,
 * chapter 20). Its four weights are all positive, so each pair of texels shares a read.
 *
 * @module
 */
import type { CubicAxes } from "./plan.ts";

/** The simple operations that find the two reads along both axes. */
const PLACING_OPERATIONS = 52;
/** The simple operations that mix two reads of four channels. */
const MIXING_OPERATIONS = 12;

/** The bilinear reads in one tap. */
export function readsPerTap(cubic?: CubicAxes): number {
  return (cubic?.across ? 2 : 1) * (cubic?.down ? 2 : 1);
}

/** The simple operations in `cubicWgsl`. */
export function cubicOperations(cubic: CubicAxes): number {
  return PLACING_OPERATIONS + MIXING_OPERATIONS * (readsPerTap(cubic) - 1);
}

/** WGSL that defines `cubic(source, uv, texel)`, which is bilinear along an axis that is not cubic. */
export function cubicWgsl({ across, down }: CubicAxes): string {
  const read = (x: string, y: string): string =>
    `textureSampleLevel(source, bilinear, vec2f(${x}, ${y}), 0.0)`;
  const row = (y: string): string =>
    across ? `mix(${read("far.x", y)}, ${read("near.x", y)}, share.x)` : read("uv.x", y);
  return `
fn cubic(source: texture_2d<f32>, uv: vec2f, texel: vec2f) -> vec4f {
  let at = uv / texel - 0.5;
  let first = floor(at);
  let f = at - first;
  let cube = f * f * f;
  let second = 0.5 * cube - f * f + 0.6666667;
  let share = 0.8333333 - 0.5 * (f + f * f) + 0.3333333 * cube;
  let near = (first - 0.5 + second / share) * texel;
  let far = (first + 1.5 + cube / (6.0 - 6.0 * share)) * texel;
  return ${down ? `mix(${row("far.y")}, ${row("near.y")}, share.y)` : row("uv.y")};
}`;
}
