/**
 * The tables of the cascades beside the models of production blurs, for the README and the manual.
 *
 * @module
 */
import type { BenchContext } from "../../bench/context.ts";
import { cascades } from "../../filters/cascade/cascade.ts";
import { borderOf } from "../../filters/filter.ts";
import type { Size } from "../../image/image.ts";
import { ROUNDINGS } from "../../image/rounding.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import {
  type Entrant,
  FITTED_PROFILE,
  MODELS,
  PATIENCE_MS,
  planFor,
  predictionOf,
  type Scores,
  scoresOf,
} from "./contest.ts";
import { show, showTable, timesOf } from "./measure.ts";

/** Like 1080p, it halves exactly three times. It also has an interior at σ 64. */
const SCORED_SIZE = { width: 800, height: 600 };
const PRESETS = cascades.map(({ id }) => id);
const SHIPS_IN: Record<string, string> = {
  skia: "Chrome, Android views",
  impeller: "Flutter",
  "android-kawase": "Android windows",
  "android-dual": "Android windows, newer",
  kwin: "KDE",
  webrender: "Firefox",
  threejs: "three.js",
  pixi: "PixiJS",
  "smol-gaussian": "Smol Gaussian",
};
const IN_README = ["cascade", "cascade-fast", "smol-gaussian", "skia", "webrender", "impeller"];

/** Each filter has its own border. Skia shrinks in another way when it clamps, so it has both. */
const ENTRANTS: Entrant[] = [...cascades, ...MODELS].flatMap((filter): Entrant[] => {
  const own = { id: filter.id, border: borderOf(filter) };
  return filter.id === "skia" ? [own, { ...own, border: "clamp" }] : [own];
});

const COPY: Entrant = { id: "copy", border: "clamp" };

/** One entrant at one σ. */
interface Cell {
  scores: Scores;
  /** Its time over that of a copy. */
  copies: number;
}

/** Each entrant's cell at one σ. */
async function columnAt(
  context: BenchContext,
  entrants: Entrant[],
  sigma: number,
  scored: Size,
  timed: Size,
): Promise<Cell[]> {
  const scores = await scoresOf(context, entrants, sigma, scored);
  const plans = [COPY, ...entrants]
    .map((entrant) => planFor(context, entrant, sigma, timed));
  const [copyMs, ...timesMs] = await timesOf(context, plans, PATIENCE_MS);
  return scores.map((each, index) => ({ scores: each, copies: timesMs[index]! / copyMs! }));
}

function decibels({ scores }: Cell, measure: "psnr" | "interiorPsnr"): string {
  return ROUNDINGS.map((rounding) => scores[rounding][measure].toFixed(1)).join(" / ");
}

/** Whether a cell is faster than another, and better under both roundings even away from the edges. */
function beats(ours: Cell, theirs: Cell): boolean {
  return ours.copies < theirs.copies &&
    ROUNDINGS.every((rounding) =>
      ours.scores[rounding].psnr > theirs.scores[rounding].psnr &&
      ours.scores[rounding].interiorPsnr > theirs.scores[rounding].interiorPsnr
    );
}

/** Prints the tables, and then how many of our presets beat each model. */
export async function production(
  context: BenchContext,
  { sigmas = [4, 16, 64], scored = SCORED_SIZE, timed = DEFAULTS.softwareSize as Size } = {},
): Promise<void> {
  const columns: Cell[][] = [];
  for (const sigma of sigmas) columns.push(await columnAt(context, ENTRANTS, sigma, scored, timed));
  const rows = ENTRANTS.map((entrant, index) => ({
    ...entrant,
    cells: columns.map((column) => column[index]!),
  }));

  const showRows = (title: string, shown: typeof rows, textOf: (cell: Cell) => string): void => {
    console.log(title);
    showTable(
      ["Filter", "Models", "Border", ...sigmas.map((sigma) => `σ ${sigma}`)],
      shown.map((
        { id, border, cells },
      ) => [`\`${id}\``, SHIPS_IN[id] ?? "", border, ...cells.map(textOf)]),
    );
  };
  showRows(
    "docs/choosing.md: the whole frame",
    rows,
    (cell) => `${decibels(cell, "psnr")} dB, ${cell.copies.toFixed(1)}×`,
  );
  showRows(
    "docs/choosing.md: the interior",
    rows,
    (cell) => `${decibels(cell, "interiorPsnr")} dB`,
  );

  const presets = rows.filter(({ id }) => PRESETS.includes(id));
  for (const { id, border, cells } of rows.filter((row) => !presets.includes(row))) {
    for (const [column, cell] of cells.entries()) {
      const winners = presets.filter((preset) => beats(preset.cells[column]!, cell));
      show(`σ ${sigmas[column]}, ${id}, ${border}: presets that beat it`, winners.length, {
        least: 1,
      });
    }
  }
}

/** Prints the README's table, in which every figure is for one size. */
export async function headline(
  context: BenchContext,
  { sigmas = [16, 64], size = DEFAULTS.size as Size } = {},
): Promise<void> {
  const entrants = IN_README.flatMap((id) => ENTRANTS.filter((entrant) => entrant.id === id));
  const rows: string[][] = [];
  for (const sigma of sigmas) {
    const cells = await columnAt(context, entrants, sigma, size, size);
    const copy = await predictionOf(context, COPY, sigma, size);
    for (const [index, entrant] of entrants.entries()) {
      const { scores, copies } = cells[index]!;
      const { passes, ms } = await predictionOf(context, entrant, sigma, size);
      rows.push([
        `${sigma}`,
        `\`${entrant.id}\`, ${entrant.border}`,
        SHIPS_IN[entrant.id] ?? "",
        ...ROUNDINGS.map((rounding) => scores[rounding].interiorPsnr.toFixed(1)),
        `${passes}`,
        `${(ms[FITTED_PROFILE]! / copy.ms[FITTED_PROFILE]!).toFixed(2)}×`,
        `${copies.toFixed(1)}×`,
      ]);
    }
  }
  const figures = ["dB, rounded", "dB, truncated", "Passes", "Predicted", "Measured"];
  showTable(["σ", "Filter and border", "Models", ...figures], rows);
}
