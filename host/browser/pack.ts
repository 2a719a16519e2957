/**
 * Turns a job into the JSON that a page carries. `web/packed.ts` is the way back.
 *
 * @module
 */
import { PROBE_SIGMAS } from "../../bench/gate/picture/probes.ts";
import type { GpuJob } from "../../bench/jobs.ts";
import type { Suite } from "../../bench/run/suite.ts";
import type { Filter } from "../../filters/filter.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { sizeName } from "../../image/image.ts";
import { sigmasOf } from "../../image/sigma.ts";
import type { PipelineSource, PluginSource } from "../../plugins/plugin.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { range, unique } from "../../support/numbers.ts";
import { type PackedImage, type PackedSuite, packImage } from "../../web/packed.ts";
import { readImage } from "../images/read.ts";

/** The values of a pipeline's parameter at which its shaders are compiled, if its defines vary. */
const PARAMETER_STEPS = 32;

/** A page has no GLSL compiler, so each shader that a run may ask for is translated now. */
function translateAhead(filter: Filter, suite: Suite): void {
  const { min = 0, max = 0, integer } = filter.parameter ?? {};
  const values = range(PARAMETER_STEPS + 1).map((step) =>
    min + (max - min) * step / PARAMETER_STEPS
  );
  for (const sigmas of [...suite.sigmas, ...PROBE_SIGMAS].map(sigmasOf)) {
    for (const format of unique([suite.format, "rgba16float", "rgba32float"] as const)) {
      for (const parameter of unique(integer ? values.map(Math.round) : values)) {
        try {
          filter.plan({
            ...DEFAULTS.size,
            ...sigmas,
            format,
            parameter,
            capabilities: DESKTOP_GPU,
            region: filter.region && { x: 0, y: 0, ...DEFAULTS.size },
          });
        } catch {
          // The page plans it too, and records why it cannot.
        }
      }
    }
  }
}

function packFilter({ id, plugin }: Filter): PackedSuite["filters"][number] {
  if (!plugin) return { id };
  const { images, ...source } = plugin as PluginSource & Pick<PipelineSource, "images">;
  const packed = Object.entries(images ?? {})
    .map(([name, { image, format }]) => [name, { ...packImage(image), format }]);
  return {
    id,
    plugin: source,
    images: images && Object.fromEntries(packed),
  };
}

/** Only a gate runs filters at 16 bits, so only it asks for `withLowPrecision`. */
async function packSuite(suite: Suite, { withLowPrecision = false } = {}): Promise<PackedSuite> {
  const { filters, images, shape, limited, ...rest } = suite;
  for (const filter of filters) {
    if (filter.plugin?.kind === "pipeline") translateAhead(filter, suite);
    if (withLowPrecision && filter.lowPrecision) translateAhead(filter.lowPrecision, suite);
    if (filter.plugin?.kind === "command") {
      throw new InputError(
        `"${filter.id}" is a command, which a browser cannot run. Leave it out with --filters.`,
      );
    }
  }
  const packedImages: PackedSuite["images"] = [];
  for (const { name, file, load } of images) {
    if (!file) {
      packedImages.push({ name });
      continue;
    }
    const sizes: Record<string, PackedImage> = {};
    for (const size of rest.sizes ?? [undefined]) {
      sizes[size ? sizeName(size) : ""] = packImage(await load(size));
    }
    packedImages.push({ name, file, sizes });
  }
  return {
    ...rest,
    filters: filters.map(packFilter),
    images: packedImages,
    shape: shape &&
      {
        name: shape.name,
        file: shape.file,
        mask: shape.file ? packImage(await readImage(shape.file)) : undefined,
      },
    limited: limited && [...limited],
  };
}

/** A job with names and data in place of code. */
export async function packJob(job: GpuJob): Promise<GpuJob<PackedSuite>> {
  if (job.kind === "profile") return job;
  if (job.kind !== "gate") return { ...job, suite: await packSuite(job.suite) };
  const sides = await Promise.all(job.sides.map(async ({ label, engine, suite }) => ({
    label,
    engine,
    suite: await packSuite(suite, { withLowPrecision: true }),
  })));
  // A side's `prepare` is code, which the page takes from the side's engine.
  return { ...job, sides } as GpuJob<PackedSuite>;
}
