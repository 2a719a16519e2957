/**
 * The data for the viewer's script: each filter at each σ, on the image that was pictured.
 *
 * @module
 */
import { withRequestedBorder } from "../../../bench/results/case.ts";
import { referenceKey, type ViewerPictures } from "../../../bench/results/pictures.ts";
import type { QualityCase, Results } from "../../../bench/results/results.ts";
import type { Border } from "../../../image/border.ts";
import { sigmaName, type Sigmas } from "../../../image/sigma.ts";
import { formatDb, formatError } from "../../page/format.ts";
import { roundingSuffix } from "../../page/rounding.ts";
import { bordersDiffer, formatIntermediates, interiorPhrase } from "../../page/scores.ts";

/** One filter's pictures and scores at one σ. */
export interface ViewerCase {
  filter: string;
  /** Such as `16` or `16x4`. */
  sigma: string;
  /** Its scores, or why it has none. */
  verdict: string;
  /** `reference` is an index into the references, or −1 if none was pictured. */
  pictures?: { url: string; heatMap: string; reference: number };
}

/** Every case that the viewer can show. */
export interface ViewerData extends Pick<ViewerPictures, "input" | "references"> {
  cases: ViewerCase[];
}

/** The cases of the pictured image. Each one's figures come from the results, as the table's do. */
export function viewerData({ quality }: Results, viewer: ViewerPictures): ViewerData {
  const isPictured = (entry: QualityCase): boolean =>
    entry.image === viewer.image && entry.width === viewer.width &&
    entry.height === viewer.height && entry.format === viewer.format &&
    requestedBorder(entry) === requestedBorder(quality[0]!) &&
    entry.rounding === quality[0]!.rounding;
  const pictured = quality.filter(isPictured);
  const withInterior = bordersDiffer(pictured);
  const cases = pictured.map((entry) => viewerCase(entry, viewer, verdictOf(entry, withInterior)));
  return { input: viewer.input, references: viewer.references, cases };
}

function requestedBorder(entry: QualityCase): Border {
  return withRequestedBorder(entry).border ?? "mirror";
}

function viewerCase(
  entry: QualityCase,
  { outputs, references }: ViewerPictures,
  verdict: string,
): ViewerCase {
  const { filter } = entry;
  const scores = { filter, sigma: sigmaName(entry), verdict };
  if (entry.psnr === undefined) return scores;
  const hasSameBlur = (other: Sigmas): boolean => referenceKey(other) === referenceKey(entry);
  const output = outputs.find((other) => other.filter === filter && hasSameBlur(other));
  if (!output) return scores;
  const reference = references.findIndex(hasSameBlur);
  return { ...scores, pictures: { url: output.url, heatMap: output.heatMap, reference } };
}

const STATUS_PHRASES = { ok: "has no score", skipped: "was skipped", failed: "failed" };

function verdictOf(entry: QualityCase, withInterior: boolean): string {
  const { status, reason, psnr, alphaPsnr, interiorPsnr, maxError, border } = entry;
  if (psnr === undefined) return `This case ${STATUS_PHRASES[status]}: ${reason}.`;
  const largest = maxError === undefined ? "" : `, largest error ${formatError(maxError)}`;
  const against = border && border !== "mirror" ? `, against a ${border} border` : "";
  const channels = alphaPsnr === undefined
    ? `${formatDb(psnr)} dB`
    : `${formatDb(alphaPsnr)} dB in alpha and ${formatDb(psnr)} dB in colour`;
  const scores = `PSNR ${channels}${largest}`;
  const where = entry.region ? "inside its region" : "over the whole image";
  const ramp = entry.ownRamp ? ", against its own ramp" : "";
  const sentences = [`${scores}, ${where}${ramp}${against}${roundingSuffix(entry)}`];
  if (withInterior && interiorPsnr !== undefined) {
    sentences.push(interiorPhrase(interiorPsnr));
  }
  if (entry.intermediateFormats) sentences.push(`Between passes: ${formatIntermediates(entry)}`);
  return `${sentences.join(". ")}.`;
}
