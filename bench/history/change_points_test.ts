import assert from "node:assert/strict";
import { range } from "../../support/numbers.ts";
import { normal, seededRandom } from "../../support/random.ts";
import { exactChanges, timeChanges, type Timed } from "./change_points.ts";

/** 40 runs on machines of two speeds, with 3% noise and one time in 50 up to 60% late. */
function noisyHistory(seed: number, filters: number): Timed[][] {
  const random = seededRandom(seed);
  let slow = false;
  const drift = range(40).map(() => {
    if (random() < 0.15) slow = !slow;
    return (slow ? 2 : 1) + 0.2 * random();
  });
  return range(filters).map((filter) =>
    drift.map((factor) => {
      const late = random() < 0.02 ? 1 + 0.6 * random() : 1;
      return { timeMs: (filter + 1) * factor * late * Math.exp(0.03 * normal(random)), shard: 0 };
    })
  );
}

function stepsOfEach(series: Timed[][]): number[][] {
  return series.map((own) => timeChanges(own, series.filter((s) => s !== own)).map(({ to }) => to));
}

function scaled(series: Timed[], from: number, factor: number, shard = 0): Timed[] {
  return series.map(({ timeMs }, run) => ({ timeMs: timeMs * (run < from ? 1 : factor), shard }));
}

Deno.test("an exact step spans runs that did not measure the case", () => {
  assert.deepEqual(exactChanges([null, 1, 1, null, 2, 2]), [{ from: 2, to: 4 }]);
});

for (const filters of [3, 8]) {
  Deno.test(`under 2% of drifting histories of ${filters} filters hold a false step`, () => {
    const alarms = range(300).filter((s) => stepsOfEach(noisyHistory(s, filters)).flat().length);
    assert.ok(alarms.length < 6, `${alarms.length} of 300`);
  });

  Deno.test(`a 30% slowdown among ${filters} filters is pinned on its run 9 times in 10`, () => {
    const caught = range(300).filter((seed) => {
      const [own, ...peers] = noisyHistory(seed, filters);
      const changePoints = stepsOfEach([scaled(own!, 20, 1.3), ...peers]);
      return changePoints[0]!.join() === "20" && changePoints.flat().length === 1;
    });
    assert.ok(caught.length >= 270, `${caught.length} of 300`);
  });
}

Deno.test("a step waits for its third run, and no earlier run is blamed meanwhile", () => {
  const flat = range(12).map(() => ({ timeMs: 1, shard: 0 }));
  assert.deepEqual(timeChanges(scaled(flat, 10, 2), [flat, flat]), []);
  assert.deepEqual(timeChanges(scaled(flat, 9, 2), [flat, flat]), [{ from: 8, to: 9, ratio: 2 }]);
});

Deno.test("neither one peer nor peers from another shard can show a step", () => {
  const flat = range(12).map(() => ({ timeMs: 1, shard: 0 }));
  assert.deepEqual(timeChanges(scaled(flat, 6, 2), [flat]), []);
  assert.deepEqual(timeChanges(scaled(flat, 6, 2, 1), [flat, flat]), []);
});
