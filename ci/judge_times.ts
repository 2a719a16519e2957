import { isDeepStrictEqual } from "node:util";
import type { Check } from "../bench/comparison.ts";
import { Duel, settleDuels } from "../bench/duel.ts";
import type { Lab } from "../bench/lab.ts";
import type { AnyCase, TimingCase } from "../bench/results.ts";
import { frameToTime } from "../bench/suite.ts";
import type { Program } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";
import { Workspace } from "../gpu/workspace.ts";
import { formatMs } from "../reports/format.ts";
import { type Finding, timingSubject } from "./judge.ts";
import { DEFAULT_SECONDS, type Policy, thresholdsFor } from "./policy.ts";
import { planOf, type Side } from "./side.ts";

/** A verdict takes about 15 pairs at the least. */
const MIN_FRAMES_FOR_VERDICT = 30;

/** A plan without what only names things for people. */
function commandsOf(plan: Plan): unknown {
  return { ...plan, passes: plan.passes.map((pass) => ({ ...pass, label: "", file: "" })) };
}

/** Runs both versions of each case in pairs, and gives a verdict on its time. */
export async function judgeTimes(
  lab: Lab,
  sides: readonly [Side, Side],
  entries: readonly TimingCase[],
  policy: Policy,
  onProgress: (done: number) => void,
): Promise<Finding[]> {
  const budgetMs = 1000 * (policy.seconds ?? DEFAULT_SECONDS);
  const finding = (entry: AnyCase, check: Omit<Check, "measure" | "subject">): Finding => (
    { entry, check: { measure: "time", subject: timingSubject(entry), ...check } }
  );
  const findings: Finding[] = [];
  const duels = new Map<Duel, AnyCase>();
  using stack = new DisposableStack();
  const workspaces = new Map<string, Workspace>();
  for (const entry of entries) {
    const plans = sides.map((side) => planOf(lab, side, entry));
    const neededMs = MIN_FRAMES_FOR_VERDICT * Math.max(...plans.map((plan) => lab.predictMs(plan)));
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
      const key = timingSubject(entry);
      const workspace = workspaces.get(key) ??
        stack.use(await Workspace.open(lab.gpu, await frameToTime(sides[1].suite, entry)));
      workspaces.set(key, workspace);
      const programs: [Program, Program] = [
        await sides[0].prepare(workspace, plans[0]!),
        await sides[1].prepare(workspace, plans[1]!),
      ];
      const threshold = thresholdsFor(policy, entry.filter).timeThreshold / 100;
      duels.set(new Duel(lab.timer, programs, threshold, neededMs), entry);
    }
  }
  await settleDuels([...duels.keys()], budgetMs, onProgress);
  return [
    ...findings,
    ...[...duels].map(([duel, entry]) => finding(entry, timeCheck(duel, duels.size))),
  ];
}

function timeCheck(duel: Duel, cases: number): Omit<Check, "measure" | "subject"> {
  const { verdict, ratio, pairs, beforeMs: before, afterMs: after } = duel.judge(cases);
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
      Number((100 * duel.threshold).toFixed(4))
    }%.`;
  return { verdict, message, before, after, ratio: { ...ratio, pairs } };
}
