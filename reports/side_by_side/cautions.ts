/**
 * What must be said before runs on several devices are compared, on a page or in a terminal.
 *
 * @module
 */
import type { Entry, NamedRun } from "../../bench/results/align.ts";
import { labelsOf, settingsOf } from "../../bench/results/case.ts";
import type { Environment, Results } from "../../bench/results/results.ts";
import { imageNames } from "../../bench/results/summary.ts";
import { sizeName } from "../../image/image.ts";
import { unique } from "../../support/numbers.ts";
import { adapterName } from "../page/environment.ts";
import { formatSize, isOneFrame, listed } from "../page/format.ts";
import { missingCases } from "../page/stopped.ts";

/** One run's rows at one blur and size. */
export interface DeviceRows {
  run: NamedRun;
  size?: string;
  rows: Entry[];
}

/** What its user calls a device, or else its adapter's name. */
export function deviceLabel(environment: Environment): string {
  return environment.deviceName || adapterName(environment);
}

/** A run in a sentence: its file in quotes, and its device's name if it has one. */
export function runName({ name, results: { environment: { deviceName } } }: NamedRun): string {
  return deviceName ? `"${name}" (${deviceName})` : `"${name}"`;
}

/** A row's time over that of `copy`, if it has one. No unit. */
export function formatTimesCopy({ timesCopy, timeMs }: Entry): string | undefined {
  if (timesCopy === undefined) return undefined;
  return `${isOneFrame(timeMs) ? "≈" : ""}${timesCopy.toFixed(1)}`;
}

/** A sentence for each run that ended before its last case. */
export function stoppedCautions(runs: readonly NamedRun[]): string[] {
  return runs.flatMap((run) => {
    const missing = missingCases(run.results);
    return missing ? `${runName(run)} stopped early: ${missing}.` : [];
  });
}

/** The images that a run scored, and how its reference differs from the usual one. */
export function scoredOn(results: Results): string {
  const options = results.quality.flatMap((entry) =>
    labelsOf({ shape: entry.shape, ...settingsOf(entry, "scoring") })
  );
  return listed([...imageNames(results).sort(), ...options]);
}

function scoredAt({ quality }: Results): string {
  return listed(quality.map((entry) => formatSize(sizeName(entry))).sort());
}

/** Which run was scored on what, if they differ. */
export function imagesCaution(runs: readonly NamedRun[]): string | undefined {
  const scored = runs.filter(({ results }) => results.quality.length > 0);
  function differences(fact: (results: Results) => string, link: string): string | undefined {
    const groups = [...Map.groupBy(scored, ({ results }) => fact(results))];
    if (groups.length < 2) return undefined;
    return groups.map(([value, group]) => `${listed(group.map(runName))} ${link} ${value}`)
      .join("; ");
  }
  const each = differences(scoredOn, "on") ?? differences(scoredAt, "on images of");
  return each && "The runs differ in images or reference, so their PSNRs are not comparable: " +
      `${each}.`;
}

/** Whether some run was timed at a size that another timed run was not. */
export function sizesDiffer(devices: readonly DeviceRows[]): boolean {
  const byRun = Map.groupBy(devices.filter(({ size }) => size), ({ run }) => run);
  const sizeLists = [...byRun.values()].map((own) => listed(own.map(({ size }) => size!).sort()));
  return unique(sizeLists).length > 1;
}

/** How runs that were timed at different sizes are compared, and which of them cannot be. */
export function sizeCautions(devices: readonly DeviceRows[]): string[] {
  if (!sizesDiffer(devices)) return [];
  const sized = devices.filter(({ size }) => size);
  const each = unique(sized.map(({ run, size }) => `${runName(run)} at ${formatSize(size!)}`));
  const withoutCopy = [...Map.groupBy(sized, ({ run }) => run)].filter(([, own]) => {
    const timed = own.flatMap(({ rows }) => rows).filter(({ timeMs }) => timeMs);
    return timed.length > 0 && timed.every(({ timesCopy }) => timesCopy === undefined);
  });
  return [
    "The runs were timed at different sizes, so they are compared by their multiple of copy, " +
    `and not by milliseconds: ${each.join("; ")}.`,
    ...withoutCopy.map(([run]) =>
      `${runName(run)} has no time for copy, so its filters compare only with one another. ` +
      "Run it again with copy among its filters, or at the others' --size."
    ),
  ];
}
