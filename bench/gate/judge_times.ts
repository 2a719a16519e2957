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
import { formatMs } from "../../support/numbers.ts";
import type { BenchContext } from "../context.ts";
import { subjectName } from "../results/case.ts";
import type { Check } from "../results/comparison.ts";
import type { TimingCase } from "../results/results.ts";
import { frameOf, type Suite } from "../run/suite.ts";
import { PairedTiming, type TimeTest } from "../timing/paired_timing.ts";
import type { Finding } from "./judge.ts";
import { judgeShowingLoss, looseningsFor } from "./loosening.ts";
import { type GatePolicy, thresholdsFor } from "./policy.ts";
import { planOf, type Side } from "./side.ts";
import { sampleCases, type TimedCase } from "./time_pools.ts";

/** A verdict takes about 15 pairs at the least. */
const MIN_FRAMES_FOR_VERDICT = 30;
/** A pooled case is timed on a smaller frame, if need be, to take no longer than this. */
const POOLED_FRAME_MS = 25;
/** A pooled case's frame is not shrunk to fewer pixels than this. */
const MIN_POOLED_PIXELS = 64 * 36;

/** Without `seconds`, sampling may take this long for each case that changed, and at least in all. */
const DEFAULT_BUDGET_MS = { perCase: 4000, least: 10_000 };
/** The default budget is also this many times what the cases are predicted to need. */
const BUDGET_MARGIN = 1.5;

/** The message of a case that needs no timing. */
export const IDENTICAL = "Both give the GPU identical commands.";

type TimeCheck = Omit<Check, "measure" | "subject">;

/** Both versions' plans of one case, at one size. */
interface Planned {
  size: Size;
  before: Plan;
  after: Plan;
}

/** Runs both versions of each case in pairs, and gives a verdict on its time. */
export async function judgeTimes(
  context: BenchContext,
  sides: readonly [Side, Side],
  entries: readonly TimingCase[],
  policy: GatePolicy,
  onProgress: (done: number) => void,
): Promise<Finding[]> {
  const [base, head] = sides;
  const limitMs = 1000 * (policy.seconds ?? DEFAULTS.gate.seconds);
  const findings: Finding[] = [];
  const cases: TimedCase[] = [];
  using workspaces = new Workspaces(context, head.suite);

  for (const entry of entries) {
    const fullSize = planAt(context, sides, entry, entry);
    const isPooled = isEqual(commandsOf(fullSize.before), commandsOf(fullSize.after));
    if (isPooled && base.prepare === head.prepare) {
      findings.push(findingOf(entry, { verdict: "same", message: IDENTICAL }));
      continue;
    }
    const planned = isPooled ? await shrinkForPool(context, sides, entry, fullSize) : fullSize;
    const neededMs = MIN_FRAMES_FOR_VERDICT * await predictFrameMs(context, entry, planned);
    if (neededMs > limitMs) {
      const message = "Time could not be judged: it is too slow to judge in --seconds.";
      findings.push(findingOf(entry, { verdict: "unsure", message }));
      continue;
    }
    const workspace = await workspaces.open(entry, planned.size);
    const timing = new PairedTiming(context.timer, [
      await base.prepare(workspace, planned.before),
      await head.prepare(workspace, planned.after),
    ]);
    const restored = looseningsFor(policy, entry.filter).map(({ restored }) => restored);
    const { timeThreshold } = thresholdsFor(policy, entry.filter);
    const basePercent = Math.min(timeThreshold, ...restored.map((limits) => limits.timeThreshold));
    cases.push({
      entry,
      timing,
      threshold: timeThreshold / 100,
      baseThreshold: basePercent / 100,
      neededMs,
      isPooled,
      size: planned.size,
    });
  }

  const budgetMs = policy.seconds ? limitMs : Math.min(limitMs, defaultBudgetMs(cases));
  const { decidingTests, testCount } = await sampleCases(context, cases, budgetMs, onProgress);
  for (const [timedCase, test] of decidingTests) {
    const check = judgeShowingLoss(
      policy,
      timedCase.entry.filter,
      ({ timeThreshold }) =>
        timeCheck(timedCase, test, { testCount, threshold: timeThreshold / 100 }),
    );
    findings.push(findingOf(timedCase.entry, check));
  }
  return findings;
}

/** How long some cases are sampled at most, so that a few near their threshold do not hold up a gate. */
function defaultBudgetMs(cases: readonly TimedCase[]): number {
  const neededMs = cases.reduce((sumMs, timedCase) => sumMs + timedCase.neededMs, 0);
  const { perCase, least } = DEFAULT_BUDGET_MS;
  return Math.max(least, perCase * cases.length, BUDGET_MARGIN * neededMs);
}

/** One workspace for each frame, shared by the cases that are timed on it. */
class Workspaces implements Disposable {
  readonly #byFrame = new Map<string, Workspace>();

  constructor(readonly context: BenchContext, readonly suite: Suite) {}

  async open(entry: TimingCase, { width, height }: Size): Promise<Workspace> {
    const resized = { ...entry, width, height };
    const key = `${subjectName(resized)} ${entry.format}`;
    const workspace = this.#byFrame.get(key) ??
      await Workspace.open(this.context.gpu, await frameOf(this.suite, resized));
    this.#byFrame.set(key, workspace);
    return workspace;
  }

  [Symbol.dispose](): void {
    for (const workspace of this.#byFrame.values()) workspace[Symbol.dispose]();
  }
}

function planAt(
  context: BenchContext,
  [base, head]: readonly [Side, Side],
  entry: TimingCase,
  size: Size,
): Planned {
  const resized = { ...entry, ...size };
  return { size, before: planOf(context, base, resized), after: planOf(context, head, resized) };
}

/** A plan without what only names things for people. */
function commandsOf(plan: Plan): unknown {
  return { ...plan, passes: plan.passes.map((pass) => ({ ...pass, label: "", file: "" })) };
}

/** The time of the newer version's frame. One whose work cannot be counted is taken to be quick. */
async function predictFrameMs(
  context: BenchContext,
  entry: TimingCase,
  { after }: Planned,
): Promise<number> {
  const mapSigma = entry.varying ? entry.sigma : undefined;
  return await context.predictMs(after, mapSigma) ?? POOLED_FRAME_MS;
}

/** Halves a pooled case's frame until it is quick, or as small as it may be. */
async function shrinkForPool(
  context: BenchContext,
  sides: readonly [Side, Side],
  entry: TimingCase,
  fullSize: Planned,
): Promise<Planned> {
  let planned = fullSize;
  while (await predictFrameMs(context, entry, planned) > POOLED_FRAME_MS) {
    const { width, height } = planned.size;
    if (width * height < 4 * MIN_POOLED_PIXELS) break;
    const halved = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
    planned = planAt(context, sides, entry, halved);
  }
  return planned;
}

function findingOf(entry: TimingCase, check: TimeCheck): Finding {
  return { entry, check: { measure: "time", subject: subjectName(entry), ...check } };
}

/** A case's verdict in words, from the test that decides it. */
function timeCheck(
  { entry, timing, size }: TimedCase,
  test: TimeTest,
  { testCount, threshold }: { testCount: number; threshold: number },
): TimeCheck {
  const { verdict, ratio, pairs } = test.judge(testCount, threshold);
  const before = timing.medianMs("before");
  const after = timing.medianMs("after");
  if (ratio.high === Infinity) {
    const whyUntimed = timing.whyUntimed();
    const message = whyUntimed
      ? `Time could not be judged, since it cannot be timed: ${whyUntimed}.`
      : `Time could not be judged: ${pairs} pairs are too few. Raise --seconds.`;
    return { verdict, before, after, message };
  }
  const atSize = size.width === entry.width ? "" : ` at ${sizeName(size)}`;
  const change = `Time went from ${formatMs(before!)} to ${formatMs(after!)} ms${atSize}`;
  const poolSize = test.timings.length;
  const pooling = poolSize === 1
    ? ""
    : `. Only the executor changed, so ${poolSize} ${entry.family} cases were judged as one`;
  const interval = `${ratio.low.toFixed(2)} to ${ratio.high.toFixed(2)}`;
  const evidence = `${ratio.median.toFixed(2)}× (${interval}) over ${pairs} pairs`;
  const limit = `${(1 + threshold).toFixed(3).replace(/0$/, "")}×`;
  const advice = verdict === "unsure" ? " Raise --seconds to decide it." : "";
  const message = `${change}${pooling}: ${evidence}; the threshold is ${limit}.${advice}`;
  return { verdict, message, before, after, ratio: { ...ratio, pairs } };
}
