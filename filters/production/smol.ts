/**
 * A model of Smol Gaussian, as its readme describes it: with no cross-fade between levels, and two
 * exact halvings in one pass, whose taps are unconfirmed. The original works in float32.
 *
 * @module
 */
import { type Pass, type TapPass, type TapPlan, textureOf } from "../../gpu/plan.ts";
import { sourceTexelsPerTexel } from "../../gpu/tap_shader.ts";
import { invocationsOf } from "../../gpu/work.ts";
import type { Size } from "../../image/image.ts";
import { clamp } from "../../support/numbers.ts";
import { type Filter, MAX_SIGMA } from "../filter.ts";
import { centre, diagonals, halfGaussian } from "../taps/patterns.ts";
import {
  along,
  centreAndPairs,
  type Draw,
  enlargement,
  type Extent,
  type Level,
  planDraws,
  type Row,
} from "./draws.ts";
import { PRODUCTION } from "./model.ts";
import enlarge from "./smol_enlarge.wgsl" with { type: "text" };
import read from "./smol_read.wgsl" with { type: "text" };
import reduce from "./smol_reduce.wgsl" with { type: "text" };

const MAX_PAIRS = 12;

/** Each level along one axis, from the image's own. A reduced one has a texel of border at each end. */
function extentsOf(pixels: number, sigma: number): Extent[] {
  const extents: Extent[] = [{ texels: pixels, scale: 1 }];
  let inner = pixels;
  while (inner > 1 && sigma >= 6 * pixels / inner) {
    inner = Math.ceil(pixels / 2 ** extents.length);
    extents.push({ texels: inner + 2, scale: pixels / inner, start: -pixels / inner });
  }
  return extents;
}

/** The variance, in pixels², that enlarging from a level of this scale is taken to add. */
function enlargingVariance(scale: number): number {
  if (scale === 1) return 0;
  if (scale < 2) return scale ** 2 * (1 / 6);
  if (scale === 2) return scale ** 2 * (3 / 16);
  return scale ** 2 * (1 / 3);
}

/** The kernel at a level: σ less the blur of resampling, and tapered from 3σ to 4σ. */
function rowOf(sigma: number, { scale }: Extent): Row {
  const reducingVariance = (scale ** 2 - 1) / 12;
  const variance = Math.max(0, sigma ** 2 - reducingVariance - enlargingVariance(scale));
  const sigmaTexels = Math.sqrt(variance) / scale;
  if (sigmaTexels < 0.01) return [[0, 1]];
  const taper = (distance: number): number => {
    const t = clamp(4 - distance / sigmaTexels, 0, 1);
    return t * t * (3 - 2 * t);
  };
  const pairs = Math.min(MAX_PAIRS, Math.ceil(2 * sigmaTexels));
  return centreAndPairs(halfGaussian(sigmaTexels, 2 * pairs, taper));
}

/** A shader that resamples with weights that depend on where each texel falls. */
interface Resampler {
  code: string;
  /** Across and down: whether that axis takes two reads. If neither does, one tap is the same. */
  twoReads: boolean[];
}

/** A draw whose one tap may stand in for a shader. */
type SmolDraw = Draw & { resampler?: Resampler };

function drawsOf(sigma: number, size: Size): SmolDraw[] {
  const across = extentsOf(size.width, sigma);
  const down = extentsOf(size.height, sigma);
  const levelAt = (
    depth: number,
  ): Level => [across[depth] ?? across.at(-1)!, down[depth] ?? down.at(-1)!];
  const ratios = (from: number, to: number): number[] =>
    levelAt(to).map(({ scale }, axis) => scale / levelAt(from)[axis]!.scale);
  const deepest = Math.max(across.length, down.length) - 1;

  const draws: SmolDraw[] = [];
  let depth = 0;
  while (depth < deepest) {
    if (ratios(depth, depth + 2).every((ratio) => ratio === 4)) {
      depth += 2;
      draws.push({ label: "reduce by 4", level: levelAt(depth), taps: diagonals(1) });
    } else {
      const twoReads = ratios(depth, depth + 1).map((ratio) => ratio !== 1 && ratio !== 2);
      depth += 1;
      const resampler = { code: reduce, twoReads };
      draws.push({ label: "reduce", level: levelAt(depth), taps: centre(), resampler });
    }
  }
  const level = levelAt(deepest);
  draws.push(along("x", level, rowOf(sigma, level[0])), along("y", level, rowOf(sigma, level[1])));
  if (deepest > 0) {
    const twoReads = level.map(({ scale }) => scale > 2);
    draws.push({ ...enlargement(size), resampler: { code: enlarge, twoReads } });
  }
  return draws;
}

/** The shader pass that takes the place of a pass of one tap. */
function resamplingPass(plan: TapPlan, pass: TapPass, { code, twoReads }: Resampler): Pass {
  const { source, dx, dy } = pass.taps[0]!;
  const [stepX, stepY] = sourceTexelsPerTexel(plan, pass, source);
  const { width, height } = textureOf(plan, source);
  const f32 = { stepX, stepY, shiftX: dx, shiftY: dy, texelX: 1 / width, texelY: 1 / height };
  return {
    kind: "fragment",
    label: pass.label,
    targets: [pass.target],
    code: code + read,
    constants: { TWO_ACROSS: twoReads[0]!, TWO_DOWN: twoReads[1]! },
    bindings: {
      source: { texture: source },
      bilinear: { sampler: "linear" },
      place: { uniform: { f32 } },
    },
    samples: invocationsOf(plan, pass) * 2 ** twoReads.filter(Boolean).length,
  };
}

/** Aras Pranckevičius's blur. Its radius is 3σ, and it allows for its own resampling. */
export const smolGaussian: Filter = {
  id: "smol-gaussian",
  family: PRODUCTION,
  summary:
    "A model of Smol Gaussian: exact reductions until σ is under 6, and a cubic enlargement.",
  source: "Pranckevičius 2026, aras-p/blur-playground",
  borders: ["clamp"],
  parameter: {
    name: "radius",
    min: 0.1,
    max: 3 * MAX_SIGMA,
    found: new Map(),
    solve: (sigma) => ({ name: "radius", value: 3 * sigma, sigma }),
  },
  plan(request) {
    const radius = request.parameter ?? 3 * request.sigma;
    const draws = drawsOf(radius / 3, request);
    const plan = planDraws({ ...request, border: "clamp" }, draws);
    const passes = plan.passes.map((pass, index) => {
      const { resampler } = draws[index]!;
      return resampler?.twoReads.includes(true) ? resamplingPass(plan, pass, resampler) : pass;
    });
    return { ...plan, passes };
  },
};
