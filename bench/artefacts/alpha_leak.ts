import type { Strip } from "./probes/strip.ts";

/**
 * Blurs one grey that is opaque, then transparent, then half transparent. Premultiplied, whatever
 * lay under zero alpha is black, and the output must be that grey times its own alpha everywhere.
 */
export async function alphaLeak(strip: Strip, level: number): Promise<number> {
  // 0.4 is a whole number of 8-bit levels.
  const alpha = (at: number): number => [1, 0, 0.4][Math.floor(3 * at / strip.length)]!;
  const grey = (at: number): number => level * alpha(at);
  const [output] = await strip.blurEach([{ channels: [grey, grey, grey, alpha] }]);
  const fringes = output!.slice(0, 3).map((colour) =>
    Math.max(...colour.map((value, at) => Math.abs(value / level - output![3]![at]!)))
  );
  return Math.max(...fringes);
}
