/**
 * Writes the static site of a history.
 *
 * @module
 */
import { join } from "node:path";
import type { HistoryRun } from "../../bench/history/trends.ts";
import { writeAtomically } from "../../host/files.ts";
import { DENO } from "../../host/platform.ts";
import { isCommitId } from "../../reports/history/links.ts";
import { historyPage } from "../../reports/history/page.ts";
import { renderPage } from "../../reports/page/page.ts";
import { reportPage } from "../../reports/run/report.ts";
import { unique } from "../../support/numbers.ts";
import { tryGit } from "../git.ts";
import { environmentKey } from "./runs.ts";

/** Where a site goes, and what it links to. */
export interface SiteOptions {
  out: string;
  /** The folder whose repository, if there is one, orders the commits. */
  cwd: string;
  /** A checked address with `{commit}` in it. */
  commitUrl?: string;
}

/** Reports that are rendered together share one bundler process. */
const REPORTS_AT_ONCE = 8;
/** A GitHub remote, over HTTPS or SSH. It captures `owner/name`. */
const GITHUB_REMOTE = /^(?:\w+:\/\/)?(?:[^/@]+@)?github\.com[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/;

/** Writes each run's report and each environment's page. The latest one's is also `index.html`. */
export async function buildSite(runs: HistoryRun[], options: SiteOptions): Promise<void> {
  const { out, cwd, commitUrl } = options;
  await writeReports(runs, out);

  const dateOf = ({ results }: HistoryRun): number => Date.parse(results.environment.date);
  const byDate = runs.toSorted((a, b) => dateOf(a) - dateOf(b) || a.name.localeCompare(b.name));
  const keyOf = ({ results }: HistoryRun): string => environmentKey(results.environment);
  const environments = new Map<string, HistoryRun[]>();
  for (const [key, group] of Map.groupBy(byDate, keyOf)) {
    environments.set(key, await inCommitOrder(group, cwd));
  }

  for (const [key, group] of environments) {
    const page = await renderPage(DENO, historyPage(environments, key, commitUrl));
    writeAtomically(join(out, `${key}.html`), page);
    // Links to the page of each model of CPU keep working.
    const { environment } = group[0]!.results;
    const cpus = unique(group.map(({ results }) => results.environment.cpu));
    for (const cpu of cpus) {
      writeAtomically(join(out, `${environmentKey(environment, cpu)}.html`), page);
    }
    const isLatest = key === keyOf(byDate.at(-1)!);
    if (isLatest) writeAtomically(join(out, "index.html"), page);
  }
}

async function writeReports(runs: readonly HistoryRun[], out: string): Promise<void> {
  async function writeReport({ name, results }: HistoryRun): Promise<void> {
    writeAtomically(join(out, `${name}.html`), await renderPage(DENO, reportPage(results)));
  }
  for (let start = 0; start < runs.length; start += REPORTS_AT_ONCE) {
    await Promise.all(runs.slice(start, start + REPORTS_AT_ONCE).map(writeReport));
  }
}

/** The commit address of the repository that Actions names, or else of a GitHub `origin`. */
export async function defaultCommitUrl(cwd: string): Promise<string | undefined> {
  const server = Deno.env.get("GITHUB_SERVER_URL");
  const repository = Deno.env.get("GITHUB_REPOSITORY");
  if (server && repository) return `${server}/${repository}/commit/{commit}`;
  const origin = await askGit(cwd, ["config", "--get", "remote.origin.url"]);
  const path = GITHUB_REMOTE.exec(origin)?.[1];
  return path ? `https://github.com/${path}/commit/{commit}` : undefined;
}

/**
 * CI runs start out of order and old commits are run again, and either would put a step at the wrong
 * commit. So ancestry decides where git knows every commit, and otherwise each commit's first run.
 */
async function inCommitOrder(byDate: HistoryRun[], cwd: string): Promise<HistoryRun[]> {
  const groups = Map.groupBy(byDate, ({ name, results }) => results.environment.commit ?? name);
  const commits = [...groups.keys()];
  const args = ["rev-list", "--date-order", "--reverse", "--ignore-missing", "--stdin"];
  const listing = await askGit(cwd, args, `${commits.filter(isCommitId).join("\n")}\n`);
  const byAncestry = listing.split("\n").filter((commit) => groups.has(commit));
  const order = byAncestry.length === commits.length ? byAncestry : commits;
  return order.flatMap((commit) => groups.get(commit)!);
}

/** Git's output, or nothing if it fails: a history in a folder needs neither a repository nor git. */
async function askGit(cwd: string, args: string[], input?: string): Promise<string> {
  const outcome = await tryGit(cwd, args, { input }).catch(() => undefined);
  return outcome?.ok ? outcome.stdout : "";
}
