/**
 * Builds `bench.html` for a job: its scripts, photographs and plug-ins, all inline.
 *
 * @module
 */
import { relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { GpuJob } from "../../bench/jobs.ts";
import type { Suite } from "../../bench/run/suite.ts";
import type { Filter } from "../../filters/filter.ts";
import type { PluginSource } from "../../plugins/plugin.ts";
import { photographBytes, PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { sizeName } from "../../image/image.ts";
import { sigmasOf } from "../../image/sigma.ts";
import { renderPage } from "../../reports/page/page.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { range, unique } from "../../support/numbers.ts";
import { type PackedImage, type PackedSuite, packImage } from "../../web/packed.ts";
import { benchPage } from "../../web/page.ts";
import type { PageAssets } from "../../web/platform.ts";
import { readImage } from "../images/read.ts";
import { DENO } from "../platform.ts";
import { bundle, chartLibrary } from "../scripts.ts";

/** The values of a pipeline's parameter at which its shaders are compiled, if its defines vary. */
const PARAMETER_STEPS = 32;

/** A page has no GLSL compiler, so each shader that a run may ask for is translated now. */
function translateAhead(filter: Filter, suite: Suite): void {
  const { min = 0, max = 0, integer } = filter.parameter ?? {};
  const values = range(PARAMETER_STEPS + 1).map((step) =>
    min + (max - min) * step / PARAMETER_STEPS
  );
  for (const sigmas of suite.sigmas.map(sigmasOf)) {
    for (const format of unique([suite.format, "rgba16float", "rgba32float"] as const)) {
      for (const parameter of unique(integer ? values.map(Math.round) : values)) {
        try {
          filter.plan({
            ...DEFAULTS.size,
            ...sigmas,
            format,
            parameter,
            capabilities: DESKTOP_GPU,
          });
        } catch {
          // The page plans it too, and records why it cannot.
        }
      }
    }
  }
}

async function packSuite(suite: Suite): Promise<PackedSuite> {
  const { filters, images, shape, limited, ...rest } = suite;
  for (const filter of filters) {
    if (filter.plugin?.kind === "pipeline") translateAhead(filter, suite);
    if (filter.plugin?.kind !== "command") continue;
    throw new InputError(
      `"${filter.id}" is a command, which a browser cannot run. Leave it out with --filters.`,
    );
  }
  const packed: PackedSuite["images"] = [];
  for (const { name, file, load } of images) {
    const sizes: Record<string, PackedImage> = {};
    for (const size of file ? rest.sizes ?? [undefined] : []) {
      sizes[size ? sizeName(size) : ""] = packImage(await load(size));
    }
    packed.push(file ? { name, file: published(file), sizes } : { name });
  }
  return {
    ...rest,
    filters: filters.map(({ id, plugin }) => ({
      id,
      plugin: plugin && { ...plugin, path: published(plugin.path) } as PluginSource,
    })),
    images: packed,
    shape: shape &&
      {
        name: shape.name,
        file: shape.file,
        mask: shape.file ? packImage(await readImage(shape.file)) : undefined,
      },
    limited: limited && [...limited],
  };
}

/** A page may be published, so it holds no path from the root of this machine. */
function published(path: string): string {
  return relative(".", path);
}

function pathOf(module: URL): string {
  return JSON.stringify(fileURLToPath(module));
}

/** The page that does a job. `about` adds to what the browser knows of its machine. */
export async function buildBenchPage(
  job: GpuJob,
  about: Partial<PageAssets["about"]> = {},
): Promise<string> {
  const sides = job.kind === "gate" ? job.sides : [];
  const suites = job.kind === "gate" ? sides.map(({ suite }) => suite) : [job.suite];
  const [first, second] = await Promise.all(suites.map((suite) => packSuite(suite)));
  const packed = job.kind === "gate"
    ? {
      ...job,
      sides: [first, second].map((suite, n) => ({
        label: sides[n]!.label,
        engine: sides[n]!.engine && published(sides[n]!.engine),
        suite,
      })),
    }
    : { ...job, suite: first };
  const modules = unique([
    ...suites.flatMap(({ filters }) => filters).flatMap(({ plugin }) =>
      plugin?.kind === "module" ? plugin.path : []
    ),
    ...sides.flatMap(({ engine }) => engine ?? []),
  ]);
  const polyfills = `import ${pathOf(new URL("../../web/polyfills.ts", import.meta.url))};`;
  const entry = [
    polyfills,
    `import { serve } from ${pathOf(new URL("../../web/worker.ts", import.meta.url))};`,
    ...modules.map((path, n) => `import * as module${n} from ${JSON.stringify(resolve(path))};`),
    `serve({ ${modules.map((path, n) => `${JSON.stringify(published(path))}: module${n}`)} });`,
  ].join("\n");
  // Resolving alone does not make Deno install a package.
  await Promise.all([import("jsep"), import("wgsl_reflect/wgsl_reflect.module.js")]);
  const [worker, scoring, report, charts] = await Promise.all([
    bundle(entry).catch((error) => {
      const { text = messageOf(error), location } = error.errors?.[0] ?? {};
      throw new InputError(
        `Cannot put ${
          location?.file ?? "a plug-in"
        } in a page: ${text}. A browser has nothing of Deno or Node.`,
      );
    }),
    bundle(
      `${polyfills} import ${
        pathOf(new URL("../../bench/metrics/scoring_worker.ts", import.meta.url))
      };`,
    ),
    bundle(new URL("../../reports/run/browser/main.ts", import.meta.url)),
    chartLibrary(),
  ]);
  // The first is what every filter is timed on.
  const needed = unique([
    "astronaut",
    ...suites.flatMap(({ images }) => images.flatMap(({ name, file }) => file ? [] : name)),
  ]);
  const photographs: Record<string, string> = {};
  for (const name of needed.filter((name) => PHOTOGRAPHS.includes(name))) {
    photographs[name] = (await photographBytes(name)).toBase64();
  }
  const { commit, dirty } = DENO.describe();
  return await renderPage(
    DENO,
    benchPage({
      ...{
        job: packed as GpuJob<PackedSuite>,
        worker,
        scripts: { scoring, report, charts },
        photographs,
      },
      sharesExecutor: sides[0]?.prepare === sides[1]?.prepare,
      about: { commit, dirty, ...about },
    }),
  );
}
