import { type Candidate, reachOf } from "../search/candidate.ts";
import { lossOf, type Objective } from "./objective.ts";
import { SpatialError } from "./spatial_error.ts";
import { SpectralError } from "./spectral_error.ts";

/** Scores batches of candidates, on the CPU or the GPU. */
export interface Evaluator {
  /** A candidate that reads too far, or is not reached by `deadline` (`Date.now()`), gets infinity. */
  losses(candidates: Candidate[], deadline: number): Promise<number[]>;
}

/** Scores one candidate at a time on this thread. */
export class Scorer {
  readonly #error: SpatialError | SpectralError;

  constructor(readonly objective: Objective) {
    this.#error = objective.kind === "spatial"
      ? new SpatialError(objective)
      : new SpectralError(objective);
  }

  /** The weighted squared error. Fills `gradient`, shaped as the candidate is, if it is given. */
  squares(candidate: Candidate, gradient?: Candidate): number {
    return reachOf(candidate) < this.objective.reach
      ? this.#error.squares(candidate, gradient)
      : Infinity;
  }

  loss(candidate: Candidate): number {
    return lossOf(this.objective, candidate, this.squares(candidate));
  }
}
