import type { Page } from "playwright-core";
import { type Answers, doJob, type GpuJob, type Listeners } from "../bench/jobs.ts";
import { GpuError, InputError } from "../support/errors.ts";
import type { Platform } from "../support/platform.ts";
import type { Suspect } from "../web/watchdog.ts";
import type { FromWorker } from "../web/worker.ts";
import { buildBenchPage } from "./browser/build.ts";
import { browserArgsOf, flagSetsFor } from "./browser/flags.ts";
import { findBrowser, inBrowser } from "./browser/launch.ts";
import { DENO } from "./platform.ts";

/** Deno, where a long run may share its cases with another thread. */
export const WITH_SECOND_DEVICE: Platform = {
  ...DENO,
  startSecondDevice: () => DENO.startWorker(new URL("./second_device_worker.ts", import.meta.url)),
};

/** Where a job is done, and who hears of it. */
export interface PerformOptions extends Listeners {
  /** A browser's path, or true for the first that is installed. Without it, Deno does the job. */
  browser?: string | true;
  /** More flags for the browser, after those of `BLURBENCH_BROWSER_ARGS`. */
  browserArgs?: readonly string[];
  /** Called before the job starts if the browser reached no GPU, with the name of what stands in. */
  onSoftwareAdapter?(name: string): void;
}

/** What `bench.html` offers the command that drives it. */
declare const blurbench: {
  obstacle(): Promise<string | undefined>;
  start(listen: (message: FromWorker) => void, endless: Suspect[]): void;
};
declare const toHost: (json: string) => void;

/** Does a job under Deno or in a browser. */
export async function perform<J extends GpuJob>(
  job: J,
  { browser, browserArgs, onSoftwareAdapter, onProgress, onResults }: PerformOptions = {},
): Promise<Answers[J["kind"]]> {
  if (!browser) return await doJob(WITH_SECOND_DEVICE, job, { onProgress, onResults });
  const path = findBrowser(browser === true ? undefined : browser);
  const flagSets = flagSetsFor(browserArgsOf(browserArgs));
  const { os, cpu } = DENO.describe();
  const document = await buildBenchPage(job, { os, cpu });
  // A shader that never ends takes its browser with it, so the job starts again in another.
  const endless: Suspect[] = [];
  while (true) {
    const outcome = await inBrowser(path, document, (page, adapter) => {
      if (adapter?.isSoftware && endless.length === 0) onSoftwareAdapter?.(adapter.name);
      return drive(page, endless, { onProgress, onResults });
    }, flagSets);
    if ("answer" in outcome) return outcome.answer as Answers[J["kind"]];
    endless.push(outcome.endless);
  }
}

/** A job's answer, or the filter that hung it. */
type Outcome = { answer: unknown } | { endless: Suspect };

/** Starts the job of an open `bench.html`, and passes on its messages until it ends. */
async function drive(
  page: Page,
  knownEndless: Suspect[],
  { onProgress, onResults }: Listeners,
): Promise<Outcome> {
  const obstacle = await page.evaluate(() => blurbench.obstacle());
  if (obstacle) throw new GpuError(obstacle);

  const answer = Promise.withResolvers<Outcome>();
  let currentStep = "starting";
  await page.exposeFunction("toHost", (json: string) => {
    const { progress, run, endless, end }: FromWorker = JSON.parse(json);
    if (run) onResults?.(run as Answers["run"]);
    if (progress && onProgress) {
      currentStep = progress.label;
      onProgress(progress.label, progress.done, progress.entry);
    }
    const isKnown = knownEndless.some(({ id, side }) =>
      id === endless?.id && side === endless.side
    );
    if (endless && !isKnown) return answer.resolve({ endless });
    if (end && "answer" in end) answer.resolve(end);
    if (end && "error" in end) {
      const { name, message } = end.error;
      answer.reject(name === "InputError" ? new InputError(message) : new GpuError(message));
    }
  });
  const onLoss = (): void =>
    answer.reject(new GpuError(`The browser crashed while it was on ${currentStep}.`));
  page.on("crash", onLoss).on("close", onLoss);
  await page.evaluate(
    (endless) => blurbench.start((message) => toHost(JSON.stringify(message)), endless),
    knownEndless,
  );
  return await answer.promise;
}
