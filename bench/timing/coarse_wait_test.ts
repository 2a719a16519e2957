import assert from "node:assert/strict";
import { prepare } from "../../gpu/executor.ts";
import { INPUT, OUTPUT, type Plan } from "../../gpu/plan.ts";
import { type Machine, simulatedPlatform } from "../../gpu/timer/testing.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import { assertNear } from "../../support/testing.ts";
import { BenchContext } from "../context.ts";
import { DriftWatch } from "./drift.ts";
import { timeFromReadings, timePlans } from "./interleaved.ts";
import { PairedTiming, sampleUntilJudged, TimeTest } from "./paired_timing.ts";

const SEEDS = range(4);
const SIZE = { width: 2, height: 2 };
const FRAME = { image: { ...SIZE, data: new Float32Array(16) }, format: "rgba16float" } as const;
/** Frame times and pass counts, in orders that disagree. */
const CASES = [[0.05, 1], [0.35, 12], [0.35, 2], [2, 30], [9, 1], [140, 3]] as const;
/** The time of the drift watch's copy, and of the speed probe's 13 accesses a pixel. */
const OTHER_PASS_MS = 0.4;
const MS_PER_ACCESS = OTHER_PASS_MS / (13 * 2048 ** 2);

const ticksOf = (tickNs: number) => (timeMs: number) => 1e6 * timeMs / tickNs;
const roundedTo = (stepMs: number) => (timeMs: number) =>
  1e6 * stepMs * Math.floor(timeMs / stepMs);

const FIREFOX = { waits: { timerMs: 100 }, clockStepMs: 1, stampAt: ticksOf(1) };
const CHROMIUM = { waits: "prompt", clockStepMs: 0.1, stampAt: roundedTo(0.1) } as const;
const DENO = { waits: "blocking", clockStepMs: 1e-3, stampAt: ticksOf(52) } as const;
const NO_STAMPS = { stampAt: undefined };
const IDLE_AT_ONCE = { waits: { timerMs: 100, skipsIdleQueue: true } };

/** A plan whose passes are labelled with their times. */
function planOf(frameMs: number, passCount: number): Plan {
  const passes = range(passCount).map(() => ({
    kind: "taps" as const,
    label: `${frameMs / passCount}`,
    target: OUTPUT,
    taps: [{ source: INPUT, dx: 0, dy: 0, weight: 1 }],
  }));
  return { ...SIZE, format: FRAME.format, passes };
}

async function open(runtime: Omit<Machine, "seed" | "passMs">, seed = 0) {
  const machine: Machine = { ...runtime, seed, passMs: (label) => Number(label) || OTHER_PASS_MS };
  return { machine, context: await BenchContext.open(simulatedPlatform(machine)) };
}

function timeCases(context: BenchContext) {
  const plans = CASES.map(([frameMs, passCount]) => planOf(frameMs, passCount));
  return timePlans(context, FRAME, plans, { budgetMs: 5000 });
}

/** What a gate makes of a 0.35 ms frame of 8 passes that becomes one of 2. */
async function gate(context: BenchContext, afterMs: number) {
  const workspace = await Workspace.open(context.gpu, FRAME);
  const timing = new PairedTiming(context.timer, [
    await prepare(workspace, planOf(0.35, 8)),
    await prepare(workspace, planOf(afterMs, 2)),
  ], seededRandom(1));
  const test = new TimeTest([timing], 0.1);
  await sampleUntilJudged(context.platform, [test], { deadlineMs: context.platform.now() + 60e3 });
  return { ...test.judge(1), timing, spentMs: test.spentMs };
}

const TIMED = {
  "a 100 ms wait timer": [FIREFOX, "timestamp"],
  "a 100 ms wait timer and rounded stamps": [{ ...FIREFOX, stampAt: roundedTo(0.1) }, "timestamp"],
  "a wait timer that an idle queue skips": [{ ...FIREFOX, ...IDLE_AT_ONCE }, "timestamp"],
  "a 16 ms wait timer": [{ ...FIREFOX, waits: { timerMs: 16 } }, "timestamp"],
  "Chromium's waits": [CHROMIUM, "timestamp"],
  "Chromium's waits and no stamps": [{ ...CHROMIUM, ...NO_STAMPS }, "wall"],
  "Deno's waits and raw ticks": [DENO, "timestamp"],
  "Deno's waits and no stamps": [{ ...DENO, ...NO_STAMPS }, "wall"],
} as const;

for (const [name, [runtime, timer]] of Object.entries(TIMED)) {
  Deno.test(`with ${name}, frames, the speed probe and pairs get their true times`, async () => {
    for (const seed of SEEDS) {
      const { context } = await open(runtime, seed);
      const isCoarse = context.timer.tickScale.waitStepMs !== undefined;
      assert.equal(isCoarse, typeof runtime.waits === "object");
      assertNear(context.msPerAccess / MS_PER_ACCESS, 1, 0.05, "the probe");
      (await timeCases(context)).forEach((timed, index) => {
        assert.ok(timed.status === "ok", JSON.stringify(timed));
        assert.deepEqual([timed.timer, timed.drift], [timer, undefined]);
        assertNear(timed.timeMs.median / CASES[index]![0], 1, 0.02, `seed ${seed}, case ${index}`);
      });
      const { verdict, ratio } = await gate(context, 0.49);
      assert.equal(verdict, "slower");
      assertNear(ratio.median, 1.4, 0.03);
    }
  });
}

const UNTIMED = {
  "no stamps": [NO_STAMPS, /about 100 ms, and the adapter has no timestamp-query/],
  "no stamps, where an idle queue skips it": [{ ...NO_STAMPS, ...IDLE_AT_ONCE }, /no timestamp/],
  "stamps of zero": [{ stampAt: () => 0 }, /did not match long work/],
  "raw ticks of 10 ns": [{ stampAt: ticksOf(10) }, /did not match long work/],
  "stamps a third too short": [{ stampAt: ticksOf(1.5) }, /did not match long work/],
  "stamps a third too long": [{ stampAt: ticksOf(0.75) }, /did not match long work/],
  "stamps as coarse as it": [{ stampAt: roundedTo(100) }, /rounded too much|were faulty/],
} as const;

for (const [name, [fault, reason]] of Object.entries(UNTIMED)) {
  Deno.test(`a 100 ms wait timer and ${name} give a reason, no time and a safe budget`, async () => {
    for (const seed of SEEDS) {
      const { context } = await open({ ...FIREFOX, ...fault }, seed);
      const caution = context.msPerAccess / MS_PER_ACCESS;
      assert.ok(caution >= 0.99 && caution < 2, `the probe is ${caution} times the truth`);
      for (const timed of await timeCases(context)) {
        assert.ok(timed.status === "skipped" && !("timeMs" in timed), JSON.stringify(timed));
        assert.match(timed.reason, reason);
      }
      const { verdict, pairs, timing } = await gate(context, 0.49);
      assert.deepEqual([verdict, pairs, timing.medianMs("after")], ["unsure", 0, undefined]);
      assert.match(timing.whyUntimed()!, reason);
    }
  });
}

Deno.test("a gate that no clock can serve does not spend its seconds", async () => {
  const { context } = await open({ ...FIREFOX, ...NO_STAMPS });
  assert.ok((await gate(context, 0.49)).spentMs < 100);
});

Deno.test("behind a wait timer, stamps that fail later give no time, for one frame or many", async () => {
  const { machine, context } = await open(FIREFOX);
  const program = await prepare(await Workspace.open(context.gpu, FRAME), planOf(0.35, 2));
  const oneFrame = async () =>
    timeFromReadings(context, { readings: [await context.timer.read(program, 1)], frames: 1 });
  const sound = await oneFrame();
  assert.ok(sound.status === "ok");
  assertNear(sound.timeMs.median, 0.35, 0.01);

  machine.stampAt = () => 0;
  for (const timed of [await oneFrame(), ...await timeCases(context)]) {
    assert.ok(timed.status === "skipped");
    assert.match(timed.reason, /this case's timestamps were faulty/);
  }
});

Deno.test("behind a wait timer, drift is read from stamps, and never from the waits", async () => {
  for (const [runtime, expected] of [[FIREFOX, 2], [{ ...FIREFOX, ...NO_STAMPS }]] as const) {
    const { machine, context } = await open(runtime);
    const watch = await DriftWatch.start(context.timer, await Workspace.open(context.gpu, FRAME));
    for (const slowdown of [1, 1, 1, 1, 2, 2, 2, 2]) {
      machine.passMs = () => slowdown * OTHER_PASS_MS;
      await watch.sample();
    }
    if (expected) assertNear(watch.drift(), expected, 0.02);
    else assert.equal(watch.drift(), undefined);
  }
});
