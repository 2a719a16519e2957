/**
 * Puts runs into a history's files, and gets them out again.
 *
 * @module
 */
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { machineOf } from "../../bench/history/machine.ts";
import { applyPatch } from "../../bench/history/patch.ts";
import { parseResults } from "../../bench/results/parse.ts";
import { type Environment, RESULTS_VERSION, resultsSchema } from "../../bench/results/results.ts";
import { readJson } from "../../host/json.ts";
import { isCommitId } from "../../reports/history/links.ts";
import type { ListedRun } from "../../reports/history/runs.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { parseStored } from "../../support/json.ts";
import { type Base, baseReader, hashOf, RECENT_BASES, shortestPatch } from "./bases.ts";
import {
  HISTORY_RUN_VERSION,
  historyRunSchema,
  RUN_PATH,
  type Store,
  type StoreFile,
} from "./store.ts";

/** A run ready to store. Its bytes are its results, as compact JSON. */
export interface RunFile extends StoreFile {
  commit: string | null;
  /** The first line of the commit's message. */
  subject?: string;
}

/** A run in a history. */
export interface StoredRun extends ListedRun {
  /** Names it in errors. */
  label: string;
  /** Its results as they were given, unchecked. */
  read(): Promise<unknown>;
}

/** How many runs an error names. */
const MAX_NAMED = 10;
const resultsHeadSchema = resultsSchema.pick({ schemaVersion: true, environment: true });

/** Reads and checks a results file, and gives it its place in a history. */
export function runFileOf(resultsPath: string): RunFile {
  const results = readJson(resultsPath);
  const { environment } = parseResults(results, resultsPath);
  const { commit, cpu } = environment;
  const bytes = new TextEncoder().encode(JSON.stringify(results));
  const name = `${isCommitId(commit) ? commit : "unknown"}-${hashOf(bytes)}`;
  return { path: `runs/${environmentKey(environment, cpu)}/${name}.json`, bytes, commit };
}

/** The files that add a run to a store, a new base first. None if it has the run, undamaged. */
export async function filesToAdd(store: Store, file: RunFile): Promise<StoreFile[]> {
  const { path, bytes, subject } = file;
  if (store.paths.includes(path) && await unlessDamaged(checkedResults(store, path))) return [];
  const results = JSON.parse(new TextDecoder().decode(bytes));
  const { environment } = results as { environment: Environment };
  const folder = `bases/${path.split("/")[1]}/`;
  const readBase = baseReader(store);
  const bases: Base[] = [];
  const recent = store.paths.filter((path) => path.startsWith(folder)).sort().slice(-RECENT_BASES);
  for (const path of recent) {
    const base = await unlessDamaged(readBase(path));
    if (base) bases.push(base);
  }
  const found = shortestPatch(bases, results);
  const date = environment.date.replace(/\D/g, "").slice(0, 14);
  const base = found?.base.path ?? `${folder}${date}-${hashOf(bytes)}.json.gz`;
  const run = {
    schemaVersion: HISTORY_RUN_VERSION,
    subject,
    environment,
    base,
    patch: found?.patch ?? {},
  };
  const runFile = { path, bytes: new TextEncoder().encode(`${JSON.stringify(run)}\n`) };
  return found ? [runFile] : [{ path: base, bytes: gzipSync(bytes) }, runFile];
}

/** Every run in a store. Their results stay there until they are read. */
export async function runsIn(store: Store): Promise<StoredRun[]> {
  const readBase = baseReader(store);
  const runs: StoredRun[] = [];
  for (const path of store.paths.filter((path) => RUN_PATH.test(path))) {
    const read = async (): Promise<unknown> => (await openRun(store, path, readBase)).read();
    runs.push({ ...await openRun(store, path, readBase), read });
  }
  return runs;
}

/**
 * The results of the one run that `name` means: the start of a commit or of a file's name, or the
 * path or address of a run or its report. `place` names the store in errors.
 */
export async function recoverRun(
  store: Store,
  name: string,
  place: string,
): Promise<{ path: string; results: unknown }> {
  const fileName = (path: string): string => path.split(/[/\\]/).at(-1)!;
  const start = fileName(name.replace(/[?#].*/, "")).replace(/\.(html|json)$/, "");
  const paths = store.paths
    .filter((path) => start !== "" && RUN_PATH.test(path) && fileName(path).startsWith(start));
  if (paths.length === 0) {
    throw new InputError(`There is no run "${name}" in ${place}. Give a commit's hash, or a path.`);
  }
  if (paths.length > 1) {
    const list = paths.sort().slice(0, MAX_NAMED).join("\n");
    throw new InputError(
      `"${name}" names ${paths.length} runs. Give one's path, such as:\n${list}`,
    );
  }
  return { path: paths[0]!, results: await checkedResults(store, paths[0]!) };
}

/** Reads a run's file, of either version. */
async function openRun(
  store: Store,
  path: string,
  readBase: (path: string) => Promise<Base>,
): Promise<StoredRun> {
  const label = store.label(path);
  const text = new TextDecoder().decode(await store.read(path));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`Cannot read "${label}": it is not valid JSON (${messageOf(error)}).`);
  }
  const name = path.replace(/\.json$/, "");
  const version = (value as { schemaVersion?: unknown } | null)?.schemaVersion;
  if (version === RESULTS_VERSION) {
    const stored = { path: label, kind: "results file", version: RESULTS_VERSION };
    const { environment } = parseStored(value, resultsHeadSchema, stored);
    return { name, label, environment, read: () => Promise.resolve(value) };
  }
  const stored = { path: label, kind: "run of a history", version: HISTORY_RUN_VERSION };
  const { environment, subject, base, patch } = parseStored(value, historyRunSchema, stored);
  async function read(): Promise<unknown> {
    const { results } = await readBase(base);
    try {
      return applyPatch(results, patch);
    } catch (error) {
      throw new InputError(`Cannot read "${label}": ${messageOf(error)}. Add the run again.`);
    }
  }
  return { name, label, environment, subject, read };
}

/** A run's results, if they still have the hash in its name. A file named by hand has none. */
async function checkedResults(store: Store, path: string): Promise<unknown> {
  const { label, read } = await openRun(store, path, baseReader(store));
  const results = await read();
  const hash = /-([0-9a-f]{16})\.json$/.exec(path)?.[1];
  if (hash !== undefined && hash !== hashOf(JSON.stringify(results))) {
    throw new InputError(`Cannot read "${label}": it has been changed. Add the run again.`);
  }
  return results;
}

async function unlessDamaged<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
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
