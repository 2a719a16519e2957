import { labelsOf, settingName } from "../../bench/results/case.ts";
import type { AnyCase, QualityCase, Results } from "../../bench/results/results.ts";
import { sizeName } from "../../image/image.ts";
import { formatMs, unique } from "../../support/numbers.ts";
import { formatDb, formatInterval, formatSize } from "../page/format.ts";

/** The scenes of one size, as text for a terminal or a page. */
export interface SceneTable {
  title: string;
  header: string[];
  rows: string[][];
  /** The filters that take no blur map. */
  notApplicable: string[];
}

/** A table for each size that scenes were measured at: a row a filter, and a column a scene. */
export function sceneTables({ sceneQuality = [], sceneTiming = [] }: Results): SceneTable[] {
  return [...Map.groupBy(sceneQuality, settingName).values()].map((cases) => {
    const size = sizeName(cases[0]!);
    const blur = labelsOf(cases[0]!, "blur").join();
    const scenes = unique(cases.map(({ image }) => image));
    const byFilter = [...Map.groupBy(cases, ({ filter }) => filter)];
    const varies = ([, own]: [string, AnyCase[]]): boolean =>
      own[0]!.reasonCode !== "not-applicable";
    const rows = byFilter.filter(varies).map(([filter, own]) => {
      const timing = sceneTiming.find((entry) =>
        entry.filter === filter && sizeName(entry) === size &&
        labelsOf(entry, "blur").join() === blur
      );
      const { timeMs, status = "-" } = timing ?? {};
      return [
        filter,
        ...scenes.map((scene) => scoreOf(own.find(({ image }) => image === scene))),
        ...timeMs ? [formatMs(timeMs.median), formatInterval(timeMs)] : [status, ""],
      ];
    });
    const { sigma, shape = "Gaussian" } = cases[0]!;
    const format = labelsOf({ ...cases[0]!, shape: undefined }, "blur").slice(1).join(", ");
    const brackets = cases.some((entry) => entry.ownShapePsnr) ? " (and of the own shape)" : "";
    return {
      title: `Blur maps to σ ${sigma}, ${formatSize(size)}, ${format}: ` +
        `dB against exact spreading of the ${shape}${brackets}`,
      header: ["filter", ...scenes, `ms on ${scenes[0]}`, "95% interval"],
      rows,
      notApplicable: byFilter.filter((group) => !varies(group)).map(([filter]) => filter),
    };
  });
}

function scoreOf(entry?: QualityCase): string {
  if (entry?.psnr === undefined) return entry?.status ?? "-";
  const own = entry.ownShapePsnr === undefined ? "" : ` (${formatDb(entry.ownShapePsnr)})`;
  return formatDb(entry.psnr) + own;
}
