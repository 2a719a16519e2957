/**
 * What must be said beside a score for a comparison to be fair: the format between passes, the
 * border, and whether the score is alpha's.
 *
 * @module
 */
import { blurName } from "../../bench/results/case.ts";
import type { QualityCase } from "../../bench/results/results.ts";
import type { SummaryRow } from "../../bench/results/summary.ts";
import { unique } from "../../support/numbers.ts";
import { formatDb, named } from "./format.ts";

type Stored = Pick<SummaryRow, "intermediateFormats">;

/** The formats between a filter's passes. Results that do not record them give "unknown". */
export function formatIntermediates({ intermediateFormats }: Stored): string {
  if (!intermediateFormats) return "unknown";
  return intermediateFormats.join(" + ") || "none";
}

/** The formats between a filter's passes as a phrase, where results record them. */
export function intermediatesPhrase(row: Stored): string | undefined {
  if (!row.intermediateFormats) return undefined;
  if (row.intermediateFormats.length === 0) return "no texture between passes";
  return `${formatIntermediates(row)} between passes`;
}

function isFloat32(format: string): boolean {
  return format.endsWith("32float");
}

/** Whether a filter keeps float32 between passes, where a scored rival is known to keep less. */
export function hasFloat32Advantage(row: SummaryRow, rivals: readonly SummaryRow[]): boolean {
  const keepsLess = ({ ranked, psnr, intermediateFormats = [] }: SummaryRow): boolean =>
    ranked && psnr !== undefined && intermediateFormats.length > 0 &&
    !intermediateFormats.some(isFloat32);
  return (row.intermediateFormats ?? []).some(isFloat32) && rivals.some(keepsLess);
}

/** Says that some winners owe PSNR to float32, and how to compare them evenly. Empty for none. */
export function float32Note(winners: readonly SummaryRow[]): string {
  const filters = unique(winners.map(({ filter }) => filter));
  if (filters.length === 0) return "";
  const fact = `${named(filters)} ${filters.length === 1 ? "keeps" : "keep"} float32 between ` +
    "passes and some rivals do not, which favours PSNR.";
  const isFormatSet = winners.every(({ intermediate }) => intermediate);
  return isFormatSet ? fact : `${fact} Compare with --intermediate rgba16float.`;
}

/** Whether filters that are being compared have different borders. */
export function bordersDiffer(rivals: readonly Pick<SummaryRow, "border">[]): boolean {
  return unique(rivals.map(({ border = "mirror" }) => border)).length > 1;
}

/** Why a table has the PSNR away from the edges. */
export const BORDERS_NOTE = "Borders differ between filters, so see also the PSNR away from edges.";

/**
 * " in alpha" where a row's worst PSNR is alpha's, and otherwise nothing. A row alone shows that
 * only if one image has alpha, so give the run's cases where they are at hand.
 */
export function worstChannel(row: SummaryRow, quality: readonly QualityCase[] = []): string {
  if (row.alphaPsnr === undefined) return "";
  if (row.alphaPsnr === row.worstPsnr) return " in alpha";
  const blur = blurName({ ...row, width: 0, height: 0 });
  const ownCases = quality.filter((entry) => blurName(entry) === blur);
  return ownCases.some(({ alphaPsnr }) => alphaPsnr === row.worstPsnr) ? " in alpha" : "";
}

/** A PSNR away from the edges, as a phrase. */
export function interiorPhrase(interiorPsnr: number): string {
  return `${formatDb(interiorPsnr)} dB away from edges`;
}

/** The row whose ceiling stands for its rivals': one with the border that was asked for, if any. */
export function ceilingRow(rivals: readonly SummaryRow[]): SummaryRow | undefined {
  const rows = rivals.filter(({ ceilingPsnr, unranked }) => ceilingPsnr !== undefined && !unranked);
  return rows.find(({ ownBorder }) => !ownBorder) ?? rows[0];
}
