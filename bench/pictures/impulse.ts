import { floatFormat } from "../../image/formats.ts";
import { toBytes } from "../../image/samples.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { halfKernel } from "../reference/gaussian.ts";
import type { ImpulsePicture } from "../results/pictures.ts";
import { blurCanvas, type CardSubject, filmStrip, typicalPlace } from "./dots.ts";

/** The profile reaches this many σ each way, in at most `MAX_STEPS` steps. */
const PROFILE_REACH = 4;
const MAX_STEPS = 64;
/** From the impulse to the border, in σ: far enough that its mirror image adds nothing. */
const MARGIN = 5;
/** The longest that the blur may be predicted to take. */
const MAX_MS = 500;

/** What a filter makes of one lit pixel, and the row through it beside the exact Gaussian's. */
export async function drawImpulse(subject: CardSubject): Promise<ImpulsePicture> {
  const { blur, blur: { sigma } } = subject;
  // In 8 bits, a blurred pixel rounds to black from σ 9 on.
  const format = floatFormat(blur.format);
  const margin = Math.ceil(MARGIN * sigma) + 1;
  const centre = typicalPlace(margin, sigma);
  const side = centre + margin + 1;
  const valueAt = await blurCanvas(
    { ...subject, blur: { ...blur, format } },
    { width: side, height: side, lit: [[centre, centre]], maxMs: MAX_MS },
  );

  const half = halfKernel(sigma, DEFAULTS.truncate);
  const peak = half[0]! ** 2;
  const stepPx = Math.max(1, Math.ceil(PROFILE_REACH * sigma / MAX_STEPS));
  const steps = Math.max(1, Math.ceil(PROFILE_REACH * sigma / stepPx));
  const offsets = range(2 * steps + 1).map((index) => (index - steps) * stepPx);
  // Adding zero turns −0 into the 0 that JSON would store.
  const rounded = (value: number): number => Number(value.toFixed(4)) + 0;
  const picture = filmStrip(valueAt, [[centre, centre]], { sigma, peak, maxRadius: 48 });
  return {
    url: await subject.context.platform.pictureUrl(toBytes(picture), picture),
    format,
    profile: {
      stepPx,
      response: offsets.map((dx) => rounded(valueAt(centre + dx, centre) / peak)),
      gaussian: offsets.map((dx) => rounded((half[Math.abs(dx)] ?? 0) / half[0]!)),
    },
  };
}
