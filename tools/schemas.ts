/**
 * Writes the JSON Schemas of the stored formats to `schemas/`: `./task schemas`.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { PROFILE_VERSION, profileSchema } from "../bench/predict/profile.ts";
import { RESULTS_VERSION, resultsSchema } from "../bench/results/results.ts";
import { HISTORY_RUN_VERSION, historyRunSchema } from "../ci/history/store.ts";
import { configSchema } from "../config/config.ts";
import { PIPELINE_VERSION, pipelineSchema } from "../plugins/pipeline/file.ts";
import { TAP_FILE_VERSION, tapFileSchema } from "../plugins/tap_file.ts";
import { commandSchema } from "../host/command_filter.ts";
import { writeJson } from "../host/json.ts";

/** A JSON Schema, and the file that should hold it. */
function schemaFile(name: string, version: number, format: z.ZodType) {
  return {
    path: fileURLToPath(new URL(`../schemas/${name}.v${version}.json`, import.meta.url)),
    // What a file may hold, before defaults are filled in and values are parsed.
    schema: { title: `blurbench ${name}`, ...z.toJSONSchema(format, { io: "input" }) },
  };
}

/** One for each stored format that has a schema. */
export const SCHEMA_FILES = [
  schemaFile("results", RESULTS_VERSION, resultsSchema),
  schemaFile("config", configSchema.shape.schemaVersion.unwrap().value, configSchema),
  schemaFile("pipeline", PIPELINE_VERSION, pipelineSchema),
  schemaFile("command", commandSchema.shape.schemaVersion.unwrap().value, commandSchema),
  schemaFile("tap-filter", TAP_FILE_VERSION, tapFileSchema),
  schemaFile("profile", PROFILE_VERSION, profileSchema),
  schemaFile("history-run", HISTORY_RUN_VERSION, historyRunSchema),
];

if (import.meta.main) {
  for (const { path, schema } of SCHEMA_FILES) writeJson(path, schema);
}
