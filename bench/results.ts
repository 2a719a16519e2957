/**
 * The results file. Fields may be added, as optional ones, within a schema version; any other
 * change needs a new version and a migration.
 *
 * @module
 */
import { z } from "zod";
import { FORMATS } from "../image/image.ts";
import { parseStored, readJson } from "../support/json.ts";
import { artefactsSchema } from "./artefacts/measures.ts";
import { paperTableSchema } from "./paper/table.ts";

/** The newest `schemaVersion` of a results file. */
export const RESULTS_VERSION = 1;

const count = z.number().int().nonnegative();
const timerKind = z.enum(["timestamp", "wall"]);

const environment = z.object({
  adapter: z.object({
    vendor: z.string(),
    architecture: z.string(),
    device: z.string(),
    description: z.string(),
  }),
  software: z.boolean().describe("The adapter is a CPU rasteriser, so times do not predict a GPU"),
  features: z.array(z.string()),
  timer: timerKind,
  timerNote: z.string().describe("How the timer was calibrated, or why it fell back"),
  deno: z.string(),
  os: z.string(),
  cpu: z.string(),
  blurbench: z.string(),
  commit: z.string().nullable(),
  dirty: z.boolean().describe("Tracked files differed from the commit"),
  date: z.iso.datetime(),
});

const filterInfo = z.object({
  id: z.string(),
  family: z.string(),
  summary: z.string(),
  source: z.string().optional().describe("Where the method is published"),
  shape: z.string().optional().describe("The shape that it draws, always or by default"),
  ranked: z.boolean().describe("False for copy, which is the floor for time and not a blur"),
});

const anyCase = z.object({
  filter: z.string(),
  family: z.string(),
  width: count,
  height: count,
  sigma: z.number().nonnegative(),
  format: z.enum(FORMATS),
  shape: z.string().optional().describe("What was asked for and scored against, if no Gaussian"),
  varying: z.literal(true).optional().describe("σ is the largest in a scene's blur map"),
  status: z.enum(["ok", "skipped", "failed"]),
  reason: z.string().optional().describe("Why a skipped or failed case has no numbers"),
});

const work = z.object({
  passes: count,
  samplesPerPixel: z.number().nonnegative().describe("Texture samples and buffer reads"),
  texelsWritten: count.optional().describe("Texels, buffer words and atomic additions"),
  invocations: count.optional(),
});

const qualityCase = anyCase.extend({
  image: z.string(),
  truncate: z.number().positive().optional().describe("The reference's cut in σ, where not 5"),
  linear: z.literal(true).optional().describe("sRGB was decoded before filtering"),
  psnr: z.number().optional(),
  ownShapePsnr: z.number().optional().describe("Against the exact shape that the filter draws"),
  ssim: z.number().optional(),
  maxError: z.number().optional(),
}).refine((entry) => (entry.status === "ok") === (entry.psnr !== undefined), {
  error: "a case has a psnr exactly when its status is ok",
});

const timingCase = anyCase.extend({
  scene: z.string().optional().describe("The scene that was timed, where σ varies"),
  timeMs: z.object({
    median: z.number(),
    low: z.number().describe("With high, a 95% confidence interval of the median"),
    high: z.number(),
    samples: z.array(z.number()),
  }).optional(),
  timer: timerKind.optional(),
  work: work.optional(),
}).refine((entry) => (entry.status === "ok") === (entry.timeMs !== undefined), {
  error: "a case has a timeMs exactly when its status is ok",
});

const artefactCase = anyCase.extend(artefactsSchema.shape);

/** What a results file must hold. */
export const resultsSchema = z.object({
  schemaVersion: z.literal(RESULTS_VERSION),
  environment,
  command: z.array(z.string()).default([]).describe("Arguments that reproduce the run"),
  filters: z.array(filterInfo).default([]),
  quality: z.array(qualityCase),
  timing: z.array(timingCase),
  sceneQuality: z.array(qualityCase).optional().describe("Under blur maps; image names the scene"),
  sceneTiming: z.array(timingCase).optional(),
  timedTogether: z.array(z.array(z.string())).optional()
    .describe("In a merged run, the timing cases of each shard. Only times in one list compare"),
  artefacts: z.array(artefactCase).optional().describe(
    "One case a filter; its size is the probes'",
  ),
  paper: z.array(paperTableSchema).optional().describe("Published tables beside our figures"),
});

/** A run: its environment and every case. */
export type Results = z.infer<typeof resultsSchema>;
/** The machine and commit of a run. */
export type Environment = z.infer<typeof environment>;
/** What results say of a filter. */
export type FilterInfo = z.infer<typeof filterInfo>;
/** What cases of every kind have. */
export type AnyCase = z.infer<typeof anyCase>;
/** One filter's scores on one image. */
export type QualityCase = z.infer<typeof qualityCase>;
/** One filter's artefact measures. */
export type ArtefactCase = z.infer<typeof artefactCase>;
/** One filter's time and work at one size. */
export type TimingCase = z.infer<typeof timingCase>;

/** Every case of a run, of whatever kind. */
export function casesOf(results: Results): AnyCase[] {
  const { quality, timing, sceneQuality = [], sceneTiming = [], artefacts = [] } = results;
  return [...quality, ...timing, ...sceneQuality, ...sceneTiming, ...artefacts];
}

/** Checks a value that was stored as results. `path` names it in errors. */
export function parseResults(value: unknown, path: string): Results {
  return parseStored(value, resultsSchema, {
    path,
    kind: "results file",
    version: RESULTS_VERSION,
  });
}

/** Reads a results file. */
export function readResults(path: string): Results {
  return parseResults(readJson(path), path);
}
