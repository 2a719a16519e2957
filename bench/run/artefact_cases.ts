import type { Filter } from "../../filters/filter.ts";
import { sigmaName, widestSigma } from "../../image/sigma.ts";
import { frameFor } from "../artefacts/declared.ts";
import { inspect } from "../artefacts/inspect.ts";
import { layoutFor } from "../artefacts/probes/layout.ts";
import { measureLevelSteps } from "../artefacts/steps.ts";
import { calibrate } from "../calibration/calibrate.ts";
import type { BenchContext } from "../context.ts";
import { type Settings, settingsOf } from "../results/case.ts";
import { recordOutcome, unmeasuredBy } from "../results/outcome.ts";
import type { ArtefactCase } from "../results/results.ts";
import { type Measuring, type PlannedTask, type Task, taskFor } from "./batch.ts";
import { planAsShipped } from "./blur.ts";

/**
 * The samples in one square beyond which a filter is inspected at the suite's smallest σ. It is a
 * count and not a time, so that two runs, or two shards of one, always choose alike.
 */
const MAX_SAMPLES = { software: 4e7, hardware: 4e10 };

/** An artefact case. Its size is that of the square probe, or of a frame that holds its region. */
export function artefactTask(filter: Filter, blur: Settings<"blur">): Task<ArtefactCase> {
  const { side } = layoutFor(widestSigma(blur));
  return taskFor(filter, { ...frameFor(filter, { width: side, height: side }), ...blur });
}

/** Whether a filter refuses a task's settings, as one does whose parameter cannot reach that σ. */
export async function isRefused({ gpu }: BenchContext, { filter, entry }: Task): Promise<boolean> {
  try {
    await calibrate(gpu, filter, entry);
    planAsShipped(gpu, filter, entry);
    return false;
  } catch (error) {
    return unmeasuredBy(error).reasonCode === "unsupported";
  }
}

/** Whether a filter's probes cost too much. One that cannot be planned will say so when it is tried. */
export async function isSlowToInspect(
  context: BenchContext,
  { filter, entry }: Task,
): Promise<boolean> {
  try {
    await calibrate(context.gpu, filter, entry);
    const work = await context.expectedWork(planAsShipped(context.gpu, filter, entry));
    const maxSamples = MAX_SAMPLES[context.gpu.capabilities.software ? "software" : "hardware"];
    return work !== undefined && work.reads > maxSamples;
  } catch {
    return false;
  }
}

/** Measures each task's artefacts. Those of a scene are the steps between its levels of blur. */
export async function inspectCases(
  { context, advance, budgetMs, prepare }: Measuring,
  tasks: PlannedTask<ArtefactCase>[],
): Promise<void> {
  for (const { entry, filter, costMs } of tasks) {
    advance(`artefacts of ${filter.id}, σ ${sigmaName(entry)}`, costMs, entry);
    await context.recover();
    try {
      const blur = { ...settingsOf(entry, "blur"), border: entry.border };
      const artefacts = entry.scene === undefined
        ? await inspect(context, { ...blur, filter, budgetMs, prepare })
        : { levelSteps: await measureLevelSteps(context, filter, { ...blur, budgetMs, prepare }) };
      recordOutcome(entry, { status: "ok", ...artefacts });
    } catch (error) {
      recordOutcome(entry, unmeasuredBy(error));
    }
  }
}
