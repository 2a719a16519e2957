/**
 * How numbers are written, so that a figure reads the same wherever it appears.
 *
 * @module
 */
import type { AnyCase } from "../../bench/results/results.ts";
import { formatDb } from "../../bench/results/score_formats.ts";
import type { ShownTime, SummaryRow } from "../../bench/results/summary.ts";
import { formatMs, unique } from "../../support/numbers.ts";

export { formatDb, formatError } from "../../bench/results/score_formats.ts";

/** A frame's time in milliseconds, measured or predicted. */
export type Time = ShownTime;

/** Whether a time is that of a single frame. Its `low` and `high` are then no interval. */
export function isOneFrame(time?: Partial<Time>): boolean {
  return time?.samples?.length === 1;
}

/** A median in milliseconds, after `≈` if it is a single frame's time. No unit. */
export function formatTime(time: Time): string {
  return `${isOneFrame(time) ? "≈" : ""}${formatMs(time.median)}`;
}

/** A confidence interval, or the range of a prediction's error, in milliseconds. No unit. */
export function formatInterval(time: Partial<Time> & Pick<Time, "low" | "high">): string {
  if (time.predictedFor && !time.predictedFor.error) return "error unknown";
  return isOneFrame(time) ? "one frame" : `${formatMs(time.low)}–${formatMs(time.high)}`;
}

/** What the mark of {@linkcode formatTime} means. */
export const ONE_FRAME_NOTE = "≈ marks the time of one frame, whose error is unknown.";

/** Decibels that miss a target, never rounded up to it. No unit. */
export function formatDbShortOf(psnr: number, targetDb: number): string {
  return formatDb(Math.min(psnr, targetDb - 0.1));
}

/** `1920x1080` as `1920×1080`. */
export function formatSize(size: string): string {
  return size.replace("x", "×");
}

/** A count with its noun, such as `1 filter` or `3 filters`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Each distinct value once, in order of appearance, between commas. */
export function listed(values: readonly (string | number)[]): string {
  return unique(values).join(", ");
}

/** A few filters by name, or many by their count. */
export function named(filters: readonly string[]): string {
  return filters.length > 4 ? counted(filters.length, "filter") : listed(filters);
}

/** Words as a POSIX shell would have to be given them. */
export function shellCommand(words: readonly string[]): string {
  return words
    .map((word) => /^[\w.,/=:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)
    .join(" ");
}

/** What each filter's own parameter means, such as `radius 2.4 is σ 4`, by filter. */
export function parameterLines(cases: readonly AnyCase[]): Map<string, string> {
  const withParameter = cases.filter(({ parameter }) => parameter);
  const lines = new Map<string, string>();
  for (const [filter, entries] of Map.groupBy(withParameter, ({ filter }) => filter)) {
    const parameters = entries.map(({ parameter }) => parameter!).sort((a, b) => a.sigma - b.sigma);
    lines.set(filter, listed(parameters.map(describeParameter)));
  }
  return lines;
}

function describeParameter({ name, value, sigma }: NonNullable<AnyCase["parameter"]>): string {
  const rounded = (number: number): number => Number(number.toPrecision(3));
  return `${name} ${rounded(value)} is σ ${rounded(sigma)}`;
}

/** A row's mean PSNR or, where it was scored on one image alone, that image's. */
export function formatPsnrOf(
  { psnr, onlyOn }: Pick<SummaryRow, "psnr" | "onlyOn">,
): string | undefined {
  if (onlyOn) return `${formatDb(onlyOn.psnr)} on ${onlyOn.image}`;
  return psnr === undefined ? undefined : formatDb(psnr);
}
