/**
 * Times several plans against one another. They take turns in shuffled order, so that a machine
 * that drifts slows them all alike.
 *
 * @module
 */
import { shuffle } from "simple-statistics";
import { prepare, type Program } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";
import { type Reading, type TimerKind, toMilliseconds } from "../gpu/timer/calibration.ts";
import { type Frame, Workspace } from "../gpu/workspace.ts";
import { clamp } from "../support/numbers.ts";
import { seededRandom } from "../support/random.ts";
import type { Lab } from "./lab.ts";
import { type Miss, missOf, requireBudget } from "./outcome.ts";
import { type Estimate, estimateMedian, MIN_SAMPLES } from "./statistics.ts";

/** A warm-up and the fewest samples. */
export const MIN_FRAMES = 1 + MIN_SAMPLES;
/** Sampling stops when the interval is within this share of the median… */
const PRECISION = 0.02;
/** …or when a case has had this long. */
export const PATIENCE_MS = 300;
/** Deno sleeps this long after every wait for the GPU. */
const SLEEP_MS = 12;

/** The time of one frame. */
export interface Timed {
  status: "ok";
  timeMs: Estimate & { samples: number[] };
  timer: TimerKind;
}

/** How long to go on sampling. */
export interface TimingOptions {
  /** A plan that would need longer than this for its fewest frames is skipped. */
  budgetMs: number;
  patienceMs?: number;
  /** Called with a plan's index after each of its batches. */
  onBatch?(index: number): void;
}

interface Runner {
  index: number;
  program: Program;
  frames: number;
  batchMs: number;
  expectedMs: number;
  readings: Reading[];
}

/** The time of each plan on one frame. A plan that fails does not take the others with it. */
export async function timePlans(
  lab: Lab,
  frame: Frame,
  plans: readonly Plan[],
  options: TimingOptions,
): Promise<(Timed | Miss)[]> {
  const outcomes: (Timed | Miss)[] = [];
  // Only a lost device leaves plans without an outcome. They start again without the culprit.
  while (plans.some((_, index) => !outcomes[index])) {
    await lab.recover();
    await timeRemaining(lab, frame, plans, options, outcomes);
  }
  return outcomes;
}

async function timeRemaining(
  lab: Lab,
  frame: Frame,
  plans: readonly Plan[],
  { budgetMs, patienceMs = PATIENCE_MS, onBatch }: TimingOptions,
  outcomes: (Timed | Miss)[],
): Promise<void> {
  using workspace = await Workspace.open(lab.gpu, frame);
  async function attempt(index: number, action: () => Promise<void>): Promise<void> {
    if (outcomes[index] || lab.gpu.isLost) return;
    try {
      await action();
      onBatch?.(index);
    } catch (error) {
      outcomes[index] = missOf(error);
    }
  }

  const runners: Runner[] = [];
  for (const [index, plan] of plans.entries()) {
    await attempt(index, async () => {
      const expectedMs = lab.predictMs(plan);
      requireBudget(MIN_FRAMES * expectedMs, budgetMs);
      const program = await prepare(workspace, plan);
      const { frames, frameMs } = await lab.timer.warmUp(program, expectedMs);
      const batchMs = frames * frameMs + SLEEP_MS;
      runners.push({ index, program, frames, batchMs, expectedMs, readings: [] });
    });
  }

  const random = seededRandom(plans.length);
  const wantsMore = (runner: Runner): boolean => {
    if (runner.readings.length < MIN_SAMPLES) return true;
    const { median, low, high, samples } = summarise(lab, runner).timeMs;
    if (samples.length < MIN_SAMPLES) return true;
    return (high - low) / 2 > PRECISION * median &&
      runner.readings.length * runner.batchMs < patienceMs;
  };
  for (let round = 0; !lab.gpu.isLost; round++) {
    const active = runners
      .filter((runner) => !outcomes[runner.index] && (round < MIN_SAMPLES || wantsMore(runner)));
    if (active.length === 0) break;
    // A quick plan takes several turns a round, so that its samples span the same stretch of time.
    const turns = active.flatMap((runner): Runner[] =>
      Array(clamp(Math.floor(patienceMs / runner.batchMs / (2 * MIN_SAMPLES)), 1, 4)).fill(runner)
    );
    for (const { index, program, frames, expectedMs, readings } of shuffle(turns, random)) {
      await attempt(index, async () => {
        readings.push(await lab.timer.read(program, frames));
        // A second line of defence, for a shader that costs far more than its samples suggest.
        const frameMs = readings[0]!.wallMs / frames;
        if (frameMs > 4 * expectedMs) requireBudget(MIN_FRAMES * frameMs, budgetMs);
      });
    }
  }
  if (lab.gpu.isLost) return;
  for (const runner of runners) outcomes[runner.index] ??= summarise(lab, runner);
}

function summarise(lab: Lab, { readings, frames }: Runner): Timed {
  const { timer, durationsMs } = toMilliseconds(readings, lab.timer.calibration);
  const samples = durationsMs
    .flatMap((batchMs) => batchMs === undefined ? [] : Number((batchMs / frames).toPrecision(6)));
  return { status: "ok", timer, timeMs: { ...estimateMedian(samples), samples } };
}
