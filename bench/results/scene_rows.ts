/**
 * The cases of each scene as rows that can be ranked, as those of a uniform blur are.
 *
 * @module
 */
import { sizeName } from "../../image/image.ts";
import { unique } from "../../support/numbers.ts";
import type { Profile } from "../predict/profile.ts";
import { blurName, settingName, type Settings, settingsOf, withRequestedBorder } from "./case.ts";
import { predictedSceneTiming } from "./predicted.ts";
import type { QualityCase, Results, TimingCase } from "./results.ts";
import { type Measurements, summarise, type SummaryRow } from "./summary.ts";

/** One filter on one scene. */
export interface SceneRow extends SummaryRow {
  /** The worst step between its levels under a smooth ramp of σ, as its artefact case has it. */
  levelSteps?: number;
}

/** The filters that take a blur map, on one scene with one set of settings. */
export interface SceneRivals extends Settings<"frame" | "blur"> {
  scene: string;
  /** The scene that the times are from. Scenes with the same settings may share theirs. */
  timedOn?: string;
  /** The size that the times are predicted at, as `1920x1080`, where they were not measured. */
  predictedAt?: string;
  rows: SceneRow[];
}

/** Each scene at each of its settings, unless no filter applies to it. */
export function sceneRivals(results: Results): SceneRivals[] {
  const scenes = unique((results.sceneQuality ?? []).map(({ image }) => image));
  return scenes.flatMap((scene) => {
    const { filters, quality, timing } = sceneMeasurements(results, scene);
    return [...Map.groupBy(quality, settingName).values()].map((cases) => {
      const first = cases[0]!;
      const timed = timing.filter((entry) => haveSameSettings(entry, first));
      const rows = summarise({ filters, quality: cases, timing: timed });
      return {
        scene,
        ...settingsOf(withRequestedBorder(first), "frame", "blur"),
        timedOn: timed[0]?.scene,
        rows: rows.map((row) => ({ ...row, levelSteps: levelStepsOf(results, scene, row) })),
      };
    });
  });
}

/** Each scene with a profile's predictions as its times: at its own size, or else at theirs. */
export function predictedSceneRivals(results: Results, profile: Profile): SceneRivals[] {
  const predicted = predictedSceneTiming(results, profile);
  return sceneRivals(results).map((rivals) => {
    const blur = blurName({ ...rivals, filter: "" });
    const alike = predicted.filter((entry) => blurName({ ...entry, filter: "" }) === blur);
    const onScene = preferring(alike, ({ scene }) => scene === rivals.scene);
    const [first] = preferring(onScene, (entry) => sizeName(entry) === sizeName(rivals));
    const cases = onScene
      .filter((entry) => entry.scene === first!.scene && sizeName(entry) === sizeName(first!));
    const rows = rivals.rows.map((row) => {
      const { timeMs, lowerBoundMs, reason = "no prediction was made" } = cases.find(({ filter }) =>
        filter === row.filter
      ) ?? {};
      return { ...row, timeMs, lowerBoundMs, noTimeReason: timeMs ? undefined : reason };
    });
    return { ...rivals, timedOn: first?.scene, predictedAt: first && sizeName(first), rows };
  });
}

/** The items that pass a test, or all of them if none does. */
function preferring<Item>(items: Item[], test: (item: Item) => boolean): Item[] {
  return items.some(test) ? items.filter(test) : items;
}

/** A scene's cases, in the place of a run's uniform ones. Filters that take no map are left out. */
export function sceneMeasurements(results: Results, scene: string): Measurements {
  const { filters, sceneQuality = [], sceneTiming = [] } = results;
  const takesMap = ({ filter, reasonCode }: QualityCase): boolean =>
    reasonCode !== "not-applicable" || hasSceneTime(filter);
  const hasSceneTime = (id: string): boolean =>
    sceneTiming.some(({ filter, reasonCode }) => filter === id && reasonCode !== "not-applicable");
  const quality = sceneQuality.filter((entry) => entry.image === scene && takesMap(entry));
  const timing = quality.flatMap((scored) => {
    const timings = sceneTiming
      .filter((entry) => entry.filter === scored.filter && haveSameSettings(entry, scored));
    return timings.find((entry) => entry.scene === scene) ?? timings[0] ?? [];
  });
  return { filters, quality, timing };
}

function haveSameSettings(timed: TimingCase, scored: QualityCase): boolean {
  return sizeName(timed) === sizeName(scored) &&
    blurName({ ...timed, filter: scored.filter }) === blurName(scored);
}

/** Steps are measured on a ramp, so another scene's case stands in where the blur is the same. */
function levelStepsOf(results: Results, scene: string, row: SummaryRow): number | undefined {
  const blur = blurName({ ...row, width: 0, height: 0 });
  const cases = (results.sceneArtefacts ?? []).filter((entry) => blurName(entry) === blur);
  return (cases.find((entry) => entry.scene === scene) ?? cases[0])?.levelSteps;
}
