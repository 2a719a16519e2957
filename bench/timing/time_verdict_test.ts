import assert from "node:assert/strict";
import { range } from "../../support/numbers.ts";
import { normal, type Random, seededRandom } from "../../support/random.ts";
import { judgeRatios, MAX_PAIRS } from "./time_verdict.ts";

const CASES = 60;

/** A shared runner: it drifts twofold, its noise is skewed, it stalls, and going second is quicker. */
function machine(random: Random) {
  let load = 1;
  let turn = 0;
  return (cost: number) => {
    if (random() < 0.05) load = 1 + random();
    const stall = random() < 0.08 ? 1 - Math.log(1 - random()) : 1;
    const jitter = 1 + 0.05 * Math.exp(0.8 * normal(random));
    return cost * load * stall * jitter * (turn++ % 2 ? 0.97 : 1);
  };
}

/** One case, looked at after every six pairs, as the gate does. */
function verdictOf(slowdown: number, random: Random) {
  const time = machine(random);
  const ratios: number[] = [];
  for (;;) {
    for (const _ of range(6)) {
      ratios.push(random() < 0.5 ? time(slowdown) / time(1) : 1 / time(1) * time(slowdown));
    }
    const { verdict } = judgeRatios(ratios, 0.1, CASES);
    if (verdict !== "unsure" || ratios.length >= MAX_PAIRS) return verdict;
  }
}

Deno.test("under 1% of whole 60-case gates raise a false alarm on unchanged code", () => {
  const random = seededRandom(1);
  const alarms = range(300).filter(() =>
    range(CASES).some(() => verdictOf(1, random) === "slower")
  );
  assert.ok(alarms.length < 3, `${alarms.length} of 300`);
});

Deno.test("a case exactly on the threshold is still rarely called slower, despite every look", () => {
  const random = seededRandom(2);
  const alarms = range(600).filter(() => verdictOf(1.1, random) === "slower");
  assert.ok(alarms.length <= 1, `${alarms.length} of 600`);
});

Deno.test("over 95% of 20% slowdowns are caught, and as many speed-ups are seen", () => {
  const random = seededRandom(3);
  for (const [change, verdict] of [[1.2, "slower"], [1 / 1.2, "faster"], [1, "same"]] as const) {
    const found = range(500).filter(() => verdictOf(change, random) === verdict).length;
    assert.ok(found > 475, `${verdict}: ${found} of 500`);
  }
});

Deno.test("a few pairs are unsure, however far apart", () => {
  assert.equal(judgeRatios([9, 9, 9], 0.1, 1).verdict, "unsure");
  assert.equal(judgeRatios([], 0.1, 1).verdict, "unsure");
});
