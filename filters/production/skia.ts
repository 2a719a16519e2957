/**
 * A model of Skia's GPU blur, from `SkBlurEngine.cpp` and `SkImageFilterTypes.cpp`. Its older path in
 * `GrBlurUtils.cpp` is not modelled. The blur that resampling adds is not subtracted.
 *
 * @module
 */
import { INPUT, type Pass, type TapPass, type TapPlan, textureOf } from "../../gpu/plan.ts";
import { sourceTexelsPerTexel } from "../../gpu/tap_shader.ts";
import { BORDERS } from "../../image/border.ts";
import { range } from "../../support/numbers.ts";
import { isPeriodic } from "../borders.ts";
import type { Filter } from "../filter.ts";
import { centre, halfGaussian } from "../taps/patterns.ts";
import type { StageTap } from "../taps/stage.ts";
import {
  along,
  bothSides,
  centreAndPairs,
  type Draw,
  enlargement,
  type Extent,
  type Level,
  type Row,
} from "./draws.ts";
import { modelFilter, type ModelFrame } from "./model.ts";
import shrink from "./skia_shrink.wgsl" with { type: "text" };

const MAX_SIGMA_IN_TEXELS = 4;
/** The shader's loop has one of these lengths, and is filled up with weights of 0. */
const LOOP_LENGTHS = [4, 8, 12, 16, 20, 28];

/** The share of the image that each step along one axis leaves. */
function stepsOf(share: number): number[] {
  let count = Math.ceil(Math.log2(Math.ceil(1 / share - 1e-9)));
  if (share * 2 ** (count - 1) >= (count === 1 ? 0.999 : 0.9)) count--;
  return range(Math.max(0, count)).map((step) => step === count - 1 ? share : 2 ** -(step + 1));
}

/** Taps filled up with `idle` to the next length of loop. */
function padded<Tap>(taps: Tap[], idle: Tap): Tap[] {
  const loopLength = LOOP_LENGTHS.find((length) => length >= taps.length)!;
  return range(loopLength).map((index) => taps[index] ?? idle);
}

function rowOf(sigma: number): Row {
  const radius = Math.ceil(3 * sigma);
  const half = halfGaussian(sigma, radius);
  // With an odd radius, each side takes half of the centre.
  const row = radius % 2 === 0
    ? centreAndPairs(half)
    : bothSides([half[0]! / 2, ...half.slice(1)], 0);
  return padded(row, [0, 0]);
}

/** A small Gaussian in one pass, with a tap for each pixel of its square. */
function squareTaps(sigma: number): StageTap[] {
  const radius = Math.ceil(3 * sigma);
  const half = halfGaussian(sigma, radius);
  const offsets = range(2 * radius + 1).map((n) => n - radius);
  const taps = offsets.flatMap((dy) =>
    offsets.map((dx) => ({ dx, dy, weight: half[Math.abs(dx)]! * half[Math.abs(dy)]! }))
  );
  return padded(taps, { dx: 0, dy: 0, weight: 0 });
}

/** How one axis is shrunk. */
interface Reduction {
  /** The level after each step. */
  extents: Extent[];
  /** The level that is blurred. */
  last: Extent;
  /** The blur there, in its texels. */
  sigmaTexels: number;
}

function reductionOf(pixels: number, sigma: number, wraps: boolean): Reduction {
  const steps = stepsOf(Math.min(1, MAX_SIGMA_IN_TEXELS / sigma));
  const extents = steps.map((ownShare, step): Extent => {
    // Under a border that wraps, every step is a halving, even if that shrinks too far.
    const share = wraps ? 2 ** -(step + 1) : ownShare;
    const inner = 2 * Math.max(1, Math.ceil(pixels * share / 2 - 0.001));
    // To wrap, the last level is stretched to a whole number of texels on each side of the middle.
    if (wraps && step === steps.length - 1) return { texels: inner, scale: pixels / inner };
    // A level is centred on the image. A texel at each end keeps the edge's own colour.
    const texels = inner + 2;
    return { texels, scale: 1 / share, start: pixels / 2 - texels / 2 / share };
  });
  const last = extents.at(-1) ?? { texels: pixels, scale: 1 };
  return { extents, last, sigmaTexels: Math.min(MAX_SIGMA_IN_TEXELS, sigma / last.scale) };
}

function draws(sigma: number, frame: ModelFrame): Draw[] {
  const x = reductionOf(frame.width, sigma, isPeriodic(frame.border));
  const y = reductionOf(frame.height, sigma, isPeriodic(frame.border));
  const level: Level = [x.last, y.last];
  if (sigma <= 2 / 3) return [{ label: "both ways", level, taps: squareTaps(sigma) }];

  const shrinking = range(Math.max(x.extents.length, y.extents.length)).map((step): Draw => ({
    label: "shrink",
    level: [x.extents[step] ?? x.last, y.extents[step] ?? y.last],
    taps: centre(),
  }));
  const blurring = [
    along("x", level, rowOf(x.sigmaTexels)),
    along("y", level, rowOf(y.sigmaTexels)),
  ];
  return shrinking.length === 0 ? blurring : [...shrinking, ...blurring, enlargement(frame)];
}

/**
 * Under a clamped border, a level's outermost texels copy those of the level before. A plain tap does
 * that too, except where a fractional step leaves it short of them.
 */
function keepingEdges(plan: TapPlan, pass: TapPass): Pass {
  const { source, dx: shiftX, dy: shiftY } = pass.taps[0]!;
  if (plan.border !== "clamp" || pass.label !== "shrink" || source === INPUT) return pass;
  const [stepX, stepY] = sourceTexelsPerTexel(plan, pass, source);
  const reachesEdge = (step: number, shift: number): boolean => step / 2 + shift <= 0.5 + 1e-6;
  if (reachesEdge(stepX, shiftX) && reachesEdge(stepY, shiftY)) return pass;

  const { width, height } = textureOf(plan, pass.target);
  return {
    kind: "fragment",
    label: pass.label,
    targets: [pass.target],
    code: shrink,
    bindings: {
      source: { texture: source },
      bilinear: { sampler: "linear" },
      place: { uniform: { f32: { stepX, stepY, shiftX, shiftY, width, height } } },
    },
    samples: width * height,
  };
}

/** Skia, as in Chrome and in Android's views. */
export const skia: Filter = modelFilter({
  id: "skia",
  summary:
    "A model of Skia: shrinks about the centre until σ is 4, blurs, and enlarges in one step.",
  source: "google/skia, SkBlurEngine.cpp and SkImageFilterTypes.cpp",
  borders: BORDERS,
  parameter: { name: "sigma", min: 0.1, max: 532, isSigma: true },
  draws,
  exactPass: keepingEdges,
});
