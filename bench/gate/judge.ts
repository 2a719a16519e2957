/**
 * Verdicts on two sets of results: which cases ran, their quality, work and artefacts.
 *
 * @module
 */
import { sizeName } from "../../image/image.ts";
import { blurName, caseKey, subjectName } from "../results/case.ts";
import {
  type Check,
  type ComparedCase,
  type Comparison,
  isRegression,
  type Verdict,
} from "../results/comparison.ts";
import { UNTIMED, wasNotReached, wasTooSlow } from "../results/outcome.ts";
import {
  type AnyCase,
  type ArtefactCase,
  casesOf,
  type FilterInfo,
  type QualityCase,
  type Results,
  type TimingCase,
} from "../results/results.ts";
import { isFormula, WORK_MEASURES, WORK_NAMES, workNoise } from "../results/work_measures.ts";
import { judgeArtefacts } from "./judge_artefacts.ts";
import {
  declaresAnew,
  isUnscorable,
  judgeOutside,
  REDECLARED,
  withoutPraise,
} from "./judge_declared.ts";
import { judgeQuality } from "./judge_quality.ts";
import { canRun, judgeStatus } from "./judge_status.ts";
import { judgeShowingLoss, letThrough, looseningsFor, looseningWarnings } from "./loosening.ts";
import {
  acceptedReason,
  type GatePolicy,
  type Policy,
  type Thresholds,
  thresholdsFor,
} from "./policy.ts";

/** A check, with the entries that it was made from. */
export interface Finding {
  entry: AnyCase;
  check: Check;
  /** Its filter declares that it stands for no exact blur. */
  hasNoTarget?: boolean;
}

/** One case on both sides. At least one of them has it. */
export interface Pair<Case> {
  subject: string;
  /** The head's case, or the base's where it vanished. */
  entry: Case;
  before?: Case;
  after?: Case;
}

/** A check that has yet to be told what it was measured on. */
type Judgement = Omit<Check, "subject">;

/** The head's cases in order, each with the base's, and then those that only the base has. */
export function pairUp<Case extends AnyCase>(
  base: readonly Case[],
  head: readonly Case[],
): Pair<Case>[] {
  const pairs = new Map<string, Pair<Case>>();
  function pairFor(entry: Case): Pair<Case> {
    const key = caseKey(entry);
    if (!pairs.has(key)) pairs.set(key, { subject: subjectName(entry), entry });
    return pairs.get(key)!;
  }
  for (const entry of head) pairFor(entry).after = entry;
  for (const entry of base) pairFor(entry).before = entry;
  return [...pairs.values()];
}

/** The timing cases of two runs, side by side. */
export function timingPairs(base: Results, head: Results): Pair<TimingCase>[] {
  const casesIn = (run: Results): TimingCase[] => [...run.timing, ...run.sceneTiming ?? []];
  return pairUp(casesIn(base), casesIn(head));
}

/** A run's quality cases, on images and on scenes. */
export function qualityCases(run: Results): QualityCase[] {
  return [...run.quality, ...run.sceneQuality ?? []];
}

/** Judges all but time, predictions and pictures. `loadProblems` is why any of the head's plug-ins did not load. */
export function judgeResults(
  base: Results,
  head: Results,
  policy: GatePolicy,
  loadProblems = "",
): Finding[] {
  const headIds = new Set(casesOf(head).map(({ filter }) => filter));
  const findings: Finding[] = [];
  function record(pair: Pair<AnyCase>, measures: string, judgements: Judgement[]): void {
    const { entry, subject } = pair;
    const hasNoTarget = infoOn(head, entry.filter)?.target === "none";
    const status = judgeStatus(pair, measures, headIds.has(entry.filter) ? "" : loadProblems);
    for (const judgement of [status, ...judgements]) {
      if (judgement) findings.push({ entry, check: { ...judgement, subject }, hasNoTarget });
    }
  }

  for (const pair of pairUp(qualityCases(base), qualityCases(head))) {
    const { filter } = pair.entry;
    const infos = [infoOn(base, filter), infoOn(head, filter)];
    const isRedeclared = declaresAnew(pair, infos);
    const sides = isRedeclared ? { ...pair, before: undefined } : pair;
    // Thresholds change the verdicts, but not which measures have one.
    const judgements = judgeQuality(sides, thresholdsFor(policy, filter)).map((_, index) =>
      judgeShowingLoss(policy, filter, (thresholds) => judgeQuality(sides, thresholds)[index]!)
    );
    const undeclared = infos.find((info) => info?.undeclared)?.undeclared;
    if (isRedeclared) {
      // A case that lost its score with its target did not stop running.
      const unchanged = { ...pair, before: pair.after };
      record(unchanged, "Quality", [...judgements.filter(isWorse), REDECLARED]);
    } else if (undeclared) {
      record(pair, "Quality", judgements.map((check) => withoutPraise(check, undeclared.message)));
    } else record(pair, "Quality", [...judgements, ...judgeOutside(pair)]);
  }

  const sizeChange = changeOfSize(base, head);
  const { resized = [], comparable = [] } = Object.groupBy(
    timingPairs(base, head),
    ({ entry }) => sizeChange && !entry.varying ? "resized" : "comparable",
  );
  for (const pair of comparable) {
    const { before, after, entry } = pair;
    const judgements = before && after && canRun(before) && canRun(after)
      ? [judgeShowingLoss(policy, entry.filter, (limits) => judgeWork(before, after, limits))]
      : [];
    record(pair, "Work and time", judgements);
  }
  for (const pair of resized) {
    if (!pair.after) continue;
    const notCompared = workVerdict("unjudged", `Work was not compared: ${sizeChange}.`);
    record({ ...pair, before: withoutFailure(pair.after) }, "Work and time", [notCompared]);
  }

  return [...findings, ...artefactFindings(base, head, policy)];
}

function infoOn({ filters = [] }: Results, filter: string): FilterInfo | undefined {
  return filters.find(({ id }) => id === filter);
}

function isWorse({ verdict }: Judgement): boolean {
  return verdict === "worse";
}

function artefactFindings(base: Results, head: Results, policy: GatePolicy): Finding[] {
  const [bases = [], heads = []] = [base, head].map(
    ({ artefacts = [], sceneArtefacts = [] }) => [...artefacts, ...sceneArtefacts],
  );
  const isAlike = (a: ArtefactCase, b: ArtefactCase): boolean =>
    a.filter === b.filter && a.scene === b.scene;
  const judged = heads.flatMap((entry) => {
    const before = bases.filter((other) => isAlike(other, entry));
    const subject = entry.scene === undefined ? "artefacts" : `artefacts on ${entry.scene}`;
    return artefactChecks(before, entry, policy)
      .map((check) => ({ entry, check: { ...check, subject } }));
  });
  // A filter that is gone altogether has that verdict from its other cases.
  const dropped = bases.filter((before) =>
    before.status === "ok" && !heads.some((entry) => isAlike(entry, before)) &&
    qualityCases(head).some((entry) => entry.filter === before.filter)
  );
  const check = artefactsNotJudged("only the base measured them");
  return [...judged, ...dropped.map((entry) => ({ entry, check }))];
}

function artefactsNotJudged(why: string): Check {
  const message = `Artefacts could not be judged: ${why}.`;
  return { measure: "artefacts", subject: "artefacts", verdict: "unjudged", message };
}

/** A case's artefact verdicts, with each loss that a loosened tolerance would hide. */
function artefactChecks(before: ArtefactCase[], after: ArtefactCase, policy: GatePolicy): Check[] {
  if (before.length > 0 && wasNotReached(after)) {
    return [artefactsNotJudged("the newer run ended before them")];
  }
  const checks = judgeArtefacts(before, after, thresholdsFor(policy, after.filter));
  const failing = checks.filter(isRegression).map(({ message }) => message);
  const hidden = looseningsFor(policy, after.filter).flatMap((loosening) => {
    const losses = judgeArtefacts(before, after, loosening.restored).filter(isRegression);
    if (losses.length === failing.length) return [];
    return losses.filter(({ message }) => !failing.includes(message))
      .map((loss) => letThrough(loss, loosening));
  });
  if (hidden.length === 0) return checks;
  return [...checks.filter(({ verdict }) => verdict !== "same"), ...hidden];
}

/** How the size that blurbench chose differs between two runs, which is no change in a filter. */
function changeOfSize(base: Results, head: Results): string | undefined {
  const before = automaticSize(base);
  const after = automaticSize(head);
  if (!before || !after || before === after) return undefined;
  return `one run was timed at ${before}, and the other at ${after}`;
}

/** The size that a run was timed at, if it named none and blurbench chose. */
function automaticSize({ settings, timing: [first] }: Results): string | undefined {
  if (settings?.size || !first) return undefined;
  return sizeName(first);
}

/** Stands for a case that the base does not have at this size, so that only a failure counts. */
function withoutFailure(entry: TimingCase): TimingCase {
  return entry.status === "failed" ? { ...entry, ...UNTIMED } : entry;
}

function workVerdict(verdict: Verdict, message: string): Judgement {
  return { measure: "work", verdict, message };
}

/** Why a case that could run has no count of its work. */
function whyUncounted(entry: TimingCase): string {
  if (wasTooSlow(entry)) return entry.reason!;
  if (entry.timeMs?.samples.length !== 1) return "blurbench cannot follow its shader's reads";
  return "the default suite gave it a single frame: name it with --filters to count it";
}

function judgeWork(
  before: TimingCase,
  after: TimingCase,
  { workTolerance }: Thresholds,
): Judgement {
  if (!after.work) return workVerdict("unjudged", `Work was not counted: ${whyUncounted(after)}`);
  if (!before.work) {
    return workVerdict("unjudged", `Work was not counted in the base: ${whyUncounted(before)}`);
  }
  const { grew, fell } = workChanges(before, after, workTolerance);
  if (grew.length > 0) return workVerdict("worse", `Work: ${[...grew, ...fell].join(", ")}.`);
  if (isFormula("samplesPerPixel", before) !== isFormula("samplesPerPixel", after)) {
    const message = "Work was not compared: one side's reads and writes came from a formula.";
    return workVerdict("unjudged", message);
  }
  if (fell.length > 0) return workVerdict("better", `Work: ${fell.join(", ")}.`);
  return workVerdict("same", "Work: no count grew beyond its tolerance.");
}

/** In words, each count that grew beyond the tolerance, and each that fell beyond its noise. */
function workChanges(
  before: TimingCase,
  after: TimingCase,
  tolerancePercent: number,
): { grew: string[]; fell: string[] } {
  const grew: string[] = [];
  const fell: string[] = [];
  for (const name of WORK_NAMES) {
    const oldCount = before.work?.[name];
    const newCount = after.work?.[name];
    if (oldCount === undefined || newCount === undefined) continue;
    if (isFormula(name, before) !== isFormula(name, after)) continue;
    const noise = workNoise(name, after);
    const allowedGrowth = Math.max(noise, tolerancePercent / 100);
    const words = WORK_MEASURES[name].title.toLowerCase().replace(" per ", " a ");
    const change = `from ${Number(oldCount.toFixed(4))} to ${Number(newCount.toFixed(4))}`;
    if (newCount > oldCount * (1 + allowedGrowth)) grew.push(`${words} grew ${change}`);
    else if (newCount < oldCount * (1 - noise)) fell.push(`${words} fell ${change}`);
  }
  return { grew, fell };
}

/** Groups findings into cases, applies the policy's acceptances, and passes or fails. */
export function conclude(
  findings: readonly Finding[],
  policy: GatePolicy,
  { judgesTime, ...about }:
    & Pick<Comparison, "base" | "head" | "notes" | "identical" | "acceptable">
    & { judgesTime: boolean },
): Comparison {
  const findingsByBlur = Map.groupBy(findings, ({ entry }) => blurName(entry));
  const cases = [...findingsByBlur].map(([name, group]): ComparedCase => {
    const { filter } = group[0]!.entry;
    return {
      name,
      filter,
      checks: group.map(({ check }) => withAcceptance(check, filter, policy)),
    };
  });
  const notJudged =
    cases.filter(({ checks }) => checks.some((check) => lacksVerdict(check, judgesTime))).length;
  const { strict } = policy;
  const regressed = cases.some(({ checks }) => checks.some(isRegression));
  const failsStrictly = strict && notJudged > 0;
  const unjudgedPlugins = unjudgedAmong(policy.pluginIds ?? [], cases, findings, judgesTime);
  const warnings = [...policy.warnings ?? [], ...looseningWarnings(policy)];
  return {
    schemaVersion: 1,
    passed: !regressed && !failsStrictly && unjudgedPlugins.length === 0,
    date: new Date().toISOString(),
    notJudged,
    strict,
    ...about,
    warnings: warnings.length > 0 ? warnings : undefined,
    lapsed: policy.lapsed,
    unjudgedPlugins: unjudgedPlugins.length > 0 ? unjudgedPlugins : undefined,
    cases,
  };
}

/**
 * The plug-ins that have no verdict on their quality in any case that the user asked for. The probes
 * do not count, since they choose their own σ. One that this change broke has its verdict. One
 * that PSNR cannot speak for is judged by its picture, or with no target and no pictures, by its work.
 */
function unjudgedAmong(
  pluginIds: readonly string[],
  cases: readonly ComparedCase[],
  findings: readonly Finding[],
  hasPictures: boolean,
): NonNullable<Comparison["unjudgedPlugins"]> {
  const decidingMeasures = (id: string): Check["measure"][] => {
    const own = findings.filter(({ entry }) => entry.filter === id);
    if (own.some(({ check }) => isUnscorable(check))) return ["quality", "picture"];
    if (!own.some(({ hasNoTarget }) => hasNoTarget)) return ["quality"];
    return [hasPictures ? "picture" : "work"];
  };
  const isJudged = (id: string): boolean => {
    const measures = decidingMeasures(id);
    const decides = (check: Check): boolean =>
      measures.includes(check.measure)
        ? check.verdict !== "unjudged"
        : check.measure === "status" && isRegression(check);
    return cases.some(({ filter, checks }) => filter === id && checks.some(decides));
  };
  return pluginIds
    .filter((id) => !isJudged(id))
    .map((filter) => {
      const first = findings.find(({ entry, check }) =>
        entry.filter === filter && check.measure === "quality"
      ) ??
        findings.find(({ entry }) =>
          entry.filter === filter
        );
      const cause = first ? `${blurName(first.entry)}: ${first.check.message}` : "It has no case";
      const advice = "Give it a case that both sides can run, or leave it out with --filters.";
      return { filter, reason: `${cause.replace(/\.$/, "")}. ${advice}` };
    });
}

/** A check with the policy's reason for accepting it, if it is a regression and there is one. */
function withAcceptance(check: Check, filter: string, policy: Policy): Check {
  if (!isRegression(check)) return check;
  return { ...check, accepted: acceptedReason(policy, filter, check.measure) };
}

/** Whether a check should have been decided, and was not. */
function lacksVerdict({ measure, verdict }: Check, judgesTime: boolean): boolean {
  if (measure === "time" && !judgesTime) return false;
  return verdict === "unsure" || verdict === "unjudged";
}
