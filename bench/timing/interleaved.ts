/**
 * Times several plans against one another. They take turns in shuffled order, so that a machine
 * that drifts slows them all alike.
 *
 * @module
 */
import { shuffle } from "simple-statistics";
import { prepare } from "../../gpu/executor.ts";
import type { Plan } from "../../gpu/plan.ts";
import type { Program } from "../../gpu/program.ts";
import { type Reading, type TimerKind, toMilliseconds } from "../../gpu/timer/tick_scale.ts";
import { type Frame, Workspace } from "../../gpu/workspace.ts";
import { largestSigma } from "../../image/blur_map.ts";
import { clamp } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import type { BenchContext } from "../context.ts";
import { requireBudget, type Unmeasured, unmeasuredBy } from "../results/outcome.ts";
import { DriftWatch } from "./drift.ts";
import { type Estimate, estimateMedian, MIN_SAMPLES } from "./statistics.ts";

/** A warm-up and the fewest samples. */
export const MIN_FRAMES = 1 + MIN_SAMPLES;
/** Sampling stops when the interval is within this share of the median… */
const PRECISION = 0.02;
/** …or when a case has had this long. */
export const PATIENCE_MS = 300;
/** What a batch costs beside its frames, in a wait of its own or a shared one. */
const WAIT_MS = { own: 12, shared: 1 };

/** The time of one frame. */
export interface Timed {
  status: "ok";
  timeMs: Estimate & { samples: number[] };
  timer: TimerKind;
  /** A copy's time late in the sampling over its time early on, if the two clearly differ. */
  drift?: number;
}

/** How long to go on sampling. */
export interface TimingOptions {
  /** A plan that would need longer than this for its fewest frames is skipped. */
  budgetMs: number;
  patienceMs?: number;
  /** Called with a plan's index before each of its batches. */
  onBatch?(index: number): void;
}

interface Sampling {
  index: number;
  program: Program;
  frames: number;
  batchMs: number;
  expectedMs?: number;
  readings: Reading[];
}

/** The time of each plan on one frame. A plan that fails does not take the others with it. */
export async function timePlans(
  context: BenchContext,
  frame: Frame,
  plans: readonly Plan[],
  options: TimingOptions,
): Promise<(Timed | Unmeasured)[]> {
  const outcomes: (Timed | Unmeasured)[] = [];
  // Only a lost device leaves plans without an outcome. They start again without the culprit.
  while (plans.some((_, index) => !outcomes[index])) {
    await context.recover();
    await timeRemaining(context, frame, plans, options, outcomes);
  }
  return outcomes;
}

async function timeRemaining(
  context: BenchContext,
  frame: Frame,
  plans: readonly Plan[],
  { budgetMs, patienceMs = PATIENCE_MS, onBatch }: TimingOptions,
  outcomes: (Timed | Unmeasured)[],
): Promise<void> {
  using workspace = await Workspace.open(context.gpu, frame);
  async function attempt(index: number, action: () => Promise<void>): Promise<void> {
    if (outcomes[index] || context.gpu.isLost) return;
    try {
      onBatch?.(index);
      await action();
    } catch (error) {
      outcomes[index] = unmeasuredBy(error);
    }
  }

  // Where a wait blocks, a reading is complete before the sleep that follows, so a round can share it.
  const sharesWaits = context.timer.stopwatch.readsBeforeAwait;
  const samplings: Sampling[] = [];
  for (const [index, plan] of plans.entries()) {
    await attempt(index, async () => {
      const expectedMs = await context.predictMs(
        plan,
        frame.blurMap && largestSigma(frame.blurMap),
      );
      requireBudget(expectedMs && MIN_FRAMES * expectedMs, budgetMs);
      const program = await prepare(workspace, plan);
      const { frames, frameMs } = await context.timer.warmUp(program, expectedMs);
      const batchMs = frames * frameMs + WAIT_MS[sharesWaits ? "shared" : "own"];
      samplings.push({ index, program, frames, batchMs, expectedMs, readings: [] });
    });
  }

  const watch = context.gpu.isLost ? undefined : await DriftWatch.start(context.timer, workspace);
  const random = seededRandom(plans.length);
  const wantsMore = (sampling: Sampling): boolean => {
    if (sampling.readings.length < MIN_SAMPLES) return true;
    const { median, low, high, samples } = timedBy(context, sampling).timeMs;
    if (samples.length < MIN_SAMPLES) return true;
    return (high - low) / 2 > PRECISION * median &&
      sampling.readings.length * sampling.batchMs < patienceMs;
  };
  for (let round = 0; !context.gpu.isLost; round++) {
    const active = samplings
      .filter((sampling) =>
        !outcomes[sampling.index] && (round < MIN_SAMPLES || wantsMore(sampling))
      );
    if (active.length === 0) break;
    await watch!.sample();
    // A quick plan takes several turns a round, so that its samples span the same stretch of time.
    const turns = active.flatMap((sampling): Sampling[] =>
      Array(clamp(Math.floor(patienceMs / sampling.batchMs / (2 * MIN_SAMPLES)), 1, 4)).fill(
        sampling,
      )
    );
    const taken: Promise<void>[] = [];
    for (const { index, program, frames, expectedMs, readings } of shuffle(turns, random)) {
      const turn = attempt(index, async () => {
        readings.push(await context.timer.read(program, frames));
        // A second line of defence, for a shader that costs far more than its samples suggest.
        const frameMs = readings[0]!.wallMs / frames;
        if (expectedMs === undefined || frameMs > 4 * expectedMs) {
          requireBudget(MIN_FRAMES * frameMs, budgetMs);
        }
      });
      // In the first round each waits alone, so that a lost device is put down to the right plan.
      if (sharesWaits && round > 0) taken.push(turn);
      else await turn;
    }
    await Promise.all(taken);
  }
  if (context.gpu.isLost) return;
  const drift = watch!.drift();
  for (const sampling of samplings) {
    outcomes[sampling.index] ??= { ...timedBy(context, sampling), ...drift && { drift } };
  }
}

/** The time that some readings give, each of a batch of `frames`. */
export function timedBy(
  context: BenchContext,
  { readings, frames }: Pick<Sampling, "readings" | "frames">,
): Timed {
  const { timer, durationsMs } = toMilliseconds(readings, context.timer.tickScale);
  const samples = durationsMs
    .flatMap((batchMs) => batchMs === undefined ? [] : Number((batchMs / frames).toPrecision(6)));
  return { status: "ok", timer, timeMs: { ...estimateMedian(samples), samples } };
}
