import assert from "node:assert/strict";
import type { Program } from "../../gpu/program.ts";
import { range } from "../../support/numbers.ts";
import { normal, type Random, seededRandom } from "../../support/random.ts";
import { PairedTiming, sampleUntilJudged, TimeTest } from "./paired_timing.ts";
import { simulatedTimer } from "./testing.ts";
import { judgeRatios } from "./time_verdict.ts";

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

/** A frame this long makes bursts of six pairs, and each burst is followed by a look. */
const FRAME_MS = 12.5;
const BEFORE = {} as Program;
const AFTER = {} as Program;

/** The verdicts on some cases of a 60-case gate, each of which is `slowdown` times as slow. */
async function verdictsOf(cases: number, slowdown: number, random: Random, deadlineMs = Infinity) {
  const time = machine(random);
  const simulation = simulatedTimer(
    (program) => time(program === AFTER ? slowdown * FRAME_MS : FRAME_MS),
    () => FRAME_MS,
  );
  const tests = range(cases).map(() =>
    new TimeTest([new PairedTiming(simulation.timer, [BEFORE, AFTER], random)], 0.1)
  );
  await sampleUntilJudged(simulation, tests, { deadlineMs, testCount: CASES });
  return tests.map((test) => test.judge(CASES));
}

/** In how many of some gates a case gets a verdict. */
async function gatesWith(
  verdict: string,
  gates: number,
  gate: () => ReturnType<typeof verdictsOf>,
) {
  let count = 0;
  for (const _ of range(gates)) {
    const judged = await gate();
    if (judged.some((test) => test.verdict === verdict)) count++;
  }
  return count;
}

Deno.test("under 1% of whole 60-case gates raise a false alarm on unchanged code", async () => {
  const random = seededRandom(1);
  const alarms = await gatesWith("slower", 300, () => verdictsOf(CASES, 1, random));
  assert.ok(alarms < 3, `${alarms} of 300`);
});

Deno.test("a case exactly on the threshold is still rarely called slower, despite every look", async () => {
  const random = seededRandom(2);
  const alarms = await gatesWith("slower", 600, () => verdictsOf(1, 1.1, random));
  assert.ok(alarms <= 1, `${alarms} of 600`);
});

Deno.test("over 95% of 20% slowdowns are caught, and as many speed-ups are seen", async () => {
  const random = seededRandom(3);
  for (const [change, verdict] of [[1.2, "slower"], [1 / 1.2, "faster"], [1, "same"]] as const) {
    const found = await gatesWith(verdict, 500, () => verdictsOf(1, change, random));
    assert.ok(found > 475, `${verdict}: ${found} of 500`);
  }
});

Deno.test("no burst starts after the deadline", async () => {
  const judged = await verdictsOf(2, 2, seededRandom(4), 1);
  assert.deepEqual(judged.map(({ pairs }) => pairs), [6, 0]);
  assert.deepEqual(judged.map(({ verdict }) => verdict), ["unsure", "unsure"]);
});

Deno.test("a few pairs are unsure, however far apart", () => {
  assert.equal(judgeRatios([9, 9, 9], 0.1, 1).verdict, "unsure");
  assert.equal(judgeRatios([], 0.1, 1).verdict, "unsure");
});

Deno.test("an interval that rules out a slowdown is not unsure, however low it reaches", () => {
  const { verdict, ratio } = judgeRatios(range(12).map((index) => index % 2 ? 0.89 : 1.08), 0.1, 1);
  assert.deepEqual([verdict, ratio.low, ratio.high], ["same", 0.89, 1.08]);
});
