/**
 * Turns the runs of one environment into series and their steps.
 *
 * @module
 */
import { unique } from "../../support/numbers.ts";
import type { Profile } from "../predict/profile.ts";
import { settingName } from "../results/case.ts";
import { MAIN_MEASURE, measuresIn, type QualityName } from "../results/quality_measures.ts";
import {
  type AnyCase,
  type QualityCase,
  type Results,
  timedTogether,
  type TimingCase,
} from "../results/results.ts";
import { isFormula, WORK_NAMES, type WorkName, workNoise } from "../results/work_measures.ts";
import { type CaseHistory, CaseLog } from "./case_log.ts";
import { type ChangePoint, exactChanges } from "./change_points.ts";
import type { Timed } from "./ratios.ts";
import { timeChanges } from "./time_changes.ts";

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
  changePoints: Change[];
}

/** A step or a drift. One in time has a `ratio`, and one into or out of failure has a `status`. */
export interface Change extends ChangePoint {
  ratio?: number;
  isDrift?: true;
  status?: AnyCase["status"];
}

type Prediction = NonNullable<Results["predictions"]>[number];

/** A case's median time in one run. */
interface StoredTime extends Timed {
  isOneFrame: boolean;
}

/**
 * Takes runs in order, and keeps just what their trends need. It has every case that any run holds,
 * so a filter that came late or left early keeps its trend.
 */
export class TrendLog {
  /** The latest version of each profile, by name. */
  readonly profiles: Map<string, Profile> = new Map();
  readonly #cpus: string[] = [];
  readonly #quality = new CaseLog<QualityCase>();
  readonly #timing = new CaseLog<TimingCase>();
  /** By case key, then by run. A run with no time leaves a hole. */
  readonly #times = new Map<string, StoredTime[]>();
  /** By the profile's name. `versions` has the profile as JSON, for each run that used it. */
  readonly #predicted = new Map<string, { log: CaseLog<Prediction>; versions: string[] }>();

  /** Records the next run. */
  add(results: Results): void {
    const run = this.#cpus.length;
    this.#cpus.push(results.environment.cpu);
    for (const entry of results.quality) this.#quality.add(run, entry);
    const shards = shardsByCase(results);
    for (const { timeMs, drift: _, ...entry } of results.timing) {
      const key = this.#timing.add(run, entry);
      if (!timeMs) continue;
      if (!this.#times.has(key)) this.#times.set(key, []);
      this.#times.get(key)![run] = {
        timeMs: timeMs.median,
        shard: shards.get(key) ?? -1,
        isOneFrame: timeMs.samples.length === 1,
      };
    }
    for (const profile of results.profiles ?? []) this.#addPredictions(run, profile, results);
  }

  #addPredictions(run: number, profile: Profile, { predictions = [] }: Results): void {
    const { name } = profile;
    this.profiles.set(name, profile);
    if (!this.#predicted.has(name)) this.#predicted.set(name, { log: new CaseLog(), versions: [] });
    const { log, versions } = this.#predicted.get(name)!;
    versions[run] = JSON.stringify(profile);
    for (const entry of predictions) {
      if (entry.profile === name && entry.scene === undefined) log.add(run, entry);
    }
  }

  /** Every filter that has a trend. */
  filters(): string[] {
    const logs = [this.#quality, this.#timing, ...[...this.#predicted.values()].map((p) => p.log)];
    return unique(logs.flatMap((log) => log.latest().map(({ entry }) => entry.filter)));
  }

  /** One filter's trends. Those of all filters at once would fill the memory of a long history. */
  trendsOf(filter: string): Trend[] {
    const runCount = this.#cpus.length;
    return [
      ...this.#quality.historiesOf(filter, runCount).flatMap(qualityTrends),
      ...this.#timing.historiesOf(filter, runCount)
        .flatMap((history) => [this.#timeTrend(history), ...workTrends(history)]),
      ...[...this.#predicted].flatMap(([name, { log, versions }]) =>
        log.historiesOf(filter, runCount).map((history) => predictedTrend(history, name, versions))
      ).filter(hasValues),
    ];
  }

  #timeTrend({ key, entry, cases }: CaseHistory<TimingCase>): Trend {
    const setting = settingName(entry);
    const peers = this.#timing.latest()
      .filter((peer) => peer.key !== key && settingName(peer.entry) === setting)
      .map((peer) => this.#evidenceOf(peer.key));
    const changes = timeChanges(this.#evidenceOf(key), peers, this.#cpus);
    const times = this.#times.get(key) ?? [];
    const values = cases.map((_, run) => times[run]?.timeMs ?? null);
    return trend(entry, "time", values, [...changes, ...statusChanges(cases)]);
  }

  /** One frame's time could be anything, so it is plotted but is no evidence of a change. */
  #evidenceOf(key: string): (Timed | null)[] {
    const times = this.#times.get(key) ?? [];
    return this.#cpus.map((_, run) => times[run]?.isOneFrame ? null : times[run] ?? null);
  }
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

/** The number of the shard that timed each case, by the case's key. */
function shardsByCase(results: Results): Map<string, number> {
  return new Map(timedTogether(results).flatMap((keys, shard) => keys.map((key) => [key, shard])));
}

/** A lower bound is no time, so it leaves a gap. `versions` has the profile at each run. */
function predictedTrend(
  { entry, cases }: CaseHistory<Prediction>,
  profile: string,
  versions: string[],
): Trend {
  const values = cases.map((stored) =>
    stored?.lowerBound === undefined ? stored?.predictedMs ?? null : null
  );
  const versionsUsed = values.map((value, run) => value === null ? null : versions[run]!);
  const profileChanges = exactChanges(versionsUsed).map(({ to }) => to);
  return {
    filter: entry.filter,
    setting: `${profile}, ${settingName(entry)}`,
    measure: "predicted",
    profile,
    profileChanges,
    values,
    changePoints: exactChanges(values).filter(({ to }) => !profileChanges.includes(to)),
  };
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
  changePoints: Change[],
): Trend {
  const image = "image" in entry ? entry.image : undefined;
  const setting = settingName(entry);
  return { filter: entry.filter, image, setting, measure, values, changePoints };
}

/** A skip is no step: whether a case fits the time budget depends on the machine's speed. */
function statusChanges(cases: (AnyCase | null)[]): Change[] {
  const statuses = cases.map((stored) =>
    !stored || stored.status === "skipped" ? null : stored.status
  );
  return exactChanges(statuses).map((step) => ({ ...step, status: statuses[step.to]! }));
}
