/**
 * Which texels a fragment pass draws, and what becomes of the rest.
 *
 * @module
 */
import { type FragmentPass, OUTPUT, type Plan, type Rect, textureOf } from "./plan.ts";

/** The part that two rectangles share. Where they share none, it has no width or no height. */
export function intersection(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  const height = Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y);
  return { x, y, width, height };
}

/** The texels of its targets that lie in both a pass's viewport and its scissor. */
export function drawnRect(plan: Plan, pass: FragmentPass): Rect {
  const { width, height } = textureOf(plan, pass.targets[0]!);
  const whole = { x: 0, y: 0, width, height };
  return intersection(intersection(whole, pass.viewport ?? whole), pass.scissor ?? whole);
}

/** The share of the square from `uv` 0 to 1 that a pass draws. */
export function drawnShare(plan: Plan, pass: FragmentPass): number {
  const drawn = drawnRect(plan, pass);
  const { width, height } = pass.viewport ?? textureOf(plan, pass.targets[0]!);
  return drawn.width * drawn.height / Math.max(1, width * height);
}

/** Whether the texels of a target that a pass does not draw stay as they were. */
export function keepsTarget(plan: Plan, pass: FragmentPass, target: string): boolean {
  return Boolean(pass.keepsTarget || pass.blend || (plan.drawsOverInput && target === OUTPUT));
}
