import { isDeepStrictEqual } from "node:util";
import type { BenchContext } from "../../bench/context.ts";
import { subjectName } from "../../bench/results/case.ts";
import type { Check } from "../../bench/results/comparison.ts";
import type { AnyCase, TimingCase } from "../../bench/results/results.ts";
import { frameOf } from "../../bench/run/suite.ts";
import { PairedTiming, sampleUntilJudged } from "../../bench/timing/paired_timing.ts";
import { type Policy, thresholdsFor } from "../../config/policy.ts";
import type { Program } from "../../gpu/executor.ts";
import type { Plan } from "../../gpu/plan.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { formatMs } from "../../reports/page/format.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import type { Finding } from "./judge.ts";
import { planOf, type Side } from "./side.ts";

/** A verdict takes about 15 pairs at the least. */
const MIN_FRAMES_FOR_VERDICT = 30;

/** A plan without what only names things for people. */
function commandsOf(plan: Plan): unknown {
  return { ...plan, passes: plan.passes.map((pass) => ({ ...pass, label: "", file: "" })) };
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
  const finding = (entry: AnyCase, check: Omit<Check, "measure" | "subject">): Finding => (
    { entry, check: { measure: "time", subject: subjectName(entry), ...check } }
  );
  const findings: Finding[] = [];
  const timings = new Map<PairedTiming, AnyCase>();
  using stack = new DisposableStack();
  const workspaces = new Map<string, Workspace>();
  for (const entry of entries) {
    const plans = sides.map((side) => planOf(context, side, entry));
    const neededMs = MIN_FRAMES_FOR_VERDICT *
      Math.max(...plans.map((plan) => context.predictMs(plan)));
    if (
      sides[0].prepare === sides[1].prepare &&
      isDeepStrictEqual(...plans.map(commandsOf) as [Plan, Plan])
    ) {
      findings.push(
        finding(entry, { verdict: "same", message: "Both give the GPU identical commands." }),
      );
    } else if (neededMs > budgetMs) {
      findings.push(
        finding(entry, { verdict: "unsure", message: "It is too slow to judge in --seconds." }),
      );
    } else {
      const key = subjectName(entry);
      const workspace = workspaces.get(key) ??
        stack.use(await Workspace.open(context.gpu, await frameOf(sides[1].suite, entry)));
      workspaces.set(key, workspace);
      const programs: [Program, Program] = [
        await sides[0].prepare(workspace, plans[0]!),
        await sides[1].prepare(workspace, plans[1]!),
      ];
      const threshold = thresholdsFor(policy, entry.filter).timeThreshold / 100;
      timings.set(new PairedTiming(context.timer, programs, threshold, neededMs), entry);
    }
  }
  await sampleUntilJudged(context.platform, [...timings.keys()], budgetMs, onProgress);
  return [
    ...findings,
    ...[...timings].map(([timing, entry]) => finding(entry, timeCheck(timing, timings.size))),
  ];
}

function timeCheck(timing: PairedTiming, cases: number): Omit<Check, "measure" | "subject"> {
  const { verdict, ratio, pairs, beforeMs: before, afterMs: after } = timing.judge(cases);
  if (ratio.high === Infinity) {
    return {
      verdict,
      before,
      after,
      message: `${pairs} pairs are too few to judge. Raise --seconds.`,
    };
  }
  const [median, low, high] = [ratio.median, ratio.low, ratio.high].map((r) => r.toFixed(2));
  const message = `Time went from ${formatMs(before!)} to ${formatMs(after!)} ms: ${median}× ` +
    `(${low} to ${high}) over ${pairs} pairs; the threshold is ${
      Number((100 * timing.threshold).toFixed(4))
    }%.`;
  return { verdict, message, before, after, ratio: { ...ratio, pairs } };
}
