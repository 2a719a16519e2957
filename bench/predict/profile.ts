/**
 * A profile: one GPU's rates, where they come from, and how far predictions from them are off.
 * Fields may be added, as optional ones, within a schema version.
 *
 * @module
 */
import { z } from "zod";
import { FORMAT_FACTS, type TextureFormat } from "../../image/formats.ts";

/** The newest `schemaVersion` of a profile. */
export const PROFILE_VERSION = 1;

/** The kinds of work, beyond reading and writing textures, that a profile's data may cover. */
export const WORK_KINDS = ["arithmetic", "buffers", "atomics", "shared-memory"] as const;
/** One of `WORK_KINDS`. */
export type WorkKind = typeof WORK_KINDS[number];

const format = z.enum(Object.keys(FORMAT_FACTS) as [TextureFormat, ...TextureFormat[]]);
const rate = z.number().positive();
const rateByFormat = z.partialRecord(format, rate);
const share = z.number().nonnegative();

const rates = z.object({
  passMicroseconds: z.number().nonnegative().describe("What a pass costs, however little it does"),
  gigaSamplesPerSecond: rateByFormat.describe("Filtered reads, by the format that is read"),
  gigaLoadsPerSecond: rateByFormat.optional()
    .describe("Unfiltered reads of a texel. A format that is missing has the rate of its samples"),
  gigaPixelsPerSecond: rateByFormat.describe("Pixels written, by the format that is written"),
  gigabytesPerSecond: rate.describe("Memory traffic, read and written"),
  gigaBufferAccessesPerSecond: rate.optional().describe("Buffer elements read or written"),
  gigaSimpleOpsPerSecond: rate.optional().describe("Additions, products and the like"),
  gigaTranscendentalOpsPerSecond: rate.optional().describe("exp, sin, sqrt and the like"),
  gigaAtomicsPerSecond: rate.optional(),
  gigaSharedAccessesPerSecond: rate.optional().describe("Reads and writes of workgroup memory"),
  gigaBarriersPerSecond: rate.optional().describe("Counted once for each invocation that waits"),
});

/** The format of a profile file. */
export const profileSchema = z.object({
  schemaVersion: z.literal(PROFILE_VERSION),
  name: z.string().min(1),
  source: z.string().describe("Where the rates come from"),
  kind: z.enum(["measured", "fitted", "lower-bound"])
    .describe("From probes, from published times, or from peak rates that no real pass reaches"),
  adapter: z.object({
    vendor: z.string(),
    architecture: z.string(),
    device: z.string(),
    description: z.string(),
  }).optional().describe("The adapter that the probes ran on"),
  software: z.boolean().optional().describe("The adapter is a CPU rasteriser"),
  rates,
  exponent: z.number().min(1).max(64)
    .describe("How a pass's costs combine: at 1 they add, and at 64 only the largest counts"),
  covers: z.object({
    formats: z.array(format),
    work: z.array(z.enum(WORK_KINDS)),
  }).describe("What was timed. Any other rate is a peak, so a time that needs it is a lower bound"),
  error: z.object({
    median: share,
    worst: share,
    basis: z.string().optional().describe("What was predicted and compared with its real time"),
  }).optional().describe(
    "As shares of the real time, on filters that the rates were not fitted to",
  ),
});

/** One GPU's rates, with their source and known error. */
export type Profile = z.infer<typeof profileSchema>;
/** How fast a GPU does each kind of work. */
export type Rates = Profile["rates"];
