import { AssertionError } from "node:assert";
import { BenchContext } from "../bench/context.ts";
import type { Settings } from "../bench/results/case.ts";
import { type QualityScores, reachedPsnr } from "../bench/results/quality_measures.ts";
import { borderFor, type QualityBatch, taskFor } from "../bench/run/batch.ts";
import { blurOn } from "../bench/run/blur.ts";
import { Runner } from "../bench/run/runner.ts";
import { loadInput } from "../bench/run/suite.ts";
import { parseBorder, parseFormat, parseSigmas } from "../config/values.ts";
import type { Filter } from "../filters/filter.ts";
import { imageSource } from "../host/images/sources.ts";
import type { Border } from "../image/border.ts";
import { type Format, isLinear } from "../image/formats.ts";
import type { Image } from "../image/image.ts";
import { sigmaName, sigmasOf, widestSigma } from "../image/sigma.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { DeviceLostError, GpuError, InputError, UnsupportedError } from "../support/errors.ts";
import { filtersOf } from "./filters.ts";
import { requirePermissions } from "./permissions.ts";
import { GUEST } from "./platform.ts";
import { needsOfImages } from "./suite.ts";

/** What {@linkcode assertQuality} asks of a filter. */
export interface QualityExpectation {
  /** The blur size in pixels: one σ, or across and down as `[16, 4]` or `"16x4"`. */
  sigma: number | [across: number, down: number] | string;
  /** What lies beyond the image's edge. The default is `mirror`, or the filter's own if it has only one. */
  border?: Border;
  /** The format between passes. The default is the filter's choice. */
  intermediate?: Format;
  /** The least PSNR against the exact Gaussian, in dB. Alpha must reach it too, if the image's varies. */
  minPsnr: number;
  /** A standard image's name, or a file. The default is `astronaut`. */
  image?: string;
  /** The format of the input and the output. The default is `rgba16float`. */
  format?: Format;
}

/**
 * Runs a filter on the GPU, and throws an `AssertionError` if it falls short. Resolves to its PSNR,
 * which is the worse of colour's and alpha's on an image whose alpha varies.
 * `filter` is a filter, a built-in id, or the path or URL of a plug-in that holds one filter.
 *
 * ```ts
 * import { assertQuality } from "blurbench";
 *
 * await assertQuality("dual", { sigma: 16, minPsnr: 45 });
 * ```
 */
export async function assertQuality(
  filter: Filter | string | URL,
  expectation: QualityExpectation,
): Promise<number> {
  const { minPsnr, image: imageName = "astronaut" } = expectation;
  const subject = await onlyFilter(filter);
  requirePermissions("assertQuality", needsOfImages([imageName]));
  const blur = blurOf(expectation, subject);
  const image = await loadInput({ ...blur, linear: isLinear(blur) }, imageSource(imageName));
  const scores = await measureScores(subject, blur, imageName, image);
  const psnr = reachedPsnr(scores);
  if (psnr >= minPsnr) return psnr;
  const channel = psnr < scores.psnr ? " in alpha" : "";
  const reached = `${psnr.toFixed(2)} dB${channel} on ${imageName} at σ ${sigmaName(blur)}`;
  const message = `${subject.id} reaches ${reached}, short of ${minPsnr} dB`;
  throw new AssertionError({ message });
}

/** Scores one case as a run does, but with no budget. A case that gets no score throws. */
async function measureScores(
  filter: Filter,
  blur: Settings<"blur">,
  imageName: string,
  image: Image,
): Promise<QualityScores & { psnr: number }> {
  using context = await BenchContext.open(GUEST);
  const { width, height } = image;
  const task = taskFor(filter, { ...blur, width, height, image: imageName });
  const batch: QualityBatch = {
    kind: "quality",
    tasks: [task],
    load: () => Promise.resolve({ image, format: blur.format }),
    withoutSsim: true,
  };
  const runner = await Runner.plan(context, [batch], { budgetMs: Infinity });
  await runner.run();

  const { psnr, alphaPsnr, reason, reasonCode } = batch.tasks[0]!.entry;
  if (psnr !== undefined) return { psnr, alphaPsnr };
  if (reasonCode === "unsupported") throw new UnsupportedError(reason);
  if (reasonCode === "device-lost") throw new DeviceLostError(reason);
  // A case keeps only an error's message. Running it again throws the error itself, with its stack.
  await blurOn(context.gpu, filter, { image }, blur);
  throw reasonCode === "gpu-error" ? new GpuError(reason) : new Error(reason);
}

function blurOf(
  { sigma, minPsnr, border, format = DEFAULTS.format, intermediate }: QualityExpectation,
  filter: Filter,
): Settings<"blur"> {
  // A caller with no type checker may leave `sigma` out.
  const sigmas = sigmasOf(typeof sigma === "string" ? parseSigmas(sigma) : sigma ?? NaN);
  const widest = widestSigma(sigmas);
  const narrowest = Math.min(...Object.values(sigmas));
  const isValid = widest > 0 && narrowest >= 0 && Number.isFinite(widest + minPsnr);
  if (!isValid) throw new InputError("assertQuality needs a positive sigma and a minPsnr.");
  return {
    ...sigmas,
    ...borderFor(filter, border && parseBorder(border)),
    format: parseFormat(format),
    intermediate: intermediate && parseFormat(intermediate),
  };
}

async function onlyFilter(given: Filter | string | URL): Promise<Filter> {
  const [filter, ...others] = await filtersOf("assertQuality", given);
  if (others.length === 0) return filter!;
  throw new InputError(
    filter!.plugin
      ? `"${given}" holds several filters. Import it and pass one.`
      : `"${given}" matches ${others.length + 1} filters. Name one.`,
  );
}
