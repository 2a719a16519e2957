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

/** Octaves, few enough that brute force finishes. */
export const KOSLOFF_SIGMAS = [2, 4, 8, 16];

/** A GPU needs a whole frame to keep it busy; a CPU would take many minutes over one. */
const SIZES = { hardware: { width: 1920, height: 1080 }, software: { width: 320, height: 200 } };
/** An exponent agrees with his if it is this close. */
const AGREEMENT = 0.3;
const THEIR_MACHINE = "his CPU code";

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

interface Growth extends CostClaim {
  trials: Trial[];
  work: number | null;
  time: number | null;
}

function growthOf(claim: CostClaim, all: Trial[]): Growth {
  const trials = all.filter(({ filter }) => filter === claim.filter);
  const timed = trials.filter(({ timeMs }) => timeMs);
  return {
    ...claim,
    trials,
    // Over the σ that were timed, where there are enough, so that the two exponents compare.
    work: exponentOf(timed.length < 2 ? trials : timed, accessesIn),
    time: exponentOf(timed, ({ timeMs }) => timeMs?.median),
  };
}

function growthNotes(methods: Growth[]): string[] {
  const agrees = (a: number, b: number): boolean => Math.abs(a - b) <= AGREEMENT;
  const alike = methods.filter(({ time, exponent }) => time !== null && agrees(time, exponent));
  const differences = methods.flatMap(({ filter, exponent, time, work }) => {
    if (time === null || work === null || agrees(time, exponent)) return [];
    const cause = agrees(work, time)
      ? `Our count of reads and writes does much the same (σ^${work.toFixed(2)}), so the cause ` +
        "is the work that we do, and not the adapter."
      : `Our count of reads and writes goes as σ^${work.toFixed(2)}, which does not explain it.`;
    return `The time of ${filter} goes as σ^${time.toFixed(2)}, where he gives ` +
      `${exponent === 0 ? "a constant" : `σ^${exponent}`}. ${cause}`;
  });
  const names = joined(alike.map(({ filter }) => filter));
  return [
    ...names ? [`The exponent of time is within ${AGREEMENT} of his for ${names}.`] : [],
    ...differences,
  ];
}

function sigmaColumns(group: string): Column[] {
  return KOSLOFF_SIGMAS.map((sigma) => ({ group, name: `σ ${sigma}`, ...THREE_DIGITS }));
}

function setting(trials: Trial[]): string {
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
    caption: `${setting(trials)} He gives costs for each pixel, and no times against size. Our ` +
      "exponents are fitted to our counted reads and writes, and to our times.",
    columns: [
      { name: "filter" },
      { name: "his cost for a pixel" },
      { group, name: "paper", digits: 0 },
      { group, name: "our work", digits: 2 },
      { group, name: "our time", digits: 2 },
      ...sigmaColumns("our ms"),
    ],
    rows: methods.map(({ filter, cost, exponent, work, time, trials }): Cell[] => [
      filter,
      cost,
      exponent,
      work,
      time,
      ...trials.map(timeCell),
    ]),
    notes: [
      machineNote(machine),
      ...growthNotes(methods),
      "Two things in our spreading can grow with σ that his counts leave out: a margin of mirrored " +
      "pixels that also spread into the image, and the number of words in an exact integer sum.",
      ...unmeasuredNotes(trials, ({ sigma }) => `σ ${sigma}`),
    ],
  };
}

/** Figure 8.6, from the same trials. */
export function tensorTable(trials: Trial[], machine: Machine): PaperTable {
  const methods = KOSLOFF_CLAIMS.filter(({ seconds }) => seconds)
    .map((claim) => growthOf(claim, trials));
  const base = methods.find(({ filter }) => filter === "tensor-quadtree")!;
  const order = (costOf: (method: Growth) => number): string =>
    methods.toSorted((a, b) => costOf(a) - costOf(b)).map(({ filter }) => filter).join(" < ");
  const his = order(({ seconds }) => seconds!);
  const at = KOSLOFF_SIGMAS.findLastIndex((_, at) => methods.every((m) => m.trials[at]!.timeMs));
  const orderNote = (ours: string): string =>
    `At σ ${
      KOSLOFF_SIGMAS[at]
    }, the largest at which all were timed, the order of our medians is ` +
    (ours === his ? `his: ${his}.` : `${ours}; his is ${his}.`);
  return {
    id: "kosloff-tensor",
    title: "Kosloff, figure 8.6: the tensor filters against direct spreading",
    source: `${KOSLOFF}, figure 8.6`,
    caption: `${setting(trials)} Each ratio is to ${base.filter}, his tensor filter with naive ` +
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
      ...trials.map((trial, at) => ratioCell(trial, base.trials[at]!)),
    ]),
    notes: [
      machineNote(machine, THEIR_MACHINE),
      ...at < 0 ? [] : [orderNote(order(({ trials }) => trials[at]!.timeMs!.median))],
      `Under one σ the sites form a grid, and ${base.filter} runs as separable passes over it. ` +
      "The other two tensor filters do the general work that a blur map needs.",
      ...unmeasuredNotes(methods.flatMap(({ trials }) => trials), ({ sigma }) => `σ ${sigma}`),
    ],
  };
}
