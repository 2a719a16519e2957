import { FORMAT_FACTS } from "../../image/formats.ts";
import type { Strip } from "./probes/strip.ts";

/**
 * Blurs one grey that is opaque, then transparent, then half transparent. Premultiplied, whatever
 * lay under zero alpha is black, and the output must be that grey times its own alpha everywhere.
 */
export async function alphaLeak(strip: Strip, level: number): Promise<number> {
  // Each is a whole number of the format's levels.
  const part = FORMAT_FACTS[strip.prober.subject.format].alphaBits === 2 ? 1 / 3 : 0.4;
  const alpha = (at: number): number => [1, 0, part][Math.floor(3 * at / strip.length)]!;
  const grey = (at: number): number => level * alpha(at);
  const [output] = await strip.blurEach([{ channels: [grey, grey, grey, alpha] }]);
  const fringes = output!.slice(0, 3).map((colour) =>
    Math.max(...colour.map((value, at) => Math.abs(value / level - output![3]![at]!)))
  );
  return Math.max(...fringes);
}
