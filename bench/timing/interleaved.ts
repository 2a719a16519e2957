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
import { WAITS_PER_READING } from "../../gpu/timer/stopwatch.ts";
import {
  type Reading,
  type TimerKind,
  toMilliseconds,
  whyUntimed,
} from "../../gpu/timer/tick_scale.ts";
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
/** A plan is sampled no more once its interval is within this share of its median. */
const PRECISION = 0.02;
/** A plan that has been sampled for this long gets no more than its fewest samples. */
export const PATIENCE_MS = 300;
/** What a batch costs beside its frames, in a wait of its own or a shared one. */
const WAIT_MS = { own: 12, shared: 1 };
const MAX_TURNS_PER_ROUND = 4;
/** A frame that takes this many times its prediction is held to the budget by its measured time. */
const MAX_MISPREDICTION = 4;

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

/** A plan that is compiled and warm, with its readings so far. */
interface Sampling {
  /** The plan's place among those being timed. */
  index: number;
  program: Program;
  /** How many frames make one batch. */
  frames: number;
  /** About how long a batch takes, with its wait. */
  batchMs: number;
  /** A frame's predicted time, if its work can be counted. */
  expectedMs?: number;
  readings: Reading[];
}

/** What the steps of timing some plans on one device share. */
interface Trial extends TimingOptions {
  context: BenchContext;
  patienceMs: number;
  /** By plan. A plan that has an outcome takes no more turns. */
  outcomes: (Timed | Unmeasured)[];
}

/** The time of each plan on one frame. A plan that fails does not take the others with it. */
export async function timePlans(
  context: BenchContext,
  frame: Frame,
  plans: readonly Plan[],
  options: TimingOptions,
): Promise<(Timed | Unmeasured)[]> {
  const outcomes: (Timed | Unmeasured)[] = [];
  const trial = { ...options, patienceMs: options.patienceMs ?? PATIENCE_MS, context, outcomes };
  // Only a lost device leaves plans without an outcome. They start again without the culprit.
  while (plans.some((_, index) => !outcomes[index])) {
    await context.recover();
    await timeRemaining(trial, frame, plans);
  }
  return outcomes;
}

/** Gives an outcome to each plan that has none, unless the device is lost on the way. */
async function timeRemaining(trial: Trial, frame: Frame, plans: readonly Plan[]): Promise<void> {
  const { context, outcomes } = trial;
  const reason = whyUntimed(context.timer.tickScale);
  if (reason) {
    for (const index of plans.keys()) outcomes[index] ??= untimed(reason);
    return;
  }
  using workspace = await Workspace.open(context.gpu, frame);
  const samplings = await warmUp(trial, workspace, frame, plans);
  if (context.gpu.isLost) return;

  const watch = await DriftWatch.start(context.timer, workspace);
  const random = seededRandom(plans.length);
  for (let round = 0; !context.gpu.isLost; round++) {
    const active = samplings.filter((sampling) => needsMoreSamples(trial, sampling, round));
    if (active.length === 0) break;
    await watch.sample();
    const turns = active.flatMap((sampling) => turnsInRound(trial, sampling));
    await takeTurns(trial, shuffle(turns, random), round);
  }
  if (context.gpu.isLost) return;

  const drift = watch.drift();
  for (const sampling of samplings) {
    if (outcomes[sampling.index]) continue;
    const timed = timeFromReadings(context, sampling);
    outcomes[sampling.index] = drift && timed.status === "ok" ? { ...timed, drift } : timed;
  }
}

/** Does one step for a plan that has no outcome yet. An error becomes that plan's outcome. */
async function attempt(
  { context, outcomes, onBatch }: Trial,
  index: number,
  step: () => Promise<void>,
): Promise<void> {
  if (outcomes[index] || context.gpu.isLost) return;
  try {
    onBatch?.(index);
    await step();
  } catch (error) {
    outcomes[index] = unmeasuredBy(error);
  }
}

/** Where a wait blocks, a reading is complete before the sleep that follows, so a round can share it. */
function sharesWaits({ timer }: BenchContext): boolean {
  return timer.stopwatch.readsBeforeAwait;
}

/** What a batch costs beside its frames. */
function waitMsOf(context: BenchContext): number {
  const { waitStepMs } = context.timer.tickScale;
  if (waitStepMs !== undefined) return WAITS_PER_READING * waitStepMs;
  return sharesWaits(context) ? WAIT_MS.shared : WAIT_MS.own;
}

/** Compiles each plan that is within the budget, and finds how many of its frames make a batch. */
async function warmUp(
  trial: Trial,
  workspace: Workspace,
  { blurMap }: Frame,
  plans: readonly Plan[],
): Promise<Sampling[]> {
  const { context, budgetMs } = trial;
  const waitMs = waitMsOf(context);
  const samplings: Sampling[] = [];
  for (const [index, plan] of plans.entries()) {
    await attempt(trial, index, async () => {
      const mapSigma = blurMap ? largestSigma(blurMap) : undefined;
      const expectedMs = await context.predictMs(plan, mapSigma);
      if (expectedMs !== undefined) requireBudget(MIN_FRAMES * expectedMs, budgetMs);
      const program = await prepare(workspace, plan);
      const { frames, frameMs } = await context.timer.warmUp(program, expectedMs);
      const batchMs = frames * frameMs + waitMs;
      samplings.push({ index, program, frames, batchMs, expectedMs, readings: [] });
    });
  }
  return samplings;
}

/** Whether a plan lacks its fewest rounds or samples, or is imprecise and has time left. */
function needsMoreSamples(trial: Trial, sampling: Sampling, round: number): boolean {
  const { index, readings, batchMs } = sampling;
  if (trial.outcomes[index]) return false;
  if (round < MIN_SAMPLES || readings.length < MIN_SAMPLES) return true;
  const timed = timeFromReadings(trial.context, sampling);
  if (timed.status !== "ok") return false;
  const { median, low, high, samples } = timed.timeMs;
  if (samples.length < MIN_SAMPLES) return true;
  const isImprecise = (high - low) / 2 > PRECISION * median;
  return isImprecise && readings.length * batchMs < trial.patienceMs;
}

/** A quick plan takes several turns a round, so that its samples span the same stretch of time. */
function turnsInRound({ patienceMs }: Trial, sampling: Sampling): Sampling[] {
  const affordable = Math.floor(patienceMs / sampling.batchMs / (2 * MIN_SAMPLES));
  return Array(clamp(affordable, 1, MAX_TURNS_PER_ROUND)).fill(sampling);
}

/** Reads one batch for each turn, in order. */
async function takeTurns(trial: Trial, turns: readonly Sampling[], round: number): Promise<void> {
  // In the first round each waits alone, so that a lost device is put down to the right plan.
  const waitsTogether = sharesWaits(trial.context) && round > 0;
  const pending: Promise<void>[] = [];
  for (const sampling of turns) {
    const turn = attempt(trial, sampling.index, () => readBatch(trial, sampling));
    if (waitsTogether) pending.push(turn);
    else await turn;
  }
  await Promise.all(pending);
}

async function readBatch(
  { context, budgetMs }: Trial,
  { program, frames, expectedMs, readings }: Sampling,
): Promise<void> {
  readings.push(await context.timer.read(program, frames));
  // A shader may cost far more than its reads and writes suggest.
  const { waitStepMs = 0 } = context.timer.tickScale;
  const frameMs = (readings[0]!.wallMs - waitStepMs) / frames;
  if (expectedMs === undefined || frameMs > MAX_MISPREDICTION * expectedMs) {
    requireBudget(MIN_FRAMES * frameMs, budgetMs);
  }
}

/** The time that some readings give, each of a batch of `frames`, or why they give none. */
export function timeFromReadings(
  context: BenchContext,
  { readings, frames }: Pick<Sampling, "readings" | "frames">,
): Timed | Unmeasured {
  const { timer, durationsMs, reason } = toMilliseconds(readings, context.timer.tickScale);
  if (timer === "none") return untimed(reason!);
  const samples = durationsMs
    .filter((batchMs) => batchMs !== undefined)
    .map((batchMs) => Number((batchMs / frames).toPrecision(6)));
  return { status: "ok", timer, timeMs: { ...estimateMedian(samples), samples } };
}

/** The outcome of a plan that no clock can time. */
function untimed(reason: string): Unmeasured {
  return { status: "skipped", reasonCode: "unsupported", reason };
}
