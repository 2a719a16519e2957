/**
 * The thread that measures, so that the page never freezes. Its entry point is generated, since it
 * imports the user's modules.
 *
 * @module
 */
import { type Answers, doJob, type GpuJob } from "../bench/jobs.ts";
import type { AnyCase } from "../bench/results/results.ts";
import type { OnProgress } from "../bench/run/batch.ts";
import { messageOf } from "../support/errors.ts";
import { type Modules, type PackedSuite, unpackJob } from "./packed.ts";
import { browserPlatform, type PageAssets } from "./platform.ts";
import { type Suspect, Watchdog } from "./watchdog.ts";

/** What a page carries. */
export interface PageJob extends PageAssets {
  job: GpuJob<PackedSuite>;
  /** A gate's two sides have the same executor. */
  sharesExecutor: boolean;
  /** The filters that hung an earlier try at this job. */
  endless?: Suspect[];
}

/** What the page tells the worker. */
export type ToWorker = { start: PageJob } | { hidden: boolean } | { stop: true };

/** What the worker tells the page. `run` is a run as it stands, whenever that is worth sending. */
export interface FromWorker {
  progress?: { label: string; done: number; entry?: AnyCase };
  run?: Partial<Answers["run"]>;
  /** With an error: the filter that hung the GPU. A new browser can do the job without it. */
  endless?: Suspect;
  end?: { answer: unknown } | { error: { name: string; message: string } } | { stopped: true };
}

const RESULTS_EVERY_MS = 250;

/** Whether the page's tab is in view, as the page reports it. */
class Visibility {
  #timesHidden = 0;
  /** While the tab is hidden, what waits for its return. */
  #shown: PromiseWithResolvers<void> | undefined;

  hide(): void {
    this.#timesHidden++;
    this.#shown ??= Promise.withResolvers();
  }

  show(): void {
    this.#shown?.resolve();
    this.#shown = undefined;
  }

  get isHidden(): boolean {
    return this.#shown !== undefined;
  }

  /** Waits until the tab is in view, and gives how many times it has been hidden. */
  async whenVisible(): Promise<number> {
    await this.#shown?.promise;
    return this.#timesHidden;
  }
}

/** Answers the page's messages. */
export function serve(modules: Modules): void {
  const send = (message: FromWorker): void => self.postMessage(message);
  const visibility = new Visibility();
  let run: Answers["run"] | undefined;
  let resultsSentMs = -Infinity;

  async function start({ job, sharesExecutor, endless = [], ...assets }: PageJob): Promise<void> {
    const platform = browserPlatform(assets, () => {
      // A hidden tab may be discarded while it waits, so the page gets every finished case first.
      if (run && visibility.isHidden) send({ run: { results: run.results } });
      return visibility.whenVisible();
    });
    const onProgress: OnProgress = (label, done, entry) => {
      const progress = { label, done, entry };
      if (run && performance.now() > resultsSentMs + RESULTS_EVERY_MS) {
        resultsSentMs = performance.now();
        send({ progress, run: { results: run.results } });
      } else {
        send({ progress });
      }
    };
    try {
      const unpacked = unpackJob(job, modules, sharesExecutor);
      const watchdog = new Watchdog(unpacked, endless);
      watchdog.watch((message) =>
        send({ run, endless: watchdog.suspect, end: { error: { name: "GpuError", message } } })
      );
      const answer = await doJob(platform, unpacked, {
        onProgress(label, done, entry) {
          watchdog.measuring(entry?.filter);
          onProgress(label, done, entry);
        },
        onResults: (latest) => {
          run = latest;
        },
      });
      send({ run, end: { answer } });
    } catch (error) {
      send({ run, end: { error: { name: (error as Error)?.name, message: messageOf(error) } } });
    }
  }

  self.onmessage = ({ data }: MessageEvent<ToWorker>): void => {
    if ("start" in data) start(data.start);
    else if ("stop" in data) send({ run, end: { stopped: true } });
    else if (data.hidden) visibility.hide();
    else visibility.show();
  };
}
