/**
 * The files of a history, in a folder or on a branch.
 *
 * - `runs/ENVIRONMENT/COMMIT-HASH.json` is a run. In version 1 it is a results file. In version 2 it
 *   is a patch to a base.
 * - `bases/ENVIRONMENT/DATE-HASH.json.gz` is a results file, compressed, that many runs share.
 *
 * Each name has a hash of the results, and no file changes once it is written.
 *
 * @module
 */
import { z } from "zod";
import { resultsSchema } from "../../bench/results/results.ts";

/** A history, open for reading. */
export interface Store extends AsyncDisposable {
  /** Its runs and bases. */
  paths: string[];
  read(path: string): Promise<Uint8Array>;
  /** Names a file in errors. */
  label(path: string): string;
}

/** A file of a history. */
export interface StoreFile {
  /** Within the history. */
  path: string;
  bytes: Uint8Array;
}

/** Matches the path of a run within a history. */
export const RUN_PATH = /^runs\/\w[\w.-]*\/\w[\w.-]*\.json$/;
const BASE_PATH = /^bases\/\w[\w.-]*\/\w[\w.-]*\.json\.gz$/;
/** The most that one run may hold. */
export const MAX_RUN_BYTES = 256 * 2 ** 20;

/** The `schemaVersion` of the runs that this release stores. */
export const HISTORY_RUN_VERSION = 2;

/** A run as a history stores it. */
export const historyRunSchema = z.object({
  schemaVersion: z.literal(HISTORY_RUN_VERSION),
  subject: z.string().optional().describe("The first line of the commit's message"),
  environment: resultsSchema.shape.environment,
  base: z.string().regex(BASE_PATH).describe("A gzipped results file, from the history's root"),
  patch: z.record(z.string(), z.unknown()).or(z.tuple([z.unknown()])).describe(
    "What turns the base into this run's results. An object patches the keys or indices that it " +
      "names, an empty list removes its key, a list of one value replaces with that value, and " +
      "anything else replaces with itself",
  ),
});

/** Whether a path is that of a run or a base. */
export function isStorePath(path: string): boolean {
  return RUN_PATH.test(path) || BASE_PATH.test(path);
}
