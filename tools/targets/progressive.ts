/**
 * `cascade-progressive` against exact gathering and against its rivals. Scores and steps are measured,
 * and times are predicted, but for one table.
 *
 * @module
 */
import { measureLevelSteps } from "../../bench/artefacts/steps.ts";
import type { BenchContext } from "../../bench/context.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import { BUILT_IN_PROFILES } from "../../bench/predict/built_in.ts";
import { predictFrame } from "../../bench/predict/model.ts";
import { passWorkAt } from "../../bench/predict/pass_work.ts";
import { gatherExactly } from "../../bench/reference/gather.ts";
import { blurOn } from "../../bench/run/blur.ts";
import { timePlans } from "../../bench/timing/interleaved.ts";
import { cascadeProgressive } from "../../filters/cascade/progressive.ts";
import { CATALOGUE } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import { loadScene, type Scene, TOOLBAR } from "../../fixtures/scenes.ts";
import { textPage } from "../../fixtures/text.ts";
import type { Plan } from "../../gpu/plan.ts";
import type { Frame } from "../../gpu/workspace.ts";
import { imageSource } from "../../host/images/sources.ts";
import type { Border } from "../../image/border.ts";
import { asUploaded } from "../../image/formats.ts";
import { type Image, type Size, sizeName } from "../../image/image.ts";
import { ROUNDINGS } from "../../image/rounding.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { clamp } from "../../support/numbers.ts";
import { FORMAT, PATIENCE_MS } from "./contest.ts";
import { planOf, show, showTable } from "./measure.ts";

const TARGET_DB = 50;
/** The step between levels that `inspect` marks as visible, in 8-bit levels. */
const VISIBLE_STEP = 3;
const MAX_SHARE_OF_RIVAL_TIME = 0.5;
/** The filters that are tabled whatever they score, since progressive blur is shipped as them. */
const SHIPPED = ["variable-separable", "masked-stack", "gather-mipmap"];

/** A pixel's share of the largest σ, before it is held to 0 to 1. `u` and `v` run from 0 to 1. */
const RAMPS: Record<string, (u: number, v: number) => number> = {
  down: (_, v) => v,
  across: (u) => 1 - u,
  radial: (u, v) => 3 * Math.hypot(u - 0.5, v - 0.5) - 0.5,
  eased: (_, v) => v ** 3,
  steep: (_, v) => 8 * (v - 0.45),
};

/** An odd size, and the proportions of 1080p. */
const FRAMES: { size: Size; border: Border }[] = [
  { size: { width: 301, height: 203 }, border: "clamp" },
  { size: { width: 384, height: 216 }, border: "mirror" },
];

function rampMap(name: string, { width, height }: Size): Float32Array {
  return new Float32Array(width * height).map((_, pixel) => {
    const u = (pixel % width + 0.5) / width;
    const v = (Math.floor(pixel / width) + 0.5) / height;
    return TOOLBAR.sigma * clamp(RAMPS[name]!(u, v), 0, 1);
  });
}

/** A filter's PSNR under each rounding. */
async function scoresOf(
  { gpu }: BenchContext,
  filter: Filter,
  { scene, exact, border }: { scene: Scene; exact: Image; border?: Border },
): Promise<number[]> {
  const scores: number[] = [];
  for (const rounding of ROUNDINGS) {
    const settings = { sigma: TOOLBAR.sigma, format: FORMAT, border, rounding } as const;
    scores.push(difference(await blurOn(gpu, filter, scene, settings), exact).psnr);
  }
  return scores;
}

async function showRamps(context: BenchContext): Promise<void> {
  for (const { size, border } of FRAMES) {
    const photographs = await Promise.all(PHOTOGRAPHS.map((name) => imageSource(name).load(size)));
    for (const ramp of Object.keys(RAMPS)) {
      const scores: number[] = [];
      for (const image of [...photographs, textPage(size)]) {
        const scene = { image: asUploaded(image, FORMAT), blurMap: rampMap(ramp, size) };
        const exact = gatherExactly(scene, { border });
        scores.push(...await scoresOf(context, cascadeProgressive, { scene, exact, border }));
      }
      const what = `${ramp}, ${sizeName(size)}, ${border}: worst image and rounding, dB`;
      show(what, Math.min(...scores), { least: TARGET_DB });
    }
  }
}

async function toolbarAt(size: Size): Promise<Scene & Frame> {
  const { image, blurMap } = await loadScene(TOOLBAR.name, size, TOOLBAR.sigma);
  return { image: asUploaded(image, FORMAT), blurMap, format: FORMAT };
}

function toolbarPlan(context: BenchContext, { id }: Filter, { width, height }: Size): Plan {
  return planOf(context, id, { width, height, sigma: TOOLBAR.sigma, varying: true });
}

/** One filter on the toolbar scene. */
interface Entry {
  filter: Filter;
  /** PSNR under each rounding. */
  scores: number[];
  levelSteps: number;
  /** At 1080p, on each built-in profile. */
  predictions: ReturnType<typeof predictFrame>[];
}

/** Ours first. Every filter that takes a map is scored, and those that matter get the rest. */
async function toolbarEntries(context: BenchContext): Promise<Entry[]> {
  const scene = await toolbarAt(TOOLBAR.size);
  const exact = gatherExactly(scene);
  const rivals = CATALOGUE
    .filter((filter) => filter !== cascadeProgressive && filter.takes?.includes("blurMap"));
  const entries: Entry[] = [];
  for (const filter of [cascadeProgressive, ...rivals]) {
    const scores = await scoresOf(context, filter, { scene, exact });
    const best = Math.max(...scores);
    if (filter !== cascadeProgressive && best < TARGET_DB && !SHIPPED.includes(filter.id)) {
      show(`toolbar: ${filter.id} is no rival, dB`, best);
      continue;
    }
    const planAt = (size: Size): Plan => toolbarPlan(context, filter, size);
    const work = await passWorkAt(context, planAt, DEFAULTS.size, toolbarAt);
    const settings = { sigma: TOOLBAR.sigma, format: FORMAT } as const;
    entries.push({
      filter,
      scores,
      levelSteps: await measureLevelSteps(context, filter, settings) ?? NaN,
      predictions: BUILT_IN_PROFILES.map((profile) => predictFrame(profile, work ?? [])),
    });
  }
  return entries;
}

/** Each filter's median milliseconds on this adapter. */
async function measuredTimes(context: BenchContext, entries: Entry[]): Promise<number[]> {
  const size = context.gpu.capabilities.software ? DEFAULTS.softwareSize : DEFAULTS.size;
  const plans = entries.map(({ filter }) => toolbarPlan(context, filter, size));
  const options = { budgetMs: Infinity, patienceMs: PATIENCE_MS };
  const outcomes = await timePlans(context, await toolbarAt(size), plans, options);
  console.log(`Predicted times are at 1080p, and measured ones at ${sizeName(size)}.`);
  return outcomes.map((outcome) => outcome.status === "ok" ? outcome.timeMs.median : NaN);
}

function showEntries(context: BenchContext, entries: Entry[], timesMs: number[]): void {
  const profiles = BUILT_IN_PROFILES.map(({ name }) => `\`${name}\`, ms`);
  showTable(
    ["Filter", "dB, nearest / truncate", "Level steps", "Passes", ...profiles, "Measured, ms"],
    entries.map(({ filter, scores, levelSteps, predictions }, index) => [
      `\`${filter.id}\``,
      scores.map((score) => score.toFixed(1)).join(" / "),
      levelSteps.toFixed(1),
      String(toolbarPlan(context, filter, DEFAULTS.size).passes.length),
      ...predictions.map(({ predictedMs = NaN, lowerBound }) =>
        `${lowerBound ? "≥ " : ""}${predictedMs.toPrecision(3)}`
      ),
      timesMs[index]!.toPrecision(3),
    ]),
  );
}

/** Prints the figures of the progressive cascade beside their targets. */
export async function progressive(context: BenchContext): Promise<void> {
  await showRamps(context);
  const entries = await toolbarEntries(context);
  const [ours, ...rivals] = entries as [Entry, ...Entry[]];
  show("toolbar: worse rounding, dB", Math.min(...ours.scores), { least: TARGET_DB });
  show("level steps to σ 32, in 8-bit levels", ours.levelSteps, { most: VISIBLE_STEP });
  for (const rival of rivals.filter(({ scores }) => Math.max(...scores) >= TARGET_DB)) {
    for (const [index, { name }] of BUILT_IN_PROFILES.entries()) {
      const { predictedMs: ourMs = NaN, lowerBound } = ours.predictions[index]!;
      const { predictedMs: theirMs = NaN } = rival.predictions[index]!;
      const times = lowerBound ? "lower bound" : "predicted time";
      show(`${name}: ${times} over ${rival.filter.id}'s`, ourMs / theirMs, {
        most: MAX_SHARE_OF_RIVAL_TIME,
      });
    }
  }
  showEntries(context, entries, await measuredTimes(context, entries));
}
