import assert from "node:assert/strict";
import { BenchContext } from "../../bench/context.ts";
import { inspectFilter } from "../../bench/run/runner.ts";
import { axisChain } from "../../filters/cascade/cascade.ts";
import { stepsOf } from "../../filters/cascade/chain.ts";
import { frequenciesAt, gainsOf } from "../../filters/cascade/solve.ts";
import { findFilter } from "../../filters/catalogue.ts";
import { DENO } from "../../host/platform.ts";
import { assertNear } from "../../support/testing.ts";
import { pulsing } from "./faults.ts";
import { search } from "./search.ts";

Deno.test("the search's pulsing is what inspect measures", async () => {
  using context = await BenchContext.open(DENO);
  const sigma = 8;
  const { down, kernel, up } = stepsOf(axisChain("cascade-fast", sigma));
  const frequencies = frequenciesAt(kernel.to);
  const gains = [[...down, kernel], up].map((steps) => gainsOf(steps, frequencies));
  const blur = { sigma, format: "rgba16float" } as const;
  const { epsilon0 } = await inspectFilter(context, findFilter("cascade-fast"), blur, Infinity);
  assertNear(pulsing(gains[0]!, gains[1]!, kernel.to, sigma) / epsilon0!, 1, 0.1);
});

Deno.test("more quality costs more, and what no chain can meet gives none", () => {
  const at = (minDb: number, maxPasses = 3) =>
    search(8, 8.7, { minDb, maxShimmer: 0.05, maxPasses, maxShrink: 16 });
  assert.ok(at(60)!.db >= 60 && at(60)!.cost > at(45)!.cost);
  assert.equal(at(45, 1), undefined);
});
