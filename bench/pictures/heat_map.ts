import type { Image } from "../../image/image.ts";
import { bandOf, HEAT_COLOURS } from "./heat_scale.ts";

const RGBA = HEAT_COLOURS.map((colour) => Uint8Array.fromHex(`${colour.slice(1)}ff`));

/** Each pixel's largest error over R, G and B, as 8-bit RGBA in the colours of the heat scale. */
export function heatMap({ data: actual }: Image, { data: expected }: Image): Uint8Array {
  const bytes = new Uint8Array(actual.length);
  for (let i = 0; i < actual.length; i += 4) {
    let error = 0;
    for (let c = i; c < i + 3; c++) error = Math.max(error, Math.abs(actual[c]! - expected[c]!));
    bytes.set(RGBA[bandOf(error)]!, i);
  }
  return bytes;
}
