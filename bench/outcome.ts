import { messageOf, UnsupportedError } from "../support/errors.ts";

/** A case that gets no numbers, and why. */
export interface Miss {
  status: "skipped" | "failed";
  reason: string;
}

/** How every skip for want of time ends, so that a comparison can tell it from a lost ability. */
export const OVER_BUDGET = "raise --budget to measure it";

/** A timing case of a run that only counts work. */
export const UNTIMED: Miss = { status: "skipped", reason: "only its work was counted" };

/** A scene's case, for a filter that has one σ for the whole image. */
export const NOT_APPLICABLE: Miss = {
  status: "skipped",
  reason: "not applicable: it takes no blur map",
};

/** What an error means for its case. */
export function missOf(error: unknown): Miss {
  // By name, since a plug-in or the base of a gate may have its own copy of the class.
  const status = (error as Error)?.name === UnsupportedError.name ? "skipped" : "failed";
  return { status, reason: messageOf(error) };
}

/** Skips a case that would take longer than its budget. */
export function requireBudget(neededMs: number, budgetMs: number): void {
  if (neededMs <= budgetMs) return;
  const seconds = Number((neededMs / 1000).toPrecision(1));
  throw new UnsupportedError(
    `predicted to need about ${seconds} s, over the budget of ${budgetMs / 1000} s: ${OVER_BUDGET}`,
  );
}
