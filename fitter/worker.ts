/**
 * One core of a {@linkcode Pool}.
 *
 * @module
 */
import type { Objective } from "./loss/objective.ts";
import { Scorer } from "./loss/scorer.ts";
import type { Candidate } from "./search/candidate.ts";
import { refine } from "./search/refine.ts";

/** A worker is sent its objective once. After that, it answers each job with one message. */
export type Job =
  | { score: Candidate[]; deadline: number }
  | { refine: Candidate; steps: number; deadline: number };

let scorer: Scorer;

self.onmessage = ({ data: job }: MessageEvent<Objective | Job>): void => {
  if ("kind" in job) scorer = new Scorer(job);
  else if ("refine" in job) self.postMessage(refine(scorer, job.refine, job.steps, job.deadline));
  else {
    self.postMessage(
      job.score.map((candidate) => Date.now() < job.deadline ? scorer.loss(candidate) : Infinity),
    );
  }
};
