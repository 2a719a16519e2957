/**
 * What the viewer's script is told: each filter at each σ, on the image that was pictured.
 *
 * @module
 */
import { withRequestedBorder } from "../../../bench/results/case.ts";
import { referenceKey, type ViewerPictures } from "../../../bench/results/pictures.ts";
import type { QualityCase, Results } from "../../../bench/results/results.ts";
import type { Border } from "../../../image/border.ts";
import { sigmaName, type Sigmas } from "../../../image/sigma.ts";
import { formatDb, formatError } from "../../page/format.ts";

/** One filter's pictures and scores at one σ. */
export interface ViewerCase {
  filter: string;
  /** Such as `16` or `16x4`. */
  sigma: string;
  /** Its scores, or why it has none. */
  verdict: string;
  pictures?: { url: string; heatMap: string; reference: number };
}

/** Every case that the viewer can show. */
export interface ViewerData extends Pick<ViewerPictures, "input" | "references"> {
  cases: ViewerCase[];
}

/** The cases of the pictured image. Each one's figures come from the results, as the table's do. */
export function viewerData({ quality }: Results, viewer: ViewerPictures): ViewerData {
  const shared = ["image", "width", "height", "format"] as const;
  const borderOf = (entry: QualityCase): Border => withRequestedBorder(entry).border ?? "mirror";
  const cases = quality.filter((entry) =>
    shared.every((key) => entry[key] === viewer[key]) && borderOf(entry) === borderOf(quality[0]!)
  )
    .map((entry): ViewerCase => {
      const { filter, status, reason, psnr, maxError } = entry;
      const sigma = sigmaName(entry);
      if (psnr === undefined) {
        return { filter, sigma, verdict: `This case ${STATUS[status]}: ${reason}.` };
      }
      const largest = maxError === undefined ? "" : `, largest error ${formatError(maxError)}`;
      const isAlike = (other: Sigmas): boolean => referenceKey(other) === referenceKey(entry);
      const reference = viewer.references.findIndex(isAlike);
      const border = entry.border && entry.border !== "mirror"
        ? `, against a ${entry.border} border`
        : "";
      const kept = viewer.outputs.find((one) => one.filter === filter && isAlike(one));
      return {
        filter,
        sigma,
        verdict: `PSNR ${formatDb(psnr)} dB${largest}, over the whole image${border}.`,
        pictures: kept && { url: kept.url, heatMap: kept.heatMap, reference },
      };
    });
  return { input: viewer.input, references: viewer.references, cases };
}

const STATUS = { ok: "has no score", skipped: "was skipped", failed: "failed" };
