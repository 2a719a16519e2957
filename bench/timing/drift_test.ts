import assert from "node:assert/strict";
import { range } from "../../support/numbers.ts";
import { normal, seededRandom } from "../../support/random.ts";
import { driftOf } from "./drift.ts";

Deno.test("a machine that throttles shows as drift, and one that is only noisy rarely does", () => {
  const random = seededRandom(1);
  const noisy = (ms: number) => ms * (1 + 0.05 * Math.exp(normal(random)));
  assert.equal(driftOf([1, 1.01, 0.99, 1.5, 1.52, 1.48]), 1.5);
  assert.equal(driftOf([2, 2, 2, 1, 1, 1]), 0.5);
  assert.equal(driftOf([1, 2]), undefined);
  const alarms = range(1000).filter(() => driftOf(range(8).map(() => noisy(1))));
  assert.ok(alarms.length < 10, `${alarms.length} of 1000`);
});
