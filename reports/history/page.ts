/**
 * The history page of one environment.
 *
 * @module
 */
import { machineOf, softwareChanges } from "../../bench/history/machine.ts";
import { type HistoryRun, type Trend, trendsOf } from "../../bench/history/trends.ts";
import { measuresIn } from "../../bench/results/quality_measures.ts";
import type { Environment } from "../../bench/results/results.ts";
import { unique } from "../../support/numbers.ts";
import { chartFigure, scrollingTable, section, tableRow } from "../page/elements.ts";
import { adapterName, runtimeName, softwareNotice } from "../page/environment.ts";
import { counted } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import { profileErrorNote } from "../page/predictions.ts";
import css from "../run/report.css" with { type: "text" };
import { stepsSection } from "./changes.ts";
import { commitLink, commitName } from "./links.ts";

/** What the page's script draws. */
export interface HistoryData {
  runs: { commit: string; date: string; report: string; changes: string[] }[];
  trends: Trend[];
}

/** The page of `key`. Each environment's runs are in order, and its page is `KEY.html`. */
export function historyPage(
  environments: ReadonlyMap<string, HistoryRun[]>,
  key: string,
  commitUrl?: string,
): Page {
  const runs = environments.get(key)!;
  const trends = trendsOf(runs);
  const { environment } = runs.at(-1)!.results;
  const data: HistoryData = {
    trends,
    runs: runs.map(({ name, results: { environment } }, i) => ({
      commit: commitName(environment),
      date: new Date(environment.date).toISOString().slice(0, 16).replace("T", " "),
      report: `${name}.html`,
      changes: [
        ...softwareChanges(runs[Math.max(0, i - 1)]!.results.environment, environment),
        ...profileChanges(trends, i),
      ],
    })),
  };
  const others = [...environments].filter(([other]) => other !== key).map(([other, otherRuns]) =>
    html`<li><a href="${other}.html">${machineName(otherRuns[0]!.results.environment)}</a></li>`
  );
  const body = html`
    <header>
      <p class="kicker">blurbench · history</p>
      <h1>GPU blurs, commit by commit</h1>
      <p class="lede">${counted(runs.length, "run")} on ${machineName(environment)}.</p>
      ${softwareNotice(environment)}
      ${others.length > 0 && html`<nav>Other environments: <ul>${others}</ul></nav>`}
    </header>
    ${trendsSection(predictedChart(runs, trends))} ${stepsSection(
      runs,
      trends,
      commitUrl,
    )} ${runsSection(
      runs,
      data,
      commitUrl,
    )}
  `;
  const script = new URL("./browser.ts", import.meta.url);
  return { title: "History · blurbench", body, css, script, data, charts: true };
}

function machineName(environment: Environment): string {
  return `${adapterName(environment)} (${machineOf(environment).system})`;
}

/** The profiles that changed at a run, in words. */
function profileChanges(trends: Trend[], run: number): string[] {
  const changed = trends.filter(({ profileChanges }) => profileChanges?.includes(run));
  return unique(changed.map(({ profile }) => `Profile ${profile} changed`));
}

/** The place for predicted times, with each profile's latest error, if any run has them. */
function predictedChart(runs: HistoryRun[], trends: Trend[]): Markup {
  if (!trends.some(({ measure }) => measure === "predicted")) return html``;
  const profiles = runs.flatMap(({ results }) => results.profiles ?? []);
  const latest = new Map(profiles.map((profile) => [profile.name, profile]));
  return html`
    <h2>Predicted time</h2>
    <p>
      A prediction has no noise, so any change is a step, unless the profile itself changed.
      ${[...latest.values()].map(profileErrorNote).join(" ")}
    </p>
    ${chartFigure("predicted", "Predicted time at each run")}
  `;
}

function trendsSection(predicted: Markup): Markup {
  const menus = { filter: "Filter", image: "Image", work: "Work" };
  const qualityCharts = measuresIn("history").map(({ name, title }) =>
    chartFigure(name, `${title} at each run`)
  );
  return html`
    <div>
      <form id="selectors" aria-label="What to show" autocomplete="off">
        ${Object.entries(menus).map(([name, label]) =>
          html`<label>${label}<select name="${name}"></select></label>`
        )}
      </form>
      <noscript><p class="notice">The charts need JavaScript.</p></noscript>
      <h2>Quality</h2>
      ${qualityCharts}
      <h2>Time</h2>
      ${chartFigure("time", "Median time at each run")}
      ${predicted}
      <h2>Work</h2>
      ${chartFigure("work", "Work at each run")}
    </div>
  `;
}

function runsSection(runs: HistoryRun[], data: HistoryData, commitUrl?: string): Markup {
  const rows = runs.map(({ results: { environment } }, i) => {
    const { date, report, changes } = data.runs[i]!;
    const cells = [html`<a href="${report}">${date}</a>`, environment.os, runtimeName(environment)];
    return tableRow(commitLink(environment, commitUrl), [...cells, changes.join("; ")]);
  });
  const heads = ["Commit", "Report (UTC)", "System", "Runtime", "Changed"];
  const lead = html`<p>Latest first. A + marks a run with uncommitted changes.</p>`;
  return section("runs", "Runs", lead, scrollingTable("Runs", heads, rows.reverse()));
}
