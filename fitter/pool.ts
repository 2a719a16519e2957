import { range } from "../support/numbers.ts";
import type { Platform } from "../support/platform.ts";
import { WorkerPool } from "../support/worker_pool.ts";
import type { Objective } from "./loss/objective.ts";
import type { Evaluator } from "./loss/scorer.ts";
import type { Candidate, Scored } from "./search/candidate.ts";
import type { Job } from "./worker.ts";

/** Scores and refines candidates on every core. */
export class Pool extends WorkerPool<Job> implements Evaluator {
  constructor({ startWorker, threads }: Platform, objective: Objective) {
    super(() => {
      const worker = startWorker(new URL("./worker.ts", import.meta.url));
      worker.postMessage(objective);
      return worker;
    }, threads);
  }

  async losses(candidates: Candidate[], deadline: number): Promise<number[]> {
    const share = Math.ceil(candidates.length / this.size / 2);
    const jobs = range(Math.ceil(candidates.length / share) || 0)
      .map((part) => ({ score: candidates.slice(part * share, (part + 1) * share), deadline }));
    return (await Promise.all(jobs.map((job) => this.run<number[]>(job)))).flat();
  }

  /** Descends from each start, for at most `steps` steps. */
  refine(starts: Candidate[], steps: number, deadline: number): Promise<Scored[]> {
    return Promise.all(starts.map((refine) => this.run<Scored>({ refine, steps, deadline })));
  }
}
