/**
 * The thread of a second device. It scores on this thread too, so a pause leaves nothing running.
 *
 * @module
 */
import { findFilter } from "../../../filters/catalogue.ts";
import { forgetPipelinesOfOtherBlurs } from "../../../gpu/pipelines.ts";
import { shapeNamed } from "../../../image/shapes.ts";
import { Mutex } from "../../../support/mutex.ts";
import type { Platform } from "../../../support/platform.ts";
import { BenchContext } from "../../context.ts";
import type { QualityCase } from "../../results/results.ts";
import { inspectCases } from "../artefact_cases.ts";
import { Background } from "../background.ts";
import type { PlannedTask } from "../batch.ts";
import { BatchScorer } from "../quality_cases.ts";
import type { Reply, Request, SentStep, SentTask } from "./messages.ts";

/** A worker's side of its channel. */
export interface Port {
  postMessage(reply: Reply): void;
  close(): void;
}

/** Answers a runner's requests. */
export class SecondDeviceServer {
  /** Held for each piece of work, and throughout a pause. */
  readonly #mutex = new Mutex();
  #resumed = Promise.withResolvers<void>();
  #context?: BenchContext;

  constructor(readonly platform: Platform, readonly port: Port) {}

  /** Starts on a request. Work that is under way goes on to the end of its case. */
  receive(request: Request): void {
    if (request.kind === "measure") {
      this.#measure(request.step).catch(() => this.port.postMessage({ kind: "failed" }));
    } else if (request.kind === "pause") {
      this.#resumed = Promise.withResolvers();
      this.#mutex.run(() => {
        this.port.postMessage({ kind: "paused" });
        return this.#resumed.promise;
      });
    } else if (request.kind === "resume") {
      this.#resumed.resolve();
    } else {
      this.#resumed.resolve();
      this.#mutex.run(() => {
        this.#context?.[Symbol.dispose]();
        this.port.close();
      });
    }
  }

  async #measure(
    { tasks: sent, frame, withoutSsim, budgetMs, msPerAccess }: SentStep,
  ): Promise<void> {
    const platform = { ...this.platform, threads: 0 };
    this.#context ??= await this.#mutex.run(() => BenchContext.open(platform, [], msPerAccess));
    const background = new Background(platform);
    const measuring = { context: this.#context, budgetMs, background, advance: () => {} };
    // Probes have shaders of their own, so those of the last images would only hold memory.
    if (!frame) forgetPipelinesOfOtherBlurs(this.#context.gpu, "probes");
    const tasks = sent.map(plannedTask);
    const scorer = frame &&
      await this.#mutex.run(() =>
        new BatchScorer(measuring, { frame, withoutSsim }, tasks as PlannedTask<QualityCase>[])
      );
    for (const task of tasks) {
      await this.#mutex.run(async () => {
        if (scorer) await scorer.measure(task as PlannedTask<QualityCase>);
        else await inspectCases(measuring, [task]);
        await background.scorers.idle();
        this.port.postMessage({ kind: "measured", entry: task.entry });
      });
    }
    await this.#mutex.run(() => scorer?.[Symbol.dispose]());
  }
}

function plannedTask({ entry, plan, ownShape }: SentTask): PlannedTask {
  return {
    entry,
    plan,
    filter: findFilter(entry.filter),
    ownShape: ownShape === undefined ? undefined : shapeNamed(ownShape),
    costMs: 0,
  };
}
