/**
 * The script of `bench.html`: its buttons, its progress, and the report at the end.
 *
 * @module
 */
import { withRequestedBorder } from "../bench/results/case.ts";
import type { Results } from "../bench/results/results.ts";
import { sizeName } from "../image/image.ts";
import { sigmaName } from "../image/sigma.ts";
import { element, pageData } from "../reports/page/browser/dom.ts";
import { counted } from "../reports/page/format.ts";
import { viewOf } from "../reports/run/browser/view.ts";
import { drawTradeOff } from "../reports/run/charts/trade_off.ts";
import { recallDeviceName, rememberDeviceName, withDeviceName } from "./device_name.ts";
import { countMeasured, type KeptRun, KeptRuns } from "./kept_runs.ts";
import { obstacle, type PageData, startMeasuring } from "./measuring.ts";
import { Outcome } from "./outcome.ts";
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
const nameField = element<HTMLInputElement>("#device-name");
const kept = new KeptRuns(() => sessionStorage, location.pathname, data.suiteDigest);
const outcome = new Outcome(browserPlatform(data), kept);

/** Stops the measuring, while there is any. */
let stop: (() => void) | undefined;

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

function summaryOf(results: Results | undefined, end: NonNullable<FromWorker["end"]>): string {
  const measured = results ? countMeasured(results) : 0;
  const tally = `${counted(measured, "case")} measured.`;
  if ("error" in end) return `It could not go on: ${end.error.message}. ${tally}`;
  return "stopped" in end ? `Stopped. ${tally}` : `Finished. ${tally}`;
}

function showMeasuring(): void {
  button.textContent = "Stop";
  profileButton.disabled = true;
  bar.hidden = false;
  bar.value = 0;
  outcome.showMeasuring();
  status.textContent = "Measuring. Keep this tab in view: nothing is timed while it is hidden.";
}

function showIdle(): void {
  button.textContent = "Run again";
  profileButton.disabled = false;
  bar.hidden = true;
  element("#step").textContent = "";
}

function start(): void {
  let results: Results | undefined;
  let run: KeptRun | undefined;
  const wakeLock = navigator.wakeLock?.request().catch(() => undefined);
  showMeasuring();
  stop = startMeasuring(data, async ({ progress, run: latest, end }) => {
    if (progress) {
      bar.value = progress.done;
      element("#step").textContent = progress.label;
    }
    if (latest?.results) {
      results = withDeviceName(latest.results, nameField.value);
      run = kept.keep(results);
      outcome.warnIfUnstored();
      if (!end) drawChart(results);
    }
    if (!end) return;
    stop = undefined;
    showIdle();
    wakeLock?.then((lock) => lock?.release());
    if (run) {
      run.pictures = latest?.pictures;
      kept.replaceEarlier(run);
    }
    await outcome.show(run ?? kept.fullest);
    status.textContent = summaryOf(results, end);
  });
}

/** Lets the visitor name the device at any time, for the runs that are kept as for those to come. */
function offerNaming(): void {
  nameField.value = kept.own[0]?.results.environment.deviceName ?? recallDeviceName();
  nameField.addEventListener("input", () => {
    rememberDeviceName(nameField.value);
    for (const { results } of kept.own) kept.keep(withDeviceName(results, nameField.value));
    if (!stop) outcome.offerRuns();
  });
  nameField.addEventListener("change", () => outcome.drawReport());
}

async function open(): Promise<void> {
  offerNaming();
  const why = await obstacle();
  const earlier = kept.fullest;
  status.classList.toggle("notice", why !== undefined);
  await outcome.show(earlier);
  status.textContent = why ??
    (earlier ? "These are the cases that were finished before." : "Ready.");
  if (earlier) button.textContent = "Run again";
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
