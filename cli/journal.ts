/**
 * What a supervised command leaves for its parent to read if it crashes.
 *
 * @module
 */
import { join } from "node:path";
import type { AnyCase, Results } from "../bench/results/results.ts";

/** Holds the folder of the journal, in the child. Set to `off`, everything runs in one process. */
export const SUPERVISOR_VARIABLE = "BLURBENCH_SUPERVISOR";
/** Saving a large run takes a while, so it waits until that is at most this share of the time. */
const SAVING_SHARE = 0.05;
/** However long saving takes, the next save is due after this. */
const MAX_SAVE_INTERVAL_MS = 5000;

/** The journal's files, by name. */
export interface Journal {
  /** What the command was measuring. */
  running: { label: string; entry?: AnyCase };
  /** The run so far, and where to save it after a crash. */
  results: { path: string; results: Results };
  /** The exit code that the command meant. */
  exit: number;
}

const setting = Deno.env.get(SUPERVISOR_VARIABLE);
/** Whether this process is a child, or is to do without one. */
export const runsItself: boolean = Boolean(setting);
const journalFolder = setting === "off" ? undefined : setting;
// A command that this one starts gets a supervisor of its own.
if (journalFolder) Deno.env.delete(SUPERVISOR_VARIABLE);

function record<Name extends keyof Journal>(name: Name, value: Journal[Name]): void {
  if (!journalFolder) return;
  try {
    Deno.writeTextFileSync(join(journalFolder, name), JSON.stringify(value));
  } catch {
    // A full disk must not end the measuring. With no record of its exit, the parent reports a crash.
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
  if (!runSoFar || startMs < nextSaveMs) return;
  record("results", runSoFar);
  const savingMs = performance.now() - startMs;
  nextSaveMs = startMs + Math.min(savingMs / SAVING_SHARE, MAX_SAVE_INTERVAL_MS);
}

/** Tells the parent that the exit code is meant. */
export function recordExit(): void {
  record("exit", Deno.exitCode);
}
