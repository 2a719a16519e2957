/**
 * What the viewer's script is told: each filter at each σ, on the image that was pictured.
 *
 * @module
 */
import type { ViewerPictures } from "../../../bench/results/pictures.ts";
import type { Results } from "../../../bench/results/results.ts";
import { formatDb, formatError } from "../../page/format.ts";

/** One filter's pictures and scores at one σ. */
export interface ViewerCase {
  filter: string;
  sigma: number;
  /** Its scores, or why it has none. */
  verdict: string;
  pictures?: { url: string; heatMap: string };
}

/** Every case that the viewer can show. */
export interface ViewerData extends Pick<ViewerPictures, "input" | "references"> {
  cases: ViewerCase[];
}

/** The cases of the pictured image. Each one's figures come from the results, as the table's do. */
export function viewerData({ quality }: Results, viewer: ViewerPictures): ViewerData {
  const shared = ["image", "width", "height", "format"] as const;
  const cases = quality.filter((entry) => shared.every((key) => entry[key] === viewer[key]))
    .map(({ filter, sigma, status, reason, psnr, maxError }): ViewerCase => {
      if (psnr === undefined) {
        return { filter, sigma, verdict: `This case ${STATUS[status]}: ${reason}.` };
      }
      const largest = maxError === undefined ? "" : `, largest error ${formatError(maxError)}`;
      const kept = viewer.outputs.find((one) => one.filter === filter && one.sigma === sigma);
      return {
        filter,
        sigma,
        verdict: `PSNR ${formatDb(psnr)} dB${largest}, over the whole image.`,
        pictures: kept && { url: kept.url, heatMap: kept.heatMap },
      };
    });
  return { input: viewer.input, references: viewer.references, cases };
}

const STATUS = { ok: "has no score", skipped: "was skipped", failed: "failed" };
