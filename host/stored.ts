import { dirname, join } from "node:path";
import { parseResults } from "../bench/results/parse.ts";
import {
  type Pictures,
  PICTURES_FILE,
  PICTURES_VERSION,
  picturesSchema,
} from "../bench/results/pictures.ts";
import type { Results } from "../bench/results/results.ts";
import { TAP_FILE_VERSION, type TapFile, tapFileSchema } from "../plugins/tap_file.ts";
import { parseStored } from "../support/json.ts";
import { statOf } from "./files.ts";
import { readJson } from "./json.ts";

/** Reads a results file. */
export function readResults(path: string): Results {
  return parseResults(readJson(path), path);
}

/** The pictures beside a results file, if there are any and they are of the same run. */
export function picturesBeside(resultsPath: string, results: Results): Pictures | undefined {
  const path = join(dirname(resultsPath), PICTURES_FILE);
  if (!statOf(path)) return undefined;
  const stored = { path, kind: "pictures file", version: PICTURES_VERSION };
  const pictures = parseStored(readJson(path), picturesSchema, stored);
  return pictures.date === results.environment.date ? pictures : undefined;
}

/** Reads a tap filter file. */
export function readTapFile(path: string): TapFile {
  const stored = { path, kind: "tap filter file", version: TAP_FILE_VERSION };
  return parseStored(readJson(path), tapFileSchema, stored);
}
