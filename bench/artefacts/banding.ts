import { decodeSrgb, encodeSrgb } from "../../image/color.ts";
import { FORMAT_FACTS } from "../../image/formats.ts";
import { minimise } from "../../support/numbers.ts";
import type { Layout } from "./probes/layout.ts";
import type { Strip } from "./probes/strip.ts";

/** The ramp's bright end, in 8-bit levels. */
const TOP_LEVEL = 32;

const unchanged = (value: number): number => value;

/** How far a dark ramp is from straight, peak to peak, in 8-bit levels. Any blur keeps a ramp. */
export async function banding(strip: Strip, { reach }: Layout, gain: number): Promise<number> {
  // An sRGB texture's ramp is straight in light, and its errors are seen once they are encoded.
  const { isSrgb } = FORMAT_FACTS[strip.prober.subject.format];
  const toLight = isSrgb ? decodeSrgb : unchanged;
  const toStored = isSrgb ? encodeSrgb : unchanged;
  const ramp = (x: number): number => toLight(TOP_LEVEL / 255) * x / (strip.length - 1);
  const [output] = await strip.blur([ramp]);
  const swing = (slope: number): number => {
    const errors = output!.map((value, x) => toStored(value) - toStored(slope * ramp(x)));
    const interior = errors.slice(reach, -reach);
    return 255 * (Math.max(...interior) - Math.min(...interior));
  };
  // Whatever bands the ramp has rounded the gain too, so the best line is searched for.
  return Math.min(swing(gain), swing(minimise(swing, 0.8 * gain, 1.2 * gain)));
}
