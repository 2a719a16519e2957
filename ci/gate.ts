/**
 * Measures two versions of a suite on this machine, and compares them.
 *
 * @module
 */
import { isDeepStrictEqual } from "node:util";
import type { Check, ComparedPictures, Comparison } from "../bench/comparison.ts";
import { Duel, settleDuels } from "../bench/duel.ts";
import type { Lab } from "../bench/lab.ts";
import { UNTIMED } from "../bench/outcome.ts";
import type { AnyCase, QualityCase, Results, TimingCase } from "../bench/results.ts";
import { Run } from "../bench/runner.ts";
import { type OnProgress, planCase } from "../bench/schedule.ts";
import { Shelf } from "../bench/shelf.ts";
import { frameToTime, loadInput, sceneFrame, type Suite, TIMED_SIZE } from "../bench/suite.ts";
import type { SceneName } from "../fixtures/scenes.ts";
import type { prepare, Program } from "../gpu/executor.ts";
import type { Plan } from "../gpu/plan.ts";
import { Workspace } from "../gpu/workspace.ts";
import type { Size } from "../image/image.ts";
import { formatMs } from "../reports/format.ts";
import {
  caseName,
  conclude,
  type Finding,
  judgeResults,
  qualityCases,
  timingPairs,
  timingSubject,
} from "./judge.ts";
import { picturesOf } from "./pictures.ts";
import { DEFAULT_SECONDS, type Policy, thresholdsFor } from "./policy.ts";

/** One version: what it measures, and the executor that runs it. */
export interface Side {
  label: string;
  suite: Suite;
  prepare: typeof prepare;
}

export interface GateOptions {
  policy: Policy;
  /** Added to the message of a case that vanished. */
  whyGone?: string;
  onProgress?: OnProgress;
}

/** A software adapter's time grows with the pixels, so a small frame gives the same ratio sooner. */
const SOFTWARE_TIMED_SIZE: Size = { width: 640, height: 360 };
/** A verdict takes about 15 pairs at the least. */
const MIN_FRAMES_FOR_VERDICT = 30;
const MAX_PICTURES = 8;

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

function planOf(lab: Lab, { suite }: Side, entry: AnyCase): Plan {
  return planCase(lab, suite, suite.filters.find(({ id }) => id === entry.filter)!, entry);
}

/** A plan without what only names things for people. */
function commandsOf(plan: Plan): unknown {
  return { ...plan, passes: plan.passes.map((pass) => ({ ...pass, label: "", file: "" })) };
}

async function judgeTimes(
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
    if (
      sides[0].prepare === sides[1].prepare &&
      isDeepStrictEqual(...plans.map(commandsOf) as [Plan, Plan])
    ) {
      findings.push(
        finding(entry, { verdict: "same", message: "Both give the GPU identical commands." }),
      );
    } else if (
      MIN_FRAMES_FOR_VERDICT * Math.max(...plans.map((plan) => lab.predictMs(plan))) > budgetMs
    ) {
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
      duels.set(new Duel(lab.timer, programs, threshold), entry);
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

/** Pictures of the cases whose PSNR moved, the worst first, one image a case. */
async function changedPictures(
  lab: Lab,
  sides: readonly [Side, Side],
  findings: readonly Finding[],
): Promise<ComparedPictures[]> {
  const moved = findings
    .filter(({ check }) =>
      check.measure === "quality" && check.verdict !== "same" && check.before && check.after
    )
    .sort((a, b) => (a.check.after! - a.check.before!) - (b.check.after! - b.check.before!));
  const { suite } = sides[1];
  const pictures: ComparedPictures[] = [];
  for (
    const [name, group] of [...Map.groupBy(moved, ({ entry }) => caseName(entry))].slice(
      0,
      MAX_PICTURES,
    )
  ) {
    const entry = group[0]!.entry as QualityCase;
    const source = suite.images.find(({ name }) => name === entry.image);
    const frame = entry.varying
      ? await sceneFrame(suite, entry.image as SceneName, entry)
      : { image: await loadInput(suite, source!, entry), format: entry.format };
    using workspace = await Workspace.open(lab.gpu, frame);
    const before = await (await sides[0].prepare(workspace, planOf(lab, sides[0], entry))).render();
    const after = await (await sides[1].prepare(workspace, planOf(lab, sides[1], entry))).render();
    pictures.push({
      caseName: name,
      image: entry.image,
      ...picturesOf(frame.image, before, after, suite.linear),
    });
  }
  return pictures;
}
