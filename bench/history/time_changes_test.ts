import assert from "node:assert/strict";
import { clamp, range } from "../../support/numbers.ts";
import { normal, seededRandom } from "../../support/random.ts";
import { median, type Timed } from "./ratios.ts";
import { timeChanges } from "./time_changes.ts";

/** Runs on machines of two speeds, with 3% noise and one time in 50 up to 60% late. */
function noisyHistory(seed: number, filters: number, runs = 40): Timed[][] {
  const random = seededRandom(seed);
  let slow = false;
  const drift = range(runs).map(() => {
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

for (const filters of [3, 8]) {
  Deno.test(`under 2% of noisy histories of ${filters} filters hold a false step or drift`, () => {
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

/** The changes of every filter, when the first one's times are multiplied by `factorAt(run)`. */
function changesWith(history: Timed[][], factorAt: (run: number) => number, cpus?: string[]) {
  const own = history[0]!.map(({ timeMs }, run) => ({ timeMs: timeMs * factorAt(run), shard: 0 }));
  const series = [own, ...history.slice(1)];
  return series.flatMap((one) => timeChanges(one, series.filter((s) => s !== one), cpus));
}

/** A history on CPUs that each favour other filters, by up to 1.5 times. */
function onCpus(history: Timed[][], cpus: string[]): Timed[][] {
  return history.map((times, filter) =>
    times.map(({ timeMs }, run) => {
      const favour = seededRandom(100 * filter + cpus[run]!.charCodeAt(0))();
      return { timeMs: timeMs * (1 + 0.5 * favour), shard: 0 };
    })
  );
}

function mixedCpus(seed: number, runs: number): string[] {
  const random = seededRandom(seed + 1000);
  return range(runs).map(() => "AAABBC"[Math.floor(6 * random())]!);
}

function quiet(runs: number): Timed[][] {
  return range(4).map(() => range(runs).map(() => ({ timeMs: 1, shard: 0 })));
}

function assertAtLeast(count: number, least: number, total: number): void {
  assert.ok(count >= least, `${count} of ${total}`);
}

const driftFrom = (start: number) => (run: number) => 1.54 ** clamp((run - start) / 30, 0, 1);

Deno.test("a drift with no noise is given exactly, rising or falling", () => {
  for (const power of [1, -1]) {
    const [drift, ...rest] = changesWith(quiet(60), (run) => driftFrom(15)(run) ** power);
    assert.deepEqual([drift!.from, drift!.to, drift!.isDrift, rest], [15, 45, true, []]);
    assert.ok(Math.abs(drift!.ratio - 1.54 ** power) < 1e-9);
  }
});

for (
  const { name, runs, start, mixed } of [
    { name: "among level runs", runs: 60, start: 15 },
    { name: "that fills the history", runs: 31, start: 0 },
    { name: "on mixed CPUs", runs: 60, start: 15, mixed: true },
  ]
) {
  Deno.test(`54% over 30 runs ${name} reads as that drift alone 9 times in 10`, () => {
    const found = range(100).map((seed) => {
      const cpus = mixed ? mixedCpus(seed, runs) : range(runs).map(() => "A");
      return changesWith(onCpus(noisyHistory(seed, 6, runs), cpus), driftFrom(start), cpus);
    });
    const right = found.filter(([drift, ...rest]) =>
      drift?.isDrift && rest.length === 0 && Math.abs(drift.ratio - 1.54) < 0.12 &&
      Math.abs(drift.from - start) <= 6 && Math.abs(drift.to - start - 30) <= 6
    );
    assertAtLeast(right.length, 90, 100);
    assert.ok(Math.abs(median(right.map(([drift]) => drift!.ratio)) - 1.54) < 0.03);
  });
}

Deno.test("steps stay steps: one is no drift, and nor are two in one direction", () => {
  const isDrifting = (factorAt: (run: number) => number) => (seed: number) =>
    changesWith(noisyHistory(seed, 4), factorAt).some(({ isDrift }) => isDrift);
  const one = range(100).filter(isDrifting((run) => run < 20 ? 1 : 1.15));
  const two = range(100).filter(isDrifting((run) => 1.3 ** Math.floor(run / 14)));
  assert.ok(one.length <= 2 && two.length <= 5, `${one.length} and ${two.length} of 100`);
});

Deno.test("a drift and a later step are told apart", () => {
  const changes = changesWith(quiet(90), (run) => driftFrom(10)(run) * (run < 70 ? 1 : 1.4));
  assert.deepEqual(
    changes.map(({ from, to, ratio, isDrift }) => [from, to, ratio.toFixed(2), isDrift]),
    [[10, 40, "1.54", true], [69, 70, "1.40", undefined]],
  );
});

Deno.test("steps that are each too small to list add up to a drift", () => {
  const [drift, ...rest] = changesWith(quiet(60), (run) => 1.07 ** Math.floor(run / 12));
  assert.deepEqual([drift!.isDrift, rest], [true, []]);
  assert.ok(Math.abs(drift!.ratio - 1.07 ** 4) < 0.05, `${drift!.ratio}`);
});

Deno.test("under 5% of long histories on mixed CPUs hold a false drift", () => {
  const alarms = range(60).filter((seed) => {
    const cpus = mixedCpus(seed, 300);
    const history = onCpus(noisyHistory(seed, 4, 300), cpus);
    return changesWith(history, () => 1, cpus).some(({ isDrift }) => isDrift);
  });
  assert.ok(alarms.length < 3, `${alarms.length} of 60`);
});

Deno.test("a slowdown on mixed CPUs is listed once, in the range that all of them leave", () => {
  const rangesOn = (models: string, culprit: number) => {
    const cpus = [...models];
    return changesWith(onCpus(quiet(cpus.length), cpus), (run) => run < culprit ? 1 : 1.5, cpus)
      .map(({ from, to }) => [from, to]);
  };
  assert.deepEqual(rangesOn("AB".repeat(15), 15), [[14, 15]]);
  // B has too few runs to find the step, and enough to place it.
  assert.deepEqual(rangesOn("AAAAAABBBBAAAAAA", 8), [[7, 8]]);
  // B's only run says nothing, so it stays a suspect.
  assert.deepEqual(rangesOn("AAAAAABAAAAAA", 6), [[5, 7]]);
});

Deno.test("with noise too, 9 in 10 such slowdowns are listed once, and hold the culprit", () => {
  const found = range(100).map((seed) => {
    const cpus = mixedCpus(seed, 60);
    return changesWith(onCpus(noisyHistory(seed, 6, 60), cpus), (run) => run < 30 ? 1 : 1.3, cpus);
  });
  const right = found.filter(([step, ...rest]) =>
    step && !step.isDrift && rest.length === 0 && step.from < 30 && step.to >= 30
  );
  assertAtLeast(right.length, 90, 100);
});
