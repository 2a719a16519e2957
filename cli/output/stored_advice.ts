/**
 * The answer of `recommend --from`, in words and a table.
 *
 * @module
 */
import type { Entry } from "../../bench/results/align.ts";
import type { Goal } from "../../bench/results/fastest.ts";
import type { MeasuredRow } from "../../bench/results/summary.ts";
import { formatDb, formatTime, isOneFrame, ONE_FRAME_NOTE } from "../../reports/page/format.ts";
import {
  bordersDiffer,
  float32Note,
  formatIntermediates,
  hasFloat32Advantage,
  worstChannel,
} from "../../reports/page/scores.ts";
import { deviceLabel, formatTimesCopy } from "../../reports/side_by_side/cautions.ts";
import { unique } from "../../support/numbers.ts";
import { oneLine, styled, table } from "./terminal.ts";
import { undeclaredParagraph } from "./unranked.ts";
import type { StoredAnswer } from "../commands/recommend_from.ts";

/** What `recommend --from` prints. */
export function storedAdvice(goal: Goal, answer: StoredAnswer): string {
  const { winner, runnersUp, nearest, notEverywhere, undeclared, runs, cautions } = answer;
  const first = winner ?? nearest;
  const picks = first ? [first, ...runnersUp] : runnersUp;
  const pickedRows = picks.flatMap(({ devices }) => devices);
  const shows = { interior: bordersDiffer(pickedRows), timesCopy: hasSeveralSizes(answer) };
  const rows = runs.map(({ name, size, environment }, runIndex) => {
    const device = deviceLabel(environment) + (environment.software ? " (software)" : "");
    const figures = picks.map(({ devices }) => figuresOf(devices[runIndex]!, shows));
    return { cells: [oneLine(`${name}: ${device}, ${size}`), ...figures] };
  });
  const paragraphs = [
    undeclaredParagraph(undeclared),
    styled("bold", oneLine(headline(goal, answer))),
    cautions.map(oneLine).join("\n"),
    first && table(["", ...picks.map(({ filter }) => filter)], "l".repeat(1 + picks.length), rows),
  ];
  if (pickedRows.some(({ timeMs }) => isOneFrame(timeMs))) paragraphs.push(ONE_FRAME_NOTE);
  const favoured = first?.devices.filter((row) => hasFloat32Advantage(row, pickedRows)) ?? [];
  if (favoured.length > 0) paragraphs.push(oneLine(float32Note(favoured)));
  const roundings = runs.map(({ environment }, runIndex) =>
    first?.devices[runIndex]?.rounding ?? environment.rounding ?? "unknown"
  );
  if (unique(roundings).length > 1) {
    paragraphs.push(`The runs round floats differently, in order: ${roundings.join(", ")}.`);
  }
  if (notEverywhere.length > 0) {
    paragraphs.push(oneLine(`Not measured on every device: ${notEverywhere.join(", ")}.`));
  }
  return paragraphs.filter(Boolean).join("\n\n");
}

function hasSeveralSizes({ runs }: StoredAnswer): boolean {
  return unique(runs.map(({ size }) => size).filter(Boolean)).length > 1;
}

function figuresOf(
  row: MeasuredRow & Entry,
  shows: { interior: boolean; timesCopy: boolean },
): string {
  const { timeMs, worstPsnr, worstInteriorPsnr, intermediateFormats } = row;
  const time = `${formatTime(timeMs)} ms`;
  const multiple = shows.timesCopy && formatTimesCopy(row);
  const words = [
    multiple ? `${multiple}× copy (${time})` : time,
    `${formatDb(worstPsnr)} dB${worstChannel(row)}`,
  ];
  if (shows.interior && worstInteriorPsnr !== undefined) {
    words.push(`interior ${formatDb(worstInteriorPsnr)} dB`);
  }
  if (intermediateFormats?.length) words.push(formatIntermediates(row));
  return words.join(", ");
}

function headline(goal: Goal, answer: StoredAnswer): string {
  const { winner, nearest, inconclusive } = answer;
  if (inconclusive) return `These runs give no answer. ${inconclusive}`;
  const atOwnSize = hasSeveralSizes(answer) ? " at its own size" : "";
  const aim = "minPsnr" in goal
    ? `reaches ${goal.minPsnr} dB on every image on every device`
    : `takes at most ${goal.maxMs} ms on every device${atOwnSize}`;
  if (!winner) return `No filter ${aim}.${nearest ? ` The nearest is ${nearest.filter}.` : ""}`;
  const merit = "minPsnr" in goal
    ? `in at most ${winner.slowdown.toFixed(2)} times the time of the fastest that does there`
    : "with the best PSNR";
  return `Use ${winner.filter}: it ${aim}, ${merit}.`;
}
