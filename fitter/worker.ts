/**
 * One core of a {@linkcode Pool}.
 *
 * @module
 */
import type { Objective } from "./loss/objective.ts";
import { Scorer } from "./loss/scorer.ts";
import type { Candidate } from "./search/candidate.ts";
import { refine } from "./search/refine.ts";

/** Asks for the loss of each candidate. Those not reached by the deadline get Infinity. */
interface ScoreRequest {
  score: Candidate[];
  deadline: number;
}

/** Asks for a candidate to be refined, for at most `steps` steps. */
interface RefineRequest {
  refine: Candidate;
  steps: number;
  deadline: number;
}

/** A worker is sent its objective once. After that, it answers each request with one message. */
export type FitRequest = ScoreRequest | RefineRequest;

let scorer: Scorer;

function lossesOf({ score, deadline }: ScoreRequest): number[] {
  return score.map((candidate) => Date.now() < deadline ? scorer.loss(candidate) : Infinity);
}

self.onmessage = ({ data }: MessageEvent<Objective | FitRequest>): void => {
  if ("kind" in data) scorer = new Scorer(data);
  else if ("score" in data) self.postMessage(lossesOf(data));
  else self.postMessage(refine(scorer, data.refine, data.steps, data.deadline));
};
