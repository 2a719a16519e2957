/**
 * Turns the runs of one environment into series and their steps.
 *
 * @module
 */
import { unique } from "../../support/numbers.ts";
import { type CaseIdentity, caseKey, settingName } from "../results/case.ts";
import { MAIN_MEASURE, measuresIn, type QualityName } from "../results/quality_measures.ts";
import {
  type AnyCase,
  type QualityCase,
  type Results,
  timedTogether,
  type TimingCase,
} from "../results/results.ts";
import { isFormula, WORK_NAMES, type WorkName, workNoise } from "../results/work_measures.ts";
import { type ChangePoint, exactChanges, timeChanges, type TimeSeries } from "./change_points.ts";

/** A stored run. */
export interface HistoryRun {
  /** Its path in the history, without `.json`. */
  name: string;
  results: Results;
}

/** What a trend plots. */
export type Measure = QualityName | "time" | "predicted" | WorkName;

/** One measure of one case, over the runs. */
export interface Trend {
  filter: string;
  image?: string;
  setting: string;
  measure: Measure;
  /** The profile that predicted its values. */
  profile?: string;
  /** The runs at which that profile is not what it was at the value before. They make no step. */
  profileChanges?: number[];
  /** One for each run, null where the case has no number. */
  values: (number | null)[];
  /** A time step has a `ratio`, and a step into or out of failure has a `status`. */
  changePoints: (ChangePoint & { ratio?: number; status?: AnyCase["status"] })[];
}

/** One case over the runs. */
interface CaseHistory<Case> {
  key: string;
  /** The case as the latest run that has it recorded it. */
  entry: Case;
  /** One for each run, null where the run lacks the case. */
  cases: (Case | null)[];
}

interface TimingHistory extends CaseHistory<TimingCase> {
  setting: string;
  times: TimeSeries;
}

/** Every case that any run holds, so a filter that came late or left early keeps its trend. */
export function trendsOf(runs: readonly HistoryRun[]): Trend[] {
  const results = runs.map((run) => run.results);
  const quality = caseHistories(results.map(({ quality }) => quality));
  const timing = timingHistories(results);
  const cpus = results.map(({ environment }) => environment.cpu);
  return [
    ...quality.flatMap(qualityTrends),
    ...timing.flatMap((history) => [timeTrend(history, timing, cpus), ...workTrends(history)]),
    ...predictedTrends(results),
  ];
}

/** The main measure's trend, which also shows failures, and those of the others that have values. */
function qualityTrends({ entry, cases }: CaseHistory<QualityCase>): Trend[] {
  return measuresIn("history").flatMap(({ name, history }) => {
    const values = cases.map((stored) => stored?.[name] ?? null);
    const resolution = 1 / 10 ** history.decimals;
    const steps = exactChanges(values, (a, b) => Math.abs(a - b) >= resolution);
    if (name === MAIN_MEASURE) {
      return [trend(entry, name, values, [...steps, ...statusChanges(cases)])];
    }
    return [trend(entry, name, values, steps)].filter(hasValues);
  });
}

function timingHistories(runs: Results[]): TimingHistory[] {
  const shards = runs.map(shardsByCase);
  return caseHistories(runs.map(({ timing }) => timing)).map((history) => {
    const times = history.cases.map((stored, run) => {
      // One frame's time could be anything, so it is plotted but is no evidence of a step.
      if (!stored?.timeMs || stored.timeMs.samples.length === 1) return null;
      return { timeMs: stored.timeMs.median, shard: shards[run]!.get(history.key) ?? -1 };
    });
    return { ...history, times, setting: settingName(history.entry) };
  });
}

/** The number of the shard that timed each case, by the case's key. */
function shardsByCase(results: Results): Map<string, number> {
  return new Map(timedTogether(results).flatMap((keys, shard) => keys.map((key) => [key, shard])));
}

/** `cpus` names each run's CPU. */
function timeTrend(history: TimingHistory, all: TimingHistory[], cpus: string[]): Trend {
  const { entry, cases, times, setting } = history;
  const peers = all.filter((peer) => peer !== history && peer.setting === setting)
    .map((peer) => peer.times);
  // Filters' times keep their ratios on one model of CPU, and not from one to another.
  const steps = unique(cpus).flatMap((cpu) => {
    const timesOnCpu = times.map((time, run) => cpus[run] === cpu ? time : null);
    return timeChanges(timesOnCpu, peers);
  });
  const values = cases.map((stored) => stored?.timeMs?.median ?? null);
  return trend(entry, "time", values, [...steps, ...statusChanges(cases)]);
}

/** A trend for each profile and case. A lower bound is no time, so it leaves a gap. */
function predictedTrends(runs: Results[]): Trend[] {
  const names = unique(runs.flatMap(({ profiles = [] }) => profiles.map(({ name }) => name)));
  return names.flatMap((name) => {
    const versions = runs.map(({ profiles }) =>
      JSON.stringify(profiles?.find((profile) => profile.name === name))
    );
    const predictions = runs.map(({ predictions = [] }) =>
      predictions.filter(({ profile, scene }) => profile === name && scene === undefined)
    );
    return caseHistories(predictions).map(({ entry, cases }): Trend => {
      const values = cases.map((stored) =>
        stored?.lowerBound === undefined ? stored?.predictedMs ?? null : null
      );
      const versionsUsed = values.map((value, run) => value === null ? null : versions[run]!);
      const profileChanges = exactChanges(versionsUsed).map(({ to }) => to);
      return {
        filter: entry.filter,
        setting: `${name}, ${settingName(entry)}`,
        measure: "predicted",
        profile: name,
        profileChanges,
        values,
        changePoints: exactChanges(values).filter(({ to }) => !profileChanges.includes(to)),
      };
    }).filter(hasValues);
  });
}

function workTrends({ entry, cases }: CaseHistory<TimingCase>): Trend[] {
  return WORK_NAMES.map((name) => {
    const values = cases.map((stored) => stored?.work?.[name] ?? null);
    const steps = exactChanges(values).filter(({ from, to }) => {
      if (isFormula(name, cases[from]!) !== isFormula(name, cases[to]!)) return false;
      const noise = workNoise(name, cases[to]!) * values[from]!;
      return Math.abs(values[to]! - values[from]!) > noise;
    });
    return trend(entry, name, values, steps);
  }).filter(hasValues);
}

function hasValues({ values }: Trend): boolean {
  return values.some((value) => value !== null);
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
  const statuses = cases.map((stored) =>
    !stored || stored.status === "skipped" ? null : stored.status
  );
  return exactChanges(statuses).map((step) => ({ ...step, status: statuses[step.to]! }));
}

/** Each distinct case, with what every run recorded for it. */
function caseHistories<Case extends CaseIdentity>(runs: Case[][]): CaseHistory<Case>[] {
  const runsByKey = runs.map((cases) => new Map(cases.map((entry) => [caseKey(entry), entry])));
  const latestByKey = new Map(runsByKey.flatMap((run) => [...run]));
  return [...latestByKey].map(([key, entry]) => ({
    key,
    entry,
    cases: runsByKey.map((run) => run.get(key) ?? null),
  }));
}
