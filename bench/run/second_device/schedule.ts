import { CATALOGUE } from "../../../filters/catalogue.ts";
import type { PlannedTask, Step } from "../batch.ts";

/** With fewer cases to share, starting a second device takes longer than it saves. */
const MIN_SHARED_CASES = 40;

/** Whether a run has enough cases that a second device could take. */
export function isWorthSharing(steps: readonly Step[]): boolean {
  const shared = steps.flatMap(splitForSharing).filter(canShare);
  return shared.flatMap(({ tasks }) => tasks).length >= MIN_SHARED_CASES;
}

/**
 * The steps in an order for two devices: the first takes from the front, and the second takes the
 * last that it can. At the back are those whose shaders the first has no use for, so that few are
 * compiled twice. Artefacts are short steps, and lie where the two devices are likely to meet.
 */
export function orderedForSharing(steps: readonly Step[]): Step[] {
  const { own = [], artefacts = [], powerOfTwo = [] } = Object.groupBy(
    steps.flatMap(splitForSharing),
    (step) => {
      if (!canShare(step)) return "own";
      if (step.batch.kind === "artefacts") return "artefacts";
      return hasPowerOfTwoSides(step) ? "powerOfTwo" : "own";
    },
  );
  return [...own, ...artefacts, ...powerOfTwo.toReversed()];
}

/** Whether a second device can take a step: it has no timing, no picture and no user's filter. */
export function canShare({ batch, tasks }: Step): boolean {
  if (batch.kind === "timing" || (batch.kind === "quality" && batch.onScored)) return false;
  return tasks.every((task) => isBuiltIn(task) && !task.timing);
}

function isBuiltIn({ filter }: PlannedTask): boolean {
  return CATALOGUE.includes(filter);
}

/** A step for each artefact case, and one for each of built-in and users' filters on an image. */
function splitForSharing(step: Step): Step[] {
  const { batch, tasks } = step;
  if (batch.kind === "artefacts") return tasks.map((task) => ({ batch, tasks: [task] }));
  if (!canShare({ batch, tasks: tasks.filter(isBuiltIn) })) return [step];
  return [...Map.groupBy(tasks, isBuiltIn).values()].map((part) => ({ batch, tasks: part }));
}

/** lavapipe compiles a shader anew for a texture whose sides are powers of two. */
function hasPowerOfTwoSides({ tasks }: Step): boolean {
  const { width, height } = tasks[0]!.entry;
  return Number.isInteger(Math.log2(width)) && Number.isInteger(Math.log2(height));
}
