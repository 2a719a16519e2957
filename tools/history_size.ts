/**
 * Measures how a history grows: `deno run -A tools/history_size.ts RESULTS.json [RUNS] [FOLDER]`.
 * It makes runs from one real one, adds them to a store in a folder, and builds the site. FOLDER
 * keeps both, to look at.
 *
 * Every run has fresh times, on one of two CPUs whose scores differ in their last digits. Every
 * tenth changes all the figures of one filter, and every 250th those of all filters. `dual` drifts
 * by 54% over 30 runs, and `kawase` slows by 40% at once.
 *
 * @module
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { casesOf, type Results } from "../bench/results/results.ts";
import { addToFolder, openFolder } from "../ci/history/folder.ts";
import { hashOf } from "../ci/history/bases.ts";
import { recoverRun, runFileOf, runsIn } from "../ci/history/runs.ts";
import { buildSite } from "../ci/history/site.ts";
import { readJson } from "../host/json.ts";
import { clamp, range } from "../support/numbers.ts";
import { normal, seededRandom } from "../support/random.ts";

const TARGET_RUNS = 5000;
const random = seededRandom(1);

/** Multiplies every fraction in a value. Counts and sizes are whole, and stay. */
function scaleFigures(value: object, factor: number): void {
  for (const [key, part] of Object.entries(value)) {
    if (typeof part === "object" && part) scaleFigures(part, factor);
    else if (typeof part === "number" && !Number.isInteger(part) && key !== "sigma") {
      Reflect.set(value, key, part * factor);
    }
  }
}

/** Changes the scores, work and predictions of the filters that `isChanged` picks. */
function changeFilters(results: Results, factor: number, isChanged: (id: string) => boolean): void {
  for (const entry of [...casesOf(results), ...results.predictions ?? []]) {
    if (isChanged(entry.filter) && !("timeMs" in entry)) scaleFigures(entry, factor);
  }
}

function retime(results: Results, slowdowns: Record<string, number>): void {
  for (const batch of Map.groupBy(results.timing, ({ sigma }) => sigma).values()) {
    const drift = random() < 0.3 ? Number((1.2 + random()).toFixed(2)) : undefined;
    for (const entry of batch) entry.drift = drift;
  }
  const speed = Math.exp(0.15 * normal(random));
  for (const { filter, timeMs } of [...results.timing, ...results.sceneTiming ?? []]) {
    if (!timeMs) continue;
    const level = timeMs.median * speed * (slowdowns[filter] ?? 1) *
      Math.exp(0.02 * normal(random));
    const samples = timeMs.samples
      .map(() => Number((level * Math.exp(0.05 * normal(random))).toPrecision(6)));
    const sorted = samples.toSorted((a, b) => a - b);
    const median = sorted[sorted.length >> 1];
    Object.assign(timeMs, { median, low: sorted[0], high: sorted.at(-1), samples });
  }
}

function bytesIn(folder: string): number {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => Deno.statSync(join(folder, path)))
    .reduce((total, { isFile, size }) => isFile ? total + size : total, 0);
}

const [resultsPath, runsText = "300", kept] = Deno.args;
const runCount = Number(runsText);
if (!resultsPath || !Number.isInteger(runCount) || runCount < 1) {
  console.error("Usage: deno run -A tools/history_size.ts RESULTS.json [RUNS] [FOLDER]");
  Deno.exit(2);
}
const folder = kept ?? Deno.makeTempDirSync();
const storePath = join(folder, "store");
const sitePath = join(folder, "site");
const current = readJson(resultsPath) as Results;
Deno.mkdirSync(folder, { recursive: true });

for (const run of range(runCount)) {
  const { id } = current.filters[Math.floor(random() * current.filters.length)]!;
  if (run % 10 === 9) {
    changeFilters(current, 1 - 0.002 * random(), (filter) => run % 250 === 249 || filter === id);
  }
  const results = structuredClone(current);
  const cpu = random() < 0.6 ? "Model A" : "Model B";
  if (cpu === "Model B") changeFilters({ ...results, predictions: [] }, 1 - 1e-9, () => true);
  retime(results, {
    dual: 1.54 ** clamp((run - runCount + 45) / 30, 0, 1),
    kawase: run >= runCount - 25 ? 1.4 : 1,
  });
  const commit = range(3).map((part) => hashOf(`${run} ${part}`)).join("").slice(0, 40);
  const date = new Date(Date.UTC(2025, 0, 1, run)).toISOString();
  Object.assign(results.environment, { commit, date, cpu });
  const path = join(folder, "results.json");
  Deno.writeTextFileSync(path, JSON.stringify(results));
  const subject = `Make change ${run}, which has a subject of the usual length`;
  await addToFolder(storePath, { ...runFileOf(path), subject });
  if (run % 50 !== 0) continue;
  const recovered = await recoverRun(openFolder(storePath), commit, storePath);
  if (JSON.stringify(recovered.results) !== JSON.stringify(results)) {
    throw new Error(`Run ${run} did not come back whole.`);
  }
}

const before = process.cpuUsage();
await buildSite(await runsIn(openFolder(storePath)), { out: sitePath, cwd: folder });
const { user, system } = process.cpuUsage(before);

console.log(`Measured on ${runCount} made-up runs:`);
for (const [name, path] of [["Store", storePath], ["Site", sitePath]] as const) {
  const bytes = bytesIn(path);
  const scaled = runCount === TARGET_RUNS
    ? ""
    : `; scaled to ${TARGET_RUNS} runs, ${(bytes / runCount * TARGET_RUNS / 1e6).toFixed(0)} MB`;
  console.log(
    `${name}: ${(bytes / 1e6).toFixed(1)} MB, ${
      (bytes / runCount / 1e3).toFixed(1)
    } kB a run${scaled}`,
  );
}
console.log(
  `index.html: ${(Deno.statSync(join(sitePath, "index.html")).size / 1e3).toFixed(0)} kB`,
);
console.log(`Build: ${((user + system) / 1e6).toFixed(1)} s of CPU`);
if (!kept) Deno.removeSync(folder, { recursive: true });
