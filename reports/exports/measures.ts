/**
 * The figures of a run under stable names, for services that track them.
 *
 * @module
 */
import { caseName } from "../../bench/results/case.ts";
import { type Direction, measuresIn } from "../../bench/results/quality_measures.ts";
import type {
  AnyCase,
  ArtefactCase,
  QualityCase,
  Results,
  TimingCase,
} from "../../bench/results/results.ts";
import { WORK_MEASURES, WORK_NAMES } from "../../bench/results/work_measures.ts";
import { InputError } from "../../support/errors.ts";
import { isOneFrame } from "../page/format.ts";

export type { Direction };

/** One figure of one case. No two share both `caseName` and `measure`. */
export interface Measure {
  caseName: string;
  /** Services key their histories on this name, so renaming one orphans its data. */
  measure: string;
  unit: string;
  better: Direction;
  value: number;
  interval?: { low: number; high: number };
  /** Whether it is the time of a single frame, which has no interval. */
  oneFrame?: boolean;
}

/** A figure that its case may lack. */
type Candidate = Omit<Measure, "value"> & { value?: number };

/** Every figure of every case that is ok. Throws if two cases have one name. */
export function measuresOf(
  results: Pick<Results, "quality" | "timing" | "sceneQuality" | "sceneTiming" | "sceneArtefacts">,
): Measure[] {
  const { quality, timing, sceneQuality = [], sceneTiming = [], sceneArtefacts = [] } = results;
  const isOk = ({ status }: AnyCase): boolean => status === "ok";
  const candidates = [
    ...[...quality, ...sceneQuality].filter(isOk).flatMap(qualityFigures),
    ...[...timing, ...sceneTiming].filter(isOk).flatMap(timingFigures),
    ...sceneArtefacts.filter(isOk).map(stepsFigure),
    ...quality.filter(isOk).map(outsideFigure),
  ];
  const measures = candidates.filter((figure): figure is Measure => figure.value !== undefined);
  requireDistinctNames(measures);
  return measures;
}

function qualityFigures(entry: QualityCase): Candidate[] {
  return measuresIn("exportName").map(({ name, exportName, unit, better }) => ({
    caseName: caseName(entry),
    measure: exportName,
    unit,
    better,
    value: entry[name],
  }));
}

function timingFigures(entry: TimingCase): Candidate[] {
  const { timeMs, work } = entry;
  const common = { caseName: caseName(entry), better: "smaller" } as const;
  const certainty = isOneFrame(timeMs) ? { oneFrame: true } : { interval: timeMs };
  const time = { ...common, measure: "time", unit: "ms", value: timeMs?.median, ...certainty };
  const counts = WORK_NAMES.map((name) => {
    const { column, unit } = WORK_MEASURES[name];
    return { ...common, measure: column.replaceAll("_", "-"), unit, value: work?.[name] };
  });
  return [time, ...counts];
}

function stepsFigure(entry: ArtefactCase): Candidate {
  const measure = { measure: "level-steps", unit: "8-bit levels", better: "smaller" } as const;
  return { caseName: caseName(entry), ...measure, value: entry.levelSteps };
}

function outsideFigure(entry: QualityCase): Candidate {
  const measure = { measure: "outside-change", unit: "absolute error", better: "smaller" } as const;
  return { caseName: caseName(entry), ...measure, value: entry.outsideChange };
}

function requireDistinctNames(measures: readonly Measure[]): void {
  const seen = new Set<string>();
  for (const { caseName, measure } of measures) {
    const key = `${measure} ${caseName}`;
    if (seen.has(key)) {
      throw new InputError(
        `Cannot export "${caseName}": two cases have this name. Remove or rename one and run again.`,
      );
    }
    seen.add(key);
  }
}
