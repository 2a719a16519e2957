import assert from "node:assert/strict";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import { estimateMedian } from "./statistics.ts";

Deno.test("the interval uses the ranks of the sign test's table", () => {
  for (const [n, low, high] of [[6, 1, 6], [9, 2, 8], [20, 6, 15], [100, 40, 61]]) {
    const ranks = range(n!).map((index) => n! - index);
    assert.deepEqual(estimateMedian(ranks), { median: (n! + 1) / 2, low, high });
  }
});

Deno.test("the interval holds the median of skewed noise 95% of the time", () => {
  const random = seededRandom(3);
  const held = range(2000).filter(() => {
    const { low, high } = estimateMedian(range(15).map(() => -Math.log(random())));
    return low <= Math.LN2 && Math.LN2 <= high;
  });
  assert.ok(held.length >= 1900, `${held.length} of 2000`);
});
