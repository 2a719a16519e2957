import { median } from "simple-statistics";
import type { Program } from "../../gpu/program.ts";
import { type Reading, toMilliseconds } from "../../gpu/timer/tick_scale.ts";
import type { Timer } from "../../gpu/timer/timer.ts";
import { clamp, range } from "../../support/numbers.ts";
import type { Platform } from "../../support/platform.ts";
import { judgeRatios, MAX_PAIRS, type TimeVerdict } from "./time_verdict.ts";

/** Pairs run in bursts of about this long, so that few of them begin on another case's cold caches. */
const BURST_MS = 150;
const BURST_PAIRS = { least: 2, most: 12 };

/**
 * Two versions of one case, timed in shuffled pairs. Bind both to one workspace: where textures
 * land in memory can move a time by a quarter, and sharing them cancels that.
 */
export class PairedTiming {
  readonly #readings: Reading[] = [];
  readonly #afterWentFirst: boolean[] = [];
  #batch?: { frames: number; frameMs: number };

  constructor(
    readonly timer: Timer,
    readonly programs: readonly [before: Program, after: Program],
  ) {}

  /** Runs a few more pairs. */
  async burst(): Promise<void> {
    const [before, after] = this.programs;
    if (!this.#batch) {
      const batches = [await this.timer.warmUp(before), await this.timer.warmUp(after)];
      this.#batch = batches.sort((a, b) => b.frameMs - a.frameMs)[0];
    }
    const { frames, frameMs } = this.#batch!;
    const pairs = clamp(
      Math.round(BURST_MS / (2 * frames * frameMs)),
      BURST_PAIRS.least,
      BURST_PAIRS.most,
    );
    // Unseeded, so that no rhythm of the machine can line up with the order run after run.
    const orders = range(pairs).map(() => Math.random() < 0.5);
    const turns = orders.flatMap((afterFirst) => afterFirst ? [after, before] : [before, after]);
    this.#readings.push(...await this.timer.readEach(turns, frames));
    this.#afterWentFirst.push(...orders);
  }

  /** The milliseconds of a frame, in each pair so far. */
  pairs(): { before: number; after: number }[] {
    const { durationsMs } = toMilliseconds(this.#readings, this.timer.tickScale);
    return this.#afterWentFirst.flatMap((afterFirst, pair) => {
      const [before, after] = [+afterFirst, 1 - +afterFirst].map((i) => durationsMs[2 * pair + i]);
      const { frames } = this.#batch!;
      return before && after ? { before: before / frames, after: after / frames } : [];
    });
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

  /** `neededMs` is what a verdict is predicted to take at the least. */
  constructor(
    readonly timings: readonly PairedTiming[],
    readonly threshold: number,
    readonly neededMs = 0,
  ) {}

  /** Samples the next case in turn. */
  async burst(): Promise<void> {
    await this.timings[this.#turn++ % this.timings.length]!.burst();
  }

  /** The verdict so far, in a gate that makes at most `tests` tests. */
  judge(tests: number): TimeVerdict & { pairs: number } {
    const ratios = this.timings.flatMap((timing) => timing.pairs()).map(({ before, after }) =>
      after / before
    );
    return { ...judgeRatios(ratios, this.threshold, tests), pairs: ratios.length };
  }

  /** Whether a case has yet to be sampled, or more pairs could still change the verdict. */
  isOpen(tests: number): boolean {
    const { verdict, pairs } = this.judge(tests);
    return this.#turn < this.timings.length || (verdict === "unsure" && pairs < MAX_PAIRS);
  }
}

/**
 * Samples tests until each has a verdict or `deadline` comes. The one that has had least goes next,
 * but a costly one waits its turn, so that short time gives some verdicts and not a few pairs each.
 */
export async function sampleUntilJudged(
  { now }: Platform,
  tests: readonly TimeTest[],
  { deadline, count = tests.length, onBurst }: {
    deadline: number;
    count?: number;
    onBurst?(): void;
  },
): Promise<void> {
  const open = new Set(tests);
  const claimOf = ({ spentMs, neededMs }: TimeTest): number => spentMs + 2 * neededMs;
  for (let start; open.size > 0 && (start = now()) < deadline;) {
    const next = [...open].reduce((a, b) => claimOf(b) < claimOf(a) ? b : a);
    onBurst?.();
    await next.burst();
    next.spentMs += now() - start;
    if (!next.isOpen(count)) open.delete(next);
  }
}
