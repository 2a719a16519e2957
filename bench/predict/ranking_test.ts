import assert from "node:assert/strict";
import { rankPredicted } from "./ranking.ts";

const GPU = { kind: "fitted", error: { median: 0.1, worst: 0.3 } };

function row(filter, worstPsnr, timesMs, lowerBound?) {
  const predictions = timesMs.map((predictedMs) => ({ predictedMs, lowerBound }));
  return { filter, ranked: true, worstPsnr, predictedMs: Math.max(...timesMs), predictions };
}

function rank(rows, goal) {
  const found = rankPredicted(rows, goal, rows[0].predictions.map(() => GPU));
  return { ...found, ranking: found.ranking.map(({ filter }) => filter) };
}

Deno.test("the fastest that is good enough wins, and a rival within the error is named", () => {
  const rows = [row("a", 50, [2]), row("b", 50, [1.1]), row("c", 50, [1]), row("d", 30, [0.1])];
  const { ranking, tooCloseToCall } = rank(rows, { minPsnr: 40 });
  assert.deepEqual([ranking, tooCloseToCall], [["c", "b", "a"], ["b"]]);
  assert.equal(rank(rows, { minPsnr: 60 }).nearest?.filter, "c");
});

Deno.test("with several profiles, the pick must do on all of them", () => {
  const rows = [row("a", 60, [0.1, 30]), row("b", 50, [0.12, 10]), row("c", 55, [0.5, 9])];
  assert.deepEqual(rank(rows, { minPsnr: 40 }).ranking, ["b", "a", "c"]);
  const { ranking, tooCloseToCall } = rank(rows, { maxMs: 28 });
  assert.deepEqual([ranking, tooCloseToCall], [["c", "b"], ["a"]]);
});

Deno.test("a lower bound does not beat a full prediction, and is named", () => {
  const rows = [row("bounded", 60, [0.1], "no rate for atomics"), row("known", 50, [1])];
  for (const goal of [{ minPsnr: 40 }, { maxMs: 2 }]) {
    const { ranking, onlyBounded } = rank(rows, goal);
    assert.deepEqual([ranking, onlyBounded], [["known", "bounded"], ["bounded"]]);
  }
});
