/**
 * Measures two versions of a suite on this machine, and compares them.
 *
 * @module
 */
import { BenchContext } from "../../bench/context.ts";
import { ReferenceStore } from "../../bench/reference/store.ts";
import { blurName } from "../../bench/results/case.ts";
import type { ComparedPictures, Comparison } from "../../bench/results/comparison.ts";
import { type AnyCase, casesOf, type Results } from "../../bench/results/results.ts";
import type { OnProgress } from "../../bench/run/batch.ts";
import { planRun, type Run } from "../../bench/run/run.ts";
import { configPath } from "../../config/config.ts";
import type { Policy } from "../../config/policy.ts";
import { configOf, type SuiteFlags } from "../../config/suite.ts";
import { DENO } from "../../host/platform.ts";
import { onInterrupt } from "../../host/process.ts";
import { readResults } from "../../host/stored.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { Checkout } from "./checkout.ts";
import { compareStored } from "./compare.ts";
import { conclude, type Finding, judgeResults, qualityCases, timingPairs } from "./judge.ts";
import { IDENTICAL, judgeTimes } from "./judge_times.ts";
import { changedPictures } from "./pictures.ts";
import { prepareSide } from "./prepare.ts";
import { headFor, sidesOf } from "./sides.ts";

/** A gate's verdicts, and pictures of the cases whose quality moved. */
export interface GateOutcome {
  comparison: Comparison;
  pictures: ComparedPictures[];
  /** A case during which the device was lost. That is a fault of the GPU, and no verdict. */
  lost?: AnyCase;
}

/** What flags lay over the config's `gate` section. */
export interface GateOptions extends Pick<Policy, "seconds" | "strict"> {
  onProgress?: OnProgress;
}

function lostCase(...runs: Results[]): AnyCase | undefined {
  return runs.flatMap(casesOf).find(({ reasonCode }) => reasonCode === "device-lost");
}

/** Holds the working tree against stored results. Time is not judged. */
export async function gateAgainstBaseline(
  path: string,
  flags: SuiteFlags,
  { strict, onProgress }: GateOptions,
): Promise<GateOutcome> {
  await prepareSide(configPath(flags.config), configOf(flags).gate?.prepare, "working tree");
  const { suite, problems, base } = await headFor(flags, readResults(path));
  using context = await BenchContext.open(DENO);
  const results = await (await planRun(context, suite, { untimed: true })).measure(onProgress);
  // Acceptances lapse by comparison with a base's config. A baseline is accepted by replacing it.
  const { gate } = configOf(flags);
  const policy = { ...gate, accept: [], strict: strict ?? gate?.strict };
  const sides = [{ label: path, results: base }, { label: "working tree", results }] as const;
  const comparison = compareStored(...sides, policy, problems.join(" "));
  return { comparison, pictures: [], lost: lostCase(results) };
}

/** Holds the working tree against a commit. */
export async function gateAgainstCommit(
  ref: string,
  flags: SuiteFlags,
  { seconds, strict, onProgress }: GateOptions,
): Promise<GateOutcome> {
  using checkout = await Checkout.of(Deno.cwd(), ref);
  using _ = onInterrupt(() => checkout[Symbol.dispose]());
  await checkout.fill();
  const { sides, policy, problems, notes } = await sidesOf(flags, checkout);
  using context = await BenchContext.open(DENO);
  const timedSize = context.gpu.capabilities.software ? DEFAULTS.gate.softwareSize : DEFAULTS.size;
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
      { ...policy, seconds: seconds ?? policy.seconds },
      (done) => onProgress?.("timing pairs", (2 + done) / 3),
    ),
  );
  const isUnchanged = ({ check }: Finding): boolean =>
    check.verdict === "unjudged" ||
    check.verdict === "same" &&
      (check.measure === "time" ? check.message === IDENTICAL : check.before === check.after);
  const comparison = conclude(findings, { ...policy, strict: strict ?? policy.strict }, {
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
