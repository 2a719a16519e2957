import { AssertionError } from "node:assert";
import { difference, viewFor } from "../bench/metrics/psnr.ts";
import { gaussianReference } from "../bench/reference/gaussian.ts";
import { planCase, renderFinite } from "../bench/run/blur.ts";
import { loadInput } from "../bench/run/suite.ts";
import { findFilter } from "../filters/catalogue.ts";
import type { Filter } from "../filters/filter.ts";
import { requireWholeLoops } from "../gpu/counting/count.ts";
import { Gpu } from "../gpu/device.ts";
import { prepare } from "../gpu/executor.ts";
import { Workspace } from "../gpu/workspace.ts";
import { imageSource } from "../host/images/sources.ts";
import { DENO } from "../host/platform.ts";
import { checked, loadPlugin } from "../host/plugins.ts";
import type { Format } from "../image/formats.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { InputError } from "../support/errors.ts";

/** What {@linkcode assertQuality} asks of a filter. */
export interface QualityExpectation {
  /** The blur size, in pixels. */
  sigma: number;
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
  const { sigma, minPsnr, image: name = "astronaut", format = DEFAULTS.format } = expectation;
  if (!(sigma > 0 && Number.isFinite(sigma + minPsnr))) {
    throw new InputError("assertQuality needs a positive sigma and a minPsnr.");
  }
  const found = typeof filter === "string" ? await named(filter) : checked(filter, "the filter");
  const image = await loadInput({ format, linear: false }, imageSource(name));
  using gpu = await Gpu.open(DENO);
  using workspace = await Workspace.open(gpu, { image, format });
  const plan = planCase(gpu, found, { ...image, sigma, format });
  await requireWholeLoops(workspace, plan);
  const program = await prepare(workspace, plan);
  const view = viewFor(image);
  const [output, exact] = [await renderFinite(program), gaussianReference(image, sigma)];
  const { psnr } = difference(view(output), view(exact));
  if (psnr >= minPsnr) return psnr;
  const reached = `${psnr.toFixed(2)} dB on ${name} at σ ${sigma}`;
  throw new AssertionError({ message: `${found.id} reaches ${reached}, short of ${minPsnr} dB` });
}

async function named(name: string): Promise<Filter> {
  if (!/\.\w+$/.test(name)) return findFilter(name);
  const [filter, ...others] = await loadPlugin(name);
  if (others.length > 0) {
    throw new InputError(`"${name}" holds several filters. Import it and pass one.`);
  }
  return filter!;
}
