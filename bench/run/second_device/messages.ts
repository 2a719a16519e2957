/**
 * What a runner and the thread of its second device say to each other.
 *
 * @module
 */
import type { Plan } from "../../../gpu/plan.ts";
import type { Frame } from "../../../gpu/workspace.ts";
import type { AnyCase } from "../../results/results.ts";

/** A planned task as plain data. Its entry names a filter of the catalogue. */
export interface SentTask {
  entry: AnyCase;
  plan: Plan;
  ownShape?: string;
}

/** Tasks to score on a frame or, without one, to inspect for artefacts. */
export interface SentStep {
  tasks: SentTask[];
  frame?: Frame;
  withoutSsim?: boolean;
  budgetMs: number;
  /** The first device's speed, which was measured with nothing else running. */
  msPerAccess: number;
}

/** What the runner sends. A pause is answered when the case in hand is finished. */
export type Request = { kind: "measure"; step: SentStep } | { kind: "pause" | "resume" | "close" };

/** What the thread answers. Cases come back in the order in which they were sent. */
export type Reply = { kind: "measured"; entry: AnyCase } | { kind: "paused" | "failed" };
