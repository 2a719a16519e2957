import { labelsOf, settingName } from "../../bench/results/case.ts";
import type { QualityCase, Results } from "../../bench/results/results.ts";
import {
  predictedSceneRivals,
  type SceneRivals,
  sceneRivals,
  type SceneRow,
} from "../../bench/results/scene_rows.ts";
import { UNRANKED } from "../../bench/results/unranked.ts";
import { sizeName } from "../../image/image.ts";
import { unique } from "../../support/numbers.ts";
import { formatDb, formatInterval, formatSize, formatTime } from "../page/format.ts";
import { formatTimeOrBound } from "../page/predictions.ts";
import { stepsCell } from "../page/scenes.ts";
import { formatIntermediates } from "../page/scores.ts";

type SceneTiming = NonNullable<Results["sceneTiming"]>[number];

const FORMATS_HEADING = "between passes";

/** The scenes of one size, as text for a terminal or a page. */
export interface SceneTable {
  title: string;
  header: string[];
  /** The id of each row's filter. */
  filters: string[];
  rows: string[][];
  /** The filters that take no blur map. */
  notApplicable: string[];
}

/** A table for each size that scenes were measured at: a row a filter, and a column a scene. */
export function sceneTables(results: Results): SceneTable[] {
  const { sceneQuality = [], sceneTiming = [] } = results;
  const rivals = Map.groupBy(sceneRivals(results), settingName);
  const bySetting = Map.groupBy(sceneQuality, settingName);
  const predicted = (results.profiles ?? []).map((profile) => ({
    name: profile.name,
    scenes: predictedSceneRivals(results, profile).filter(({ predictedAt }) => predictedAt),
  }));
  return [...bySetting.values()].map((cases) => {
    const setting = settingName({ ...cases[0]!, truncate: undefined, linear: undefined });
    const rows = rivals.get(setting)?.flatMap(({ rows }) => rows) ?? [];
    let table = sceneTable(cases, sceneTiming, rows);
    for (const { name, scenes } of predicted) {
      const scene = scenes.find((each) => settingName(each) === setting);
      if (scene) table = withPredictions(table, name, scene);
    }
    return table;
  });
}

/** A table with a column for one profile's predicted times, after the measured ones. */
function withPredictions(table: SceneTable, profileName: string, scene: SceneRivals): SceneTable {
  const position = table.header.findLastIndex((heading) => heading !== FORMATS_HEADING) + 1;
  const rows = table.rows.map((cells, index) => {
    const row = scene.rows.find(({ filter }) => filter === table.filters[index]);
    return cells.toSpliced(position, 0, (row && formatTimeOrBound(row)) ?? "no prediction");
  });
  const heading = `predicted ms, ${profileName} at ${formatSize(scene.predictedAt!)}`;
  return { ...table, header: table.header.toSpliced(position, 0, heading), rows };
}

/** The table of the quality cases that share a size and blur settings. */
function sceneTable(
  cases: QualityCase[],
  sceneTiming: SceneTiming[],
  sceneRows: SceneRow[],
): SceneTable {
  const size = sizeName(cases[0]!);
  const blur = labelsOf(cases[0]!, "blur").join();
  const timings = sceneTiming.filter((entry) =>
    sizeName(entry) === size && labelsOf(entry, "blur").join() === blur
  );
  const scenes = unique(cases.map(({ image }) => image));

  const hasFormats = cases.some(({ intermediateFormats }) => intermediateFormats);
  const formatCells = (filterCases: QualityCase[]): string[] =>
    hasFormats ? [formatIntermediates(filterCases.find(({ psnr }) => psnr) ?? {})] : [];
  const hasSteps = sceneRows.some(({ levelSteps }) => levelSteps !== undefined);

  const filters: string[] = [];
  const rows: string[][] = [];
  const notApplicable: string[] = [];
  for (const [filter, filterCases] of Map.groupBy(cases, (entry) => entry.filter)) {
    const row = sceneRows.find((each) => each.filter === filter);
    if (!row) {
      notApplicable.push(filter);
      continue;
    }
    const scores = scenes.map((scene) => scoreOf(filterCases.find(({ image }) => image === scene)));
    const timing = timings.find((entry) => entry.filter === filter);
    const name = row.unranked ? `${filter} (${UNRANKED[row.unranked].label})` : filter;
    const steps = hasSteps ? [stepsCell(row)] : [];
    filters.push(filter);
    rows.push([name, ...scores, ...steps, ...timeCells(timing), ...formatCells(filterCases)]);
  }
  return {
    title: titleOf(cases),
    header: [
      "filter",
      ...scenes,
      ...hasSteps ? ["steps (! if visible)"] : [],
      `ms on ${timings[0]?.scene ?? scenes[0]}`,
      "95% interval",
      ...hasFormats ? [FORMATS_HEADING] : [],
    ],
    filters,
    rows,
    notApplicable,
  };
}

function titleOf(cases: QualityCase[]): string {
  const first = cases[0]!;
  const { sigma, shape = "Gaussian" } = first;
  // The title names σ, which is the first label, and the shape in its own words.
  const otherSettings = labelsOf({ ...first, shape: undefined, varyingMode: undefined }, "blur")
    .slice(1).join(", ");
  const brackets = cases.some((entry) => entry.ownShapePsnr) ? " (and of the own shape)" : "";
  const method = first.varyingMode === "gather" ? "gathering" : "spreading";
  return `Blur maps to σ ${sigma}, ${formatSize(sizeName(first))}, ${otherSettings}: ` +
    `dB against exact ${method} of the ${shape}${brackets}`;
}

/** The median time and its interval, or the case's status and a blank. */
function timeCells(timing?: SceneTiming): string[] {
  if (!timing?.timeMs) return [timing?.status ?? "-", ""];
  return [formatTime(timing.timeMs), formatInterval(timing.timeMs)];
}

function scoreOf(entry?: QualityCase): string {
  if (entry?.reasonCode === "not-applicable") return "-";
  if (entry?.psnr === undefined) return entry?.status ?? "-";
  if (entry.alphaPsnr !== undefined && entry.alphaPsnr < entry.psnr) {
    return `${formatDb(entry.alphaPsnr)} in alpha`;
  }
  if (entry.ownShapePsnr === undefined) return formatDb(entry.psnr);
  return `${formatDb(entry.psnr)} (${formatDb(entry.ownShapePsnr)})`;
}
