import { peakOf } from "../../../image/image.ts";
import type { BlurSettings } from "../../run/blur.ts";
import { BRIGHTEST, flatGrey } from "../../artefacts/probes/images.ts";
import type { Version } from "./render.ts";

/**
 * Dropping a NaN loses the light of the 3×3 bilinear taps that touch it, at the most. A clamp after
 * a pass loses that of a whole window.
 */
const MAX_LOST_PIXELS = 9;
/** A bright grey that comes out below this share of the base's was clamped. */
const CLAMPED_SHARE = 0.9;

/** Whether the head keeps a NaN from spreading by some other means than a clamp. */
export async function containsNan(
  base: Version,
  head: Version,
  blur: BlurSettings,
): Promise<boolean> {
  const clean = { image: flatGrey(BRIGHTEST, { withNan: false }) };
  const before = await base.render(clean, blur);
  const after = await head.render(clean, blur);
  const level = peakOf(after.image);
  if (level < CLAMPED_SHARE * peakOf(before.image)) return false;

  const { image } = await head.render({ image: flatGrey(BRIGHTEST, { withNan: true }) }, blur);
  let lostLight = 0;
  for (let red = 0; red < image.data.length; red += 4) {
    const gap = Math.abs(image.data[red]! - after.image.data[red]!);
    if (Number.isFinite(gap)) lostLight += gap;
  }
  return lostLight <= MAX_LOST_PIXELS * level;
}
