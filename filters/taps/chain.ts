/**
 * From a list of stages to a plan: naming, sizing and reusing the textures between them.
 *
 * Every level is an exact multiple of the pixel grid, anchored at the top left, so odd sizes cause
 * no shift and no change of phase. Where a level does not end on the image's right or bottom edge,
 * the sampler would mirror it in the wrong place; it is then made larger, to hold as much of the
 * mirrored image as later stages read. The result is the same as on an endless mirrored image.
 *
 * @module
 */
import { INPUT, OUTPUT, type Plan, type TapPass, type TextureSpec } from "../../gpu/plan.ts";
import type { Format } from "../../image/formats.ts";
import type { Size } from "../../image/image.ts";

/** A bilinear sample of an earlier stage. */
export interface StageTap {
  /** Source texels to the right. */
  dx: number;
  /** Source texels down. */
  dy: number;
  /** What the sample is multiplied by. */
  weight: number;
  /** The stage to sample, or `"input"`. The default is the stage before. */
  from?: Stage | "input";
}

/** One tap pass of a chain. */
export interface Stage {
  /** Names the pass in errors and exports. */
  label: string;
  /** The samples to sum. */
  taps: StageTap[];
  /** Image pixels per texel of the result: 2 at half size. The default is 1. */
  scale?: number;
  /** The format of the result. The default is the request's. */
  format?: Format;
  /** Its texels sit on the corners of the next stage's, so it needs one more of them. */
  staggered?: boolean;
}

/** The index of the stage that a tap of stage `index` samples; −1 is the input. */
export function sourceIndex(stages: readonly Stage[], index: number, tap: StageTap): number {
  if (tap.from === undefined) return index - 1;
  if (tap.from === INPUT) return -1;
  const found = stages.lastIndexOf(tap.from, index - 1);
  if (found < 0 || index === 0) {
    throw new Error(`stage "${stages[index]!.label}" samples a stage that is not before it`);
  }
  return found;
}

/** The scale of stage `index`; −1 is the input. */
export function scaleAt(stages: readonly Stage[], index: number): number {
  return stages[index]?.scale ?? 1;
}

/** Plans a chain of tap passes. The last stage is the output, so its scale is 1. */
export function planStages(request: Size & { format: Format }, stages: readonly Stage[]): Plan {
  if (scaleAt(stages, stages.length - 1) !== 1) throw new Error("the last stage must have scale 1");
  const widths = stageLengths(stages, request.width, "dx");
  const heights = stageLengths(stages, request.height, "dy");
  const lastRead = stages.map(() => 0);
  stages.forEach(({ taps }, index) => {
    for (const tap of taps) lastRead[sourceIndex(stages, index, tap)] = index;
  });

  const textures: Record<string, TextureSpec> = {};
  const names: string[] = [];
  function textureFor(index: number): string {
    const format = stages[index]!.format ?? request.format;
    const scale = scaleAt(stages, index);
    const spec = { width: widths[index]!, height: heights[index]!, format, scale };
    const spare = Object.keys(textures).find((name) =>
      lastRead[names.lastIndexOf(name)]! < index &&
      JSON.stringify(textures[name]) === JSON.stringify(spec)
    );
    const name = spare ?? `scratch${Object.keys(textures).length}`;
    textures[name] = spec;
    return name;
  }

  const passes = stages.map(({ label, taps }, index): TapPass => {
    const target = index === stages.length - 1 ? OUTPUT : textureFor(index);
    names.push(target);
    return {
      kind: "taps",
      label,
      target,
      taps: taps.map((tap) => {
        const source = names[sourceIndex(stages, index, tap)] ?? INPUT;
        return { source, dx: tap.dx, dy: tap.dy, weight: tap.weight };
      }),
    };
  });
  return { width: request.width, height: request.height, format: request.format, textures, passes };
}

const EPSILON = 1e-6;

/** Each stage's length in texels along one axis. */
function stageLengths(stages: readonly Stage[], pixels: number, axis: "dx" | "dy"): number[] {
  const mirrorsAtEdge: boolean[] = [];
  stages.forEach(({ taps }, index) => {
    const texels = pixels / scaleAt(stages, index);
    mirrorsAtEdge[index] = Math.abs(texels - Math.round(texels)) < EPSILON &&
      taps.every((tap) => mirrorsAtEdge[sourceIndex(stages, index, tap)] ?? true);
  });

  const lengths = stages.map(() => 1);
  for (let index = stages.length - 1; index >= 0; index--) {
    const { taps, staggered } = stages[index]!;
    const scale = scaleAt(stages, index);
    if (index === stages.length - 1 || (mirrorsAtEdge[index] && !staggered)) {
      lengths[index] = Math.round(pixels / scale);
    }
    for (const tap of taps) {
      const source = sourceIndex(stages, index, tap);
      if (source < 0) continue;
      const reach = (lengths[index]! - 0.5) * scale / scaleAt(stages, source) + Math.abs(tap[axis]);
      lengths[source] = Math.max(lengths[source]!, Math.ceil(reach + 0.5 - EPSILON));
    }
  }
  return lengths;
}
