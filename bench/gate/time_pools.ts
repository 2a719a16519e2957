/**
 * Shares a gate's time among its cases. A pool is one test of several cases of a family, and speaks
 * for its median case, so one whose own pairs point elsewhere is then tested alone.
 *
 * @module
 */
import type { Size } from "../../image/image.ts";
import { unique } from "../../support/numbers.ts";
import type { BenchContext } from "../context.ts";
import type { TimingCase } from "../results/results.ts";
import { type PairedTiming, sampleUntilJudged, TimeTest } from "../timing/paired_timing.ts";

/** A case whose two versions are compiled, ready to be timed in pairs. */
export interface TimedCase {
  entry: TimingCase;
  timing: PairedTiming;
  /** The slowdown that matters: 0.1 for 10%. */
  threshold: number;
  /** The base's threshold, where the change loosened it, and else the same. */
  baseThreshold: number;
  /** What a verdict is predicted to take at the least. */
  neededMs: number;
  /** Whether only the executor changed, so that it may share a test with its family. */
  isPooled: boolean;
  /** The frame that is timed, which for a pooled case may be smaller than the entry's. */
  size: Size;
}

/** What sampling found. */
export interface Sampled {
  /** For each case, the test whose verdict stands for it: its own, or its pool's. */
  decidingTests: Map<TimedCase, TimeTest>;
  /** How many tests share the chance of a false alarm. */
  testCount: number;
}

/** The tests that a case takes part in. Both draw on the same pairs. */
interface CaseTests {
  alone: TimeTest;
  pool?: TimeTest;
}

/** Samples cases until each has a verdict, or the budget is spent. */
export async function sampleCases(
  { platform, timer }: BenchContext,
  cases: readonly TimedCase[],
  budgetMs: number,
  onProgress: (done: number) => void,
): Promise<Sampled> {
  if (cases.length > 0) await timer.wake();
  const pools = poolsOf(cases);
  const testsByCase = new Map<TimedCase, CaseTests>();
  for (const timedCase of cases) {
    const { timing, threshold, neededMs, baseThreshold } = timedCase;
    const alone = new TimeTest([timing], threshold, neededMs, baseThreshold);
    testsByCase.set(timedCase, { alone, pool: pools.get(timedCase) });
  }
  const testCount = cases.length + new Set(pools.values()).size;
  const startMs = platform.now();
  const options = {
    deadlineMs: startMs + budgetMs,
    testCount,
    onBurst: (): void => onProgress((platform.now() - startMs) / budgetMs),
  };

  const firstTests = [...testsByCase.values()].map(({ alone, pool }) => pool ?? alone);
  await sampleUntilJudged(platform, unique(firstTests), options);

  const outliers = [...pools.keys()]
    .map((timedCase) => testsByCase.get(timedCase)!)
    .filter((tests) => standsOut(tests, testCount));
  await sampleUntilJudged(platform, outliers.map(({ alone }) => alone), options);

  const decidingTests = new Map<TimedCase, TimeTest>();
  for (const [timedCase, tests] of testsByCase) {
    decidingTests.set(timedCase, decidingTest(tests, testCount));
  }
  return { decidingTests, testCount };
}

/** The pool of each case that has one. A pool is two or more cases of one family and threshold. */
function poolsOf(cases: readonly TimedCase[]): Map<TimedCase, TimeTest> {
  const families = Map.groupBy(
    cases.filter(({ isPooled }) => isPooled),
    ({ entry, threshold, baseThreshold }) => `${entry.family} ${threshold} ${baseThreshold}`,
  );
  const pools = new Map<TimedCase, TimeTest>();
  for (const members of families.values()) {
    if (members.length < 2) continue;
    const { threshold, baseThreshold } = members[0]!;
    const pool = new TimeTest(members.map(({ timing }) => timing), threshold, 0, baseThreshold);
    for (const member of members) pools.set(member, pool);
  }
  return pools;
}

/** Whether a pooled case was never sampled, or looks slower where its pool does not. */
function standsOut({ alone, pool }: CaseTests, testCount: number): boolean {
  const { ratio, pairs } = alone.judge(testCount);
  if (pairs === 0) return true;
  const looksSlower = ratio.median > 1 + alone.threshold;
  return looksSlower && pool?.judge(testCount).verdict !== "slower";
}

/** A case's pool decides only where its own pairs neither give a verdict nor stand out. */
function decidingTest(tests: CaseTests, testCount: number): TimeTest {
  const { alone, pool } = tests;
  if (!pool || standsOut(tests, testCount)) return alone;
  return alone.judge(testCount).verdict === "unsure" ? pool : alone;
}
