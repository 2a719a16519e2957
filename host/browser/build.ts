/**
 * Builds `bench.html` for a job: its scripts, photographs and plug-ins, all inline.
 *
 * @module
 */
import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type GpuJob, suitesOf } from "../../bench/jobs.ts";
import { photographBytes, PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import { renderPage } from "../../reports/page/page.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import type { PackedSuite } from "../../web/packed.ts";
import { benchPage } from "../../web/page.ts";
import type { PageAssets } from "../../web/platform.ts";
import { DENO } from "../platform.ts";
import { bundle, chartLibrary } from "../scripts.ts";
import { packJob } from "./pack.ts";
import { publishedCommand, PublishedPaths, publishedSuite } from "./publish.ts";

/** The photograph that every filter is timed on. */
const TIMING_PHOTOGRAPH = "astronaut";

const POLYFILLS = "../../web/polyfills.ts";
const MEASURING_WORKER = "../../web/worker.ts";
const SCORING_WORKER = "../../bench/metrics/scoring_worker.ts";

/** The page with which a command does a job. `about` adds to what the browser knows of its machine. */
export async function buildBenchPage(
  job: GpuJob,
  about: Partial<PageAssets["about"]> = {},
): Promise<string> {
  return await pageOf(job, await packJob(job), (path) => path, about);
}

/** The page that visitors run a suite in. It names none of the author's folders. */
export async function buildPublishedPage(job: GpuJob & { kind: "run" }): Promise<string> {
  const packed = await packJob(job) as GpuJob<PackedSuite> & { kind: "run" };
  const paths = new PublishedPaths();
  const suite = publishedSuite(packed.suite, paths);
  const options = { ...job.options, command: publishedCommand(job.options.command ?? [], paths) };
  return await pageOf(job, { ...packed, suite, options }, (path) => paths.of(path));
}

/** `packedPathOf` gives the path that a module has in `packedJob`. */
async function pageOf(
  job: GpuJob,
  packedJob: GpuJob<PackedSuite>,
  packedPathOf: (path: string) => string,
  about: Partial<PageAssets["about"]> = {},
): Promise<string> {
  // Resolving alone does not make Deno install a package.
  await Promise.all([import("jsep"), import("wgsl_reflect/wgsl_reflect.module.js")]);
  const [worker, scoring, report, charts] = await Promise.all([
    bundleMeasuringWorker(modulesOf(job), packedPathOf),
    bundle(`import ${specifierOf(POLYFILLS)}; import ${specifierOf(SCORING_WORKER)};`),
    bundle(new URL("../../reports/run/browser/main.ts", import.meta.url)),
    chartLibrary(),
  ]);
  const { commit, dirty } = DENO.describe();
  const photographs = await photographsOf(job);
  // The workers hold this version's filters and measures, and the user's modules.
  const measured = JSON.stringify([suitesOf(packedJob), worker, scoring, photographs]);
  const page = benchPage({
    suiteDigest: createHash("sha256").update(measured).digest("hex").slice(0, 16),
    job: packedJob,
    worker,
    scripts: { scoring, report, charts },
    photographs,
    sharesExecutor: job.kind !== "gate" || job.sides[0].prepare === job.sides[1].prepare,
    about: { commit, dirty, ...about },
  });
  return await renderPage(DENO, page);
}

/** One of our own modules, quoted for an `import` in generated code. */
function specifierOf(relativePath: string): string {
  return JSON.stringify(fileURLToPath(new URL(relativePath, import.meta.url)));
}

/** The paths of the code that a job brings: users' modules, and other versions of the engine. */
function modulesOf(job: GpuJob): string[] {
  const plugins = suitesOf(job)
    .flatMap(({ filters }) => filters)
    .flatMap(({ plugin }) => plugin?.kind === "module" ? [plugin.path] : []);
  const engines = job.kind === "gate" ? job.sides.flatMap(({ engine }) => engine ?? []) : [];
  return unique([...plugins, ...engines]);
}

/** The script of the worker that measures, with `modules` inside it. */
async function bundleMeasuringWorker(
  modules: readonly string[],
  packedPathOf: (path: string) => string,
): Promise<string> {
  const members = modules.map((path, n) => `${JSON.stringify(packedPathOf(path))}: module${n}`);
  const entry = [
    `import ${specifierOf(POLYFILLS)};`,
    `import { serve } from ${specifierOf(MEASURING_WORKER)};`,
    ...modules.map((path, n) => `import * as module${n} from ${JSON.stringify(resolve(path))};`),
    `serve({ ${members.join(", ")} });`,
  ].join("\n");
  return await bundle(entry).catch((error) => {
    const { text = messageOf(error), location } = error.errors?.[0] ?? {};
    const culprit = location?.file ?? "a plug-in";
    throw new InputError(
      `Cannot put ${culprit} in a page: ${text}. A browser has nothing of Deno or Node.`,
    );
  });
}

/** The standard photographs that a job needs, as PNG in base64. */
async function photographsOf(job: GpuJob): Promise<Record<string, string>> {
  const standardImages = suitesOf(job).flatMap(({ images }) => images).filter(({ file }) => !file);
  const photographs: Record<string, string> = {};
  for (const name of unique([TIMING_PHOTOGRAPH, ...standardImages.map(({ name }) => name)])) {
    if (PHOTOGRAPHS.includes(name)) photographs[name] = (await photographBytes(name)).toBase64();
  }
  return photographs;
}
