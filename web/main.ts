/**
 * The script of `bench.html`: its buttons, its progress, and the report at the end.
 *
 * @module
 */
import type { Answers } from "../bench/jobs.ts";
import { withRequestedBorder } from "../bench/results/case.ts";
import type { Pictures } from "../bench/results/pictures.ts";
import { casesOf, type Results } from "../bench/results/results.ts";
import { sizeName } from "../image/image.ts";
import { sigmaName } from "../image/sigma.ts";
import { element, pageData } from "../reports/page/browser/dom.ts";
import { counted } from "../reports/page/format.ts";
import { renderPage } from "../reports/page/page.ts";
import { viewOf } from "../reports/run/browser/view.ts";
import { drawTradeOff } from "../reports/run/charts/trade_off.ts";
import { reportPage } from "../reports/run/report.ts";
import { obstacle, type PageData, startMeasuring } from "./measuring.ts";
import { browserPlatform } from "./platform.ts";
import "./polyfills.ts";
import { offerProfile } from "./profile.ts";
import type { Suspect } from "./watchdog.ts";
import type { FromWorker } from "./worker.ts";

const data = pageData<PageData>();
const button = element<HTMLButtonElement>("#run");
const profileButton = element<HTMLButtonElement>("#profile-run");
const status = element("#status");
const bar = element<HTMLProgressElement>("progress");
/** A phone may discard a tab that is out of sight, so finished cases are kept for when it returns. */
const STORAGE_KEY = `blurbench ${location.pathname}`;

/** Stops the measuring, while there is any. */
let stop: (() => void) | undefined;

function saveForReload(results: Results): void {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(results));
  } catch {
    // Where storage is blocked or full, the results last as long as the page.
  }
}

function savedResults(): Results | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY)!) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The chart of the latest blur that has points, on the first image. */
function drawChart(results: Results): void {
  const image = results.quality[0]?.image;
  const latest = results.quality.findLast((entry) =>
    entry.status === "ok" && entry.image === image
  );
  if (!latest) return;
  const menus = new FormData();
  const { border = "mirror", format } = withRequestedBorder(latest);
  const chosen = {
    image: image!,
    sigma: sigmaName(latest),
    format,
    border,
    size: results.timing[0] ? sizeName(results.timing[0]) : "",
  };
  for (const [name, value] of Object.entries(chosen)) menus.set(name, value);
  element("#live").hidden = false;
  drawTradeOff(viewOf(results, menus));
}

/** Points a download link at some text, and gives the text's address. */
function offerDownload(selector: string, text: string, type: string): string {
  const url = URL.createObjectURL(new Blob([text], { type }));
  element<HTMLAnchorElement>(selector).href = url;
  return url;
}

async function showReport(
  { results, pictures }: { results: Results; pictures?: Pictures },
): Promise<void> {
  const report = await renderPage(browserPlatform(data), reportPage(results, pictures));
  offerDownload("#results-file", JSON.stringify(results, null, 2), "application/json");
  // By its own address, so that its links and menus stay inside it.
  element<HTMLIFrameElement>("iframe").src = offerDownload("#report-file", report, "text/html");
  element("#live").hidden = true;
  element("#outcome").hidden = false;
}

function summaryOf(results: Results | undefined, end: NonNullable<FromWorker["end"]>): string {
  const measured = results ? casesOf(results).filter(({ status }) => status === "ok").length : 0;
  const tally = `${counted(measured, "case")} measured.`;
  if ("error" in end) return `It could not go on: ${end.error.message}. ${tally}`;
  return "stopped" in end ? `Stopped. ${tally}` : `Finished. ${tally}`;
}

function showMeasuring(): void {
  button.textContent = "Stop";
  profileButton.disabled = true;
  bar.hidden = false;
  bar.value = 0;
  element("#outcome").hidden = true;
  status.textContent = "Measuring. Keep this tab in view: nothing is timed while it is hidden.";
}

function showIdle(): void {
  button.textContent = "Run again";
  profileButton.disabled = false;
  bar.hidden = true;
  element("#step").textContent = "";
}

function start(): void {
  let run: Partial<Answers["run"]> = {};
  const wakeLock = navigator.wakeLock?.request().catch(() => undefined);
  showMeasuring();
  stop = startMeasuring(data, async ({ progress, run: latest, end }) => {
    if (progress) {
      bar.value = progress.done;
      element("#step").textContent = progress.label;
    }
    run = { ...run, ...latest };
    if (latest?.results) {
      saveForReload(latest.results);
      if (!end) drawChart(latest.results);
    }
    if (!end) return;
    stop = undefined;
    showIdle();
    wakeLock?.then((lock) => lock?.release());
    if (run.results) await showReport({ ...run, results: run.results });
    status.textContent = summaryOf(run.results, end);
  });
}

async function open(): Promise<void> {
  const why = await obstacle();
  const earlier = savedResults();
  status.classList.toggle("notice", why !== undefined);
  if (earlier) await showReport({ results: earlier });
  status.textContent = why ??
    (earlier ? "These are the cases that were finished before." : "Ready.");
  button.disabled = why !== undefined;
  button.addEventListener("click", () => stop ? stop() : start());
  if (why === undefined) offerProfile(data, button);
}

// A command that drives this page calls these.
Object.assign(globalThis, {
  blurbench: {
    obstacle,
    start: (listen: (message: FromWorker) => void, endless?: Suspect[]) =>
      void startMeasuring({ ...data, endless }, listen),
  },
});
open();
