/**
 * Verdicts on whether a case ran.
 *
 * @module
 */
import type { Check, Verdict } from "../results/comparison.ts";
import { wasNotReached, wasTooSlow } from "../results/outcome.ts";
import type { AnyCase } from "../results/results.ts";

type Judgement = Omit<Check, "subject">;

/** A compiler's complaint gives its place in a shader, such as `blur.frag:4:14: `. */
const COMPILE_ERROR = /\S:\d+(:\d+)?: /;

/** Whether a case could run. One that was only left untimed or over budget could. */
export function canRun(entry: AnyCase): boolean {
  return entry.status === "ok" || entry.reasonCode === "untimed" || wasTooSlow(entry);
}

function statusVerdict(verdict: Verdict, message: string): Judgement {
  return { measure: "status", verdict, message };
}

/**
 * The verdict on a case that did not run on both sides. `measures` names what the case is for, such
 * as `Quality`. `loadProblem` is why its plug-in did not load, if it did not.
 */
export function judgeStatus(
  { before, after }: { before?: AnyCase; after?: AnyCase },
  measures: string,
  loadProblem?: string,
): Judgement | undefined {
  const applies = [before, after].some((side) => side && side.reasonCode !== "not-applicable");
  if (!applies) return undefined;
  const notJudged = (why: string): Judgement =>
    statusVerdict("unjudged", `${measures} could not be judged: ${why}`);
  if (!after) {
    const neverRan = before!.status === "skipped" && !canRun(before!);
    return neverRan ? undefined : statusVerdict("worse", whyGone(loadProblem));
  }
  if (after.status === "failed") {
    if (before?.status === "failed") {
      return notJudged(`it fails, as it did before: ${after.reason}`);
    }
    const failure = COMPILE_ERROR.test(after.reason ?? "") ? "A compile error" : "It now fails";
    return statusVerdict("worse", `${failure}: ${after.reason}`);
  }
  if (wasNotReached(after)) return notJudged("the newer run ended before this case.");
  if (!before) {
    const message = canRun(after) ? "A new case." : `A new case, skipped: ${after.reason}`;
    return statusVerdict("new", message);
  }
  if (wasNotReached(before)) return notJudged("the base's run ended before this case.");
  if (canRun(after)) {
    if (canRun(before)) return undefined;
    return statusVerdict("better", `It now runs. Before: ${before.reason}`);
  }
  return canRun(before)
    ? statusVerdict("worse", `It is now skipped: ${after.reason}`)
    : notJudged(`it is skipped: ${after.reason}`);
}

function whyGone(loadProblem?: string): string {
  if (!loadProblem) return "The case vanished: it was removed or is no longer listed.";
  const failure = COMPILE_ERROR.test(loadProblem) ? "A compile error" : "A plug-in does not load";
  return `${failure}: ${loadProblem}`;
}
