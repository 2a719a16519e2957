/**
 * Which of a suite's cases get pictures. It goes by counts alone, so that shards choose alike.
 *
 * @module
 */
import type { Settings } from "../results/case.ts";
import type { Suite } from "../run/suite.ts";

/** Further borders and roundings are pictured up to this many outputs, which is about 30 MB. */
const MAX_OUTPUTS = 700;
/** Further sizes and images are pictured up to this many outputs. */
const MAX_OUTPUTS_ON_MANY_INPUTS = 60;
/** Cards are drawn at every σ if that makes no more than this many. */
const MAX_CARDS_AT_EACH_SIGMA = 24;

/** What is pictured. The main image always is, at each σ, with the first border and rounding. */
export interface PictureQuota {
  /** How many inputs are pictured. An input is one image at one size. */
  inputCount: number;
  /** If not, a filter has a card at one σ for each border and rounding. */
  hasCardAtEachSigma: boolean;
  /** Whether a case's border and rounding are pictured. */
  covers(blur: Pick<Settings<"blur">, "border" | "rounding">): boolean;
}

/** As much of a suite as can be pictured within the limits. */
export function pictureQuota(
  suite: Pick<Suite, "filters" | "sigmas" | "borders" | "roundings">,
): PictureQuota {
  const { filters, sigmas, borders = [undefined], roundings = [undefined] } = suite;
  const fitting = (limit: number, each: number): number => Math.max(1, Math.floor(limit / each));
  const outputsPerSetting = filters.length * sigmas.length;
  const settings = roundings.flatMap((rounding) => borders.map((border) => ({ border, rounding })))
    .slice(0, fitting(MAX_OUTPUTS, outputsPerSetting));
  const outputsPerInput = outputsPerSetting * settings.length;
  return {
    inputCount: fitting(MAX_OUTPUTS_ON_MANY_INPUTS, outputsPerInput),
    hasCardAtEachSigma: outputsPerInput <= MAX_CARDS_AT_EACH_SIGMA,
    covers: (blur) =>
      settings.some(({ border, rounding }) =>
        rounding === blur.rounding && (border === undefined || border === (blur.border ?? "mirror"))
      ),
  };
}
