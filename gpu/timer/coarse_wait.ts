/**
 * Firefox looks for finished GPU work on a 100 ms timer (Bugzilla 1870699), so there the wall time
 * of a batch is only an upper bound. This finds such a wait, and checks the timestamps in spite of it.
 *
 * @module
 */
import { median } from "simple-statistics";
import { range } from "../../support/numbers.ts";
import type { Stopwatch } from "./stopwatch.ts";
import { coarseTickScale, type Reading, type TickScale } from "./tick_scale.ts";

/** A wait for next to nothing that usually lasts longer than this ends on a timer. */
const BRIEF_WAIT_MS = 8;
/** Twice the work should double a wait. One that grows by more than this has met a timer. */
const MAX_WAIT_GROWTH = 5;
const SHORT_READINGS = 5;
const LONG_READINGS = 3;
/** Timestamps are checked on work of this many steps of the timer, so that one step is little. */
const STEPS_PER_LONG_READING = 10;
/** Long work goes in this many submissions, so that each stays clear of watchdogs. */
const SUBMISSIONS = 16;
const MAX_WORKGROUPS = 2 ** 24;

/** How to read the clocks where waits end on a timer. */
export interface CoarseClocks {
  tickScale: TickScale;
  /** Keeps the GPU busy for a few steps of the timer. */
  spin(): Promise<Reading>;
}

/** Checks the clocks if waits end on a timer, and gives nothing if they end with the work. */
export async function checkCoarseClocks(
  stopwatch: Stopwatch,
  busyWork: (workgroups: number) => GPUCommandBuffer,
  clockStepMs: number,
): Promise<CoarseClocks | undefined> {
  const short = await readCoarseWaits((workgroups) => stopwatch.read(() => [busyWork(workgroups)]));
  if (!short) return undefined;

  const run = (workgroups: number, submissions = SUBMISSIONS): Promise<Reading> =>
    stopwatch.read(() => range(submissions).map(() => busyWork(workgroups)));
  const waitStepMs = Math.max(medianWallMs(short), clockStepMs);
  const longMs = STEPS_PER_LONG_READING * waitStepMs;
  const hasStamps = short.some(({ stamps }) => stamps);
  const long: Reading[] = [];
  let workgroups = 1;
  while (hasStamps && long.length < LONG_READINGS) {
    const reading = await run(workgroups);
    if (reading.wallMs >= longMs || workgroups === MAX_WORKGROUPS) {
      long.push(reading);
    } else {
      // The work took no longer than the wait, so it cannot grow to over a fifth past its aim.
      const growth = 1.2 * longMs / Math.max(reading.wallMs, waitStepMs);
      workgroups = Math.min(Math.ceil(growth * workgroups), MAX_WORKGROUPS);
    }
  }
  return {
    tickScale: coarseTickScale({ short, long }, waitStepMs),
    spin: () => run(workgroups, SUBMISSIONS / 4),
  };
}

/**
 * Some readings of short work whose waits ended on a timer, if there is one. A browser may answer at
 * once for work that is done already, so the work doubles until the wait is no longer brief.
 */
async function readCoarseWaits(
  run: (workgroups: number) => Promise<Reading>,
): Promise<Reading[] | undefined> {
  for (let workgroups = 1; workgroups <= MAX_WORKGROUPS; workgroups *= 2) {
    if ((await run(workgroups)).wallMs <= BRIEF_WAIT_MS) continue;
    const readings: Reading[] = [];
    for (const _ of range(SHORT_READINGS)) readings.push(await run(workgroups));
    const waitMs = medianWallMs(readings);
    if (waitMs <= BRIEF_WAIT_MS) continue;
    const isExplainedByWork = workgroups > 1 && waitMs <= MAX_WAIT_GROWTH * BRIEF_WAIT_MS;
    return isExplainedByWork ? undefined : readings;
  }
  return undefined;
}

function medianWallMs(readings: readonly Reading[]): number {
  return median(readings.map(({ wallMs }) => wallMs));
}
