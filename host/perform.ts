import { type Answers, doJob, type GpuJob, type Listeners } from "../bench/jobs.ts";
import { GpuError, InputError } from "../support/errors.ts";
import type { FromWorker } from "../web/worker.ts";
import { buildBenchPage } from "./browser/build.ts";
import { findBrowser, inBrowser } from "./browser/launch.ts";
import { DENO } from "./platform.ts";

/** Where a job is done, and who hears of it. */
export interface Where extends Listeners {
  /** A browser's path, or true for the first that is installed. Without it, Deno does the job. */
  browser?: string | true;
}

/** What `bench.html` offers the command that drives it. */
declare const blurbench: {
  obstacle(): Promise<string | undefined>;
  start(listen: (message: FromWorker) => void): void;
};
declare const toHost: (json: string) => void;

/** Does a job under Deno or in a browser. */
export async function perform<J extends GpuJob>(
  job: J,
  { browser, onProgress, onResults }: Where = {},
): Promise<Answers[J["kind"]]> {
  if (!browser) return await doJob(DENO, job, { onProgress, onResults });
  const path = findBrowser(browser === true ? undefined : browser);
  const { os, cpu } = DENO.describe();
  return await inBrowser(path, await buildBenchPage(job, { os, cpu }), async (page) => {
    const why = await page.evaluate(() => blurbench.obstacle());
    if (why) throw new GpuError(why);
    const { promise, resolve, reject } = Promise.withResolvers<Answers[J["kind"]]>();
    let doing = "starting";
    await page.exposeFunction("toHost", (json: string) => {
      const { progress, run, end }: FromWorker = JSON.parse(json);
      if (run) onResults?.(run as Answers["run"]);
      if (progress) onProgress?.(doing = progress.label, progress.done, progress.entry);
      if (end && "answer" in end) resolve(end.answer as Answers[J["kind"]]);
      if (end && "error" in end) {
        reject(new (end.error.name === "InputError" ? InputError : GpuError)(end.error.message));
      }
    });
    const onLoss = (): void =>
      reject(new GpuError(`The browser crashed while it was on ${doing}.`));
    page.on("crash", onLoss).on("close", onLoss);
    await page.evaluate(() => blurbench.start((message) => toHost(JSON.stringify(message))));
    return await promise;
  });
}
