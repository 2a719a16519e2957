/**
 * From raw clock readings to milliseconds. Nothing here touches a device, so simulated clocks can
 * show the faults that only other people's GPUs have.
 *
 * @module
 */
import { median } from "simple-statistics";

/** What the clocks said of one batch of GPU work. */
export interface Reading {
  /** From before the first submit until the work was known to be done. */
  wallMs: number;
  /** The part of `wallMs` spent inside submit calls, when the GPU may or may not have been busy. */
  submitMs: number;
  /** Timestamps before and after the work, in the GPU's own ticks. */
  stamps?: readonly [bigint, bigint];
}

/** How to read an adapter's clocks. */
export interface TickScale {
  /** The wall time of submitting nothing and waiting for it. */
  overheadMs: number;
  /** Absent if timestamps cannot be trusted. */
  tickNs?: number;
  /** The step that the clock in use is rounded to. */
  stepMs?: number;
  /** The period of the timer that ends each wait, where waits do not end with the work. */
  waitStepMs?: number;
  /** What was found, for people. */
  note: string;
}

/** Which clock a time came from. */
export type TimerKind = "timestamp" | "wall";

/** The durations of some readings. */
export interface Durations {
  /** `none` where no clock can be trusted. The durations are then upper bounds, for budgets only. */
  timer: TimerKind | "none";
  /** By reading. One whose stamps alone are faulty has none. */
  durationsMs: (number | undefined)[];
  /** Why the timer is `none`. */
  reason?: string;
}

/** How far timestamps may stray from wall time before wall time is used. */
const TOLERANCE = 0.1;
/** The share of readings whose stamps must be sound. */
const QUORUM = 0.75;
/** Work that ends just before a step of the wait's timer can miss it, so a wait may add this many. */
const MAX_WAIT_STEPS = 2.25;
/** Where wall time cannot stand in, a batch must last this many steps of rounded timestamps. */
const MIN_STAMP_STEPS = 20;

/** Each reading's ticks, or undefined where its stamps are zero, reversed or stale. */
function soundTicks(readings: readonly Reading[]): (number | undefined)[] {
  let previous: Reading["stamps"];
  return readings.map(({ stamps }) => {
    if (!stamps) return undefined;
    const [begin, end] = stamps;
    const stale = previous?.includes(begin) || previous?.includes(end);
    previous = stamps;
    const isSound = begin > 0n && end > begin && !stale;
    return isSound ? Number(end - begin) : undefined;
  });
}

/**
 * Finds the tick period, which Deno does not expose (1 ns on NVIDIA and Apple, 10 on AMD, 52 or 83
 * on Intel), from `loaded`: readings of several workload sizes.
 */
export function fitTickScale(
  idle: readonly Reading[],
  loaded: readonly Reading[],
  clockStepMs?: number,
): TickScale {
  const overheadMs = median(idle.map((reading) => reading.wallMs));
  const wall = (why: string): TickScale => ({
    overheadMs,
    stepMs: clockStepMs,
    note: `wall time, because ${why}`,
  });
  if (loaded.every((reading) => !reading.stamps)) return wall("the adapter has no timestamp-query");

  const points = soundTicks(loaded)
    .flatMap((ticks, index) => ticks ? { ticks, wallMs: loaded[index]!.wallMs } : []);
  if (points.length < QUORUM * loaded.length) {
    return wall("timestamps were zero, stale or reversed");
  }
  const slope = nanosecondsPerTick(points);
  if (slope <= 0) return wall("timestamps did not grow with the work");
  // No adapter ticks near 1 ns but those that tick at exactly 1 ns.
  const tickNs = Math.abs(slope - 1) < 0.15 ? 1 : slope;
  const note = `timestamps of ${Number(tickNs.toPrecision(4))} ns, calibrated against wall time`;
  const stepTicks = points.map(({ ticks }) => ticks).reduce(greatestCommonDivisor);
  const stepMs = stepTicks * tickNs / 1e6;
  const tickScale = { overheadMs, tickNs, stepMs, note };
  return toMilliseconds(loaded, tickScale).timer === "timestamp"
    ? tickScale
    : wall("timestamps disagreed with it");
}

/**
 * The scale where waits end on a timer, and so are too coarse to fit a tick to. WebGPU's timestamps
 * are nanoseconds, but some browsers give raw ticks (gfx-rs/wgpu#6719), so they must account for the
 * `long` readings, each many steps of the timer. The `short` ones help to show their rounding.
 */
export function coarseTickScale(
  { short, long }: { short: readonly Reading[]; long: readonly Reading[] },
  waitStepMs: number,
): TickScale {
  const wait = { overheadMs: waitStepMs, waitStepMs };
  const untimed = (why: string): TickScale => ({ ...wait, note: tooCoarse(waitStepMs, why) });
  const stamps = [...short, ...long].flatMap((reading) => reading.stamps ?? []);
  if (stamps.length === 0) return untimed("the adapter has no timestamp-query");

  const ticks = soundTicks(long);
  const agreeing = long.filter((reading, index) => {
    const stampedMs = (ticks[index] ?? 0) / 1e6;
    return stampedMs > 0 && fitsCoarseWait(stampedMs, reading, waitStepMs);
  });
  if (agreeing.length <= long.length / 2) return untimed("timestamps did not match long work");

  const written = stamps.filter((stamp) => stamp > 0n);
  const stepNs = written.map((stamp) => Math.abs(Number(stamp - written[0]!)))
    .reduce(greatestCommonDivisor);
  const note = `timestamps of 1 ns, checked on long work, since ${waitsEnd(waitStepMs)}`;
  return { ...wait, tickNs: 1, stepMs: stepNs / 1e6, note };
}

/** Why nothing at all can be timed on this scale, if nothing can. */
export function whyUntimed({ waitStepMs, tickNs, note }: TickScale): string | undefined {
  return waitStepMs !== undefined && tickNs === undefined ? note : undefined;
}

function waitsEnd(waitStepMs: number): string {
  return `this browser ends waits on a timer of about ${Number(waitStepMs.toPrecision(1))} ms`;
}

function tooCoarse(waitStepMs: number, whyNoStamps: string): string {
  return `wall time is too coarse to use, since ${waitsEnd(waitStepMs)}, and ${whyNoStamps}`;
}

/** Whether work of this length could have given a reading's wall time. */
function fitsCoarseWait(stampedMs: number, reading: Reading, waitStepMs: number): boolean {
  const { wallMs, submitMs } = reading;
  const leastMs = wallMs - submitMs - MAX_WAIT_STEPS * waitStepMs;
  return stampedMs >= leastMs && stampedMs <= (1 + TOLERANCE) * wallMs;
}

/**
 * Theil and Sen's slope of wall time against ticks, in which fixed overheads cancel, and a few
 * disturbed readings do no harm. It is 0 if no two readings differ enough in length.
 */
function nanosecondsPerTick(points: readonly { ticks: number; wallMs: number }[]): number {
  const slopes: number[] = [];
  for (const short of points) {
    for (const long of points) {
      if (long.ticks <= 1.5 * short.ticks) continue;
      slopes.push(1e6 * (long.wallMs - short.wallMs) / (long.ticks - short.ticks));
    }
  }
  return slopes.length > 0 ? median(slopes) : 0;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/**
 * Each reading's duration, all by one timer: timestamps if they are sound and agree with wall time,
 * else wall time, unless that is too coarse.
 */
export function toMilliseconds(readings: readonly Reading[], tickScale: TickScale): Durations {
  const { overheadMs, tickNs, waitStepMs } = tickScale;
  if (waitStepMs !== undefined) return despiteCoarseWait(readings, tickScale, waitStepMs);
  // The floor keeps work shorter than the overhead's own jitter from reading as zero or less.
  const wall = readings.map(({ wallMs }) => Math.max(wallMs - overheadMs, wallMs / 100));
  if (tickNs !== undefined) {
    let agreeing = 0;
    const stamped = soundTicks(readings).map((ticks, index) => {
      if (ticks === undefined) return undefined;
      const { wallMs, submitMs } = readings[index]!;
      const stampedMs = ticks * tickNs / 1e6;
      // The GPU cannot have worked for longer than the wall time, nor for less than the wait.
      if (stampedMs > (1 + TOLERANCE) * wallMs) return undefined;
      if (stampedMs >= (1 - TOLERANCE) * (wall[index]! - submitMs)) agreeing++;
      return stampedMs;
    });
    const sound = stamped.filter((duration) => duration !== undefined).length;
    // A late wake-up lengthens one wait and is no fault of the stamps, so a majority decides.
    if (sound >= QUORUM * readings.length && agreeing > sound / 2) {
      return { timer: "timestamp", durationsMs: stamped };
    }
  }
  return { timer: "wall", durationsMs: wall };
}

/** Durations by timestamps or by no timer: a coarse wait can refute a time, but cannot give one. */
function despiteCoarseWait(
  readings: readonly Reading[],
  tickScale: TickScale,
  waitStepMs: number,
): Durations {
  const { tickNs, stepMs = 0, note } = tickScale;
  const boundsMs = readings.map(({ wallMs }) => Math.max(wallMs, waitStepMs));
  if (tickNs === undefined) return { timer: "none", durationsMs: boundsMs, reason: note };
  const untimed = (why: string): Durations => ({
    timer: "none",
    durationsMs: boundsMs,
    reason: tooCoarse(waitStepMs, why),
  });

  let agreeing = 0;
  const durationsMs = soundTicks(readings).map((ticks, index) => {
    if (ticks === undefined) return undefined;
    const stampedMs = ticks * tickNs / 1e6;
    if (stampedMs > (1 + TOLERANCE) * boundsMs[index]!) return undefined;
    if (fitsCoarseWait(stampedMs, readings[index]!, waitStepMs)) agreeing++;
    return stampedMs;
  });
  const soundMs = durationsMs.filter((ms) => ms !== undefined);
  if (soundMs.length < QUORUM * readings.length || agreeing <= soundMs.length / 2) {
    return untimed("this case's timestamps were faulty");
  }
  if (median(soundMs) < MIN_STAMP_STEPS * stepMs) {
    return untimed("timestamps are rounded too much for this case");
  }
  return { timer: "timestamp", durationsMs };
}
