import type { Kernel } from "../../image/kernel.ts";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import type { Objective } from "../loss/objective.ts";
import { type Evaluator, Scorer } from "../loss/scorer.ts";
import type { Pool } from "../pool.ts";
import type { Budget } from "./budget.ts";
import { type Candidate, scaled, type Scored } from "./candidate.ts";
import { conform, type Context, mutate } from "./mutate.ts";
import { Starts } from "./starts.ts";
import { Tempering } from "./tempering.ts";

const STEPS_BETWEEN_SYNCS = 6;
/** Many starts are refined a little, and the most promising of them a lot. */
const TRIALS = { count: 16, steps: 60 };
const FINALISTS = { count: 3, steps: 400 };

/** How far a search has come. */
export interface Milestone {
  seconds: number;
  /** Whole iterations so far. */
  iterations: number;
  /** Candidates that tempering has scored. */
  candidates: number;
  loss: number;
}

/** What to search, and when to stop. */
export interface SearchOptions {
  kernel: Kernel;
  objective: Objective;
  budget: Budget;
  seed: number;
  /** It stops at whichever comes first. */
  iterations: number;
  seconds: number;
  /** Scores the candidates of tempering. */
  evaluator: Evaluator;
  /** Refines by gradient. Without it, the search is the paper's. */
  refiner?: Pool;
  /** Where to begin. With no iterations, it is only refined. */
  start?: Candidate;
}

/**
 * The search for a sparse filter. An iteration is one period of tempering and one round of
 * refinement. All randomness is drawn here, so the result does not depend on the number of cores.
 */
export class Search {
  readonly curve: Milestone[] = [];
  iterations = 0;
  #candidates = 0;
  readonly #began = Date.now();
  readonly #deadline: number;
  readonly #context: Context;
  readonly #starts: Starts;
  readonly #tempering: Tempering;

  constructor(readonly options: SearchOptions) {
    const { kernel, objective, budget, seed, seconds, start } = options;
    this.#deadline = this.#began + 1000 * seconds;
    const { sigma, drift } = objective;
    this.#context = { random: seededRandom(seed), budget, sigma, keepsGain: drift < 1e-6 };
    this.#starts = new Starts(kernel, this.#context);
    this.#tempering = new Tempering(this.#context);
    const scorer = new Scorer(objective);
    const offer = (given: Candidate): void => {
      const candidate = conform(given, this.#context);
      this.#tempering.offer({ candidate, loss: scorer.loss(candidate) });
    };
    if (start) offer(start);
    if (!this.#tempering.best) {
      for (const cost of this.#tempering.ceilings) offer(this.#starts.fresh(cost));
    }
    // Any of those can read too far.
    if (!this.#tempering.best) offer(this.#starts.fresh().map((taps) => scaled(taps, 0)));
    this.#record();
  }

  /** The best so far. There is one at every moment. */
  get best(): Scored {
    return this.#tempering.best!;
  }

  async run(onProgress?: (milestone: Milestone) => void): Promise<void> {
    const { evaluator, refiner, start, iterations } = this.options;
    const inTime = (): boolean => Date.now() < this.#deadline;
    if (start && refiner) await this.#refine([this.best.candidate], 3 * FINALISTS.steps);
    while (this.iterations < iterations && inTime()) {
      this.#tempering.synchronise();
      for (let step = 0; step < STEPS_BETWEEN_SYNCS && inTime(); step++) {
        await this.#tempering.step((candidates) => {
          this.#candidates += candidates.length;
          return evaluator.losses(candidates, this.#deadline);
        });
      }
      if (refiner) await this.#refineRound();
      if (inTime()) this.iterations++;
      const milestone = this.#record();
      onProgress?.(milestone);
    }
    this.#record();
  }

  async #refineRound(): Promise<void> {
    const { candidate } = this.best;
    // Half the trials are fresh, one in eight is a mutation of the best, and the rest shake it.
    const trials = range(TRIALS.count).map((trial) => {
      if (trial % 4 < 2) return this.#starts.fresh();
      return trial % 8 === 7 ? mutate(candidate, 2, this.#context) : this.#starts.shaken(candidate);
    });
    const ranked = (await this.#refine(trials, TRIALS.steps)).sort((a, b) => a.loss - b.loss);
    const finalists = ranked.slice(0, FINALISTS.count).map((scored) => scored.candidate);
    await this.#refine([...finalists, candidate], FINALISTS.steps);
  }

  async #refine(starts: Candidate[], steps: number): Promise<Scored[]> {
    const refined = await this.options.refiner!.refine(starts, steps, this.#deadline);
    for (const scored of refined) this.#tempering.offer(scored);
    return refined;
  }

  #record(): Milestone {
    const milestone = {
      seconds: (Date.now() - this.#began) / 1000,
      iterations: this.iterations,
      candidates: this.#candidates,
      loss: this.best.loss,
    };
    this.curve.push(milestone);
    return milestone;
  }
}
