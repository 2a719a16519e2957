/**
 * Each published time, with the work of what its author timed. That is not always our filter of
 * the same name.
 *
 * @module
 */
import { SPARSE_TABLE } from "../../bench/paper/published.ts";
import { findFilter } from "../../filters/catalogue.ts";
import type { BlurRequest } from "../../filters/filter.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import type { Pass, Plan, TapPass } from "../../gpu/plan.ts";
import { invocationsOf, type PassWork, plannedWork } from "../../gpu/work.ts";
import type { Format } from "../../image/formats.ts";
import { PLAYGROUND_FRAME, PLAYGROUND_MS, RADII } from "./playground.ts";

/** One published time. */
export interface Observation {
  filter: string;
  /** The size or radius. Filters with the same one did the same job. */
  setting: string;
  timeMs: number;
  work: PassWork[];
}

/** All that one author timed on one GPU. */
export interface PublishedTimes {
  source: string;
  format: Format;
  observations: Observation[];
}

type Request = Omit<BlurRequest, "capabilities">;

function planOf(id: string, request: Request): Plan {
  return findFilter(id).plan({ ...request, capabilities: DESKTOP_GPU });
}

/** A shader that resamples one texture is counted as taps that make as many reads. */
function asTaps(plan: Plan, pass: Pass): TapPass {
  if (pass.kind === "taps") return pass;
  if (pass.kind === "fragment" && pass.samples !== undefined) {
    const { texture: source } = pass.bindings.source as { texture: string };
    const length = pass.samples / invocationsOf(plan, pass);
    const taps = Array.from({ length }, () => ({ source, dx: 0, dy: 0, weight: 1 / length }));
    return { kind: "taps", label: pass.label, target: pass.targets[0]!, taps };
  }
  throw new Error(`Cannot count the pass "${pass.label}" from its plan.`);
}

function workOf(plan: Plan): PassWork[] {
  return plan.passes.map((pass) => plannedWork(plan, asTaps(plan, pass)));
}

/** One full-size pass that reads each of `reads` texels by itself, with no bilinear pairs. */
function unpairedPass(request: Request, reads: number): PassWork {
  const plan = planOf("copy", request);
  const pass = asTaps(plan, plan.passes[0]!);
  const tap = { ...pass.taps[0]!, dx: 1, weight: 1 / reads };
  return plannedWork(plan, { ...pass, taps: Array(reads).fill(tap) });
}

function sparsePaperWork(filter: string, request: Request): PassWork[] {
  if (filter !== "gaussian-2d") return workOf(planOf(filter, request));
  // The paper's is one pass over the whole square, where ours is a series of compute tiles.
  const side = 2 * SPARSE_TABLE.truncate * SPARSE_TABLE.sigma + 1;
  return [unpairedPass(request, side ** 2)];
}

function playgroundWork(method: string, radius: number): PassWork[] {
  const request = { ...PLAYGROUND_FRAME, sigma: radius / 3 };
  if (method === "smol") return workOf(planOf("smol-gaussian", { ...request, parameter: radius }));
  if (method === "gaussian") {
    // Its loads of weights, which are the same for every pixel, are left out.
    const pass = unpairedPass(request, 2 * radius + 1);
    return [pass, pass];
  }
  // The port clamps, is given σ itself, and does not fill its loop up with weights of 0 as Skia does.
  const plan = planOf("skia", { ...request, border: "clamp", parameter: request.sigma });
  const passes = plan.passes.map((pass) => asTaps(plan, pass))
    .map((pass) => ({ ...pass, taps: pass.taps.filter(({ weight }) => weight !== 0) }));
  return workOf({ ...plan, passes });
}

function sparsePaperTimes(): PublishedTimes {
  const format = "rgba16float";
  const observations = SPARSE_TABLE.rows.flatMap(({ width, height, timesMs }) =>
    SPARSE_TABLE.filters.map((filter, column) => ({
      filter,
      setting: `${width}×${height}`,
      timeMs: timesMs[column]!,
      work: sparsePaperWork(filter, { width, height, format, sigma: SPARSE_TABLE.sigma }),
    }))
  );
  return { source: "Schuster, Trettner and Kobbelt 2020, Table 2", format, observations };
}

function playgroundTimes(name: string): PublishedTimes {
  const observations = Object.entries(PLAYGROUND_MS[name]!).flatMap(([filter, timesMs]) =>
    timesMs.map((timeMs, index) => ({
      filter,
      setting: `radius ${RADII[index]}`,
      timeMs,
      work: playgroundWork(filter, RADII[index]!),
    }))
  );
  const source = "Aras Pranckevičius, aras-p/blur-playground at 38ed0fa9";
  return { source, format: PLAYGROUND_FRAME.format, observations };
}

/** The published times of a GPU in `DATA_SHEETS`. */
export function publishedTimes(name: string): PublishedTimes {
  return name === "gtx-1080" ? sparsePaperTimes() : playgroundTimes(name);
}
