/**
 * Kosloff's claims about cost against blur size, and the times of his figure 8.6.
 *
 * @module
 */
import { linearRegression } from "simple-statistics";
import { KOSLOFF } from "../../filters/sources.ts";
import type { BenchContext } from "../context.ts";
import {
  accessesIn,
  type Machine,
  machineNote,
  ratioCell,
  THREE_DIGITS,
  timeCell,
  unmeasuredNotes,
} from "./costs.ts";
import { type CostClaim, KOSLOFF_CLAIMS } from "./published.ts";
import type { Cell, Column, PaperTable } from "./table.ts";
import { FORMAT, timeTrials, type Trial, type TrialOptions } from "./trials.ts";
import { joined, sizeLabel } from "./wording.ts";

/** The σ that are timed: octaves, few enough that brute force finishes. */
export const KOSLOFF_SIGMAS = [2, 4, 8, 16];

/** A GPU needs a whole frame to keep it busy; a CPU would take many minutes over one. */
const SIZES = { hardware: { width: 1920, height: 1080 }, software: { width: 320, height: 200 } };
/** An exponent agrees with Kosloff's if it is this close. */
const EXPONENT_TOLERANCE = 0.3;
const PAPER_MACHINE = "his CPU code";

/** Times every method at every σ, all interleaved. */
export async function timeSpreading(
  context: BenchContext,
  options: TrialOptions,
): Promise<Trial[]> {
  const size = SIZES[context.gpu.capabilities.software ? "software" : "hardware"];
  const settings = KOSLOFF_CLAIMS
    .flatMap(({ filter }) => KOSLOFF_SIGMAS.map((sigma) => ({ filter, sigma })));
  // Half a budget each, since one more step of σ makes direct spreading outlast all the rest.
  const halved = { ...options, budgetMs: options.budgetMs / 2 };
  return await timeTrials(context, { size, settings }, halved);
}

/** The k for which σ^k fits a cost best, by least squares on logarithms. */
function exponentOf(trials: Trial[], costOf: (trial: Trial) => number | undefined): number | null {
  const points = trials.flatMap((trial) => {
    const cost = costOf(trial);
    return cost ? [[Math.log(trial.sigma), Math.log(cost)]] : [];
  });
  return points.length < 2 ? null : linearRegression(points).m;
}

/** A claim beside our own measurements of the same method. */
interface Growth extends CostClaim {
  /** One for each of `KOSLOFF_SIGMAS`. */
  trials: Trial[];
  /** The power of σ that our reads and writes grow with, or null with too few to fit. */
  workExponent: number | null;
  /** The power of σ that our time grows with, or null with too few times to fit. */
  timeExponent: number | null;
}

function growthOf(claim: CostClaim, all: Trial[]): Growth {
  const trials = all.filter(({ filter }) => filter === claim.filter);
  const timed = trials.filter(({ timeMs }) => timeMs);
  return {
    ...claim,
    trials,
    // Over the σ that were timed, where there are enough, so that the two exponents compare.
    workExponent: exponentOf(timed.length < 2 ? trials : timed, accessesIn),
    timeExponent: exponentOf(timed, ({ timeMs }) => timeMs?.median),
  };
}

function exponentsAgree(a: number, b: number): boolean {
  return Math.abs(a - b) <= EXPONENT_TOLERANCE;
}

/** Names the methods whose time grows as Kosloff says. Empty if there are none. */
function agreementNote(methods: Growth[]): string[] {
  const agreeing = methods.filter(({ timeExponent, exponent }) =>
    timeExponent !== null && exponentsAgree(timeExponent, exponent)
  );
  if (agreeing.length === 0) return [];
  const names = joined(agreeing.map(({ filter }) => filter));
  return [`The exponent of time is within ${EXPONENT_TOLERANCE} of his for ${names}.`];
}

/** Says how a method's time departs from Kosloff's claim, and whether our work explains it. */
function departureNote({ filter, exponent, timeExponent, workExponent }: Growth): string[] {
  if (timeExponent === null || workExponent === null) return [];
  if (exponentsAgree(timeExponent, exponent)) return [];
  const claimed = exponent === 0 ? "a constant" : `σ^${exponent}`;
  const time = `σ^${timeExponent.toFixed(2)}`;
  const work = `σ^${workExponent.toFixed(2)}`;
  const cause = exponentsAgree(workExponent, timeExponent)
    ? `Our count of reads and writes does much the same (${work}), so the cause ` +
      "is the work that we do, and not the adapter."
    : `Our count of reads and writes goes as ${work}, which does not explain it.`;
  return [`The time of ${filter} goes as ${time}, where he gives ${claimed}. ${cause}`];
}

/** Compares our order by time with figure 8.6's, at the largest σ where every method has a time. */
function orderNote(methods: Growth[]): string[] {
  const sigmaIndex = KOSLOFF_SIGMAS.findLastIndex((_, index) =>
    methods.every(({ trials }) => trials[index]!.timeMs)
  );
  if (sigmaIndex < 0) return [];
  const orderBy = (costOf: (method: Growth) => number): string =>
    methods.toSorted((a, b) => costOf(a) - costOf(b)).map(({ filter }) => filter).join(" < ");
  const published = orderBy(({ seconds }) => seconds!);
  const ours = orderBy(({ trials }) => trials[sigmaIndex]!.timeMs!.median);
  const order = ours === published ? `his: ${published}` : `${ours}; his is ${published}`;
  const sigma = KOSLOFF_SIGMAS[sigmaIndex];
  return [
    `At σ ${sigma}, the largest at which all were timed, the order of our medians is ${order}.`,
  ];
}

function sigmaColumns(group: string): Column[] {
  return KOSLOFF_SIGMAS.map((sigma) => ({ group, name: `σ ${sigma}`, ...THREE_DIGITS }));
}

function conditions(trials: Trial[]): string {
  return `One σ over the whole image, at ${sizeLabel(trials[0]!)} in ${FORMAT}.`;
}

/** Cost against σ, with what {@linkcode timeSpreading} gave. */
export function growthTable(trials: Trial[], machine: Machine): PaperTable {
  const methods = KOSLOFF_CLAIMS.map((claim) => growthOf(claim, trials));
  const group = "grows as σ to the power";
  return {
    id: "kosloff",
    title: "Kosloff: cost against blur size",
    source: `${KOSLOFF}, chapters 6 and 7`,
    caption:
      `${conditions(trials)} He gives costs for each pixel, and no times against size. Our ` +
      "exponents are fitted to our counted reads and writes, and to our times.",
    columns: [
      { name: "filter" },
      { name: "his cost for a pixel" },
      { group, name: "paper", digits: 0 },
      { group, name: "our work", digits: 2 },
      { group, name: "our time", digits: 2 },
      ...sigmaColumns("our ms"),
    ],
    rows: methods.map(({ filter, cost, exponent, workExponent, timeExponent, trials }): Cell[] => [
      filter,
      cost,
      exponent,
      workExponent,
      timeExponent,
      ...trials.map(timeCell),
    ]),
    notes: [
      machineNote(machine),
      ...agreementNote(methods),
      ...methods.flatMap(departureNote),
      "Two things in our spreading can grow with σ that his counts leave out: a margin of mirrored " +
      "pixels that also spread into the image, and the number of words in an exact integer sum.",
      ...unmeasuredNotes(trials, ({ sigma }) => `σ ${sigma}`),
    ],
  };
}

/** Kosloff's figure 8.6, with what {@linkcode timeSpreading} gave. */
export function tensorTable(trials: Trial[], machine: Machine): PaperTable {
  const methods = KOSLOFF_CLAIMS.filter(({ seconds }) => seconds)
    .map((claim) => growthOf(claim, trials));
  const base = methods.find(({ filter }) => filter === "tensor-quadtree")!;
  return {
    id: "kosloff-tensor",
    title: "Kosloff, figure 8.6: the tensor filters against direct spreading",
    source: `${KOSLOFF}, figure 8.6`,
    caption:
      `${conditions(trials)} Each ratio is to ${base.filter}, his tensor filter with naive ` +
      "gathering and spreading. His figure gives neither the image’s size nor the blur’s.",
    columns: [
      { name: "filter" },
      { group: "paper", name: "seconds", digits: 4 },
      { group: "paper", name: "ratio", ...THREE_DIGITS },
      ...sigmaColumns("our ratio"),
    ],
    rows: methods.map(({ filter, seconds, trials }): Cell[] => [
      filter,
      seconds!,
      seconds! / base.seconds!,
      ...trials.map((trial, index) => ratioCell(trial, base.trials[index]!)),
    ]),
    notes: [
      machineNote(machine, PAPER_MACHINE),
      ...orderNote(methods),
      `Under one σ the sites form a grid, and ${base.filter} runs as separable passes over it. ` +
      "The other two tensor filters do the general work that a blur map needs.",
      ...unmeasuredNotes(methods.flatMap(({ trials }) => trials), ({ sigma }) => `σ ${sigma}`),
    ],
  };
}
