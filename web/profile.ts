/**
 * The part of `bench.html` that measures a profile of the visitor's GPU.
 *
 * @module
 */
import type { Answers } from "../bench/jobs.ts";
import { checkSummary } from "../bench/predict/probes/wording.ts";
import { element } from "../reports/page/browser/dom.ts";
import { type PageData, startMeasuring } from "./measuring.ts";
import type { FromWorker } from "./worker.ts";

/** Enables the profile's button. `runButton` is held while it measures, as they share the GPU. */
export function offerProfile(data: PageData, runButton: HTMLButtonElement): void {
  const button = element<HTMLButtonElement>("#profile-run");
  const bar = element<HTMLProgressElement>("#profile-progress");
  const status = element("#profile-status");
  const outcome = element("#profile-outcome");
  let stop: (() => void) | undefined;

  function showBusy(isBusy: boolean): void {
    button.textContent = isBusy ? "Stop" : "Measure a profile";
    runButton.disabled = isBusy;
    bar.hidden = !isBusy;
    bar.value = 0;
  }

  function showEnd(end: NonNullable<FromWorker["end"]>): void {
    if ("stopped" in end) {
      status.textContent = "Stopped.";
    } else if ("error" in end) {
      status.textContent = end.error.message;
      status.classList.add("notice");
    } else {
      const measured = end.answer as Answers["profile"];
      const text = `${JSON.stringify(measured.profile, null, 2)}\n`;
      const file = new Blob([text], { type: "application/json" });
      element<HTMLAnchorElement>("#profile-file").href = URL.createObjectURL(file);
      status.textContent = checkSummary(measured).join(" ");
      outcome.hidden = false;
    }
  }

  function start(): void {
    const wakeLock = navigator.wakeLock?.request().catch(() => undefined);
    showBusy(true);
    outcome.hidden = true;
    status.classList.remove("notice");
    status.textContent = "Measuring. Keep this tab in view.";
    stop = startMeasuring({ ...data, job: { kind: "profile" } }, ({ progress, end }) => {
      if (progress) bar.value = progress.done;
      if (!end) return;
      stop = undefined;
      wakeLock?.then((lock) => lock?.release());
      showBusy(false);
      showEnd(end);
    });
  }

  button.disabled = false;
  button.addEventListener("click", () => stop ? stop() : start());
}
