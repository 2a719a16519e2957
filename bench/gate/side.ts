import type { prepare } from "../../gpu/executor.ts";
import type { Plan } from "../../gpu/plan.ts";
import type { BenchContext } from "../context.ts";
import type { AnyCase } from "../results/results.ts";
import { planCase } from "../run/blur.ts";
import type { Suite } from "../run/suite.ts";

/** One version: what it measures, and the executor that runs it. */
export interface Side {
  label: string;
  suite: Suite;
  prepare: typeof prepare;
  /** The module that its built-in filters and executor came from, if not this release's. */
  engine?: string;
}

/** The plan of a case, as one version makes it. */
export function planOf(context: BenchContext, { suite }: Side, entry: AnyCase): Plan {
  const filter = suite.filters.find(({ id }) => id === entry.filter)!;
  return planCase(context.gpu, filter, entry, suite.shape);
}
