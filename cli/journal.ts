/**
 * What a supervised command leaves for its parent to read if it crashes.
 *
 * @module
 */
import { join } from "node:path";
import type { AnyCase, Results } from "../bench/results/results.ts";
import { EXIT } from "../host/process.ts";

/** Holds the folder of the journal, in the child. Set to `off`, everything runs in one process. */
export const SUPERVISOR_VARIABLE = "BLURBENCH_SUPERVISOR";
/** Set by the npm launcher, in the process that it starts. */
const LAUNCHER_VARIABLE = "BLURBENCH_LAUNCHER";
/** How a child tells its supervisor or the launcher of a regression, since Deno fails with 1. */
export const REGRESSION_IN_CHILD = 71;
/** Saving a large run takes a while, so it waits until that is at most this share of the time. */
const SAVING_SHARE = 0.05;
/** However long saving takes, the next save is due after this. */
const MAX_SAVE_INTERVAL_MS = 5000;
/** A run of up to this many cases is quick to save, so it is saved before each, whatever the load. */
const SMALL_RUN_CASES = 100;

/** The journal's files, by name. */
export interface Journal {
  /** What the command was measuring. */
  running: { label: string; entry?: AnyCase };
  /** The run so far, and where to save it after a crash. */
  results: { path: string; results: Results };
}

const setting = Deno.env.get(SUPERVISOR_VARIABLE);
/** Whether this process is a child, or is to do without one. */
export const runsItself: boolean = Boolean(setting);
const journalFolder = setting === "off" ? undefined : setting;
// A command that this one starts gets a supervisor of its own.
if (journalFolder) Deno.env.delete(SUPERVISOR_VARIABLE);
const hasLauncher = Deno.env.has(LAUNCHER_VARIABLE);
Deno.env.delete(LAUNCHER_VARIABLE);

function record<Name extends keyof Journal>(name: Name, value: Journal[Name]): void {
  if (!journalFolder) return;
  try {
    Deno.writeTextFileSync(join(journalFolder, name), JSON.stringify(value));
  } catch {
    // A full disk must not end the measuring.
  }
}

/** One file of a child's journal, unless the child never wrote it whole. */
export function readJournal<Name extends keyof Journal>(
  folder: string,
  name: Name,
): Journal[Name] | undefined {
  try {
    return JSON.parse(Deno.readTextFileSync(join(folder, name)));
  } catch {
    return undefined;
  }
}

let runSoFar: Journal["results"] | undefined;
let nextSaveMs = 0;

/** From now on, has a run's cases saved to `path` if this process crashes. */
export function keepResults(path: string, results: Results): void {
  runSoFar = { path, results };
}

/** Notes what is about to be measured. */
export function recordProgress(label: string, entry?: AnyCase): void {
  record("running", { label, entry });
  const startMs = performance.now();
  if (!runSoFar) return;
  const { quality, timing, sceneQuality = [] } = runSoFar.results;
  const isSmall = quality.length + timing.length + sceneQuality.length <= SMALL_RUN_CASES;
  if (!isSmall && startMs < nextSaveMs) return;
  record("results", runSoFar);
  const savingMs = performance.now() - startMs;
  nextSaveMs = startMs + Math.min(savingMs / SAVING_SHARE, MAX_SAVE_INTERVAL_MS);
}

/** The run so far, and where to save it if it cannot go on. */
export function keptResults(): Journal["results"] | undefined {
  return runSoFar;
}

/** The code to exit with, so that whoever started this process takes it for `code`. */
export function exitCodeForParent(code: number): number {
  const isChild = journalFolder !== undefined || hasLauncher;
  return isChild && code === EXIT.regression ? REGRESSION_IN_CHILD : code;
}
