import { FORMAT_FACTS } from "../../image/formats.ts";
import type { Strip } from "./probes/strip.ts";

/**
 * Blurs one grey that is opaque, then transparent, then half transparent. Premultiplied, whatever
 * lay under zero alpha is black, and the output must be that grey times its own alpha everywhere.
 */
export async function alphaLeak(strip: Strip, level: number): Promise<number> {
  // Each is a whole number of the format's levels.
  const partialAlpha = FORMAT_FACTS[strip.prober.subject.format].alphaBits === 2 ? 1 / 3 : 0.4;
  const alphaByThird = [1, 0, partialAlpha];
  const alpha = (x: number): number => alphaByThird[Math.floor(3 * x / strip.length)]!;
  const grey = (x: number): number => level * alpha(x);
  const [output] = await strip.blurEach([{ channels: [grey, grey, grey, alpha] }]);
  const blurredAlpha = output![3]!;
  const fringes = output!.slice(0, 3).map((colour) =>
    Math.max(...colour.map((value, x) => Math.abs(value / level - blurredAlpha[x]!)))
  );
  return Math.max(...fringes);
}
