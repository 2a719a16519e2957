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
} as const;

/** Their names in a results file. */
export const WORK_NAMES = Object.keys(WORK_MEASURES) as (keyof typeof WORK_MEASURES)[];

/** How a timing case's work was found, as far as comparing it goes. */
type Counted = Pick<TimingCase, "filter" | "family" | "work">;

/**
 * The share by which a count can differ between two runs of the same code. An atomic addition
 * carries into the next word or not by the order in which threads arrive.
 */
export function workNoise(key: (typeof WORK_NAMES)[number], { work }: Counted): number {
  return work?.atomics && key !== "passes" && key !== "invocations" && key !== "samplesPerPixel"
    ? 0.01
    : 0;
}

/** Whether a stored count came from a formula, as built-in shaders' did in files with no bytes. */
export function isFormula(
  key: (typeof WORK_NAMES)[number],
  { filter, family, work }: Counted,
): boolean {
  const hasShaders = filter === "gaussian-2d" || /^(spreading|gathering|tensor)$/.test(family);
  return hasShaders && work?.bytesRead === undefined &&
    /^(samplesPerPixel|texelsWritten)$/.test(key);
}

/** The bytes that a frame reads and writes, where they are known. */
export function bytesMoved(work: TimingCase["work"]): number | undefined {
  return work?.bytesRead === undefined ? undefined : work.bytesRead + work.bytesWritten!;
}
