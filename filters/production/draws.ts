/**
 * The passes of models of production blurs. They place their levels as the originals do, faults
 * included, so they do not go through `planStages`.
 *
 * @module
 */
import { INPUT, OUTPUT, type TapPass, type TapPlan, type TextureSpec } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import type { BlurRequest } from "../filter.ts";
import { centre } from "../taps/patterns.ts";
import { sourceIndex, type Stage } from "../taps/stage.ts";

/** How a level lies over the image along one axis. */
export interface Extent {
  texels: number;
  /** Image pixels per texel. */
  scale: number;
  /** Where its first texel begins, in image pixels. The default is 0. */
  start?: number;
}

/** A level across and down. */
export type Level = readonly [Extent, Extent];

/** One pass. Its taps' offsets are in texels of the level that they read. */
export interface Draw extends Pick<Stage, "label" | "taps"> {
  level: Level;
  /** Beyond its edge it is clamped, even under a transparent border. */
  padded?: boolean;
}

/** Taps along one axis. */
export type Row = [offset: number, weight: number][];

/** A level with an extent for each axis, given that axis's pixels. */
export function levelOf({ width, height }: Size, extent: (pixels: number) => Extent): Level {
  return [extent(width), extent(height)];
}

/** The image's own pixels. */
export function fullSize(size: Size): Level {
  return levelOf(size, (texels) => ({ texels, scale: 1 }));
}

/** The last draw of a model that has shrunk the image: one bilinear tap at full size. */
export function enlargement(size: Size): Draw {
  return { label: "enlarge", level: fullSize(size), taps: centre() };
}

/** The centre alone, then distances 1 and 2 as one tap, 3 and 4 as the next, on both sides. */
export function centreAndPairs(half: readonly number[]): Row {
  return [[0, half[0]!], ...bothSides(half.slice(1), 1)];
}

/** Weights from the distance `first` outward, two to a tap, on both sides. */
export function bothSides(
  weights: readonly number[],
  first: number,
): Row {
  return range(Math.ceil(weights.length / 2)).flatMap((pair): Row => {
    const near = weights[2 * pair]!;
    const far = weights[2 * pair + 1] ?? 0;
    const weight = near + far;
    const offset = first + 2 * pair + (far === 0 ? 0 : far / weight);
    return [[-offset, weight], [offset, weight]];
  });
}

/** A row of taps as a pass along one axis. */
export function along(
  axis: "x" | "y",
  level: Level,
  row: Row,
): Draw {
  const taps = row.map(([offset, weight]) => ({
    dx: axis === "x" ? offset : 0,
    dy: axis === "y" ? offset : 0,
    weight,
  }));
  return { label: axis === "x" ? "across" : "down", level, taps };
}

/** Where `target` begins, in texels of `source`. */
function startWithin(target: Extent, source: Extent): number {
  return ((target.start ?? 0) - (source.start ?? 0)) / source.scale;
}

/** The plan of some draws. The last is at full size, and is the output. */
export function planDraws(
  { width, height, format, border }: BlurRequest,
  draws: readonly Draw[],
): TapPlan {
  const nameOf = (index: number): string => {
    if (index < 0) return INPUT;
    return index === draws.length - 1 ? OUTPUT : `level ${index}`;
  };
  const textures: Record<string, TextureSpec> = {};
  for (const [index, { level: [x, y], padded }] of draws.slice(0, -1).entries()) {
    textures[nameOf(index)] = {
      width: x.texels,
      height: y.texels,
      format,
      scale: x.scale,
      scaleY: y.scale,
      padded,
    };
  }
  const passes = draws.map(({ label, level, taps }, index): TapPass => ({
    kind: "taps",
    label,
    target: nameOf(index),
    taps: taps.map((tap) => {
      const source = sourceIndex(draws, index, tap);
      const [sourceX, sourceY] = draws[source]?.level ?? fullSize({ width, height });
      return {
        source: nameOf(source),
        dx: tap.dx + startWithin(level[0], sourceX),
        dy: tap.dy + startWithin(level[1], sourceY),
        weight: tap.weight,
      };
    }),
  }));
  return { width, height, format, border, textures, passes };
}

/**
 * The side of an image that a model sizes its levels by: `side`, or the longer one if that is under
 * 64 pixels. The probes for artefacts are thin strips that stand for a slice of a screen.
 */
export function governingSide(side: number, { width, height }: Size): number {
  return side < 64 ? Math.max(width, height) : side;
}
