/**
 * The results file. Fields may be added, as optional ones, within a schema version; any other
 * change needs a new version and a migration.
 *
 * @module
 */
import { z } from "zod";
import { VARYING_MODES } from "../../image/blur_map.ts";
import { BORDERS } from "../../image/border.ts";
import { FORMATS } from "../../image/formats.ts";
import { ROUNDINGS } from "../../image/rounding.ts";
import { artefactsSchema } from "../artefacts/measures.ts";
import { paperTableSchema } from "../paper/table.ts";
import { profileSchema } from "../predict/profile.ts";
import { caseKey, type Role, type SettingSchemas, settingsWith } from "./case.ts";
import { REASON_CODES } from "./outcome.ts";
import { QUALITY_MEASURES, QUALITY_NAMES, type QualityName } from "./quality_measures.ts";

/** The newest `schemaVersion` of a results file. */
export const RESULTS_VERSION = 1;

const count = z.number().int().nonnegative();
const timerKind = z.enum(["timestamp", "wall"]);

const environment = z.object({
  deviceName: z.string().optional().describe("What the user calls the device, such as Pixel 8"),
  adapter: z.object({
    vendor: z.string(),
    architecture: z.string(),
    device: z.string(),
    description: z.string(),
  }),
  software: z.boolean().describe("The adapter is a CPU rasteriser, so times do not predict a GPU"),
  features: z.array(z.string()),
  rounding: z.enum(ROUNDINGS).optional()
    .describe("How the adapter itself stores float16, as measured. Without it, that is unknown"),
  timer: timerKind,
  timerNote: z.string().describe("How the timer was calibrated, or why it fell back"),
  deno: z.string().describe("Its version, or empty in a browser"),
  browser: z.string().optional().describe("The browser that measured, if one did"),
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
  ranked: z.boolean().describe(
    "False for copy, which is the floor for time, and for a plug-in that is no uniform blur of the whole frame",
  ),
  target: z.literal("none").optional().describe("It stands for no exact blur, so it has no score"),
  undeclared: z.object({ kind: z.enum(["non-linear", "varies"]), message: z.string() }).optional()
    .describe("What it was measured to do and does not declare. The message names the key to add"),
});

function schemasOf<R extends Role>(...roles: R[]): SettingSchemas<R> {
  const schemas = settingsWith(...roles).map(([name, { schema }]) => [name, schema(z)]);
  return Object.fromEntries(schemas);
}

const runSettings = z.object({
  filters: z.array(z.string()),
  images: z.array(z.string()).describe("Standard images by name, and files by path"),
  sigma: z.array(z.number().or(z.tuple([z.number(), z.number()]))),
  border: z.array(z.enum(BORDERS)).optional().describe("Without it, each filter has its own"),
  intermediate: z.enum(FORMATS).optional(),
  rounding: z.array(z.enum(ROUNDINGS)).optional().describe("Without it, the adapter's own"),
  size: z.array(z.object(schemasOf("frame"))).optional(),
  format: z.enum(FORMATS),
  truncate: z.number().optional(),
  shape: z.string().optional().describe("A name, or the path of a mask"),
  scenes: z.array(z.string()).describe("Standard scenes by name, and blur maps by path"),
  sceneSigma: z.number().optional(),
  varying: z.enum(VARYING_MODES).optional().describe("Without it, each scene has its own"),
  linear: z.boolean(),
  artefacts: z.boolean(),
  budget: z.number().optional(),
});

const anyCase = z.object({
  filter: z.string(),
  family: z.string(),
  ...schemasOf("frame", "blur"),
  ownBorder: z.literal(true).optional().describe(
    "border is the filter's own, and was not asked for",
  ),
  region: z.object({ x: count, y: count, width: count, height: count }).optional()
    .describe("The part of the frame that the filter draws, in pixels from the top left"),
  ownRamp: z.literal(true).optional().describe("σ follows the ramp that the filter declares"),
  outsideChange: z.number().optional().describe("The largest change to a value outside the region"),
  parameter: z.object({ name: z.string(), value: z.number(), sigma: z.number() }).optional()
    .describe("The filter's own parameter, and the standard deviation that it gives"),
  intermediateFormats: z.array(z.string()).optional()
    .describe("The formats of the colour textures between passes. A single pass has none"),
  planDigest: z.string().optional()
    .describe("A hash of a built-in filter's plan, which changes when the filter is retuned"),
  exportable: z.boolean().optional()
    .describe("Whether a plug-in's plan is made of tap passes, which `export` can write"),
  status: z.enum(["ok", "skipped", "failed"]),
  reason: z.string().optional().describe("Why a skipped or failed case has no numbers"),
  reasonCode: z.enum(REASON_CODES).optional().describe("The same, for programs"),
});

const work = z.object({
  passes: count,
  samplesPerPixel: z.number().nonnegative().describe("Texture samples and buffer reads"),
  texelsWritten: count.optional().describe("Texels, buffer elements and atomic operations"),
  invocations: count.optional(),
  atomics: count.optional().describe("The part of texelsWritten that is atomic"),
  bytesRead: count.optional().describe("If each pass fetched what it reads just once"),
  bytesWritten: count.optional(),
  simpleOps: z.number().nonnegative().optional().describe("Scalar operations such as + and ×"),
  transcendentalOps: z.number().nonnegative().optional().describe("Such as exp, sin and sqrt"),
  sharedAccesses: z.number().nonnegative().optional()
    .describe("Reads and writes of workgroup memory"),
  barriers: z.number().nonnegative().optional(),
});

function scoreSchemas(): Record<QualityName, z.ZodOptional<z.ZodNumber>> {
  const schemas = QUALITY_NAMES.map((name) => {
    const { description } = QUALITY_MEASURES[name];
    const score = z.number().optional();
    return [name, description ? score.describe(description) : score];
  });
  return Object.fromEntries(schemas);
}

// Results are read back in the schema's order, in which these four stand before `betterBorder`.
const { psnr, ownShapePsnr, interiorPsnr, ceilingPsnr, ...otherScores } = scoreSchemas();

const qualityCase = anyCase.extend({
  image: z.string(),
  ...schemasOf("scoring"),
  psnr,
  ownShapePsnr,
  interiorPsnr,
  ceilingPsnr,
  betterBorder: z.object({ border: z.enum(BORDERS), psnr: z.number() }).optional()
    .describe("Another border that explains the output much better"),
  ...otherScores,
}).refine((entry) => (entry.status === "ok") === (entry.psnr !== undefined), {
  error: "a case has a psnr exactly when its status is ok",
});

const timingCase = anyCase.extend({
  scene: z.string().optional().describe("The scene that was timed, where σ varies"),
  timeMs: z.object({
    median: z.number(),
    low: z.number().describe(
      "With high, a 95% confidence interval of the median, unless there is one sample",
    ),
    high: z.number(),
    samples: z.array(z.number()),
  }).optional(),
  timer: timerKind.optional(),
  drift: z.number().optional().describe(
    "How much a copy's time changed meanwhile, if it clearly did",
  ),
  work: work.optional().describe("Absent where it could not be counted"),
}).refine((entry) => (entry.status === "ok") === (entry.timeMs !== undefined), {
  error: "a case has a timeMs exactly when its status is ok",
});

const prediction = z.object({
  filter: z.string(),
  family: z.string(),
  profile: z.string().describe("The name of one of profiles"),
  ...schemasOf("frame", "blur"),
  ownBorder: anyCase.shape.ownBorder,
  scene: z.string().optional().describe("The scene whose blur map was used, where σ varies"),
  predictedMs: z.number().nonnegative().optional()
    .describe("A frame's time by the profile's rates. It was not measured"),
  lowerBound: z.string().optional().describe("Why the real time may be any amount longer"),
  reason: z.string().optional().describe("Why there is no predictedMs"),
  reasonCode: anyCase.shape.reasonCode,
  bytesMoved: z.number().nonnegative().optional().describe("Memory traffic in one frame"),
  passes: z.array(z.object({
    label: z.string(),
    predictedMs: z.number().nonnegative(),
    limit: z.string().describe("The kind of work that takes the pass longest"),
  })).optional(),
});

const artefactCase = anyCase.extend({
  scene: z.string().optional().describe("The scene whose blur map was probed, where σ varies"),
  ...artefactsSchema.shape,
  foundBorder: z.enum(BORDERS).optional().describe("The border that the output shows"),
});

/** What a results file must hold. */
export const resultsSchema = z.object({
  schemaVersion: z.literal(RESULTS_VERSION),
  environment,
  command: z.array(z.string()).default([]).describe("Arguments that reproduce the run"),
  settings: runSettings.optional().describe(
    "What flags, config and defaults came to, by their config keys",
  ),
  filters: z.array(filterInfo).default([]),
  quality: z.array(qualityCase),
  timing: z.array(timingCase),
  sceneQuality: z.array(qualityCase).optional().describe("Under blur maps; image names the scene"),
  sceneTiming: z.array(timingCase).optional(),
  profiles: z.array(profileSchema).optional().describe("The GPUs that times were predicted for"),
  predictions: z.array(prediction).optional()
    .describe("Times worked out from counted work and a profile. None is a measurement"),
  timedTogether: z.array(z.array(z.string())).optional()
    .describe("In a merged run, the timing cases of each shard. Only times in one list compare"),
  artefacts: z.array(artefactCase).optional().describe(
    "One case a filter, border and rounding; its size is the probes'",
  ),
  sceneArtefacts: z.array(artefactCase).optional().describe("One case a filter and scene"),
  paper: z.array(paperTableSchema).optional().describe("Published tables beside our figures"),
});

/** A run: its environment and every case. */
export type Results = z.infer<typeof resultsSchema>;
/** What a run was asked to measure. */
export type RunSettings = z.infer<typeof runSettings>;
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
/** One filter's predicted time on one profile, at one size. */
export type Prediction = z.infer<typeof prediction>;

/** Every case of a run, of whatever kind. */
export function casesOf(results: Results): AnyCase[] {
  const { quality, timing, sceneQuality = [], sceneTiming = [], artefacts = [] } = results;
  return [
    ...quality,
    ...timing,
    ...sceneQuality,
    ...sceneTiming,
    ...artefacts,
    ...results.sceneArtefacts ?? [],
  ];
}

/** The keys of each shard's timing cases. Shards run on different machines, so only these compare. */
export function timedTogether(results: Results): string[][] {
  return results.timedTogether ?? [results.timing.map(caseKey)];
}
