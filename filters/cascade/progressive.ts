/**
 * A cascade for a σ that varies by pixel. It halves the image until the largest σ is about one texel,
 * and then one pass gives each pixel its own blur, from the two levels around its σ.
 * `progressive.wgsl` is that pass, and `tools/fit_progressive.ts` fits its weights.
 *
 * @module
 */
import {
  type Binding,
  BLUR_MAP,
  type FragmentPass,
  INPUT,
  OUTPUT,
  type Plan,
  type TapPass,
  textureOf,
} from "../../gpu/plan.ts";
import { ifTruncated, roundedWgsl } from "../../gpu/self_rounding.ts";
import type { Format } from "../../image/formats.ts";
import { FOLDED_BORDERS } from "../borders.ts";
import type { BlurRequest, Filter } from "../filter.ts";
import { planStages } from "../taps/chain.ts";
import { halvings, pairedTaps } from "../taps/patterns.ts";
import type { Stage, StageTap } from "../taps/stage.ts";
import { HALVING_WEIGHTS, levelCountFor } from "./progressive_levels.ts";
import { blurredAtWgsl, levelVariable } from "./progressive_shader.ts";

/** The furthest that a pixel's bilinear taps reach into a level, in texels. */
const REACH_TEXELS = 2;
/** The map, nine reads of one level and four of the next. */
const MOST_READS = 14;

/** A level's texture, and where the image's corner lies in it, in texels. */
interface Level {
  texture: string;
  originX: number;
  originY: number;
}

/** The sixteen taps that make a level from the one before it. */
export function halvingTaps(): StageTap[] {
  const row = pairedTaps(HALVING_WEIGHTS, "x");
  return row.flatMap((down) =>
    row.map(({ dx, weight }) => ({ dx, dy: down.dx, weight: weight * down.weight }))
  );
}

/** A plan of the passes that make the levels, each with the margin that its border needs. */
function planLevels(request: BlurRequest): { plan: Plan; levels: Level[] } {
  const format: Format = request.format === "rgba32float" ? "rgba32float" : "rgba16float";
  const roundsTo = ifTruncated(request.intermediate ?? format);
  const stages = halvings(levelCountFor(request.sigma), halvingTaps())
    .map((stage): Stage => ({ ...stage, format, roundsTo }));
  // This stage is never run. It reaches as far as the last pass, so its taps size and place the levels.
  const taps = stages.flatMap((from) =>
    [-REACH_TEXELS, REACH_TEXELS].map((offset) => ({ from, dx: offset, dy: offset, weight: 0 }))
  );
  const plan = planStages(request, [...stages, { label: "reach", taps }]);
  const placed = (plan.passes.at(-1) as TapPass).taps;
  const levels = stages.map((_, index): Level => {
    const { source, dx, dy } = placed[2 * index]!;
    return { texture: source, originX: dx + REACH_TEXELS, originY: dy + REACH_TEXELS };
  });
  return {
    plan: { ...plan, passes: plan.passes.slice(0, -1) },
    levels: [{ texture: INPUT, originX: 0, originY: 0 }, ...levels],
  };
}

function mixShader({ varying, format }: BlurRequest, levelCount: number): string {
  const sigma = varying ? "textureLoad(blurMap, pixel, 0).r" : "sizes.largestSigma";
  const blurred = `blurredAt(position.xy, min(sigma, sizes.largestSigma), ${levelCount})`;
  const gridOf = (level: number): string =>
    `vec4f(${["texelX", "texelY", "originX", "originY"].map((name) => `sizes.${name}${level}`)})`;
  return `@fragment
fn main(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(position.xy);
  let sigma = ${sigma};
  if !(sigma > 0.0) { return textureLoad(source, pixel, 0); }
  return ${ifTruncated(format) ? roundedWgsl(blurred, format) : blurred};
}
${blurredAtWgsl(levelCount, gridOf)}`;
}

function mixPass(request: BlurRequest, plan: Plan, levels: Level[]): FragmentPass {
  const bindings: Record<string, Binding> = { bilinear: { sampler: "linear" } };
  if (request.varying) bindings.blurMap = { texture: BLUR_MAP };
  const sizes: Record<string, number> = { largestSigma: request.sigma };
  for (const [level, { texture, originX, originY }] of levels.entries()) {
    const { width, height } = textureOf(plan, texture);
    bindings[levelVariable(level)] = { texture };
    sizes[`texelX${level}`] = 1 / width;
    sizes[`texelY${level}`] = 1 / height;
    sizes[`originX${level}`] = originX / width;
    sizes[`originY${level}`] = originY / height;
  }
  return {
    kind: "fragment",
    label: "mix the levels",
    targets: [OUTPUT],
    code: mixShader(request, levels.length - 1),
    bindings: { ...bindings, sizes: { uniform: { f32: sizes } } },
    samples: MOST_READS * request.width * request.height,
  };
}

/** The cascade that takes a blur map. */
export const cascadeProgressive: Filter = {
  id: "cascade-progressive",
  family: "cascade",
  summary:
    "Halves the image a few times, and mixes two levels by fitted weights for each pixel's σ.",
  source: "blurbench's own",
  takes: ["blurMap"],
  varying: "gather",
  borders: FOLDED_BORDERS,
  plan(request) {
    const { plan, levels } = planLevels(request);
    return { ...plan, passes: [...plan.passes, mixPass(request, plan, levels)] };
  },
};
