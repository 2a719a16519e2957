import { median } from "simple-statistics";
import type { Program } from "../../gpu/executor.ts";
import { type Reading, toMilliseconds } from "../../gpu/timer/calibration.ts";
import type { Timer } from "../../gpu/timer/timer.ts";
import type { Platform } from "../../support/platform.ts";
import type { Random } from "../../support/random.ts";
import { judgeRatios, MAX_PAIRS, type TimeVerdict } from "./time_verdict.ts";

/** Pairs run in bursts, so that few of them begin on another case's cold caches. */
const BURST = 6;

/**
 * Two versions of one case, timed in shuffled pairs. Bind both to one workspace: where textures
 * land in memory can move a time by a quarter, and sharing them cancels that.
 */
export class PairedTiming {
  /** Wall time used so far. */
  spentMs = 0;
  readonly #readings: Reading[] = [];
  readonly #afterWentFirst: boolean[] = [];
  #frames?: number;

  constructor(
    readonly timer: Timer,
    readonly programs: readonly [before: Program, after: Program],
    readonly threshold: number,
    /** What a verdict is predicted to take at the least. */
    readonly neededMs = 0,
  ) {}

  /** Runs a few more pairs, stopping early at `deadline` on the platform's clock. */
  async burst(random: Random, deadline: number): Promise<void> {
    const { now } = this.timer.stopwatch.gpu.platform;
    const start = now();
    const [before, after] = this.programs;
    this.#frames ??= Math.min(
      (await this.timer.warmUp(before)).frames,
      (await this.timer.warmUp(after)).frames,
    );
    for (let pair = 0; pair < BURST && now() < deadline; pair++) {
      const afterFirst = random() < 0.5;
      for (const program of afterFirst ? [after, before] : [before, after]) {
        this.#readings.push(await this.timer.read(program, this.#frames));
      }
      this.#afterWentFirst.push(afterFirst);
    }
    this.spentMs += now() - start;
  }

  /** The verdict so far, in a gate that times `cases` cases. */
  judge(cases: number): TimeVerdict & { pairs: number; beforeMs?: number; afterMs?: number } {
    const { durationsMs } = toMilliseconds(this.#readings, this.timer.calibration);
    const pairs = this.#afterWentFirst.flatMap((afterFirst, pair) => {
      const [before, after] = [+afterFirst, 1 - +afterFirst].map((i) => durationsMs[2 * pair + i]);
      return before && after ? { before, after } : [];
    });
    const frameMs = (side: "before" | "after"): number | undefined =>
      pairs.length > 0 ? median(pairs.map((pair) => pair[side])) / this.#frames! : undefined;
    return {
      ...judgeRatios(pairs.map(({ before, after }) => after / before), this.threshold, cases),
      pairs: pairs.length,
      beforeMs: frameMs("before"),
      afterMs: frameMs("after"),
    };
  }

  /** Whether more pairs could still change the verdict. */
  isOpen(cases: number): boolean {
    return this.#afterWentFirst.length < MAX_PAIRS && this.judge(cases).verdict === "unsure";
  }
}

/**
 * Samples timings until each has a verdict or time is up. The one that has had least goes next, but a
 * costly one waits its turn, so that short time gives some verdicts rather than a few pairs each.
 */
export async function sampleUntilJudged(
  { now }: Platform,
  timings: readonly PairedTiming[],
  budgetMs: number,
  onProgress?: (done: number) => void,
): Promise<void> {
  const start = now();
  const open = new Set(timings);
  const claimOf = ({ spentMs, neededMs }: PairedTiming): number => spentMs + 2 * neededMs;
  while (open.size > 0 && now() < start + budgetMs) {
    const next = [...open].reduce((a, b) => claimOf(b) < claimOf(a) ? b : a);
    // Unseeded, so that no rhythm of the machine can line up with the order run after run.
    await next.burst(Math.random, start + budgetMs);
    if (!next.isOpen(timings.length)) open.delete(next);
    onProgress?.(Math.max(1 - open.size / timings.length, (now() - start) / budgetMs));
  }
}
