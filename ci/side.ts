import type { Lab } from "../bench/lab.ts";
import type { AnyCase } from "../bench/results.ts";
import { planCase } from "../bench/schedule.ts";
import type { Suite } from "../bench/suite.ts";
import type { prepare } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";

/** One version: what it measures, and the executor that runs it. */
export interface Side {
  label: string;
  suite: Suite;
  prepare: typeof prepare;
}

/** The plan of a case, as one version makes it. */
export function planOf(lab: Lab, { suite }: Side, entry: AnyCase): Plan {
  return planCase(lab, suite, suite.filters.find(({ id }) => id === entry.filter)!, entry);
}
