/**
 * Error heat maps, and the one scale that they share with their legend.
 * Stored maps hold its colours, so a change here needs a new version of the pictures file.
 *
 * @module
 */
import type { Image } from "../../image/image.ts";
import type { Channels } from "../metrics/psnr.ts";

/** The error at which the second band begins. The first holds everything below it. */
export const HEAT_FLOOR = 1e-4;
/** Colours for each tenfold step in error. */
export const BANDS_PER_DECADE = 3;

/** Each band is lighter than the last, so their order can be read without seeing hue. */
export const HEAT_COLOURS: readonly string[] = [
  "#05040f",
  "#171447",
  "#2e1c70",
  "#4d2385",
  "#6f2a8c",
  "#933289",
  "#b73e7c",
  "#d65268",
  "#ec7055",
  "#f79448",
  "#fbb950",
  "#fadd7c",
  "#fcfbc8",
];

/** The band of an absolute error. The last one has no upper end. */
export function bandOf(error: number): number {
  const band = 1 + Math.floor(BANDS_PER_DECADE * Math.log10(error / HEAT_FLOOR));
  return Math.min(HEAT_COLOURS.length - 1, Math.max(0, band));
}

/** Each pixel's largest error in a scored channel, as 8-bit RGBA in the colours of the heat scale. */
export function heatMap(
  { data: actual }: Image,
  { data: expected }: Image,
  { withAlpha }: Channels = {},
): Uint8Array {
  const channelCount = withAlpha ? 4 : 3;
  const colours = HEAT_COLOURS.map((colour) => Uint8Array.fromHex(`${colour.slice(1)}ff`));
  const bytes = new Uint8Array(actual.length);
  for (let i = 0; i < actual.length; i += 4) {
    let error = 0;
    for (let c = i; c < i + channelCount; c++) {
      error = Math.max(error, Math.abs(actual[c]! - expected[c]!));
    }
    bytes.set(colours[bandOf(error)]!, i);
  }
  return bytes;
}
