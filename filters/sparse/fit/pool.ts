import { range } from "../../../support/numbers.ts";
import type { Candidate, Scored } from "./candidate.ts";
import type { Objective } from "./objective.ts";
import type { Evaluator } from "./scorer.ts";
import type { Job } from "./worker.ts";

/** Scores and refines candidates on every core. */
export class Pool implements Evaluator, Disposable {
  readonly #workers: Worker[];

  constructor(objective: Objective, threads: number = navigator.hardwareConcurrency) {
    this.#workers = range(threads).map(() => {
      const worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
      worker.postMessage(objective);
      return worker;
    });
  }

  async losses(candidates: Candidate[], deadline: number): Promise<number[]> {
    const share = Math.ceil(candidates.length / this.#workers.length / 2);
    const jobs = range(Math.ceil(candidates.length / share) || 0)
      .map((part) => ({ score: candidates.slice(part * share, (part + 1) * share), deadline }));
    return (await this.#run<number[]>(jobs)).flat();
  }

  /** Descends from each start, for at most `steps` steps. */
  refine(starts: Candidate[], steps: number, deadline: number): Promise<Scored[]> {
    return this.#run(starts.map((start) => ({ refine: start, steps, deadline })));
  }

  async #run<Answer>(jobs: Job[]): Promise<Answer[]> {
    const answers: Answer[] = [];
    const queue = jobs.entries();
    await Promise.all(this.#workers.map(async (worker) => {
      for (const [index, job] of queue) {
        answers[index] = await new Promise((resolve, reject) => {
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = (event) => (event.preventDefault(), reject(new Error(event.message)));
          worker.postMessage(job);
        });
      }
    }));
    return answers;
  }

  [Symbol.dispose](): void {
    for (const worker of this.#workers) worker.terminate();
  }
}
