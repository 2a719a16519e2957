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
import type { FromWorker } from "./worker.ts";

const data = pageData<PageData>();
const button = element<HTMLButtonElement>("#run");
const status = element("#status");
const bar = element<HTMLProgressElement>("progress");
/** A phone may discard a tab that is out of sight, so finished cases are kept for when it returns. */
const STORAGE_KEY = `blurbench ${location.pathname}`;

let stop: (() => void) | undefined;

function keep(results: Results): void {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(results));
  } catch {
    // Where storage is blocked or full, they last as long as the page.
  }
}

function kept(): Results | undefined {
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

async function showReport(
  { results, pictures }: { results: Results; pictures?: Pictures },
): Promise<void> {
  const report = await renderPage(browserPlatform(data), reportPage(results, pictures));
  const files = {
    "#results-file": [JSON.stringify(results, null, 2), "application/json"],
    "#report-file": [report, "text/html"],
  };
  for (const [selector, [text, type]] of Object.entries(files)) {
    element<HTMLAnchorElement>(selector).href = URL.createObjectURL(new Blob([text!], { type }));
  }
  // By its own address, so that its links and menus stay inside it.
  element<HTMLIFrameElement>("iframe").src = element<HTMLAnchorElement>("#report-file").href;
  [element("#live").hidden, element("#outcome").hidden] = [true, false];
}

function summaryOf(results: Results | undefined, end: NonNullable<FromWorker["end"]>): string {
  const measured = results ? casesOf(results).filter(({ status }) => status === "ok").length : 0;
  const opening = "error" in end
    ? `It could not go on: ${end.error.message}.`
    : "stopped" in end
    ? "Stopped."
    : "Finished.";
  return `${opening} ${counted(measured, "case")} measured.`;
}

function start(): void {
  let run: Partial<Answers["run"]> = {};
  const awake = navigator.wakeLock?.request().catch(() => undefined);
  [button.textContent, bar.hidden, bar.value, element("#outcome").hidden] = [
    "Stop",
    false,
    0,
    true,
  ];
  status.textContent = "Measuring. Keep this tab in view: nothing is timed while it is hidden.";
  stop = startMeasuring(data, async ({ progress, run: latest, end }) => {
    if (progress) [bar.value, element("#step").textContent] = [progress.done, progress.label];
    run = { ...run, ...latest };
    if (latest?.results) keep(latest.results);
    if (!end) return latest?.results && drawChart(latest.results);
    [stop, button.textContent, bar.hidden, element("#step").textContent] = [
      undefined,
      "Run again",
      true,
      "",
    ];
    awake?.then((lock) => lock?.release());
    if (run.results) await showReport({ ...run, results: run.results });
    status.textContent = summaryOf(run.results, end);
  });
}

async function open(): Promise<void> {
  const why = await obstacle();
  const earlier = kept();
  status.classList.toggle("notice", why !== undefined);
  if (earlier) await showReport({ results: earlier });
  status.textContent = why ??
    (earlier ? "These are the cases that were finished before." : "Ready.");
  button.disabled = why !== undefined;
  button.addEventListener("click", () => stop ? stop() : start());
}

// A command that drives this page calls these.
Object.assign(globalThis, {
  blurbench: {
    obstacle,
    start: (listen: (message: FromWorker) => void) => void startMeasuring(data, listen),
  },
});
open();
