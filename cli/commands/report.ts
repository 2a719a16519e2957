import { dirname, extname, join, resolve } from "node:path";
import { Command } from "commander";
import type { NamedRun } from "../../bench/results/align.ts";
import { requireWritable, writeAtomically } from "../../host/files.ts";
import { DENO } from "../../host/platform.ts";
import { picturesBeside, readResults } from "../../host/stored.ts";
import { bencherMetrics, bencherMetricsV1 } from "../../reports/exports/bencher.ts";
import { resultsCsv } from "../../reports/exports/csv.ts";
import { githubBenchmarks } from "../../reports/exports/github_benchmark.ts";
import { renderPage } from "../../reports/page/page.ts";
import { reportPage } from "../../reports/run/report.ts";
import { sideBySidePage } from "../../reports/side_by_side/page.ts";
import { InputError } from "../../support/errors.ts";

interface ReportOptions {
  out?: string;
  csv?: string;
  githubBenchmark?: string;
  bencher?: string;
  bencherV1?: string;
}

interface Output {
  path: string;
  text: string;
  /** The user typed this file's own name, so it may replace any page. */
  isNamedByUser?: boolean;
}

/** `blurbench report`. */
export const reportCommand: Command = new Command("report")
  .description("write the HTML report of a results file, or compare several, with no GPU")
  .argument("<results...>", "a results.json, or one for each GPU")
  .option("--out <path>", "an .html file or a folder (default: beside the first results)")
  .option("--csv <file>", "also write every case as CSV")
  .option("--github-benchmark <dir>", "also write JSON for github-action-benchmark")
  .option("--bencher <file>", "also write Bencher Metric Format, version 0")
  .option("--bencher-v1 <file>", "also write Bencher Metric Format, version 1, for new projects")
  .action(async (paths: string[], options: ReportOptions) => {
    const runs = paths.map((name): NamedRun => ({ name, results: readResults(name) }));
    const outputs = [...exportsOf(runs, options), await pageOf(runs, options.out)];
    requireFreePaths(outputs, paths);
    for (const { path, text } of outputs) {
      writeAtomically(path, text);
      console.log(`Wrote ${path}`);
    }
  });

/** Refuses an output that cannot be written, or that would replace an input or another output. */
function requireFreePaths(outputs: Output[], inputPaths: string[]): void {
  const taken = new Set(inputPaths.map((path) => resolve(path)));
  for (const { path, isNamedByUser } of outputs) {
    if (taken.has(resolve(path))) {
      throw new InputError(
        `Cannot write "${path}": it is an input or another output. Choose another name.`,
      );
    }
    taken.add(resolve(path));
    requireWritable(path, { isNamedByUser });
  }
}

async function pageOf(runs: NamedRun[], out?: string): Promise<Output> {
  const first = runs[0]!;
  const several = runs.length > 1;
  const typed = out;
  // A comparison must not replace the first run's own report.
  out ??= join(dirname(first.name), several ? "side-by-side.html" : "index.html");
  const path = /^\.html?$/i.test(extname(out)) ? out : join(out, "index.html");
  const page = several
    ? sideBySidePage(runs)
    : reportPage(first.results, picturesBeside(first.name, first.results));
  return { path, text: await renderPage(DENO, page), isNamedByUser: path === typed };
}

function exportsOf(runs: NamedRun[], options: ReportOptions): Output[] {
  const { csv, githubBenchmark, bencher, bencherV1 } = options;
  const isForTracker = [githubBenchmark, bencher, bencherV1].some((path) => path !== undefined);
  if (runs.length > 1 && isForTracker) {
    throw new InputError(
      "Cannot export several runs with --github-benchmark, --bencher or --bencher-v1: their " +
        "cases would share names. Export each GPU's file alone, or join shards with " +
        "`blurbench merge` first.",
    );
  }
  const { results } = runs[0]!;
  const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
  const outputs: Output[] = [];
  if (csv !== undefined) {
    outputs.push({
      path: csv,
      text: resultsCsv(runs.map((run) => run.results)),
    });
  }
  if (bencher !== undefined) outputs.push({ path: bencher, text: json(bencherMetrics(results)) });
  if (bencherV1 !== undefined) {
    outputs.push({ path: bencherV1, text: json(bencherMetricsV1(results)) });
  }
  if (githubBenchmark !== undefined) {
    for (const direction of ["bigger", "smaller"] as const) {
      const path = join(githubBenchmark, `${direction}-is-better.json`);
      outputs.push({ path, text: json(githubBenchmarks(results, direction)) });
    }
  }
  return outputs;
}
