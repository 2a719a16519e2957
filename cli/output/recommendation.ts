/**
 * A recommendation in words and a table.
 *
 * @module
 */
import { artefactLines } from "../../bench/artefacts/labels.ts";
import type { AcrossAdvice } from "../../bench/results/across.ts";
import type { Goal } from "../../bench/results/fastest.ts";
import { rivalsKey } from "../../bench/results/summary.ts";
import { bytesMoved } from "../../bench/results/work_measures.ts";
import { MARGIN, type Named, type Recommendation } from "../../bench/run/recommend.ts";
import { adapterName, driftWarning } from "../../reports/page/environment.ts";
import { formatDb, formatInterval } from "../../reports/page/format.ts";
import { formatMs } from "../../support/numbers.ts";
import { adapterLine } from "./results_table.ts";
import { oneLine, styled, table } from "./terminal.ts";

/** A filter that is named, with all that is said of it. */
export interface Choice extends Omit<Named, "exportable"> {
  /** Absent unless it is made of tap passes. */
  exportCommand?: string;
}

/** What `recommend` prints. */
export function advice(goal: Goal, found: Recommendation, picks: Choice[]): string {
  const { environment } = found.results;
  const [first, second] = picks;
  const aim = "minPsnr" in goal
    ? `reaches ${goal.minPsnr} dB on every image`
    : `takes at most ${goal.maxMs} ms`;
  const parts = !first ? ["No filter could be measured."] : [
    styled(
      "bold",
      oneLine(
        found.nearest
          ? `No filter ${aim}. The nearest is ${first.filter}.`
          : `Use ${first.filter}: the ${
            "minPsnr" in goal ? "fastest" : "best"
          } filter that ${aim}.`,
      ),
    ) + `\n${rivalsKey(first)}`,
    comparison(picks, environment.software),
    ...doubts(goal, first, second),
    first.exportCommand
      ? `Export it with:\n  ${oneLine(first.exportCommand)}`
      : "It has shaders of its own, so there is nothing for `blurbench export` to write.",
  ];
  const notes = [
    ...[driftWarning(found.results) ?? []].flat(),
    ...found.unmeasured.map(({ filter, status, reason }) => `${filter} ${status}: ${reason}`),
    ...picks.flatMap(({ filter, notInspected }) =>
      notInspected ? `${filter}: ${notInspected}` : []
    ),
    ...found.ruledOut.length > 0
      ? [
        `Not measured, since their reads and writes predict over ${MARGIN} times the time that ` +
        `would win: ${found.ruledOut.join(", ")}. That is a guess, and --all measures them.`,
      ]
      : [],
    adapterLine(environment) + (environment.software ? ". Go by the work counts too." : ""),
  ];
  return [...parts, notes.map(oneLine).join("\n")].join("\n\n");
}

function doubts(goal: Goal, first: Choice, second?: Choice): string[] {
  if ("maxMs" in goal) {
    const close = first.timeMs.median <= goal.maxMs && first.timeMs.high > goal.maxMs;
    return close ? ["Its interval reaches past the budget, so it has no time to spare."] : [];
  }
  return second && second.timeMs.low <= first.timeMs.high
    ? [oneLine(`Its interval overlaps that of ${second.filter}, which may be as fast.`)]
    : [];
}

/** A column for each filter. */
function comparison(picks: Choice[], withWork: boolean): string {
  const line = (label: string, cell: (pick: Choice) => string) => ({
    cells: [label, ...picks.map(cell)],
  });
  const linesOf = ({ artefacts, sigma, sigmaY }: Choice) =>
    artefactLines({ ...artefacts, sigma, sigmaY });
  const pixels = ({ size }: Choice): number => size!.split("x").map(Number).reduce((a, b) => a * b);
  const counted = (
    label: string,
    cell: (work: NonNullable<Choice["work"]>, pick: Choice) => string,
  ) => line(label, (pick) => pick.work ? cell(pick.work, pick) : "unknown");
  const work = [
    counted("Passes", ({ passes }) => `${passes}`),
    counted("Reads a pixel", ({ samplesPerPixel }) => samplesPerPixel.toFixed(2)),
    counted("Writes a pixel", (work, pick) => (work.texelsWritten! / pixels(pick)).toFixed(2)),
    counted("MB moved", (work) => (bytesMoved(work)! / 1e6).toPrecision(3)),
  ];
  const artefacts = linesOf(picks[0]!).map(({ label }, index) =>
    line(label, (pick) => {
      const { value, visible } = linesOf(pick)[index]!;
      return visible ? `${value} !` : value;
    })
  );
  const inspected = picks.some((pick) => pick.artefacts);
  const text = table(["", ...picks.map(({ filter }) => filter)], "l".repeat(1 + picks.length), [
    line("Time, ms", ({ timeMs }) => `${formatMs(timeMs.median)} (${formatInterval(timeMs)})`),
    line(
      "PSNR, dB",
      ({ psnr, worstPsnr }) => `${formatDb(worstPsnr)} at worst (mean ${formatDb(psnr)})`,
    ),
    ...withWork ? work : [],
    ...inspected ? artefacts : [],
  ]);
  return inspected ? `${text}\n! is large enough to see.` : text;
}

/** What `recommend --from` prints. */
export function adviceAcross(
  goal: Goal,
  { winner, runnersUp, nearest, notEverywhere, runs }: AcrossAdvice,
): string {
  const picks = [winner ?? nearest ?? [], runnersUp].flat();
  const aim = "minPsnr" in goal
    ? `reaches ${goal.minPsnr} dB on every image`
    : `takes at most ${goal.maxMs} ms`;
  const answer = winner
    ? `Use ${winner.filter}: it ${aim} on every device` +
      ("minPsnr" in goal
        ? `, in at most ${
          winner.slowdown.toFixed(2)
        } times the time of the fastest that does there.`
        : ", with the best PSNR.")
    : `No filter ${aim} on every device.${nearest ? ` The nearest is ${nearest.filter}.` : ""}`;
  const rows = runs.map(({ name, size, environment }, n) => ({
    cells: [
      `${name}: ${adapterName(environment)}${environment.software ? " (software)" : ""}, ${size}`,
      ...picks.map(({ devices }) =>
        `${formatMs(devices[n]!.timeMs.median)} ms, ${formatDb(devices[n]!.worstPsnr!)} dB`
      ),
    ],
  }));
  return [
    styled("bold", oneLine(answer)),
    table(["", ...picks.map(({ filter }) => filter)], "l".repeat(1 + picks.length), rows),
    notEverywhere.length > 0 &&
    oneLine(`Not measured on every device: ${notEverywhere.join(", ")}.`),
  ].filter(Boolean).join("\n\n");
}
