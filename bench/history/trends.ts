/**
 * Turns the runs of one environment into series and their steps.
 *
 * @module
 */
import { unique } from "../../support/numbers.ts";
import { caseKey, settingName } from "../results/case.ts";
import {
  type AnyCase,
  type QualityCase,
  type Results,
  timedTogether,
  type TimingCase,
} from "../results/results.ts";
import { isFormula, WORK_NAMES, workNoise } from "../results/work_measures.ts";
import { type ChangePoint, exactChanges, timeChanges, type TimeSeries } from "./change_points.ts";

/** A stored run. */
export interface HistoryRun {
  /** Its path in the history, without `.json`. */
  name: string;
  results: Results;
}

/** What a trend plots. */
export type Measure = "psnr" | "time" | (typeof WORK_NAMES)[number];

/** One measure of one case, over the runs. */
export interface Trend {
  filter: string;
  image?: string;
  setting: string;
  measure: Measure;
  /** One for each run, null where the case has no number. */
  values: (number | null)[];
  /** A time step has a `ratio`, and a step into or out of failure has a `status`. */
  changePoints: (ChangePoint & { ratio?: number; status?: AnyCase["status"] })[];
}

/** Smaller changes would not show in the three decimals of a step. */
const PSNR_RESOLUTION_DB = 0.001;

/** Every case that any run holds, so a filter that came late or left early keeps its trend. */
export function trendsOf(runs: readonly HistoryRun[]): Trend[] {
  const quality = align(runs.map(({ results }) => results.quality)).map(({ entry, cases }) => {
    const values = cases.map((found) => found?.psnr ?? null);
    const changePoints = exactChanges(values, (a, b) => Math.abs(a - b) >= PSNR_RESOLUTION_DB);
    return trend(entry, "psnr", values, [...changePoints, ...statusChanges(cases)]);
  });
  const shards = runs.map(({ results }) =>
    new Map(timedTogether(results).flatMap((keys, shard) => keys.map((key) => [key, shard])))
  );
  const timed = align(runs.map(({ results }) => results.timing)).map(({ key, entry, cases }) => {
    const times: TimeSeries = cases.map((found, run) =>
      found?.timeMs ? { timeMs: found.timeMs.median, shard: shards[run]!.get(key) ?? -1 } : null
    );
    return { entry, cases, times, setting: settingName(entry) };
  });
  const cpus = runs.map(({ results }) => results.environment.cpu);
  const timing = timed.flatMap(({ entry, cases, times, setting }) => {
    const peers = timed.filter((peer) => peer.setting === setting && peer.entry !== entry);
    const changePoints = [
      // Filters' times keep their ratios on one model of CPU, and not from one to another.
      ...unique(cpus).flatMap((cpu) =>
        timeChanges(
          times.map((time, run) => cpus[run] === cpu ? time : null),
          peers.map((peer) => peer.times),
        )
      ),
      ...statusChanges(cases),
    ];
    const work = WORK_NAMES.map((measure) => {
      const values = cases.map((found) => found?.work?.[measure] ?? null);
      const isStep = ({ from, to }: ChangePoint): boolean =>
        isFormula(measure, cases[from]!) === isFormula(measure, cases[to]!) &&
        Math.abs(values[to]! - values[from]!) > workNoise(measure, cases[to]!) * values[from]!;
      return trend(entry, measure, values, exactChanges(values).filter(isStep));
    });
    return [
      trend(entry, "time", times.map((time) => time?.timeMs ?? null), changePoints),
      ...work.filter(({ values }) => values.some((value) => value !== null)),
    ];
  });
  return [...quality, ...timing];
}

function trend(
  entry: QualityCase | TimingCase,
  measure: Measure,
  values: Trend["values"],
  changePoints: Trend["changePoints"],
): Trend {
  const image = "image" in entry ? entry.image : undefined;
  const setting = settingName(entry);
  return { filter: entry.filter, image, setting, measure, values, changePoints };
}

/** A skip is no step: whether a case fits the time budget depends on the machine's speed. */
function statusChanges(cases: (AnyCase | null)[]): Trend["changePoints"] {
  const statuses = cases.map((found) => found && found.status !== "skipped" ? found.status : null);
  return exactChanges(statuses).map((step) => ({ ...step, status: statuses[step.to]! }));
}

/** Each distinct case, with what every run recorded for it. */
function align<Case extends AnyCase>(
  runs: Case[][],
): { key: string; entry: Case; cases: (Case | null)[] }[] {
  const keyed = runs.map((cases) => new Map(cases.map((entry) => [caseKey(entry), entry])));
  return [...new Map(keyed.flatMap((cases) => [...cases]))]
    .map(([key, entry]) => ({ key, entry, cases: keyed.map((cases) => cases.get(key) ?? null) }));
}
