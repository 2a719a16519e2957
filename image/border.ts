import { clamp } from "../support/numbers.ts";
import { mirror } from "./image.ts";

/** What lies outside an image: SciPy's `reflect`, `nearest`, `wrap` and `constant`. */
export const BORDERS = ["mirror", "clamp", "repeat", "transparent"] as const;
/** One of {@linkcode BORDERS}. */
export type Border = (typeof BORDERS)[number];

/** What other software calls a transparent border. */
export const BORDER_ALIASES: Record<string, Border> = { decal: "transparent", zero: "transparent" };

/** The pixel that stands at `index` on an endless line, or −1 where that is transparent. */
export function borderIndex(index: number, length: number, border: Border = "mirror"): number {
  if (index >= 0 && index < length) return index;
  if (border === "mirror") return mirror(index, length);
  if (border === "repeat") return (index % length + length) % length;
  return border === "clamp" ? clamp(index, 0, length - 1) : -1;
}
