/**
 * The tables of the cascades beside the models of production blurs, for the README and the manual.
 *
 * @module
 */
import type { BenchContext } from "../../bench/context.ts";
import { cascades } from "../../filters/cascade/cascade.ts";
import { borderOf } from "../../filters/filter.ts";
import type { Size } from "../../image/image.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import {
  type Entrant,
  MODELS,
  PATIENCE_MS,
  planFor,
  ROUNDINGS,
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
const IN_README = ["cascade", "smol-gaussian", "skia", "webrender", "impeller", "android-kawase"];

/** Each filter has its own border. Skia shrinks in another way when it clamps, so it has both. */
const ENTRANTS: Entrant[] = [...cascades, ...MODELS].flatMap((filter): Entrant[] => {
  const own = { id: filter.id, border: borderOf(filter) };
  return filter.id === "skia" ? [own, { ...own, border: "clamp" }] : [own];
});

/** One entrant at one σ. */
interface Cell {
  scores: Scores;
  /** Its time over that of a copy. */
  copies: number;
}

/** Every entrant's cell at one σ. */
async function columnAt(
  context: BenchContext,
  sigma: number,
  scored: Size,
  timed: Size,
): Promise<Cell[]> {
  const scores = await scoresOf(context, ENTRANTS, sigma, scored);
  const plans = [{ id: "copy", border: "clamp" } as const, ...ENTRANTS]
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
  for (const sigma of sigmas) columns.push(await columnAt(context, sigma, scored, timed));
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
  const withTime = (cell: Cell, measure: "psnr" | "interiorPsnr"): string =>
    `${decibels(cell, measure)} dB, ${cell.copies.toFixed(1)}×`;
  const readmeRows = IN_README.flatMap((id) => rows.filter((row) => row.id === id));
  showRows("README.md: the interior", readmeRows, (cell) => withTime(cell, "interiorPsnr"));
  showRows("docs/choosing.md: the whole frame", rows, (cell) => withTime(cell, "psnr"));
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
