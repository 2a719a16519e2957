import { isInDecibels, measuresIn } from "../../../bench/results/quality_measures.ts";
import type { QualityCase, Results } from "../../../bench/results/results.ts";
import { sizeName } from "../../../image/image.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { definitions, section } from "../../page/elements.ts";
import { formatSize, listed } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";

/** What each number means, with the reference and the images that this run used. */
export function methodSection({ quality, timing }: Results): Markup {
  const terms = {
    ...(quality.length > 0 ? qualityTerms(quality) : {}),
    ...(timing.length > 0 ? TIMING_TERMS : {}),
  };
  return section("method", "Method", definitions(terms));
}

const TIMING_TERMS = {
  "Time": `The median time of all the GPU work that a new frame needs. Compiling, upload and
    readback are left out. Filters of one σ and size take turns in shuffled order, so that a
    machine that drifts slows them all alike.`,
  "Intervals": `Distribution-free 95% confidence intervals of the median. They cover sampling noise,
    and not what changes between runs, so compare times within one σ and size of one run.
    A time marked ≈ is that of one frame. It has no interval, so it is the least certain.`,
  "Ranking":
    html`The fastest filter and the Pareto front come from median times and unrounded PSNR. A
    rival is “too close to call” when it reaches the same PSNR target and its interval overlaps
    the winner’s. <code>copy</code> does not blur: it is the floor for time, and is never ranked.`,
  "Work": `Passes, and texture samples and buffer reads for each output pixel, counted as
    the shaders ran. Bytes moved are those that each pass reads and writes, each counted once.`,
};

function qualityTerms(quality: QualityCase[]): Record<string, string> {
  const cuts = listed(quality.map((entry) => `${entry.truncate ?? DEFAULTS.truncate}σ`));
  const shapes = listed(quality.flatMap((entry) => entry.shape ?? []));
  const reference = shapes
    ? `The convolution with the exact ${shapes} in float64 on the CPU, scaled to a standard deviation of σ`
    : `The 2D Gaussian in float64 on the CPU, cut at ${cuts}`;
  const measureNotes = measuresIn("report")
    .filter(({ name }) => quality.some((entry) => entry[name] !== undefined))
    .flatMap(({ report }) => report.method ?? []);
  const borders = listed(
    quality.map((entry) =>
      entry.ownBorder ? `${entry.border} for ${entry.filter}` : entry.border ?? "mirror"
    ),
  );
  const colour = listed(
    quality.map(({ linear }) => linear ? "decoded from sRGB first" : "as stored"),
  );
  const images = [...Map.groupBy(quality, (entry) => entry.image)]
    .map(([image, cases]) => `${image} (${listed(cases.map(sizeName).map(formatSize))})`);
  return {
    "Blur size": `σ is the standard deviation of the blur in pixels. Each filter maps σ to its own
    parameters by a rule that never sees the image.`,
    "Reference": `${reference}, with the border ${borders}. Values are filtered ${colour}.`,
    "Quality":
      `PSNR is over R, G and B with peak 1, capped at 200 dB. An image with values over 1 is
    scored after the tone map x / (1 + x). Over several images, the worst PSNR counts until the Image menu says otherwise. Under its “Mean”, ${poolingInWords()}. A filter that lacks one of the images gets neither.
    ${measureNotes.join(" ")}`,
    "Between passes": `The format of the textures that a filter keeps between its passes. Each store
    rounds, so float32 there scores higher than float16, and moves more bytes. --intermediate sets
    one format for every filter.`,
    "Images": listed(images),
  };
}

/** How the measures that every table shows are pooled over images. */
function poolingInWords(): string {
  const measures = measuresIn("report").filter(({ optional }) => !optional);
  const means = measures.filter(({ pooling }) => pooling === "mean")
    .map((measure) => isInDecibels(measure) ? `${measure.title} (in dB)` : measure.title);
  const worsts = measures.filter(({ pooling }) => pooling === "worst")
    .map(({ title }) => `the ${title.toLowerCase()} is the worst`);
  return `${means.join(" and ")} are means
    and ${worsts.join(" and ")}`;
}
