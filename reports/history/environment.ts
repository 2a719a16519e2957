/**
 * The pages and data files of one environment. Its main page has the latest steps and runs, so its
 * size is bounded, and further pages have them all.
 *
 * @module
 */
import { softwareChanges } from "../../bench/history/machine.ts";
import type { TrendLog } from "../../bench/history/trends.ts";
import { range } from "../../support/numbers.ts";
import { html } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import {
  anchorOf,
  type Finding,
  type FindingGroup,
  findingsOf,
  groupFindings,
  groupMarkup,
} from "./changes.ts";
import { type ChartRun, chartTrendOf, type HistoryData } from "./chart_data.ts";
import type { DataFile } from "./data_files.ts";
import { commitName } from "./links.ts";
import { historyPage, listingName, listingPages } from "./page.ts";
import { dateOf, type History, runRows, runsTable } from "./runs.ts";

/** A page, which goes in `NAME.html`. */
export interface PageFile {
  name: string;
  page: Page;
}

/** How much the main page lists. */
const LATEST = { groups: 8, rowsPerGroup: 40, runs: 20 };
const RUNS_PER_PAGE = 250;
const FINDINGS_PER_PAGE = 1500;

/** Makes each file in turn, so that only one filter's trends are in memory. The main page is last. */
export function* environmentFiles(history: History, log: TrendLog): Generator<DataFile | PageFile> {
  const { key, runs } = history;
  // A browser may have kept the file of an earlier build.
  const urlOf = (path: string): string => `${path}?runs=${runs.length}`;
  const runsPath = `trends/${key}/runs.js`;
  const data: HistoryData = { runs: urlOf(runsPath), filters: [] };
  const notes = runs.map(({ environment }, run) =>
    new Set(softwareChanges(runs[Math.max(0, run - 1)]!.environment, environment))
  );
  const findings: Finding[] = [];
  const images = new Set<string>();
  let hasPredictions = false;
  for (const [index, filter] of log.filters().entries()) {
    const trends = log.trendsOf(filter);
    for (const trend of trends) {
      const { image, profile, profileChanges = [] } = trend;
      findings.push(...findingsOf(trend));
      if (image !== undefined) images.add(image);
      if (profile !== undefined) hasPredictions = true;
      for (const run of profileChanges) notes[run]!.add(`Profile ${profile} changed`);
    }
    const path = `trends/${key}/${index}.js`;
    data.filters.push([filter, urlOf(path)]);
    yield { path, data: trends.map(chartTrendOf) };
  }

  const chartRuns = runs.map((run, index): ChartRun => ({
    commit: commitName(run.environment),
    notes: [...run.subject ? [run.subject] : [], dateOf(run), ...notes[index]!],
    report: `${run.name}.html`,
  }));
  yield { path: runsPath, data: chartRuns };

  const rows = runRows(history, notes.map((note) => [...note]));
  const runPages = range(Math.ceil(rows.length / RUNS_PER_PAGE))
    .map((page) => runsTable(rows.slice(page * RUNS_PER_PAGE, (page + 1) * RUNS_PER_PAGE)));
  yield* listingPages(history, "runs", runPages);

  const groups = groupFindings(findings);
  const groupPages = inPages(groups);
  const stepPages = groupPages.map((page) => html`${page.map((g) => groupMarkup(g, history))}`);
  yield* listingPages(history, "steps", stepPages);

  const latestSteps = groups.slice(0, LATEST.groups).map((group) => {
    const page = groupPages.findIndex((groups) => groups.includes(group));
    const href = `${listingName(key, "steps", page)}.html#${anchorOf(group)}`;
    return groupMarkup(group, history, { maxRows: LATEST.rowsPerGroup, href });
  });
  const latestFindings = groups.flatMap(({ findings }) => findings);
  yield {
    name: key,
    page: historyPage(history, {
      latestSteps,
      stepCount: groups.length,
      latestRuns: rows.slice(0, LATEST.runs),
      images: [...images],
      profiles: hasPredictions ? [...log.profiles.values()] : [],
      chosen: latestFindings.find(({ filter }) => filter !== "copy"),
      data,
    }),
  };
}

/** Splits groups into pages, and never splits a group. */
function inPages(groups: FindingGroup[]): FindingGroup[][] {
  const pages: FindingGroup[][] = [];
  let room = 0;
  for (const group of groups) {
    if (group.findings.length > room) {
      pages.push([]);
      room = FINDINGS_PER_PAGE;
    }
    pages.at(-1)!.push(group);
    room -= group.findings.length;
  }
  return pages;
}
