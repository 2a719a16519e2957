/**
 * The part of `bench.html` that shows one run's report, and lists the other runs that are kept.
 *
 * @module
 */
import { casesOf, type Results } from "../bench/results/results.ts";
import { sigmaName } from "../image/sigma.ts";
import { element } from "../reports/page/browser/dom.ts";
import { counted, listed, named } from "../reports/page/format.ts";
import { html } from "../reports/page/markup.ts";
import { renderPage } from "../reports/page/page.ts";
import { missingCases } from "../reports/page/stopped.ts";
import { reportPage } from "../reports/run/report.ts";
import { unique } from "../support/numbers.ts";
import type { Platform } from "../support/platform.ts";
import { downloadName } from "./device_name.ts";
import { countMeasured, type KeptRun, type KeptRuns } from "./kept_runs.ts";

/** Keeps a framed report's links inside it. Without this, they would lead to `bench.html`. */
const FRAME_BASE = html`<base href="about:srcdoc">`;

/** Points a link at some text, and frees the text that it had. */
function offerDownload(link: HTMLAnchorElement, name: string, text: string, type: string): void {
  URL.revokeObjectURL(link.href);
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
}

function offerResults(link: HTMLAnchorElement, results: Results): void {
  const text = JSON.stringify(results, null, 2);
  offerDownload(link, downloadName(results, "results", "json"), text, "application/json");
}

/** When a run began and how far it came. */
function describeRun(results: Results): string {
  const began = new Date(results.environment.date)
    .toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  const tally = `${countMeasured(results)} of ${counted(casesOf(results).length, "case")} measured`;
  return `${began}: ${tally}${missingCases(results) ? ", stopped early" : ""}`;
}

function describeSuite(results: Results): string {
  const cases = casesOf(results);
  const filters = named(unique(cases.map(({ filter }) => filter)));
  return `${filters} at σ ${listed(cases.map(sigmaName))}`;
}

/** Shows a tab's runs: one in full, and the rest as lists. */
export class Outcome {
  #shown: KeptRun | undefined;
  #isMeasuring = false;

  constructor(readonly platform: Platform, readonly kept: KeptRuns) {}

  /** Shows a run's report, or with no run only the lists. */
  async show(run: KeptRun | undefined): Promise<void> {
    this.#shown = run;
    this.#isMeasuring = false;
    this.offerRuns();
    await this.drawReport();
    element("#live").hidden = true;
    element("#outcome").hidden = !run;
  }

  /** Puts the report away while the GPU is timed. Every kept run can still be downloaded. */
  showMeasuring(): void {
    this.#shown = undefined;
    this.#isMeasuring = true;
    element("#outcome").hidden = true;
    this.offerRuns();
  }

  /** Writes the shown run's report into its frame and its link. */
  async drawReport(): Promise<void> {
    if (!this.#shown) return;
    const { results, pictures } = this.#shown;
    const page = reportPage(results, pictures);
    const report = await renderPage(this.platform, page);
    const name = downloadName(results, "report", "html");
    offerDownload(element("#report-file"), name, report, "text/html");
    // Not by the blob's address, within which Chromium follows no link if this page is a file.
    const framed = await renderPage(this.platform, { ...page, body: [FRAME_BASE, page.body] });
    element<HTMLIFrameElement>("iframe").srcdoc = framed;
  }

  /** Brings the lists and the downloads of results up to date. */
  offerRuns(): void {
    const { own, others } = this.kept;
    this.#list("#earlier", own.filter((run) => run !== this.#shown), (run) => this.#ownItem(run));
    this.#list("#other-suites", others, otherItem);
    this.warnIfUnstored();
    if (!this.#shown) return;
    element("#shown").textContent = `The run of ${describeRun(this.#shown.results)}`;
    offerResults(element("#results-file"), this.#shown.results);
  }

  /** Says so if a reload would lose results. */
  warnIfUnstored(): void {
    element("#unstored").hidden = this.kept.own.every(({ isStored }) => isStored);
  }

  #list(selector: string, runs: KeptRun[], itemOf: (run: KeptRun) => HTMLElement): void {
    const list = element(`${selector} ul`);
    for (const link of list.querySelectorAll("a")) URL.revokeObjectURL(link.href);
    list.replaceChildren(...runs.map(itemOf));
    element(selector).hidden = runs.length === 0;
  }

  #ownItem(run: KeptRun): HTMLElement {
    const item = listItem(describeRun(run.results), run.results);
    const button = document.createElement("button");
    button.textContent = "Show its report";
    button.disabled = this.#isMeasuring;
    button.addEventListener("click", async () => {
      await this.show(run);
      element("#shown").focus();
    });
    item.append(button);
    return item;
  }
}

function otherItem({ results }: KeptRun): HTMLElement {
  return listItem(`${describeRun(results)}; ${describeSuite(results)}`, results);
}

function listItem(description: string, results: Results): HTMLElement {
  const item = document.createElement("li");
  item.innerHTML = html`<span>${description}</span><a>Download</a>`.source;
  offerResults(item.querySelector("a")!, results);
  return item;
}
