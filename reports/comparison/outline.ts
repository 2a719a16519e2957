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

/** A sentence about a case. */
export interface Remark {
  caseName: string;
  text: string;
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

const MEASURES = ["status", "quality", "work", "time", "artefacts"] as const;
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

/** Whether a check would fail the gate, had the config not accepted it. */
function isAccepted(check: Check): boolean {
  return !isRegression(check) && isRegression({ ...check, accepted: undefined });
}

/** The answer in a line, such as `Failed: 2 regressions in 1 of 60 cases.` */
export function headline({ passed, cases, notJudged, strict, identical }: Comparison): string {
  const sentences = [
    `${passed ? "Passed" : "Failed"}: ${regressionsIn(cases)}${caveatsOf(cases)}.`,
  ];
  if (identical) sentences.push("The two sides are identical.");
  if (notJudged) {
    const verb = notJudged === 1 ? "was" : "were";
    const consequence = strict ? ", which --strict does not allow" : "";
    sentences.push(`${counted(notJudged, "case")} ${verb} not judged${consequence}.`);
  }
  return sentences.join(" ");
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

/** The sections that have something to say, regressions first. */
export function sectionsOf({ cases }: Comparison): Section[] {
  const section = (title: string, belongs: (check: Check) => boolean): Section => ({
    title,
    fails: false,
    remarks: cases.flatMap(({ name, checks }) => remarksOn(name, checks.filter(belongs))),
  });
  return [
    { ...section("Regressions", isRegression), fails: true },
    section("Accepted", isAccepted),
    section("Unsure", ({ verdict }) => verdict === "unsure"),
    section("Improvements", ({ verdict }) => verdict === "better" || verdict === "faster"),
    section("New", ({ verdict }) => verdict === "new"),
    section("Unmeasured", ({ measure, verdict }) => measure !== "time" && verdict === "unjudged"),
  ].filter(({ remarks }) => remarks.length > 0);
}

/** A check's message, with the reason that it was let through. */
export function explain(check: Check): string {
  return isAccepted(check) ? `${check.message} Accepted: ${check.accepted}` : check.message;
}

/** A broken shader fails alike on every image, so equal messages are said once. */
function remarksOn(caseName: string, checks: readonly Check[]): Remark[] {
  return [...Map.groupBy(checks, explain)].map(([message, alike]) => {
    const subjects = listed(alike.map(({ subject }) => subject).filter(Boolean));
    return { caseName, text: subjects ? `${subjects}: ${message}` : message };
  });
}

/** A row for each case. Status and artefacts get a column only if some case has such a check. */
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
  const [check] = checks.toSorted((a, b) => rank(a) - rank(b) || lossDb(b) - lossDb(a));
  if (!check) return { text: "-", fails: false };
  const fails = isRegression(check);
  const verdict = fails ? check.verdict.toUpperCase() : check.verdict;
  return { text: `${verdict}${amountOf(check)}${isAccepted(check) ? " (accepted)" : ""}`, fails };
}

/** How far PSNR fell. It is 0 for a check of anything else. */
function lossDb({ measure, before, after }: Check): number {
  return measure === "quality" && before !== undefined && after !== undefined ? before - after : 0;
}

/** The size of a change in time or PSNR, to follow its verdict, or nothing. */
function amountOf(check: Check): string {
  if (check.ratio) return ` ${check.ratio.median.toFixed(2)}×`;
  const loss = lossDb(check);
  if (check.verdict === "same" || loss === 0) return "";
  return ` ${loss > 0 ? "-" : "+"}${Math.abs(loss).toFixed(2)} dB`;
}
