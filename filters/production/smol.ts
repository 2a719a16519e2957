/**
 * A model of Smol Gaussian, as its readme describes it: with no cross-fade between levels, and two
 * exact halvings in one pass, whose taps are unconfirmed. The original works in float32.
 *
 * @module
 */
import { type Pass, type Tap, textureOf } from "../../gpu/plan.ts";
import { stepOf } from "../../gpu/tap_shader.ts";
import { invocationsOf } from "../../gpu/work.ts";
import type { Size } from "../../image/image.ts";
import { clamp } from "../../support/numbers.ts";
import { type Filter, MAX_SIGMA } from "../filter.ts";
import { centre, diagonals, halfGaussian } from "../taps/patterns.ts";
import {
  along,
  centreAndPairs,
  type Draw,
  type Extent,
  fullSize,
  type Level,
  planDraws,
} from "./draws.ts";
import { PRODUCTION } from "./model.ts";
import enlarge from "./smol_enlarge.wgsl" with { type: "text" };
import read from "./smol_read.wgsl" with { type: "text" };
import reduce from "./smol_reduce.wgsl" with { type: "text" };

const MAX_PAIRS = 12;

/** Each level along one axis, from the image's own. A reduced one has a texel of border at each end. */
function extentsOf(pixels: number, sigma: number): Extent[] {
  const extents: Extent[] = [{ texels: pixels, scale: 1 }];
  for (let inner = pixels; sigma >= 6 * pixels / inner && inner > 1;) {
    inner = Math.ceil(pixels / 2 ** extents.length);
    extents.push({ texels: inner + 2, scale: pixels / inner, start: -pixels / inner });
  }
  return extents;
}

/** It subtracts the blur of its resampling, and tapers the kernel from 3σ to 4σ. */
function rowOf(sigma: number, { scale }: Extent): [number, number][] {
  const enlarging = scale === 1
    ? 0
    : scale ** 2 * (scale < 2 ? 1 / 6 : scale === 2 ? 3 / 16 : 1 / 3);
  const own = Math.sqrt(Math.max(0, sigma ** 2 - (scale ** 2 - 1) / 12 - enlarging)) / scale;
  if (own < 0.01) return [[0, 1]];
  const taper = (distance: number): number => {
    const t = clamp(4 - distance / own, 0, 1);
    return t * t * (3 - 2 * t);
  };
  return centreAndPairs(halfGaussian(own, 2 * Math.min(MAX_PAIRS, Math.ceil(2 * own)), taper));
}

/** A draw whose weights depend on where each texel falls, with whether each axis takes two reads. */
type Shaded = Draw & { code?: string; two?: boolean[] };

function drawsOf(sigma: number, size: Size): Shaded[] {
  const axes = [extentsOf(size.width, sigma), extentsOf(size.height, sigma)] as const;
  const levelAt = (
    n: number,
  ): Level => [axes[0][n] ?? axes[0].at(-1)!, axes[1][n] ?? axes[1].at(-1)!];
  const ratios = (from: number, to: number): number[] =>
    levelAt(to).map(({ scale }, axis) => scale / levelAt(from)[axis]!.scale);
  const draws = [] as Shaded[];
  const last = Math.max(axes[0].length, axes[1].length) - 1;
  for (let at = 0; at < last; at++) {
    const two = ratios(at, at + 1).map((ratio) => ratio !== 1 && ratio !== 2);
    if (ratios(at, at + 2).every((ratio) => ratio === 4)) {
      draws.push({ label: "reduce by 4", level: levelAt(++at + 1), taps: diagonals(1) });
    } else {draws.push({
        label: "reduce",
        level: levelAt(at + 1),
        taps: centre(),
        two,
        code: reduce,
      });}
  }
  const level = levelAt(last);
  draws.push(along("x", level, rowOf(sigma, level[0])), along("y", level, rowOf(sigma, level[1])));
  const two = level.map(({ scale }) => scale > 2);
  return last === 0
    ? draws
    : [...draws, { label: "enlarge", level: fullSize(size), taps: centre(), two, code: enlarge }];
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
    const draws = drawsOf((request.parameter ?? 3 * request.sigma) / 3, request);
    const plan = planDraws({ ...request, border: "clamp" }, draws);
    const passes = plan.passes.map((pass, index): Pass => {
      const { code, two = [] } = draws[index]!;
      if (!code || !two.includes(true)) return pass;
      const [{ source, dx, dy }] = pass.taps as [Tap];
      const [stepX, stepY] = stepOf(plan, pass, source);
      const { width, height } = textureOf(plan, source);
      const f32 = { stepX, stepY, shiftX: dx, shiftY: dy, texelX: 1 / width, texelY: 1 / height };
      return {
        ...{ kind: "fragment", label: pass.label, targets: [pass.target], code: code + read },
        constants: { TWO_ACROSS: two[0]!, TWO_DOWN: two[1]! },
        bindings: {
          source: { texture: source },
          bilinear: { sampler: "linear" },
          place: { uniform: { f32 } },
        },
        samples: invocationsOf(plan, pass) * 2 ** two.filter(Boolean).length,
      };
    });
    return { ...plan, passes };
  },
};
