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

/** Whether this process is a child, or is to do without one. */
export const runsItself: boolean = Boolean(Deno.env.get(SUPERVISOR_VARIABLE));
const setting = Deno.env.get(SUPERVISOR_VARIABLE);
const journal = setting && setting !== "off" ? setting : undefined;
// A command that this one starts gets a supervisor of its own.
if (journal) Deno.env.delete(SUPERVISOR_VARIABLE);

function record(name: string, value: unknown): void {
  try {
    if (journal) Deno.writeTextFileSync(join(journal, name), JSON.stringify(value));
  } catch {
    // A full disk must not end the measuring. With no record of its exit, the parent reports a crash.
  }
}

let kept: { path: string; results: Results } | undefined;
let nextSave = 0;

/** From now on, has a run's cases saved to `path` if this process crashes. */
export function keepResults(path: string, results: Results): void {
  kept = { path, results };
}

/** Notes what is about to be measured. */
export function recordProgress(label: string, entry?: AnyCase): void {
  record("running", { label, entry });
  const start = performance.now();
  if (!kept || start < nextSave) return;
  record("results", kept);
  nextSave = start + Math.min((performance.now() - start) / SAVING_SHARE, 5000);
}

/** Tells the parent that the exit code is meant. */
export function recordExit(): void {
  record("exit", Deno.exitCode);
}
