/**
 * A recommendation in words and a table.
 *
 * @module
 */
import { artefactLines } from "../../bench/artefacts/labels.ts";
import type { Goal } from "../../bench/results/fastest.ts";
import type { Results } from "../../bench/results/results.ts";
import {
  type MeasuredRow,
  rivalsKey,
  summarise,
  type SummaryRow,
} from "../../bench/results/summary.ts";
import { bytesMoved } from "../../bench/results/work_measures.ts";
import {
  type PickDetails,
  type Recommendation,
  RULE_OUT_FACTOR,
} from "../../bench/run/recommend.ts";
import { driftWarning } from "../../reports/page/environment.ts";
import {
  formatDb,
  formatInterval,
  formatTime,
  isOneFrame,
  ONE_FRAME_NOTE,
} from "../../reports/page/format.ts";
import { scoresRounding } from "../../reports/page/rounding.ts";
import {
  bordersDiffer,
  float32Note,
  formatIntermediates,
  hasFloat32Advantage,
  worstChannel,
} from "../../reports/page/scores.ts";
import { unique } from "../../support/numbers.ts";
import { adapterLine } from "./results_table.ts";
import { oneLine, type Row, styled, table } from "./terminal.ts";
import { undeclaredParagraph, unrankedParagraph } from "./unranked.ts";

/** A filter that is named, with all that is said of it. */
export type Choice<Figures extends SummaryRow = MeasuredRow> =
  & Figures
  & Omit<PickDetails, "exportable">
  & {
    /** Absent if `blurbench export` cannot write it. */
    exportCommand?: string;
  };

/** A filter that is named, whether its time was measured or predicted. */
type ScoredChoice = Choice<Omit<MeasuredRow, "timeMs">>;

/** A goal, as what a filter does to meet it. */
function aimOf(goal: Goal): string {
  if ("minPsnr" in goal) return `reaches ${goal.minPsnr} dB on every image`;
  return `takes at most ${goal.maxMs} ms`;
}

/** What `recommend` prints. */
export function advice(goal: Goal, recommendation: Recommendation, picks: Choice[]): string {
  const notes = notesOn(recommendation, picks).map(oneLine).join("\n");
  const [first, second] = picks;
  const warnings = undeclaredParagraph(recommendation.results.filters);
  const unranked = unrankedParagraph(recommendation.unranked);
  if (!first) {
    const verdict = `No filter could be ${unranked ? "ranked" : "measured"}.`;
    return [warnings, verdict, unranked, notes].filter(Boolean).join("\n\n");
  }

  const superlative = "minPsnr" in goal ? "fastest" : "best";
  const headline = recommendation.nearest
    ? `No filter ${aimOf(goal)}. The nearest is ${first.filter}.`
    : `Use ${first.filter}: the ${superlative} filter that ${aimOf(goal)}.`;
  return [
    warnings,
    `${styled("bold", oneLine(headline))}\n${rivalsKey(first)}`,
    comparison(picks, recommendation.results),
    ...doubts(goal, first, second),
    ...hasFloat32Advantage(first, summarise(recommendation.results))
      ? [oneLine(float32Note([first]))]
      : [],
    howToExport(first),
    unranked,
    notes,
  ].filter(Boolean).join("\n\n");
}

/** The command that exports a pick, or why there is none. */
export function howToExport({ exportCommand }: ScoredChoice): string {
  return exportCommand
    ? `Export it with:\n  ${oneLine(exportCommand)}`
    : "It has shaders of its own, so there is nothing for `blurbench export` to write.";
}

/** What was not measured, and what the rest was measured on. */
export function notesOn(
  { results, unmeasured, ruledOut }: Recommendation,
  picks: Choice[],
): string[] {
  const notes: string[] = [];
  const drift = driftWarning(results);
  if (drift) notes.push(drift);
  for (const { filter, status, reason } of unmeasured) notes.push(`${filter} ${status}: ${reason}`);
  for (const { filter, notInspected } of picks) {
    if (notInspected) notes.push(`${filter}: ${notInspected}`);
  }
  if (ruledOut.length > 0) {
    notes.push(
      `Not measured, since their reads and writes predict over ${RULE_OUT_FACTOR} times the time that ` +
        `would win: ${ruledOut.join(", ")}. That is a guess, and --all measures them.`,
    );
  }
  const rounding = scoresRounding(picks[0] ?? {}, results.environment);
  if (rounding) notes.push(rounding);
  const adapter = adapterLine(results.environment);
  notes.push(results.environment.software ? `${adapter}. Go by the work counts too.` : adapter);
  return notes;
}

/** A warning, if the first pick's time is too uncertain to be sure of the choice. */
export function doubts(goal: Goal, first: Choice, second?: Choice): string[] {
  if (isOneFrame(first.timeMs) || isOneFrame(second?.timeMs)) return [ONE_FRAME_NOTE];
  if ("maxMs" in goal) {
    const close = first.timeMs.median <= goal.maxMs && first.timeMs.high > goal.maxMs;
    return close ? ["Its interval reaches past the budget, so it has no time to spare."] : [];
  }
  return second && second.timeMs.low <= first.timeMs.high
    ? [oneLine(`Its interval overlaps that of ${second.filter}, which may be as fast.`)]
    : [];
}

/** A table with a column for each filter, after a column of labels. */
function filterTable(picks: { filter: string }[], rows: Row[]): string {
  return table(["", ...picks.map(({ filter }) => filter)], "l".repeat(1 + picks.length), rows);
}

/** The picks' time, quality, work on a software adapter, and artefacts if any were measured. */
function comparison(picks: Choice[], results: Results): string {
  const times = picks.map(({ timeMs }) => `${formatTime(timeMs)} (${formatInterval(timeMs)})`);
  const work = results.environment.software ? workRows(picks) : [];
  return picksTable(picks, [{ cells: ["Time, ms", ...times] }], results, work);
}

/** A table of the picks: some rows of time, their quality, any rows of work, and any artefacts. */
export function picksTable(
  picks: ScoredChoice[],
  times: Row[],
  results: Results,
  work: Row[] = [],
): string {
  const rows = [...times, ...qualityRows(picks, results), ...work];
  if (!picks.some(({ artefacts }) => artefacts)) return filterTable(picks, rows);
  return `${filterTable(picks, [...rows, ...artefactRows(picks)])}\n! is large enough to see.`;
}

function qualityRows(picks: ScoredChoice[], results: Results): Row[] {
  const row = (label: string, cell: (pick: ScoredChoice) => string): Row => ({
    cells: [label, ...picks.map(cell)],
  });
  const db = (psnr?: number): string => psnr === undefined ? "-" : formatDb(psnr);
  const rows = [row("PSNR, dB", (pick) => {
    const worst = db(pick.worstPsnr) + worstChannel(pick, results.quality);
    return `${worst} at worst (mean ${db(pick.psnr)})`;
  })];
  if (picks.some(({ alphaPsnr }) => alphaPsnr !== undefined)) {
    rows.push(row("Alpha, mean dB", ({ alphaPsnr }) => db(alphaPsnr)));
  }
  if (bordersDiffer(results.quality)) {
    rows.push(row("Border", ({ border = "mirror" }) => border));
    rows.push(row("Interior, worst dB", ({ worstInteriorPsnr }) => db(worstInteriorPsnr)));
  }
  return [...rows, row("Between passes", formatIntermediates)];
}

function workRows(picks: Choice[]): Row[] {
  const row = (
    label: string,
    cell: (work: NonNullable<Choice["work"]>, pick: Choice) => string,
  ): Row => ({
    cells: [label, ...picks.map((pick) => pick.work ? cell(pick.work, pick) : "unknown")],
  });
  return [
    row("Passes", ({ passes }) => `${passes}`),
    row("Reads a pixel", ({ samplesPerPixel }) => samplesPerPixel.toFixed(2)),
    row("Writes a pixel", (work, pick) => (work.texelsWritten! / pixelsTimed(pick)).toFixed(2)),
    row("MB moved", (work) => (bytesMoved(work)! / 1e6).toPrecision(3)),
  ];
}

function pixelsTimed({ size }: Choice): number {
  const [width, height] = size!.split("x");
  return Number(width) * Number(height);
}

function artefactRows(picks: ScoredChoice[]): Row[] {
  const columns = picks.map(({ artefacts, sigma, sigmaY }) =>
    artefactLines({ ...artefacts, sigma, sigmaY })
  );
  return unique(columns.flat().map(({ label }) => label)).map((label) => {
    const values = columns.map((lines) => {
      const line = lines.find((each) => each.label === label);
      if (!line) return "not measured";
      return line.visible ? `${line.value} !` : line.value;
    });
    return { cells: [label, ...values] };
  });
}
