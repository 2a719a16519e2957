import { median } from "simple-statistics";
import type { Program } from "../../gpu/program.ts";
import { WAITS_PER_READING } from "../../gpu/timer/stopwatch.ts";
import { type Reading, toMilliseconds, whyUntimed } from "../../gpu/timer/tick_scale.ts";
import type { Timer } from "../../gpu/timer/timer.ts";
import { clamp, range, unique } from "../../support/numbers.ts";
import type { Platform } from "../../support/platform.ts";
import type { Random } from "../../support/random.ts";
import { judgeRatios, MAX_PAIRS, type TimeVerdict } from "./time_verdict.ts";

/** Pairs run in bursts of about this long, so that few of them begin on another case's cold caches. */
const BURST_MS = 150;
const BURST_PAIRS = { least: 2, most: 12 };

/** A case that is known to be no slower, and looks faster, gets up to this many pairs to prove it. */
const MAX_PAIRS_FOR_SPEED_UP = 200;

/** How many frames make a batch, and about how long each takes. */
interface BatchSize {
  frames: number;
  frameMs: number;
}

/** The milliseconds of a frame in each version, from batches that ran one after the other. */
interface TimedPair {
  before: number;
  after: number;
}

/**
 * Two versions of one case, timed in shuffled pairs. Bind both to one workspace: where textures
 * land in memory can move a time by a quarter, and sharing them cancels that.
 */
export class PairedTiming {
  readonly #readings: Reading[] = [];
  readonly #afterWentFirst: boolean[] = [];
  #batchSize?: BatchSize;

  /**
   * `random` orders each pair. By default it is unseeded, so that no rhythm of the machine can line
   * up with the order run after run.
   */
  constructor(
    readonly timer: Timer,
    readonly programs: readonly [before: Program, after: Program],
    readonly random: Random = Math.random,
  ) {}

  /** Runs a few more pairs. */
  async burst(): Promise<void> {
    const { tickScale } = this.timer;
    if (whyUntimed(tickScale)) return;
    const [before, after] = this.programs;
    this.#batchSize ??= await this.#warmUp();
    const { frames, frameMs } = this.#batchSize;
    const pairMs = 2 * (frames * frameMs + WAITS_PER_READING * (tickScale.waitStepMs ?? 0));
    const pairs = clamp(Math.round(BURST_MS / pairMs), BURST_PAIRS.least, BURST_PAIRS.most);
    const orders = range(pairs).map(() => this.random() < 0.5);
    const turns = orders.flatMap((afterFirst) => afterFirst ? [after, before] : [before, after]);
    this.#readings.push(...await this.timer.readEach(turns, frames));
    this.#afterWentFirst.push(...orders);
  }

  /** Warms both versions up. The slower one's batch size serves for both. */
  async #warmUp(): Promise<BatchSize> {
    const before = await this.timer.warmUp(this.programs[0]);
    const after = await this.timer.warmUp(this.programs[1]);
    return after.frameMs > before.frameMs ? after : before;
  }

  /** Each pair so far whose two readings are sound. */
  pairs(): TimedPair[] {
    if (!this.#batchSize) return [];
    const { frames } = this.#batchSize;
    const { timer, durationsMs } = toMilliseconds(this.#readings, this.timer.tickScale);
    if (timer === "none") return [];
    const pairs: TimedPair[] = [];
    for (let pair = 0; pair < this.#afterWentFirst.length; pair++) {
      const first = durationsMs[2 * pair];
      const second = durationsMs[2 * pair + 1];
      if (!first || !second) continue;
      if (this.#afterWentFirst[pair]) {
        pairs.push({ before: second / frames, after: first / frames });
      } else pairs.push({ before: first / frames, after: second / frames });
    }
    return pairs;
  }

  /** Why no clock can time these versions, if none can. */
  whyUntimed(): string | undefined {
    const { tickScale } = this.timer;
    if (this.#readings.length === 0) return whyUntimed(tickScale);
    return toMilliseconds(this.#readings, tickScale).reason;
  }

  /** The median milliseconds of a frame on one side, if there are any pairs. */
  medianMs(side: "before" | "after"): number | undefined {
    const pairs = this.pairs();
    return pairs.length > 0 ? median(pairs.map((pair) => pair[side])) : undefined;
  }
}

/** One verdict on time: of a single case, or of several that changed only in the code they share. */
export class TimeTest {
  /** Wall time used so far. */
  spentMs = 0;
  #turn = 0;

  /**
   * `neededMs` is what a verdict is predicted to take at the least. Sampling also seeks a verdict at
   * `baseThreshold`, which is lower where a change loosened the threshold.
   */
  constructor(
    readonly timings: readonly PairedTiming[],
    readonly threshold: number,
    readonly neededMs = 0,
    readonly baseThreshold = threshold,
  ) {}

  /** Samples the next case in turn. */
  async burst(): Promise<void> {
    const timing = this.timings[this.#turn % this.timings.length]!;
    this.#turn++;
    await timing.burst();
  }

  /** The verdict so far, in a gate that makes at most `tests` tests. */
  judge(tests: number, threshold = this.threshold): TimeVerdict & { pairs: number } {
    const ratios: number[] = [];
    for (const timing of this.timings) {
      for (const { before, after } of timing.pairs()) ratios.push(after / before);
    }
    return { ...judgeRatios(ratios, threshold, tests), pairs: ratios.length };
  }

  /** Whether a case has yet to be sampled, or more pairs could still change the verdict. */
  isOpen(tests: number): boolean {
    if (this.#turn < this.timings.length) return true;
    if (this.timings.every(({ timer }) => whyUntimed(timer.tickScale))) return false;
    return unique([this.threshold, this.baseThreshold]).some((threshold) => {
      const { verdict, ratio, pairs } = this.judge(tests, threshold);
      if (verdict === "unsure") return pairs < MAX_PAIRS;
      const looksFaster = verdict === "same" && ratio.median < 1 / (1 + threshold);
      return looksFaster && pairs < MAX_PAIRS_FOR_SPEED_UP;
    });
  }
}

/** When sampling ends, and who hears of it. */
export interface SamplingOptions {
  /** No burst starts once the platform's clock reads this. */
  deadlineMs: number;
  /** How many tests the whole gate makes. By default, those being sampled. */
  testCount?: number;
  onBurst?(): void;
}

/** Samples tests until each has a verdict or the deadline comes. */
export async function sampleUntilJudged(
  { now }: Pick<Platform, "now">,
  tests: readonly TimeTest[],
  { deadlineMs, testCount = tests.length, onBurst }: SamplingOptions,
): Promise<void> {
  const open = new Set(tests);
  while (open.size > 0) {
    const startMs = now();
    if (startMs >= deadlineMs) return;
    const test = nextToSample([...open]);
    onBurst?.();
    await test.burst();
    test.spentMs += now() - startMs;
    if (!test.isOpen(testCount)) open.delete(test);
  }
}

/**
 * The test that has had least time goes next, but a costly one starts with a handicap, so that
 * short time gives some verdicts and not a few pairs each.
 */
function nextToSample(tests: readonly TimeTest[]): TimeTest {
  const chargedMs = ({ spentMs, neededMs }: TimeTest): number => spentMs + 2 * neededMs;
  return tests.reduce((least, test) => chargedMs(test) < chargedMs(least) ? test : least);
}
