/**
 * `pictures.json`: what the report shows of a run's outputs. It lies beside the results, which stay
 * small enough to keep for every commit.
 *
 * @module
 */
import { dirname, join } from "node:path";
import { z } from "zod";
import { statOf } from "../support/files.ts";
import { parseStored, readJson } from "../support/json.ts";
import type { Results } from "./results.ts";

export const PICTURES_FILE = "pictures.json";
export const PICTURES_VERSION = 1;

/** Only inline images, so that a stored file cannot make a report fetch anything. */
const url = z.string().regex(
  /^data:image\/(png|webp);base64,[\w+/=]*$/,
  "expected an inline image",
);

const scene = z.object({
  name: z.string(),
  width: z.number(),
  height: z.number(),
  input: url,
  blurMap: url.describe("White is the largest σ"),
  reference: url,
  outputs: z.array(z.object({ filter: z.string(), shape: z.string().optional(), url })),
});

const picturesSchema = z.object({
  schemaVersion: z.literal(PICTURES_VERSION),
  date: z.string().describe("The date of the run, which ties the pictures to its results"),
  scene: scene.optional(),
});

export type Pictures = z.infer<typeof picturesSchema>;
export type ScenePictures = z.infer<typeof scene>;

/** The pictures beside a results file, if there are any and they are of the same run. */
export function picturesBeside(resultsPath: string, results: Results): Pictures | undefined {
  const path = join(dirname(resultsPath), PICTURES_FILE);
  if (!statOf(path)) return undefined;
  const stored = { path, kind: "pictures file", version: PICTURES_VERSION };
  const pictures = parseStored(readJson(path), picturesSchema, stored);
  return pictures.date === results.environment.date ? pictures : undefined;
}
