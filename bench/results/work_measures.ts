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
} as const;

/** Their names in a results file. */
export const WORK_NAMES = Object.keys(WORK_MEASURES) as (keyof typeof WORK_MEASURES)[];
