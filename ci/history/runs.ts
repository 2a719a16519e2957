/**
 * The files of a history: `runs/ENVIRONMENT/COMMIT-HASH.json`, each a results file as it was given.
 *
 * @module
 */
import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { machineOf } from "../../bench/history/machine.ts";
import type { HistoryRun } from "../../bench/history/trends.ts";
import { parseResults } from "../../bench/results/parse.ts";
import type { Environment } from "../../bench/results/results.ts";
import { readBytes, statOf, writeAtomically } from "../../host/files.ts";
import { isCommitId } from "../../reports/history/links.ts";
import { InputError, messageOf } from "../../support/errors.ts";

/** A run ready to store. */
export interface RunFile {
  /** Within the history. It holds a hash of the content, so no two runs share one. */
  path: string;
  bytes: Uint8Array;
}

/** Matches the path of a run within a history. */
export const RUN_PATH = /^runs\/\w[\w.-]*\/\w[\w.-]*\.json$/;
const MAX_RUN_BYTES = 256 * 2 ** 20;

/** Checks a run's text. `path` is its place in the history, and `label` names it in errors. */
export function parseRun(text: string, path: string, label: string): HistoryRun {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`Cannot read "${label}": it is not valid JSON (${messageOf(error)}).`);
  }
  return { name: path.replace(/\.json$/, ""), results: parseResults(value, label) };
}

/** Reads and checks a results file, and gives it its place in a history. */
export function runFileOf(resultsPath: string): RunFile {
  const bytes = readBytes(resultsPath, MAX_RUN_BYTES);
  const text = new TextDecoder().decode(bytes);
  const { environment } = parseRun(text, resultsPath, resultsPath).results;
  const hash = createHash("sha256").update(JSON.stringify(JSON.parse(text))).digest("hex");
  const commit = isCommitId(environment.commit) ? environment.commit : "unknown";
  const folder = environmentKey(environment, environment.cpu);
  return { path: `runs/${folder}/${commit}-${hash.slice(0, 16)}.json`, bytes };
}

/** Stores a run in a folder. False if it was there already. A damaged copy is replaced. */
export function addToFolder(folder: string, { path, bytes }: RunFile): boolean {
  const wasStored = statOf(join(folder, path)) !== undefined;
  writeAtomically(join(folder, path), bytes);
  return !wasStored;
}

/** Every run in a folder. */
export function readFolder(folder: string): HistoryRun[] {
  if (!statOf(join(folder, "runs"))?.isDirectory) return [];
  return readdirSync(join(folder, "runs"), { recursive: true, encoding: "utf8" })
    .map((path) => `runs/${path.replaceAll("\\", "/")}`)
    .filter((path) => RUN_PATH.test(path))
    .map((path) => {
      const label = join(folder, path);
      return parseRun(new TextDecoder().decode(readBytes(label, MAX_RUN_BYTES)), path, label);
    });
}

/**
 * A name for the machine type that is safe as a file name, and outlives kernels and Denos. A run's
 * folder is named with its `cpu` too.
 */
export function environmentKey(environment: Environment, cpu = ""): string {
  const { adapter, system } = machineOf(environment);
  const hash = createHash("sha256").update(JSON.stringify([adapter, cpu, system])).digest("hex");
  const words = `${system} ${adapter}`.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const shortWords = words.slice(0, 5).map((word) => word.slice(0, 12));
  return [...shortWords, hash.slice(0, 10)].join("-");
}
