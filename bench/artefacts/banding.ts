import type { Layout } from "./layout.ts";
import type { Strip } from "./strip.ts";

/** The ramp's bright end, in 8-bit levels. */
const TOP_LEVEL = 32;

/** How far a dark ramp is from straight, peak to peak, in 8-bit levels. Any blur keeps a ramp. */
export async function banding(strip: Strip, { reach }: Layout, gain: number): Promise<number> {
  const ramp = (at: number): number => TOP_LEVEL / 255 * at / (strip.length - 1);
  const [output] = await strip.blur([ramp]);
  const errors = output!.map((value, at) => value - gain * ramp(at)).slice(reach, -reach);
  return 255 * (Math.max(...errors) - Math.min(...errors));
}
