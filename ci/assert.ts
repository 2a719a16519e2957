import { AssertionError } from "node:assert";
import { calibrate } from "../bench/calibration/calibrate.ts";
import { difference, viewFor } from "../bench/metrics/psnr.ts";
import { gaussianReference } from "../bench/reference/gaussian.ts";
import type { Settings } from "../bench/results/case.ts";
import { borderFor } from "../bench/run/batch.ts";
import { planCase, renderFinite } from "../bench/run/blur.ts";
import { loadInput } from "../bench/run/suite.ts";
import { parseBorder, parseFormat, parseSigmas } from "../config/values.ts";
import { findFilter } from "../filters/catalogue.ts";
import type { Filter } from "../filters/filter.ts";
import { checked } from "../plugins/plugin.ts";
import { requireWholeLoops } from "../gpu/counting/count.ts";
import { Gpu } from "../gpu/device.ts";
import { prepare } from "../gpu/executor.ts";
import { Workspace } from "../gpu/workspace.ts";
import { imageSource } from "../host/images/sources.ts";
import { DENO } from "../host/platform.ts";
import { loadPlugin } from "../host/plugins.ts";
import type { Border } from "../image/border.ts";
import { type Format, isLinear } from "../image/formats.ts";
import { sigmaName, sigmasOf, widestSigma } from "../image/sigma.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { InputError } from "../support/errors.ts";

/** What {@linkcode assertQuality} asks of a filter. */
export interface QualityExpectation {
  /** The blur size in pixels: one σ, or across and down as `[16, 4]` or `"16x4"`. */
  sigma: number | [across: number, down: number] | string;
  /** The default is `mirror`, or the filter's own if it has only one. */
  border?: Border;
  /** The format between passes. The default is the filter's choice. */
  intermediate?: Format;
  /** The least PSNR against the exact Gaussian, in dB. */
  minPsnr: number;
  /** A standard image's name, or a file. The default is `astronaut`. */
  image?: string;
  /** The default is `rgba16float`. */
  format?: Format;
}

/**
 * Runs a filter on the GPU, and throws an `AssertionError` if it falls short. Resolves to its PSNR.
 * `filter` is a filter, a built-in id, or the path of a plug-in that holds one filter.
 *
 * ```ts
 * import { assertQuality } from "blurbench";
 *
 * await assertQuality("dual", { sigma: 16, minPsnr: 45 });
 * ```
 */
export async function assertQuality(
  filter: Filter | string,
  expectation: QualityExpectation,
): Promise<number> {
  const { minPsnr, image: name = "astronaut" } = expectation;
  const found = typeof filter === "string"
    ? await named(filter)
    : checked(filter, { kind: "module", path: "the filter" });
  const blur = blurIn(expectation, found);
  const image = await loadInput({ ...blur, linear: isLinear(blur) }, imageSource(name));
  using gpu = await Gpu.open(DENO);
  await calibrate(gpu, found, blur);
  const plan = planCase(gpu, found, { ...image, ...blur });
  using workspace = await Workspace.open(gpu, { image, format: blur.format });
  await requireWholeLoops(workspace, plan);
  const program = await prepare(workspace, plan);
  const view = viewFor(image);
  const output = await renderFinite(program);
  const exact = gaussianReference(image, blur);
  const { psnr } = difference(view(output), view(exact));
  if (psnr >= minPsnr) return psnr;
  const reached = `${psnr.toFixed(2)} dB on ${name} at σ ${sigmaName(blur)}`;
  throw new AssertionError({ message: `${found.id} reaches ${reached}, short of ${minPsnr} dB` });
}

function blurIn(
  { sigma, minPsnr, border, format = DEFAULTS.format, intermediate }: QualityExpectation,
  filter: Filter,
): Settings<"blur"> {
  const sigmas = sigmasOf(typeof sigma === "string" ? parseSigmas(sigma) : sigma ?? NaN);
  if (
    !(widestSigma(sigmas) > 0 && Math.min(...Object.values(sigmas)) >= 0 &&
      Number.isFinite(widestSigma(sigmas) + minPsnr))
  ) {
    throw new InputError("assertQuality needs a positive sigma and a minPsnr.");
  }
  return {
    ...sigmas,
    ...borderFor(filter, border && parseBorder(border)),
    format: parseFormat(format),
    intermediate: intermediate && parseFormat(intermediate),
  };
}

async function named(name: string): Promise<Filter> {
  if (!/\.\w+$/.test(name)) return findFilter(name);
  const [filter, ...others] = await loadPlugin(name);
  if (others.length > 0) {
    throw new InputError(`"${name}" holds several filters. Import it and pass one.`);
  }
  return filter!;
}
