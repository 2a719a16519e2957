/**
 * What the terminal says of plug-ins that are no rivals of the other blurs.
 *
 * @module
 */
import type { FilterInfo } from "../../bench/results/results.ts";
import type { SummaryRow } from "../../bench/results/summary.ts";
import { undeclaredWarnings, UNRANKED } from "../../bench/results/unranked.ts";
import { figuresPhrase } from "../../reports/page/standing.ts";
import { oneLine, styled } from "./terminal.ts";

/** A warning for each plug-in that does something that it does not declare. Empty for none. */
export function undeclaredParagraph(filters: readonly FilterInfo[]): string {
  return undeclaredWarnings(filters)
    .map((warning) => styled(["bold", "yellow"], oneLine(`Warning: ${warning}`))).join("\n");
}

/** A line for each row that is not ranked, with its figures and the reason. Empty for none. */
export function unrankedParagraph(rows: readonly SummaryRow[]): string {
  return rows.flatMap((row) =>
    row.unranked
      ? oneLine(
        `Not ranked: ${row.filter}, ${figuresPhrase(row)}. ${UNRANKED[row.unranked].reason}.`,
      )
      : []
  ).join("\n");
}
