import type { BenchContext } from "../../bench/context.ts";
import type { AnyCase } from "../../bench/results/results.ts";
import { planCase } from "../../bench/run/blur.ts";
import type { Suite } from "../../bench/run/suite.ts";
import type { prepare } from "../../gpu/executor.ts";
import type { Plan } from "../../gpu/plan.ts";

/** One version: what it measures, and the executor that runs it. */
export interface Side {
  label: string;
  suite: Suite;
  prepare: typeof prepare;
}

/** The plan of a case, as one version makes it. */
export function planOf(context: BenchContext, { suite }: Side, entry: AnyCase): Plan {
  const filter = suite.filters.find(({ id }) => id === entry.filter)!;
  return planCase(context.gpu, filter, entry, suite.shape);
}
