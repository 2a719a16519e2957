/**
 * What `run` prints first: the fastest filter for each quality, where the user's own filters stand,
 * and what has no number.
 *
 * @module
 */
import { labelsOf } from "../../bench/results/case.ts";
import { fastestReaching } from "../../bench/results/fastest.ts";
import { type AnyCase, casesOf, type Results } from "../../bench/results/results.ts";
import {
  imageNames,
  isMeasured,
  rivalsKey,
  summarise,
  type SummaryRow,
} from "../../bench/results/summary.ts";
import { sigmaName } from "../../image/sigma.ts";
import { driftWarning } from "../../reports/page/environment.ts";
import { counted, formatDb } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { formatMs, unique } from "../../support/numbers.ts";
import { adapterLine, parameterNotes, resultsTable } from "./results_table.ts";
import { oneLine, styled, table } from "./terminal.ts";

/** What a run prints, with its last line, stays under this unless every table is asked for. */
const MAX_LINES = 40;
const MOST_NAMED = 4;
const MOST_GAPS = 4;

/** The answer, and the full tables if they are asked for or are short. `own` are the ids of plug-ins. */
export function runSummary(results: Results, own: readonly string[], all = false): string {
  const groups = [...Map.groupBy(summarise(results), rivalsKey)];
  const { environment } = results;
  const answer = [fastestTable(results, groups), ownTable(groups, own)];
  const machine = [adapterLine(environment), driftWarning(results) ?? []].flat();
  const join = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join("\n\n");
  const full = join(
    ...answer,
    resultsTable(results),
    [...machine, `Timer: ${environment.timerNote}.`].join("\n"),
  );
  if (all || full.split("\n").length + 2 < MAX_LINES) return full;
  return join(
    ...answer,
    [...parameterNotes(results, own), ...gaps(results)].join("\n"),
    [...machine, "The report has every figure, and --all prints them here."].join("\n"),
  );
}

type Groups = [title: string, rows: SummaryRow[]][];

/** The parts of the groups' titles that they all share, and what is left of each. */
function titlesOf(groups: Groups): { shared: string[]; own: string[] } {
  const parts = groups.map(([title]) => title.split(", "));
  const shared = parts[0]!.slice(1).filter((part) => parts.every((other) => other.includes(part)));
  return {
    shared,
    own: parts.map((all) => all.filter((part) => !shared.includes(part)).join(", ")),
  };
}

function fastestTable(results: Results, groups: Groups): string | undefined {
  if (!groups.some(([, rows]) => rows.some((row) => row.ranked && isMeasured(row)))) {
    return undefined;
  }
  const { shared, own } = titlesOf(groups);
  let isClose = false;
  let isOpen = false;
  const lines = groups.map(([, rows], index) => ({
    cells: [
      own[index]!,
      ...DEFAULTS.qualitiesDb.map((db) => {
        const { winner, overlapping, untimed, unscored } = fastestReaching(rows, db);
        const open = untimed.length + unscored.length > 0;
        [isClose, isOpen] = [isClose || overlapping.length > 0, isOpen || open];
        const marks = `${overlapping.length > 0 ? " ~" : ""}${open ? " ?" : ""}`;
        return (winner ? `${winner.filter} ${formatMs(winner.timeMs.median)} ms` : "none") + marks;
      }),
    ],
  }));
  const images = imageNames(results);
  const scope = images.length > 1 ? `its worst of ${images.length} images` : images[0];
  return [
    styled(
      "bold",
      oneLine(`The fastest filter that reaches each PSNR on ${scope} (${shared.join(", ")})`),
    ),
    table(["", ...DEFAULTS.qualitiesDb.map((db) => `${db} dB`)], "llll", lines),
    [
      isClose && "~ another may be as fast.",
      isOpen && "? a filter with no number here is not ruled out.",
    ]
      .filter(Boolean).join(" "),
  ].join("\n").trimEnd();
}

function ownTable(groups: Groups, own: readonly string[]): string | undefined {
  const lines = groups.flatMap(([, rows], index) =>
    rows.filter(({ filter }) => own.includes(filter)).map((row) => ({
      cells: [
        row.filter,
        titlesOf(groups).own[index]!,
        row.timeMs ? formatMs(row.timeMs.median) : "-",
        row.worstPsnr === undefined ? "-" : formatDb(row.worstPsnr),
        standing(row, rows),
      ],
    }))
  );
  if (lines.length === 0) return undefined;
  return `${styled("bold", "Your filters")}\n${
    table(["filter", "", "ms", "worst dB", ""], "llrrl", lines)
  }`;
}

/** A row against the fastest rival that is at least as good. */
function standing(row: SummaryRow, rows: SummaryRow[]): string {
  if (row.worstPsnr === undefined) return `${row.status}: ${row.reason}`;
  const { winner } = fastestReaching(rows.filter((other) => other !== row), row.worstPsnr);
  if (!winner) return "nothing else reaches its PSNR";
  const gain = `${formatDb(winner.worstPsnr - row.worstPsnr)} dB better`;
  if (!row.timeMs) return `${winner.filter} is ${gain}, in ${formatMs(winner.timeMs.median)} ms`;
  if (row.timeMs.high < winner.timeMs.low) return "on the front: nothing as good is as fast";
  if (row.timeMs.low <= winner.timeMs.high) return `${winner.filter} is about as fast, and ${gain}`;
  return `${winner.filter} is ${
    (row.timeMs.median / winner.timeMs.median).toFixed(1)
  }× as fast, and ${gain}`;
}

function some(names: string[]): string {
  const all = unique(names);
  return all.length > MOST_NAMED
    ? `${all.slice(0, MOST_NAMED).join(", ")} and ${all.length - MOST_NAMED} more`
    : all.join(", ");
}

/** What has fewer numbers than the rest, or none. */
function gaps(results: Results): string[] {
  const rows = summarise(results);
  const brief = rows.filter(({ onlyOn, timeMs }) => onlyOn && timeMs);
  const keyOf = (of: SummaryRow | AnyCase): string => `${of.filter} ${labelsOf(of, "blur")}`;
  const briefKeys = new Set(brief.map(keyOf));
  const missing = casesOf(results).filter((entry) =>
    entry.status !== "ok" && entry.reasonCode !== "not-applicable" &&
    !(entry.reasonCode === "default-suite" && briefKeys.has(keyOf(entry)))
  );
  const whyOf = ({ status, reasonCode, reason }: AnyCase): string =>
    status === "failed"
      ? "Failed"
      : reasonCode === "default-suite"
      ? "Left out, as too slow"
      : reasonCode === "over-budget"
      ? "Predicted to outlast --budget"
      : `Skipped (${reason})`;
  const lines = [...Map.groupBy(missing, whyOf)].map(([why, cases]) =>
    `${why}: ${some(cases.map((entry) => `${entry.filter} at σ ${sigmaName(entry)}`))}.`
  );
  return [
    ...brief.length > 0
      ? [
        `Scored on ${
          brief[0]!.onlyOn!.image
        } alone, timed by one frame and not inspected, since they are slow here:`,
        `${counted(brief.length, "case")} of ${
          some(brief.map(({ filter }) => filter))
        }. Name any with --filters for the rest.`,
      ]
      : [],
    ...lines.slice(0, MOST_GAPS),
    ...lines.length > MOST_GAPS
      ? [`The report lists ${lines.length - MOST_GAPS} more reasons.`]
      : [],
  ].map(oneLine);
}
