/**
 * The history page of one environment, and the pages that list all of its steps and runs.
 *
 * @module
 */
import { machineOf } from "../../bench/history/machine.ts";
import type { Profile } from "../../bench/predict/profile.ts";
import { measuresIn } from "../../bench/results/quality_measures.ts";
import type { Environment } from "../../bench/results/results.ts";
import { WORK_MEASURES, WORK_NAMES } from "../../bench/results/work_measures.ts";
import { chartFigure, section } from "../page/elements.ts";
import { adapterName, softwareNotice } from "../page/environment.ts";
import { counted } from "../page/format.ts";
import { type Content, html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import { profileErrorNote } from "../page/predictions.ts";
import reportCss from "../run/report.css" with { type: "text" };
import { type HistoryData, LATEST_RUNS } from "./chart_data.ts";
import historyCss from "./history.css" with { type: "text" };
import { type History, runsTable } from "./runs.ts";

/** What the main page shows. */
export interface Overview {
  latestSteps: Markup[];
  /** How many ranges of runs have a step or a drift. */
  stepCount: number;
  latestRuns: Markup[];
  images: string[];
  /** Those that predicted any time. */
  profiles: Profile[];
  /** What the menus start on. */
  chosen?: { filter: string; image?: string };
  data: HistoryData;
}

type Listing = keyof typeof LISTING_TITLES;

const LISTING_TITLES = { steps: "Steps and drifts", runs: "Runs" };
const css = reportCss + historyCss;

/** The main page. */
export function historyPage(history: History, overview: Overview): Page {
  const { key, runs } = history;
  const { latestRuns, data } = overview;
  const { environment } = runs.at(-1)!;
  const others = history.others.map(({ key, environment }) =>
    html`<li><a href="${key}.html">${machineName(environment)}</a></li>`
  );
  const allRuns = runs.length > latestRuns.length &&
    html`<p><a href="${listingName(key, "runs", 0)}.html">All ${runs.length} runs</a></p>`;
  const header = html`
    <header>
      <p class="kicker">blurbench · history</p>
      <h1>GPU blurs, commit by commit</h1>
      <p class="lede">${counted(runs.length, "run")} on ${machineName(environment)}.</p>
      ${softwareNotice(environment)}
      ${others.length > 0 && html`<nav>Other environments: <ul>${others}</ul></nav>`}
      <p id="contents-links">
        <a href="#steps">Steps and drifts</a> <a href="#trends">Charts</a> <a href="#runs">Runs</a>
      </p>
    </header>
  `;
  const body = [
    header,
    stepsSection(key, overview),
    trendsSection(runs.length, overview),
    section("runs", LISTING_TITLES.runs, runsTable(latestRuns), allRuns),
  ];
  const script = new URL("./browser.ts", import.meta.url);
  return { title: "History · blurbench", body, css, script, data, charts: true };
}

/** The name of a page of a listing. Page 0 has the latest. */
export function listingName(key: string, listing: Listing, page: number): string {
  return `${key}-${listing}-${page + 1}`;
}

/** A page for each of `bodies`, with links to the others. */
export function listingPages(
  { key, runs }: History,
  listing: Listing,
  bodies: Markup[],
): { name: string; page: Page }[] {
  const title = LISTING_TITLES[listing];
  const linkTo = (page: number, label: string): Content =>
    bodies[page] && html`
      · <a href="${listingName(key, listing, page)}.html">${label}</a>
    `;
  return bodies.map((content, page) => {
    const pager = html`
      <p>
        Page ${page + 1} of ${bodies.length}
        ${[linkTo(page - 1, "Newer"), linkTo(page + 1, "Older")]}
        ${page + 2 < bodies.length && linkTo(bodies.length - 1, "Oldest")}
      </p>
    `;
    const header = html`
      <header>
        <p class="kicker"><a href="${key}.html" rel="up">← History</a></p>
        <h1>${machineName(runs.at(-1)!.environment)}</h1>
      </header>
    `;
    const body = [header, section(listing, title, pager, content, pager)];
    return {
      name: listingName(key, listing, page),
      page: { title: `${title} · blurbench`, body, css },
    };
  });
}

function machineName(environment: Environment): string {
  return `${adapterName(environment)} (${machineOf(environment).system})`;
}

function stepsSection(key: string, { latestSteps, stepCount }: Overview): Markup {
  const allSteps = `${listingName(key, "steps", 0)}.html`;
  const shownCount = latestSteps.length;
  const more = stepCount > shownCount &&
    html`<p>These are the latest ${shownCount}. <a href="${allSteps}">All ${stepCount}</a></p>`;
  return html`
    <section id="steps">
      <h2>${LISTING_TITLES.steps}</h2>
      <p>
        Every change in quality or work is a step. A change in time is one of 10% or more, relative
        to most of the filters timed beside it: a step if it came at once and has lasted three runs,
        and a drift if it built up. It takes at least seven runs and three filters to find one, and
        a change that slows all filters alike is not found.
      </p>
      ${stepCount === 0 && html`<p class="muted">No steps or drifts were found.</p>`}
      ${latestSteps}
      ${more}
    </section>
  `;
}

/** The place for predicted times, with each profile's latest error, if any run has them. */
function predictedChart(profiles: Profile[]): Content {
  return profiles.length > 0 && html`
    <h2>Predicted time</h2>
    <p>
      A prediction has no noise, so any change is a step, unless the profile itself changed.
      ${profiles.map(profileErrorNote).join(" ")}
    </p>
    ${chartFigure("predicted", "Predicted time at each run")}
  `;
}

/** `options` has each value and its words. */
function menu(name: string, label: string, options: string[][], chosen?: string): Markup {
  const markup = options.map(([value, words = value]) =>
    html`<option value="${value}" ${value === chosen && "selected"}>${words}</option>`
  );
  return html`<label>${label}<select name="${name}">${markup}</select></label>`;
}

function trendsSection(runCount: number, { images, profiles, chosen, data }: Overview): Markup {
  const filters = data.filters.map(([filter]) => filter);
  const firstFilter = chosen?.filter ?? filters.find((filter) => filter !== "copy");
  const spans = [LATEST_RUNS, 10 * LATEST_RUNS].filter((span) => span < runCount)
    .map((span) => [String(span), `Latest ${span}`]);
  const menus = [
    menu("filter", "Filter", filters.map((filter) => [filter]), firstFilter),
    menu("image", "Image", images.map((image) => [image]), chosen?.image),
    menu("work", "Work", WORK_NAMES.map((name) => [name, WORK_MEASURES[name].title])),
    spans.length > 0 && menu("runs", "Runs", [...spans, ["all", `All ${runCount}`]]),
  ];
  const qualityCharts = measuresIn("history").map(({ name, title }) =>
    chartFigure(name, `${title} at each run`)
  );
  return html`
    <div id="trends">
      <form id="selectors" aria-label="What to show" autocomplete="off">${menus}</form>
      <noscript><p class="notice">The charts need JavaScript.</p></noscript>
      <p class="notice" id="load-error" role="alert" hidden></p>
      <h2>Quality</h2>
      ${qualityCharts}
      <h2>Time</h2>
      ${chartFigure("time", "Median time at each run")}
      ${predictedChart(profiles)}
      <h2>Work</h2>
      ${chartFigure("work", "Work at each run")}
    </div>
  `;
}
