import { borderOf, type Filter } from "../../../filters/filter.ts";
import type { Image } from "../../../image/image.ts";
import { widestSigma } from "../../../image/sigma.ts";
import { frameFor } from "../../artefacts/declared.ts";
import { PHOTOGRAPH_SIZE } from "../../artefacts/probes/images.ts";
import { measureWidth, type PlanAt } from "../../calibration/width.ts";
import { composite, regionIn } from "../../panel/region.ts";
import { exactBlur } from "../../reference/exact.ts";
import { planCase } from "../../run/blur.ts";
import { type Declared, whyNotGaussian } from "./gaussian.ts";
import type { Probe, Width } from "./probes.ts";
import type { Version } from "./render.ts";

/** Below this σ, any blur is too near a copy to tell what kind it is. */
const MIN_TELLING_SIGMA = 2;

/** What a plug-in is meant to draw. A picture that changes may pass by coming no further from it. */
export interface Target {
  /** Such as `the Gaussian`. */
  name: string;
  /** The exact picture for a probe. */
  draw(probe: Probe): Promise<Image>;
}

/** A plug-in's target, or a sentence on why it has none, and so must keep its picture. */
export async function targetOf(
  base: Version,
  head: Version,
  probes: readonly Probe[],
): Promise<Target | string> {
  if (base.filter.target) return "A filter with no target must keep its picture.";
  if (!declareAlike(base.filter, head.filter)) {
    return "Its target, ramp or region changed too, so no one target holds for both sides.";
  }
  const { ramp, region } = base.filter;
  const draw = (probe: Pick<Probe, "image" | "blurMap" | "width">): Promise<Image> =>
    exactPicture(base, probe);
  const declared: Declared | undefined = (ramp || region) &&
    ((image, width) => draw({ image, width }));
  const why = await whyNotGaussian(base, head, widthToExamine(probes), declared);
  if (!why) return { name: declared ? "the blur that it declares" : "the Gaussian", draw };
  const who = declared ? "a filter that draws what it declares" : "a true Gaussian";
  return `Only ${who} may change its picture, and ${why}.`;
}

/** Whether two versions declare the same target, ramp and region, however they write them. */
function declareAlike(base: Filter, head: Filter): boolean {
  const size = frameFor(base, PHOTOGRAPH_SIZE);
  const declarationOf = ({ target, ramp, region }: Filter): string =>
    JSON.stringify([
      target,
      region?.(size),
      Array.from(ramp?.(size, MIN_TELLING_SIGMA) ?? [], (sigma) => sigma.toFixed(3)),
    ]);
  try {
    return declarationOf(base) === declarationOf(head);
  } catch {
    return false;
  }
}

/** The least scored σ that tells: it is the cheapest, and a kernel of limited reach serves it best. */
function widthToExamine(probes: readonly Probe[]): Width | undefined {
  const widths = probes.map(({ width }) => width);
  const scored = widths.filter(({ isScored }) => isScored)
    .sort((a, b) => widestSigma(a.blur) - widestSigma(b.blur));
  if (scored.length === 0) return undefined;
  const candidates = [
    ...scored,
    ...widths.filter((width) => !width.hasUnknownSigma && !width.isEnd),
  ];
  return candidates.find(({ blur }) => widestSigma(blur) >= MIN_TELLING_SIGMA) ?? scored.at(-1);
}

/** The blur that the base stands for on a probe, with the base's border, ramp and region. */
async function exactPicture(
  { context, filter }: Version,
  { image, blurMap, width }: Pick<Probe, "image" | "blurMap" | "width">,
): Promise<Image> {
  const { blur, hasUnknownSigma } = width;
  const { gpu, platform } = context;
  const planAt: PlanAt = (size, movedRegion) =>
    planCase(gpu, filter, { ...blur, ...size, movedRegion });
  const sigma = hasUnknownSigma
    ? await measureWidth(gpu, planAt, blur.sigma, { declared: { ...filter, sigma: blur.sigma } })
    : blur.sigma;
  const size = { width: image.width, height: image.height };
  const frame = { image, blurMap: blurMap ?? filter.ramp?.(size, sigma) };
  const exact = await exactBlur(platform, frame, {
    sigma,
    sigmaY: blur.sigmaY,
    border: borderOf(filter, blur.border),
    varyingMode: filter.varying ?? (filter.ramp && "gather"),
  });
  const region = regionIn(filter, size);
  return region ? composite(exact, image, region) : exact;
}
