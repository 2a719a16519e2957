import type { Platform } from "../support/platform.ts";
import { WorkerPool } from "../support/worker_pool.ts";
import type { Objective } from "./loss/objective.ts";
import type { Evaluator } from "./loss/scorer.ts";
import type { Candidate, Scored } from "./search/candidate.ts";
import type { FitRequest } from "./worker.ts";

/** Scores and refines candidates on every core. */
export class Pool extends WorkerPool<FitRequest> implements Evaluator {
  constructor({ startWorker, threads }: Platform, objective: Objective) {
    super(() => {
      const worker = startWorker(new URL("./worker.ts", import.meta.url));
      worker.postMessage(objective);
      return worker;
    }, threads);
  }

  async losses(candidates: Candidate[], deadline: number): Promise<number[]> {
    // Two requests for each worker, so that one that finishes early has more to take.
    const perRequest = Math.ceil(candidates.length / this.size / 2);
    const answers: Promise<number[]>[] = [];
    for (let first = 0; first < candidates.length; first += perRequest) {
      answers.push(this.run({ score: candidates.slice(first, first + perRequest), deadline }));
    }
    return (await Promise.all(answers)).flat();
  }

  /** Descends from each start, for at most `steps` steps. */
  refine(starts: Candidate[], steps: number, deadline: number): Promise<Scored[]> {
    return Promise.all(starts.map((refine) => this.run<Scored>({ refine, steps, deadline })));
  }
}
