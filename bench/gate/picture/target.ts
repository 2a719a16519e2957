import { borderOf } from "../../../filters/filter.ts";
import type { Image } from "../../../image/image.ts";
import { widestSigma } from "../../../image/sigma.ts";
import { measureWidth } from "../../calibration/width.ts";
import { exactBlur } from "../../reference/exact.ts";
import { planCase } from "../../run/blur.ts";
import { whyNotGaussian } from "./gaussian.ts";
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
  const why = await whyNotGaussian(base, head, widthToExamine(probes));
  if (why) return `Only a true Gaussian may change its picture, and ${why}.`;
  return { name: "the Gaussian", draw: (probe) => gaussianOf(base, probe) };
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

/** The Gaussian that the base stands for on a probe, with the base's border. */
async function gaussianOf({ context, filter }: Version, probe: Probe): Promise<Image> {
  const { blur, hasUnknownSigma } = probe.width;
  const { gpu, platform } = context;
  const sigma = hasUnknownSigma
    ? await measureWidth(gpu, (size) => planCase(gpu, filter, { ...blur, ...size }), blur.sigma)
    : blur.sigma;
  const border = borderOf(filter, blur.border);
  return exactBlur(platform, probe, { sigma, sigmaY: blur.sigmaY, border });
}
