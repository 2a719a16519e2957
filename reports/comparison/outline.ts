/**
 * What every view of a comparison says, and in which order.
 *
 * @module
 */
import {
  type Check,
  type ComparedCase,
  type Comparison,
  isRegression,
  type Verdict,
} from "../../bench/results/comparison.ts";
import { counted, listed } from "../page/format.ts";
import { lapsedEntries } from "./advice.ts";

/** A sentence about a case. */
export interface Remark {
  caseName: string;
  text: string;
  /** The checks that it speaks of. */
  checks: Check[];
}

/** Remarks of one kind. */
export interface Section {
  title: string;
  fails: boolean;
  remarks: Remark[];
}

/** A case's verdict on each measure. */
export interface VerdictRow {
  name: string;
  fails: boolean;
  cells: { text: string; fails: boolean }[];
}

const MEASURES = [
  "status",
  "picture",
  "quality",
  "work",
  "time",
  "predicted",
  "artefacts",
] as const;
const ALWAYS_SHOWN: readonly Check["measure"][] = ["quality", "work", "time"];
const GRAVEST_FIRST: readonly Verdict[] = [
  "worse",
  "slower",
  "unsure",
  "better",
  "faster",
  "new",
  "unjudged",
  "same",
];

/** Whether a loss passes because the config accepts it. */
function isAccepted({ verdict, accepted, loosened, traded }: Check): boolean {
  const isLoss = verdict === "worse" || verdict === "slower";
  return isLoss && accepted !== undefined && loosened === undefined && traded === undefined;
}

/** Whether a loss passes because the same change loosened its tolerance. */
function isLoosened(check: Check): boolean {
  return check.loosened !== undefined && !isRegression(check);
}

/** Whether a loss passes because no predicted time is worse. */
function isTraded({ traded }: Check): boolean {
  return traded !== undefined;
}

/** Whether a check was left undecided. Stored times are not meant to be decided. */
function lacksVerdict({ measure, verdict }: Check, { acceptable }: Comparison): boolean {
  const isStoredTime = measure === "time" && acceptable === false;
  return !isStoredTime && (verdict === "unsure" || verdict === "unjudged");
}

/** The answer in a line, such as `Failed: 2 regressions in 1 of 60 cases.` It has no user's text. */
export function headline(comparison: Comparison): string {
  const { passed, cases, notJudged, identical, unjudgedPlugins = [] } = comparison;
  const findings = [`${regressionsIn(cases)}${caveatsOf(cases)}`];
  if (unjudgedPlugins.length > 0) {
    // "No regressions" would claim more than is known.
    if (!cases.some(({ checks }) => checks.some(isRegression))) findings.pop();
    findings.push(`${counted(unjudgedPlugins.length, "plug-in")} could not be judged at all`);
  }
  const sentences = [`${passed ? "Passed" : "Failed"}: ${findings.join(", and ")}.`];
  if (identical) sentences.push("The two sides are identical.");
  if (notJudged) sentences.push(notJudgedSentence(comparison));
  return sentences.join(" ");
}

/** Which measures lack a verdict, such as `For work or time, 2 cases were not judged.` */
export function notJudgedSentence(comparison: Comparison): string {
  const { cases, notJudged = 0, strict } = comparison;
  const undecided = cases.flatMap(({ checks }) => checks)
    .filter((check) => lacksVerdict(check, comparison));
  const measures = MEASURES.filter((name) => undecided.some(({ measure }) => measure === name));
  const which = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(measures);
  const count = `${counted(notJudged, "case")} ${notJudged === 1 ? "was" : "were"} not judged`;
  const consequence = strict ? ", which --strict does not allow" : "";
  return `${which ? `For ${which}, ` : ""}${count}${consequence}.`;
}

/** What may make a pass mean less than it seems to, and `accept` entries that have lapsed. */
export function warningsOf(comparison: Comparison): string[] {
  return [...comparison.warnings ?? [], ...lapsedEntries(comparison)];
}

/** The count of regressions, such as `2 regressions in 1 of 60 cases`. */
function regressionsIn(cases: readonly ComparedCase[]): string {
  const total = counted(cases.length, "case");
  const failing = cases.filter(({ checks }) => checks.some(isRegression)).length;
  if (failing === 0) return `no regressions in ${total}`;
  const regressions = cases.flatMap(({ checks }) => checks).filter(isRegression).length;
  return `${counted(regressions, "regression")} in ${failing} of ${total}`;
}

/** What passed but deserves a look, such as ` (1 accepted, 2 new)`, or nothing. */
function caveatsOf(cases: readonly ComparedCase[]): string {
  const checks = cases.flatMap(({ checks }) => checks);
  const counts = {
    accepted: checks.filter(isAccepted).length,
    loosened: checks.filter(isLoosened).length,
    traded: checks.filter(isTraded).length,
    unsure: checks.filter(({ verdict }) => verdict === "unsure").length,
    new: cases.filter(isNewCase).length,
  };
  const caveats = Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([kind, count]) => `${count} ${kind}`);
  return caveats.length > 0 ? ` (${caveats.join(", ")})` : "";
}

function isNewCase({ checks }: ComparedCase): boolean {
  return checks.some(({ measure, verdict }) => measure === "status" && verdict === "new");
}

/** The sections that have something to say, those that fail first. */
export function sectionsOf(comparison: Comparison): Section[] {
  const { cases, unjudgedPlugins = [] } = comparison;
  const section = (title: string, belongs: (check: Check) => boolean): Section => ({
    title,
    fails: false,
    remarks: cases.flatMap(({ name, checks }) => remarksOn(name, checks.filter(belongs))),
  });
  const pluginRemarks = unjudgedPlugins.map(({ filter, reason }) => (
    { caseName: filter, text: reason, checks: [] }
  ));
  const isUnjudged = (check: Check): boolean =>
    check.verdict === "unjudged" && lacksVerdict(check, comparison);
  return [
    { ...section("Regressions", isRegression), fails: true },
    { title: "Plug-ins with nothing judged", fails: true, remarks: pluginRemarks },
    section("Passed by a loosened tolerance", isLoosened),
    section("Passed on predicted time", isTraded),
    section("Accepted", isAccepted),
    section("Unsure", ({ verdict }) => verdict === "unsure"),
    section("Improvements", ({ verdict }) => verdict === "better" || verdict === "faster"),
    section("New", ({ verdict }) => verdict === "new"),
    section("Not judged", isUnjudged),
  ].filter(({ remarks }) => remarks.length > 0);
}

/** A check's message, with the reason that it was let through. */
export function explain(check: Check): string {
  if (check.loosened !== undefined) return `${check.message} ${check.loosened}`;
  if (isTraded(check)) return `${check.message} ${check.traded}`;
  return isAccepted(check) ? `${check.message} Accepted: ${check.accepted}` : check.message;
}

/** A broken shader fails alike on every image, so equal messages are said once. */
function remarksOn(caseName: string, checks: readonly Check[]): Remark[] {
  const groups = Map.groupBy(checks, (check) => `${check.measure} ${explain(check)}`);
  return [...groups.values()].map((alike) => {
    const topic = topicOf(alike);
    const message = explain(alike[0]!);
    return { caseName, text: topic ? `${topic}: ${message}` : message, checks: alike };
  });
}

/** What checks of one measure are about, such as `quality on coffee, cat`. */
function topicOf(checks: readonly Check[]): string {
  const { measure } = checks[0]!;
  const subjects = listed(checks.map(({ subject }) => subject).filter(Boolean));
  if (measure === "status" || subjects === measure) return subjects;
  return subjects ? `${measure} on ${subjects}` : measure;
}

/** A row for each case. A measure that is not always shown gets a column if some case has such a check. */
export function verdictTable({ cases }: Comparison): { header: string[]; rows: VerdictRow[] } {
  const present = new Set(cases.flatMap(({ checks }) => checks.map(({ measure }) => measure)));
  const measures = MEASURES.filter((name) => ALWAYS_SHOWN.includes(name) || present.has(name));
  const row = ({ name, checks }: ComparedCase): VerdictRow => ({
    name,
    fails: checks.some(isRegression),
    cells: measures.map((name) => cellOf(checks.filter(({ measure }) => measure === name))),
  });
  const titles = measures.map((name) => name[0]!.toUpperCase() + name.slice(1));
  return { header: ["Case", ...titles], rows: cases.map(row) };
}

/** The gravest verdict stands for all the images or sizes. */
function cellOf(checks: readonly Check[]): VerdictRow["cells"][number] {
  const rank = (check: Check): number =>
    isRegression(check) ? -1 : GRAVEST_FIRST.indexOf(check.verdict);
  const [check] = checks.toSorted((a, b) =>
    rank(a) - rank(b) || lossDb(b) - lossDb(a) || predictedRatio(b) - predictedRatio(a)
  );
  if (!check) return { text: "-", fails: false };
  const fails = isRegression(check);
  const verdict = fails ? check.verdict.toUpperCase() : check.verdict;
  return { text: `${verdict}${amountOf(check)}${excuseOf(check)}`, fails };
}

/** Why a loss passes, to follow its verdict, or nothing. */
function excuseOf(check: Check): string {
  if (isLoosened(check)) return " (loosened)";
  if (isTraded(check)) return " (traded)";
  return isAccepted(check) ? " (accepted)" : "";
}

/** How far PSNR fell. It is 0 for a check of anything else. */
function lossDb({ measure, before, after }: Check): number {
  return measure === "quality" && before !== undefined && after !== undefined ? before - after : 0;
}

/** Predicted time after over before. It is 0 for a check that has no such pair. */
function predictedRatio({ measure, before, after }: Check): number {
  return measure === "predicted" && before && after ? after / before : 0;
}

/** The size of a change in time or PSNR, to follow its verdict, or nothing. */
function amountOf(check: Check): string {
  if (check.ratio) return ` ${check.ratio.median.toFixed(2)}×`;
  if (check.budgetMs !== undefined && check.verdict === "worse") return " over budget";
  if (check.verdict === "unsure" && check.budgetMs !== undefined) return " near budget";
  const ratio = predictedRatio(check);
  if (ratio !== 0 && ratio !== 1) return ` ${ratio.toFixed(2)}×`;
  const loss = lossDb(check);
  if (check.verdict === "same" || loss === 0) return "";
  return ` ${loss > 0 ? "-" : "+"}${Math.abs(loss).toFixed(2)} dB`;
}
