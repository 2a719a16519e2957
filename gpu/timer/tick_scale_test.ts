import assert from "node:assert/strict";
import { seededRandom } from "../../support/random.ts";
import { assertNear } from "../../support/testing.ts";
import { fitTickScale, type Reading, toMilliseconds } from "./tick_scale.ts";

const WORKLOADS_MS = [3, 6, 12, 24, 3, 6, 12, 24, 3, 6, 12, 24];

/** A GPU whose clock ticks every `tickNs`, behind a wall clock with overhead and late wake-ups. */
function simulatedClock(tickNs: number) {
  const random = seededRandom(tickNs);
  let now = 1_000_000n;
  return (workMs: number): Reading => {
    now += 12345n;
    const begin = now;
    now += BigInt(Math.round(workMs * 1e6 / tickNs));
    const lateMs = random() < 0.1 ? 4 * random() : 0;
    return { wallMs: workMs + 0.2 + 0.05 * random() + lateMs, submitMs: 0.1, stamps: [begin, now] };
  };
}

function measure(read: (workMs: number) => Reading, readCase = read) {
  const tickScale = fitTickScale([0, 0, 0].map(read), WORKLOADS_MS.map(read));
  const { timer, durationsMs } = toMilliseconds(Array(9).fill(8).map(readCase), tickScale);
  const sound = durationsMs.filter((ms) => ms !== undefined).sort((a, b) => a - b);
  return { tickScale, timer, count: sound.length, medianMs: sound[sound.length >> 1]! };
}

for (const tickNs of [1, 10, 52, 83]) {
  Deno.test(`a clock of ${tickNs} ns ticks gives true milliseconds`, () => {
    const { timer, medianMs } = measure(simulatedClock(tickNs));
    assert.equal(timer, "timestamp");
    assertNear(medianMs, 8, 0.08);
  });
}

const FAULTS: Record<string, (stamps: readonly [bigint, bigint]) => Reading["stamps"]> = {
  missing: () => undefined,
  zero: () => [0n, 0n],
  reversed: ([begin, end]) => [end, begin],
  stale: () => [5n, 8_000_005n],
};

for (const [name, fault] of Object.entries(FAULTS)) {
  Deno.test(`${name} stamps fall back to wall time, less its overhead`, () => {
    const clock = simulatedClock(1);
    const faulty = (workMs: number) => {
      const reading = clock(workMs);
      return { ...reading, stamps: fault(reading.stamps!) };
    };
    for (const found of [measure(faulty), measure(clock, faulty)]) {
      assert.equal(found.timer, "wall");
      assertNear(found.medianMs, 8, 0.08);
    }
    assert.match(measure(faulty).tickScale.note, /^wall time, because/);
  });
}

Deno.test("stamps that miss part of one filter's work lose to wall time", () => {
  const clock = simulatedClock(1);
  const { timer, medianMs } = measure(clock, (workMs) => {
    const reading = clock(workMs);
    return { ...reading, stamps: [reading.stamps![0] + 2_500_000n, reading.stamps![1]] };
  });
  assert.equal(timer, "wall");
  assertNear(medianMs, 8, 0.08);
});

Deno.test("one reversed pair among sound ones is dropped", () => {
  const clock = simulatedClock(52);
  let calls = 0;
  const { timer, count } = measure(clock, (workMs) => {
    const reading = clock(workMs);
    return calls++ === 4 ? { ...reading, stamps: FAULTS.reversed!(reading.stamps!) } : reading;
  });
  assert.deepEqual([timer, count], ["timestamp", 8]);
});
