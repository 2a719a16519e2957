import { DeviceLostError, GpuError, messageOf, UnsupportedError } from "../../support/errors.ts";

/** Why a case has no numbers, for programs. Its `reason` is for people. */
export const REASON_CODES = [
  "over-budget",
  "default-suite",
  "untimed",
  "not-applicable",
  "not-reached",
  "unsupported",
  "gpu-error",
  "device-lost",
  "error",
] as const;

/** A case that gets no numbers, and why. */
export interface Unmeasured {
  status: "skipped" | "failed";
  reasonCode: (typeof REASON_CODES)[number];
  reason: string;
}

/** How every skip for want of time ends. */
export const OVER_BUDGET = "raise --budget to measure it";

/** A timing case of a run that only counts work. */
export const UNTIMED: Unmeasured = {
  status: "skipped",
  reasonCode: "untimed",
  reason: "only its work was counted",
};
/** A scene's case, for a filter that has one σ for the whole image. */
export const NOT_APPLICABLE: Unmeasured = {
  status: "skipped",
  reasonCode: "not-applicable",
  reason: "not applicable: it takes no blur map",
};
/** The timing case of a command. */
export const NO_GPU_TIME: Unmeasured = {
  status: "skipped",
  reasonCode: "not-applicable",
  reason: "a command has no GPU time",
};
/** How a case is listed until it has been measured. */
export const NOT_REACHED: Unmeasured = {
  status: "skipped",
  reasonCode: "not-reached",
  reason: "the run ended before this case",
};
/** A case that the default suite leaves out. */
export const LEFT_OUT: Unmeasured = {
  status: "skipped",
  reasonCode: "default-suite",
  reason:
    "too much work for the default suite on a software adapter: name it with --filters to measure it",
};

class OverBudgetError extends UnsupportedError {}

/** What an error means for its case. */
export function unmeasuredBy(error: unknown): Unmeasured {
  const reason = messageOf(error);
  if (error instanceof OverBudgetError) {
    return { status: "skipped", reasonCode: "over-budget", reason };
  }
  // By name, since a plug-in or the base of a gate may have its own copy of the class.
  if ((error as Error)?.name === UnsupportedError.name) {
    return { status: "skipped", reasonCode: "unsupported", reason };
  }
  if (error instanceof DeviceLostError) {
    return { status: "failed", reasonCode: "device-lost", reason };
  }
  return {
    status: "failed",
    reasonCode: error instanceof GpuError ? "gpu-error" : "error",
    reason,
  };
}

/** Whether a case was skipped only for want of time. */
export function wasTooSlow({ reasonCode }: { reasonCode?: string }): boolean {
  return reasonCode === "over-budget" || reasonCode === "default-suite";
}

/** Whether a run was interrupted before it came to a case. */
export function wasNotReached({ reasonCode }: { reasonCode?: string }): boolean {
  return reasonCode === "not-reached";
}

/** Gives a listed case its outcome. */
export function recordOutcome(
  entry: Partial<Omit<Unmeasured, "status">>,
  outcome: { status: string },
): void {
  delete entry.reason;
  delete entry.reasonCode;
  Object.assign(entry, outcome);
}

/** Skips a case that would take longer than its budget. One whose cost is unknown is tried. */
export function requireBudget(neededMs: number | undefined, budgetMs: number): void {
  if (neededMs === undefined || neededMs <= budgetMs) return;
  const seconds = Number((neededMs / 1000).toPrecision(1));
  throw new OverBudgetError(
    `predicted to need about ${seconds} s, over the budget of ${budgetMs / 1000} s: ${OVER_BUDGET}`,
  );
}
