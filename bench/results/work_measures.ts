import type { TimingCase } from "./results.ts";

/** Each count of work: in words, as a CSV column, and as services that track it name it. */
export const WORK_MEASURES = {
  passes: { title: "Passes", column: "passes", unit: "passes" },
  samplesPerPixel: {
    title: "Samples per pixel",
    column: "samples_per_pixel",
    unit: "samples/pixel",
  },
  texelsWritten: { title: "Texels written", column: "texels_written", unit: "texels" },
  invocations: { title: "Invocations", column: "invocations", unit: "invocations" },
  bytesRead: { title: "Bytes read", column: "bytes_read", unit: "bytes" },
  bytesWritten: { title: "Bytes written", column: "bytes_written", unit: "bytes" },
  simpleOps: { title: "Simple operations", column: "simple_ops", unit: "operations" },
  transcendentalOps: {
    title: "Transcendental operations",
    column: "transcendental_ops",
    unit: "operations",
  },
  sharedAccesses: { title: "Shared-memory accesses", column: "shared_accesses", unit: "accesses" },
  barriers: { title: "Barriers", column: "barriers", unit: "barriers" },
} as const;

/** A count of work's field in a results file. */
export type WorkName = keyof typeof WORK_MEASURES;

/** The fields of the counts of work, in the order of the table. */
export const WORK_NAMES = Object.keys(WORK_MEASURES) as WorkName[];

/** What comparing a timing case's work needs of it. */
type CountedCase = Pick<TimingCase, "filter" | "family" | "work">;

/** The counts that depend on how many atomic operations ran. */
const MOVED_BY_ATOMICS: readonly WorkName[] = [
  "texelsWritten",
  "bytesRead",
  "bytesWritten",
  "sharedAccesses",
];
const ATOMIC_NOISE = 0.01;

/** The counts that depend on how a formula is spelled. */
const MOVED_BY_SPELLING: readonly WorkName[] = ["simpleOps", "transcendentalOps"];
/**
 * The harmless rewrites in tools/mutations add up to 5.3%. Undoing those that factor out a weight
 * or hoist a constant, as a compiler may do by itself, adds up to 14%.
 */
const SPELLING_NOISE = 0.15;

/** The families whose filters bring their own shaders. */
const SHADER_FAMILIES = ["spreading", "gathering", "tensor"];
/** The counts that a file with no bytes has from a formula, for filters with their own shaders. */
const FORMULA_COUNTS: readonly WorkName[] = ["samplesPerPixel", "texelsWritten"];

/**
 * The share by which a count can move and mean nothing. One formula has several spellings, and an
 * atomic addition carries into the next word or not by the order in which threads arrive.
 */
export function workNoise(name: WorkName, { work }: CountedCase): number {
  if (MOVED_BY_SPELLING.includes(name)) return SPELLING_NOISE;
  return work?.atomics && MOVED_BY_ATOMICS.includes(name) ? ATOMIC_NOISE : 0;
}

/** Whether a stored count came from a formula, as built-in shaders' did in files with no bytes. */
export function isFormula(name: WorkName, { filter, family, work }: CountedCase): boolean {
  const hasShaders = filter === "gaussian-2d" || SHADER_FAMILIES.includes(family);
  return hasShaders && work?.bytesRead === undefined && FORMULA_COUNTS.includes(name);
}

/** The bytes that a frame reads and writes, where they are known. */
export function bytesMoved(work: TimingCase["work"]): number | undefined {
  return work?.bytesRead === undefined ? undefined : work.bytesRead + work.bytesWritten!;
}
