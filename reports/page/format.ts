/**
 * How numbers are written, so that a figure reads the same wherever it appears.
 *
 * @module
 */
import type { AnyCase } from "../../bench/results/results.ts";
import type { SummaryRow } from "../../bench/results/summary.ts";
import { formatMs, unique } from "../../support/numbers.ts";

/** A confidence interval in milliseconds. No unit. */
export function formatInterval(
  { low, high, samples }: { low: number; high: number; samples?: unknown[] },
): string {
  return samples?.length === 1 ? "one frame" : `${formatMs(low)}–${formatMs(high)}`;
}

/** Decibels to one place. No unit. */
export function formatDb(psnr: number): string {
  return psnr.toFixed(1);
}

/** Decibels that miss a target, never rounded up to it. No unit. */
export function formatDbShortOf(psnr: number, targetDb: number): string {
  return formatDb(Math.min(psnr, targetDb - 0.1));
}

/** SSIM to five places. A score short of 1 is never rounded up to it. */
export function formatSsim(ssim: number): string {
  const text = ssim.toFixed(5);
  return ssim < 1 && text === "1.00000" ? ">0.99999" : text;
}

/** An absolute error to two significant digits. */
export function formatError(error: number): string {
  if (error === 0) return "0";
  return error < 0.001 ? error.toExponential(1) : error.toPrecision(2);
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
  const groups = Map.groupBy(cases.filter(({ parameter }) => parameter), ({ filter }) => filter);
  const short = (number: number): number => Number(number.toPrecision(3));
  return new Map([...groups].map(([filter, own]) => [
    filter,
    listed(
      own.map(({ parameter }) => parameter!).sort((a, b) => a.sigma - b.sigma).map((
        { name, value, sigma },
      ) => `${name} ${short(value)} is σ ${short(sigma)}`),
    ),
  ]));
}

/** A row's mean PSNR or, where it was scored on one image alone, that image's. */
export function formatPsnrOf(
  { psnr, onlyOn }: Pick<SummaryRow, "psnr" | "onlyOn">,
): string | undefined {
  if (onlyOn) return `${formatDb(onlyOn.psnr)} on ${onlyOn.image}`;
  return psnr === undefined ? undefined : formatDb(psnr);
}
