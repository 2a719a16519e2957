/**
 * Measures two versions of a suite on this machine, and compares them.
 *
 * @module
 */
import type { ComparedPictures, Comparison } from "../bench/comparison.ts";
import type { Lab } from "../bench/lab.ts";
import { UNTIMED } from "../bench/outcome.ts";
import type { Results } from "../bench/results.ts";
import { Run } from "../bench/runner.ts";
import type { OnProgress } from "../bench/schedule.ts";
import { Shelf } from "../bench/shelf.ts";
import { TIMED_SIZE } from "../bench/suite.ts";
import type { Size } from "../image/image.ts";
import { caseName, conclude, judgeResults, qualityCases, timingPairs } from "./judge.ts";
import { judgeTimes } from "./judge_times.ts";
import { changedPictures } from "./pictures.ts";
import type { Policy } from "./policy.ts";
import type { Side } from "./side.ts";

/** What a gate tolerates, and how it reports. */
export interface GateOptions {
  policy: Policy;
  /** Added to the message of a case that vanished. */
  whyGone?: string;
  onProgress?: OnProgress;
}

/** A software adapter's time grows with the pixels, so a small frame gives the same ratio sooner. */
const SOFTWARE_TIMED_SIZE: Size = { width: 640, height: 360 };

/** Runs the gate. */
export async function gate(
  lab: Lab,
  sides: readonly [base: Side, head: Side],
  { policy, whyGone, onProgress }: GateOptions,
): Promise<{ comparison: Comparison; pictures: ComparedPictures[] }> {
  const timedSize = lab.gpu.capabilities.software ? SOFTWARE_TIMED_SIZE : TIMED_SIZE;
  const [runs, references]: [Run[], Shelf] = [[], new Shelf()];
  for (const { suite, prepare } of sides) {
    runs.push(await Run.plan(lab, suite, { untimed: true, timedSize, prepare, references }));
  }
  for (const [index, run] of runs.entries()) {
    await run.measure((label, done) => onProgress?.(label, (index + done) / 3));
  }
  const [base, head] = runs.map((run) => run.results) as [Results, Results];
  await lab.recover();

  const findings = judgeResults(base, head, policy, whyGone);
  const pictures = await changedPictures(lab, sides, findings);
  const broken = new Set(
    [base, head].flatMap(qualityCases).filter(({ status }) => status === "failed").map(caseName),
  );
  const timeable = timingPairs(base, head).filter(({ entry, before, after }) =>
    before?.reason === UNTIMED.reason && after?.reason === UNTIMED.reason &&
    !broken.has(caseName(entry))
  ).map(({ entry }) => entry);
  findings.push(
    ...await judgeTimes(
      lab,
      sides,
      timeable,
      policy,
      (done) => onProgress?.("timing pairs", (2 + done) / 3),
    ),
  );
  const comparison = conclude(findings, policy, {
    base: {
      label: sides[0].label,
      environment: { ...base.environment, commit: null, dirty: false },
    },
    head: { label: sides[1].label, environment: head.environment },
    notes: [],
  });
  return { comparison, pictures };
}
