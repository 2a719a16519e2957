import { type Check, type Comparison, isRegression } from "../../bench/results/comparison.ts";
import type { Mutation } from "./mutation.ts";

/** How a gate did on one mutation. Only `caught` and `passed` are right. */
export type Outcome = "caught" | "MISSED" | "passed" | "FALSE ALARM" | "DID NOT RUN";

/** The measures that show what a blur does to an image, and not what it costs. */
const OF_THE_IMAGE: Check["measure"][] = ["picture", "quality", "artefacts"];

/** Whether a check judged an output. A case with unusable pixels has only a `status` to say so. */
function isOfTheImage({ measure, verdict, message }: Check): boolean {
  if (measure === "status") return verdict === "worse" && message.includes("output pixels are NaN");
  return OF_THE_IMAGE.includes(measure) && ["same", "better", "worse"].includes(verdict);
}

/** The checks that fail a gate. */
export function regressionsOf({ cases }: Comparison): Check[] {
  return cases.flatMap(({ checks }) => checks).filter(isRegression);
}

/**
 * A fault counts as caught only for what it does to the image. One that merely adds work, or that
 * does not compile, says nothing about whether the gate sees a broken picture.
 */
export function outcomeOf({ isFault, subject }: Mutation, comparison: Comparison): Outcome {
  const hasRun = comparison.cases
    .filter(({ filter }) => filter === subject)
    .flatMap(({ checks }) => checks)
    .some(isOfTheImage);
  if (!hasRun) return "DID NOT RUN";
  if (!isFault) return comparison.passed ? "passed" : "FALSE ALARM";
  const isSeen = regressionsOf(comparison).some(isOfTheImage);
  return isSeen && !comparison.passed ? "caught" : "MISSED";
}
