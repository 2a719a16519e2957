/**
 * Verdicts on time. A case whose plan changed gets a test of its own. Cases that changed only in the
 * executor are pooled by family, since what they share is what is in doubt.
 *
 * @module
 */
import type { Plan } from "../../gpu/plan.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { isEqual } from "../../support/json.ts";
import { formatMs, unique } from "../../support/numbers.ts";
import type { BenchContext } from "../context.ts";
import { subjectName } from "../results/case.ts";
import type { Check } from "../results/comparison.ts";
import type { TimingCase } from "../results/results.ts";
import { frameOf } from "../run/suite.ts";
import { PairedTiming, sampleUntilJudged, TimeTest } from "../timing/paired_timing.ts";
import type { Finding } from "./judge.ts";
import { type Policy, thresholdsFor } from "./policy.ts";
import { planOf, type Side } from "./side.ts";

/** A verdict takes about 15 pairs at the least. */
const MIN_FRAMES_FOR_VERDICT = 30;
/** A pooled case is timed on a smaller frame, if need be, to take no longer than this… */
const POOLED_FRAME_MS = 25;
/** …but not under this many pixels. */
const MIN_POOLED_PIXELS = 64 * 36;

/** The message of a case that needs no timing. */
export const IDENTICAL = "Both give the GPU identical commands.";

type TimeCheck = Omit<Check, "measure" | "subject">;

/** A case that is being timed. */
interface Timed {
  entry: TimingCase;
  timing: PairedTiming;
  threshold: number;
  neededMs: number;
  isPooled: boolean;
  /** The frame that was timed. */
  size: Size;
}

/** Whether two plans differ in no more than what names things for people. */
function isSamePlan([a, b]: Plan[]): boolean {
  const commandsOf = (plan: Plan): unknown => (
    { ...plan, passes: plan.passes.map((pass) => ({ ...pass, label: "", file: "" })) }
  );
  return isEqual(commandsOf(a!), commandsOf(b!));
}

/** Runs both versions of each case in pairs, and gives a verdict on its time. */
export async function judgeTimes(
  context: BenchContext,
  sides: readonly [Side, Side],
  entries: readonly TimingCase[],
  policy: Policy,
  onProgress: (done: number) => void,
): Promise<Finding[]> {
  const budgetMs = 1000 * (policy.seconds ?? DEFAULTS.gate.seconds);
  const checks = new Map<TimingCase, TimeCheck>();
  const timed: Timed[] = [];
  const workspaces = new Map<string, Workspace>();
  using _ = {
    [Symbol.dispose]: () => workspaces.forEach((workspace) => workspace[Symbol.dispose]()),
  };
  for (const entry of entries) {
    const plansAt = (size: Size): Plan[] =>
      sides.map((side) => planOf(context, side, { ...entry, ...size }));
    const costOf = async (plans: Plan[]): Promise<number> =>
      await context.predictMs(plans[1]!, entry.varying && entry.sigma) ?? POOLED_FRAME_MS;
    let [size, plans]: [Size, Plan[]] = [entry, plansAt(entry)];
    const isPooled = isSamePlan(plans);
    if (isPooled && sides[0].prepare === sides[1].prepare) {
      checks.set(entry, { verdict: "same", message: IDENTICAL });
      continue;
    }
    while (
      isPooled && await costOf(plans) > POOLED_FRAME_MS &&
      size.width * size.height >= 4 * MIN_POOLED_PIXELS
    ) {
      plans = plansAt(
        size = { width: Math.ceil(size.width / 2), height: Math.ceil(size.height / 2) },
      );
    }
    const neededMs = MIN_FRAMES_FOR_VERDICT * await costOf(plans);
    if (neededMs > budgetMs) {
      checks.set(entry, { verdict: "unsure", message: "It is too slow to judge in --seconds." });
      continue;
    }
    const framed = { ...entry, width: size.width, height: size.height };
    const key = `${subjectName(framed)} ${entry.format}`;
    const workspace = workspaces.get(key) ??
      await Workspace.open(context.gpu, await frameOf(sides[1].suite, framed));
    workspaces.set(key, workspace);
    const timing = new PairedTiming(context.timer, [
      await sides[0].prepare(workspace, plans[0]!),
      await sides[1].prepare(workspace, plans[1]!),
    ]);
    const threshold = thresholdsFor(policy, entry.filter).timeThreshold / 100;
    timed.push({ entry, timing, threshold, neededMs, isPooled, size });
  }
  for (const [{ entry }, check] of await sample(context, timed, budgetMs, onProgress)) {
    checks.set(entry, check);
  }
  return [...checks].map(([entry, check]) => (
    { entry, check: { measure: "time", subject: subjectName(entry), ...check } }
  ));
}

async function sample(
  { platform, timer }: BenchContext,
  timed: readonly Timed[],
  budgetMs: number,
  onProgress: (done: number) => void,
): Promise<[Timed, TimeCheck][]> {
  if (timed.length > 0) await timer.wake();
  const alone = new Map(
    timed.map((one) => [one, new TimeTest([one.timing], one.threshold, one.neededMs)]),
  );
  const families = Map.groupBy(
    timed.filter(({ isPooled }) => isPooled),
    ({ entry, threshold }) => `${entry.family} ${threshold}`,
  );
  const pools = new Map(
    [...families.values()].filter(({ length }) => length > 1).flatMap((members) => {
      const pool = new TimeTest(members.map(({ timing }) => timing), members[0]!.threshold);
      return members.map((member) => [member, pool] as const);
    }),
  );
  const start = platform.now();
  const options = {
    deadline: start + budgetMs,
    count: timed.length + unique([...pools.values()]).length,
    onBurst: (): void => onProgress((platform.now() - start) / budgetMs),
  };
  await sampleUntilJudged(
    platform,
    unique(timed.map((one) => pools.get(one) ?? alone.get(one)!)),
    options,
  );

  // A pool speaks for its median case. One whose own pairs point elsewhere is then tested alone.
  const standsOut = (one: Timed): boolean => {
    const { ratio: { median }, pairs } = alone.get(one)!.judge(options.count);
    const { verdict } = pools.get(one)!.judge(options.count);
    return pairs === 0 || (verdict !== "slower" && median > 1 + one.threshold);
  };
  const doubtful = [...pools.keys()].filter(standsOut);
  await sampleUntilJudged(platform, doubtful.map((one) => alone.get(one)!), options);
  return timed.map((one) => {
    const isOwn = !pools.has(one) || standsOut(one) ||
      alone.get(one)!.judge(options.count).verdict !== "unsure";
    return [one, timeCheck(one, (isOwn ? alone : pools).get(one)!, options.count)];
  });
}

function timeCheck({ entry, timing, size }: Timed, test: TimeTest, tests: number): TimeCheck {
  const { verdict, ratio, pairs } = test.judge(tests);
  const before = timing.medianMs("before");
  const after = timing.medianMs("after");
  if (ratio.high === Infinity) {
    return {
      verdict,
      before,
      after,
      message: `${pairs} pairs are too few to judge. Raise --seconds.`,
    };
  }
  const [median, low, high] = [ratio.median, ratio.low, ratio.high].map((r) => r.toFixed(2));
  const smaller = size.width === entry.width ? "" : ` at ${sizeName(size)}`;
  const pooled = test.timings.length === 1
    ? ":"
    : `. Only the executor changed, so ${test.timings.length} ${entry.family} cases were judged as one:`;
  const message =
    `Time went from ${formatMs(before!)} to ${formatMs(after!)} ms${smaller}${pooled} ` +
    `${median}× (${low} to ${high}) over ${pairs} pairs; ` +
    `the threshold is ${Number((100 * test.threshold).toFixed(4))}%.`;
  return { verdict, message, before, after, ratio: { ...ratio, pairs } };
}
