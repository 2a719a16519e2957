/**
 * Measures two versions of a suite on one device, and compares them.
 *
 * @module
 */
import { DEFAULTS } from "../../support/defaults.ts";
import { holdParameters } from "../calibration/calibrate.ts";
import type { BenchContext } from "../context.ts";
import { ReferenceStore } from "../reference/store.ts";
import { blurName } from "../results/case.ts";
import type { ComparedPictures, Comparison } from "../results/comparison.ts";
import { type AnyCase, casesOf, type Results } from "../results/results.ts";
import type { OnProgress } from "../run/batch.ts";
import { planRun, type Run } from "../run/run.ts";
import { conclude, type Finding, judgeResults, qualityCases, timingPairs } from "./judge.ts";
import { IDENTICAL, judgeTimes } from "./judge_times.ts";
import { changedPictures } from "./pictures.ts";
import type { Policy } from "./policy.ts";
import type { Side } from "./side.ts";

/** A gate's verdicts, and pictures of the cases whose quality moved. */
export interface GateOutcome {
  comparison: Comparison;
  pictures: ComparedPictures[];
  /** A case during which the device was lost. That is a fault of the GPU, and no verdict. */
  lost?: AnyCase;
}

/** What a gate compares. `problems` are why any of the head's plug-ins did not load. */
export interface Gate {
  sides: [Side, Side];
  policy: Policy;
  problems: string[];
  notes: string[];
}

/** A case of some runs during which the device was lost. */
export function lostCase(...runs: Results[]): AnyCase | undefined {
  return runs.flatMap(casesOf).find(({ reasonCode }) => reasonCode === "device-lost");
}

/** Measures both sides, and judges every case. */
export async function measureGate(
  context: BenchContext,
  { sides, policy, problems, notes }: Gate,
  onProgress?: OnProgress,
): Promise<GateOutcome> {
  holdParameters(sides[1].suite.filters, sides[0].suite.filters);
  const timedSize = context.gpu.capabilities.software ? DEFAULTS.softwareSize : DEFAULTS.size;
  const [runs, references]: [Run[], ReferenceStore] = [[], new ReferenceStore()];
  for (const { suite, prepare } of sides) {
    runs.push(await planRun(context, suite, { untimed: true, timedSize, prepare, references }));
  }
  for (const [index, run] of runs.entries()) {
    await run.measure((label, done, entry) => onProgress?.(label, (index + done) / 3, entry));
  }
  const [base, head] = runs.map((run) => run.results) as [Results, Results];
  await context.recover();

  const findings = judgeResults(base, head, policy, problems.join(" "));
  const pictures = await changedPictures(context, sides, findings);
  const broken = new Set(
    [base, head].flatMap(qualityCases).filter(({ status }) => status === "failed").map(blurName),
  );
  const timeable = timingPairs(base, head).filter(({ entry, before, after }) =>
    before?.reasonCode === "untimed" && after?.reasonCode === "untimed" &&
    !broken.has(blurName(entry))
  ).map(({ entry }) => entry);
  findings.push(
    ...await judgeTimes(
      context,
      sides,
      timeable,
      policy,
      (done) => onProgress?.("timing pairs", (2 + done) / 3),
    ),
  );
  const isUnchanged = ({ check }: Finding): boolean =>
    check.verdict === "unjudged" ||
    check.verdict === "same" &&
      (check.measure === "time" ? check.message === IDENTICAL : check.before === check.after);
  const comparison = conclude(findings, policy, {
    judgesTime: true,
    identical: (timeable.length > 0 && findings.every(isUnchanged)) || undefined,
    base: {
      label: sides[0].label,
      environment: { ...base.environment, commit: null, dirty: false },
    },
    head: { label: sides[1].label, environment: head.environment },
    notes,
  });
  return { comparison, pictures, lost: lostCase(base, head) };
}
