import { Mutex } from "../../../support/mutex.ts";
import { recordOutcome } from "../../results/outcome.ts";
import type { PlannedTask, Step } from "../batch.ts";
import type { Reply, Request, SentStep } from "./messages.ts";

/**
 * Another device on another thread, for cases that take no time measurement. A software adapter
 * compiles on one core for each device, and that is much of a first run.
 */
export class SecondDevice implements Disposable {
  /** Held while a frame is loaded and sent, and throughout a pause. */
  readonly #mutex = new Mutex();
  /** The tasks that the thread has been sent and has not answered, from the oldest. */
  #owed: PlannedTask[] = [];
  #stepDone = Promise.withResolvers<void>();
  #paused = Promise.withResolvers<void>();
  #hasEnded = false;

  constructor(
    readonly worker: Worker,
    readonly settings: Pick<SentStep, "budgetMs" | "msPerAccess">,
    readonly onMeasured: (task: PlannedTask) => void,
  ) {
    worker.onmessage = ({ data }) => this.#receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.#end();
    };
  }

  /** Measures a step, and gives the tasks that it did not reach, if its thread failed. */
  async measure({ batch, tasks }: Step): Promise<PlannedTask[]> {
    this.#owed = [...tasks];
    this.#stepDone = Promise.withResolvers();
    await this.#mutex.run(async () => {
      const sent = tasks.map(({ entry, plan, ownShape }) => (
        { entry, plan, ownShape: ownShape?.name }
      ));
      const scoring = batch.kind === "quality"
        ? { frame: await batch.load(), withoutSsim: batch.withoutSsim }
        : {};
      this.#send({ kind: "measure", step: { ...this.settings, ...scoring, tasks: sent } });
    }).catch(() => this.#stepDone.resolve());
    if (!this.#hasEnded) await this.#stepDone.promise;
    return this.#owed;
  }

  /** Runs an action while the thread does nothing, and nothing is made ready for it. */
  whilePaused<T>(action: () => Promise<T>): Promise<T> {
    return this.#mutex.run(async () => {
      this.#paused = Promise.withResolvers();
      this.#send({ kind: "pause" });
      if (!this.#hasEnded) await this.#paused.promise;
      try {
        return await action();
      } finally {
        this.#send({ kind: "resume" });
      }
    });
  }

  #send(request: Request): void {
    if (!this.#hasEnded) this.worker.postMessage(request);
  }

  #receive(reply: Reply): void {
    if (this.#hasEnded) return;
    if (reply.kind === "paused") this.#paused.resolve();
    if (reply.kind === "failed") this[Symbol.dispose]();
    if (reply.kind !== "measured") return;
    const task = this.#owed.shift()!;
    recordOutcome(task.entry, reply.entry);
    this.onMeasured(task);
    if (this.#owed.length === 0) this.#stepDone.resolve();
  }

  #end(): void {
    this.#hasEnded = true;
    this.#stepDone.resolve();
    this.#paused.resolve();
  }

  [Symbol.dispose](): void {
    this.#send({ kind: "close" });
    this.#end();
  }
}
