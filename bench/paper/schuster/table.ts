/**
 * Table 2 of Schuster, Trettner and Kobbelt: six filters at σ 16, by time and PSNR.
 *
 * @module
 */
import { SCHUSTER } from "../../../filters/sources.ts";
import { sizeName } from "../../../image/image.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { labelsOf } from "../../results/case.ts";
import type { Results, TimingCase } from "../../results/results.ts";
import {
  type Machine,
  machineNote,
  ratioNote,
  TIME_COLUMNS,
  TIME_LEGEND,
  timeCells,
  unmeasuredNotes,
} from "../costs.ts";
import { publishedFor, SPARSE_TABLE } from "../published.ts";
import type { Cell, PaperTable } from "../table.ts";
import type { Trial } from "../trials.ts";
import { sizeLabel } from "../wording.ts";
import type { ScoredTrial } from "./measure.ts";
import { qualityNotes } from "./quality_notes.ts";

const { filters: FILTERS, sigma: SIGMA, truncate: TRUNCATE } = SPARSE_TABLE;
const SOURCE = `${SCHUSTER}, Table 2`;

/** Ratios are to the first of these that was timed. */
const BASES = ["gaussian-separable", "sparse-5x5", "kawase", "dual", "mipmap"];

/** The trial that the others of one size are divided by, if any of `BASES` was timed. */
function baseAmong(trials: Trial[]): Trial | undefined {
  for (const id of BASES) {
    const base = trials.find(({ filter, timeMs }) => filter === id && timeMs);
    if (base) return base;
  }
  return undefined;
}

function timesOf(trial: Trial, base: Trial): Cell[] {
  return timeCells(trial, base, {
    ms: publishedFor(trial).timeMs,
    baseMs: publishedFor(base).timeMs,
  });
}

/** Compares each trial's ratio to `base`, which has the same size, with the paper's. */
function timeNotes(trials: Trial[], base: Trial): string[] {
  return trials.filter((trial) => trial !== base).flatMap((trial) =>
    ratioNote({
      name: `${trial.filter} over ${base.filter} at ${sizeLabel(trial)}`,
      trial,
      base,
      published: publishedFor(trial).timeMs / publishedFor(base).timeMs,
    })
  );
}

function tableRow(trial: ScoredTrial, base: Trial): Cell[] {
  const publishedPsnr = publishedFor(trial).psnr;
  return [
    sizeLabel(trial),
    trial.filter,
    ...timesOf(trial, base),
    Number.isFinite(publishedPsnr) ? publishedPsnr : "∞",
    trial.psnr ?? trial.status,
  ];
}

/** The sparse paper's whole Table 2, with what `measureSparse` gave. */
export function sparseTable(trials: ScoredTrial[], machine: Machine): PaperTable {
  const trialsAtSizeOf = (trial: Trial): ScoredTrial[] =>
    trials.filter((other) => sizeName(other) === sizeName(trial));
  const baseOf = (trial: Trial): Trial =>
    baseAmong(trialsAtSizeOf(trial)) ??
      trialsAtSizeOf(trial).find(({ filter }) => filter === BASES[0])!;
  // The notes discuss one size: 1080p, which the paper's figure 8 shows, or else the largest timed.
  const bases = trials.filter((trial) => trial === baseOf(trial) && trial.timeMs);
  const base = bases.find((trial) => sizeName(trial) === sizeName(DEFAULTS.size)) ?? bases[0];
  return {
    id: "sparse-2",
    title: "Schuster et al., Table 2: six filters by time and PSNR",
    source: SOURCE,
    caption: `σ ${SIGMA} in ${trials[0]!.format}, scored against a Gaussian cut at ${TRUNCATE}σ. ` +
      `Each ratio is to ${BASES[0]} at the same size on the same machine. ${TIME_LEGEND}`,
    columns: [
      { name: "size" },
      { name: "filter" },
      ...TIME_COLUMNS,
      { group: "PSNR, dB", name: "paper", digits: 2 },
      { group: "PSNR, dB", name: "ours", digits: 1 },
    ],
    rows: trials.map((trial) => tableRow(trial, baseOf(trial))),
    notes: [
      machineNote(machine, `a ${SPARSE_TABLE.adapter}`),
      ...bases.filter(({ filter }) => filter !== BASES[0]).map((other) =>
        `At ${sizeLabel(other)} both ratios are to ${other.filter}, as ${BASES[0]} has no time.`
      ),
      ...base ? timeNotes(trialsAtSizeOf(base), base) : [],
      "The PSNRs come from different pictures. Ours is astronaut, mirror-tiled so that its detail " +
      "is the same at every size. The paper’s ground truth is its own 2D shader, which therefore " +
      "scores ∞; ours is computed in float64 on the CPU.",
      ...base ? qualityNotes(trialsAtSizeOf(base)) : [],
      ...unmeasuredNotes(trials, sizeLabel),
    ],
  };
}

/** Whether a run timed a case as the paper did at 1080p: a plain Gaussian of the paper's σ. */
function isPaperCase(entry: TimingCase): boolean {
  // σ and the format always have labels. Any other label is a setting that the paper did not have.
  const hasOtherSettings = labelsOf(entry, "blur").length !== 2;
  return entry.sigma === SIGMA && entry.sigmaY === undefined && !hasOtherSettings &&
    sizeName(entry) === sizeName(DEFAULTS.size);
}

/** The times at 1080p, if a run timed two of the filters as the paper did. It measures nothing. */
export function sparseColumn(
  { timing, environment }: Pick<Results, "timing" | "environment">,
): PaperTable | undefined {
  const trials = FILTERS
    .map((id) => timing.find((entry) => entry.filter === id && isPaperCase(entry)))
    .filter((entry) => entry !== undefined);
  const base = baseAmong(trials);
  if (!base || trials.filter(({ timeMs }) => timeMs).length < 2) return undefined;
  return {
    id: "sparse-2-1080p",
    title: "Schuster et al., Table 2: times at 1080p",
    source: SOURCE,
    caption: `This run’s times at σ ${SIGMA} and ${sizeLabel(base)} in ${base.format}; the ` +
      `paper’s have 16 bits a channel. Each ratio is to ${base.filter} on the same machine. ` +
      TIME_LEGEND,
    columns: [{ name: "filter" }, ...TIME_COLUMNS],
    rows: trials.map((trial) => [trial.filter, ...timesOf(trial, base)]),
    notes: [
      machineNote(environment, `a ${SPARSE_TABLE.adapter}`),
      ...timeNotes(trials, base),
      ...unmeasuredNotes(trials, sizeLabel),
    ],
  };
}
