/**
 * Writes the static site of a history. It reads one run at a time.
 *
 * @module
 */
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { TrendLog } from "../../bench/history/trends.ts";
import { writeAtomically } from "../../host/files.ts";
import { DENO } from "../../host/platform.ts";
import { dataScript } from "../../reports/history/data_files.ts";
import { environmentFiles } from "../../reports/history/environment.ts";
import { reportAssets, reportStub } from "../../reports/history/report_stub.ts";
import { renderPage } from "../../reports/page/page.ts";
import { unique } from "../../support/numbers.ts";
import { type Base, hashOf, RECENT_BASES, shortestPatch } from "./bases.ts";
import { resultsChecker } from "./checked_results.ts";
import { inCommitOrder } from "./commits.ts";
import { environmentKey, type StoredRun } from "./runs.ts";

/** Where a site goes, and what it links to. */
export interface SiteOptions {
  out: string;
  /** The folder whose repository, if there is one, orders the commits. */
  cwd: string;
  /** A checked address with `{commit}` in it. */
  commitUrl?: string;
}

/** Writes each run's report and each environment's page. The latest one's is also `index.html`. */
export async function buildSite(runs: StoredRun[], options: SiteOptions): Promise<void> {
  const { out, cwd, commitUrl } = options;
  const dateOf = ({ environment }: StoredRun): number => Date.parse(environment.date);
  const byDate = runs.toSorted((a, b) => dateOf(a) - dateOf(b) || a.name.localeCompare(b.name));
  const environments = Map.groupBy(byDate, ({ environment }) => environmentKey(environment));
  const latestKey = environmentKey(byDate.at(-1)!.environment);

  const { loader, scripts } = await reportAssets(DENO);
  writeAtomically(join(out, loader.path), loader.text);
  writeData(join(out, scripts.path), scripts.data);

  for (const [key, group] of environments) {
    const ordered = await inCommitOrder(group, cwd);
    const log = await writeReports(ordered, key, out);
    const others = [...environments].filter(([other]) => other !== key)
      .map(([key, [first]]) => ({ key, environment: first!.environment }));
    // Links to the page of each model of CPU keep working.
    const aliases = unique(group.map(({ environment: e }) => environmentKey(e, e.cpu)));
    if (key === latestKey) aliases.push("index");

    for (const file of environmentFiles({ key, runs: ordered, others, commitUrl }, log)) {
      if ("data" in file) {
        writeData(join(out, file.path), file.data);
        continue;
      }
      const text = await renderPage(DENO, file.page);
      for (const name of file.name === key ? [key, ...aliases] : [file.name]) {
        writeAtomically(join(out, `${name}.html`), text);
      }
    }
  }
}

/** Writes each run as a patch to a base, and gives the runs' trends. */
async function writeReports(runs: StoredRun[], key: string, out: string): Promise<TrendLog> {
  const log = new TrendLog();
  const check = resultsChecker();
  // Models of CPU differ in the last digits of most scores, so each has its own bases.
  const basesByCpu = new Map<string, Base[]>();
  for (const { name, label, environment, read } of runs) {
    const results = await read();
    log.add(check(results, label));
    const bases = basesByCpu.get(environment.cpu) ?? [];
    const { base, patch } = shortestPatch(bases.slice(-1), results) ??
      shortestPatch(bases.slice(0, -1), results) ?? { base: writeBase(results, out), patch: {} };
    const recent = [...bases.filter((other) => other !== base), base].slice(-RECENT_BASES);
    basesByCpu.set(environment.cpu, recent);
    const stub = reportStub({ base: base.path, history: `${key}.html`, patch: packed(patch) });
    writeAtomically(join(out, `${name}.html`), stub);
  }
  return log;
}

function writeBase(results: unknown, out: string): Base {
  const json = JSON.stringify(results);
  const path = `bases/${hashOf(json)}.js`;
  writeData(join(out, path), results);
  return { path, results, length: json.length };
}

function writeData(path: string, data: unknown): void {
  writeAtomically(path, dataScript(packed(data)));
}

/** A value as JSON, gzipped, in base64. */
function packed(data: unknown): string {
  return gzipSync(JSON.stringify(data)).toString("base64");
}
