/**
 * From a list of stages to a plan: naming, sizing and reusing the textures between them.
 *
 * Every level is an exact multiple of the pixel grid, anchored at the top left, so odd sizes cause
 * no shift and no change of phase. Each also holds as much of what lies outside the image as its
 * border needs, so the result is the same as on an endless image.
 *
 * @module
 */
import { INPUT, OUTPUT, type Plan, type TapPass, type TextureSpec } from "../../gpu/plan.ts";
import type { Border } from "../../image/border.ts";
import type { Format } from "../../image/formats.ts";
import type { Size } from "../../image/image.ts";
import { type Span, spansOf } from "./spans.ts";
import { scaleAt, sourceIndex, type Stage, type TapAxis } from "./stage.ts";

/** Plans a chain of tap passes. The last stage is the output, so its scale is 1. */
export function planStages(
  request: Size & { format: Format; border?: Border },
  stages: readonly Stage[],
): Plan {
  const { width, height, format, border = "mirror" } = request;
  const last = stages.length - 1;
  if (scaleAt(stages, last, "dx") !== 1 || scaleAt(stages, last, "dy") !== 1) {
    throw new Error("the last stage must have scale 1");
  }
  const spans = {
    dx: spansOf(stages, width, "dx", border),
    dy: spansOf(stages, height, "dy", border),
  };
  const specs = stages.slice(0, last).map((stage, index) => {
    const { scale = 1, scaleY = scale } = stage;
    const spec: TextureSpec = {
      width: spans.dx[index]!.length,
      height: spans.dy[index]!.length,
      format: stage.format ?? format,
      scale,
    };
    if (scaleY !== scale) spec.scaleY = scaleY;
    if (border === "transparent") spec.padded = true;
    return spec;
  });
  const { textures, targets } = allocateTextures(stages, specs);
  const passes = tapPasses(stages, [...targets, OUTPUT], spans);
  return { width, height, format, ...border !== "mirror" && { border }, textures, passes };
}

/**
 * Names a texture for each spec, which is that of the stage at its index. A texture is used again
 * once the last stage to read it has run.
 */
function allocateTextures(
  stages: readonly Stage[],
  specs: readonly TextureSpec[],
): { textures: Record<string, TextureSpec>; targets: string[] } {
  const lastReader = stages.map(() => 0);
  stages.forEach(({ taps }, index) => {
    for (const tap of taps) lastReader[sourceIndex(stages, index, tap)] = index;
  });

  const textures: Record<string, TextureSpec> = {};
  const targets: string[] = [];
  for (const [index, spec] of specs.entries()) {
    const names = Object.keys(textures);
    const spare = names.find((name) => {
      const lastWriter = targets.lastIndexOf(name);
      const isFree = lastReader[lastWriter]! < index;
      return isFree && JSON.stringify(textures[name]) === JSON.stringify(spec);
    });
    const target = spare ?? `scratch${names.length}`;
    textures[target] = spec;
    targets.push(target);
  }
  return { textures, targets };
}

/** A pass for each stage. A texture's first texel may lie outside the image, and offsets allow for that. */
function tapPasses(
  stages: readonly Stage[],
  targets: readonly string[],
  spans: Record<TapAxis, Span[]>,
): TapPass[] {
  return stages.map(({ label, taps, cubic, roundsTo }, index) => ({
    kind: "taps",
    label,
    ...cubic && { cubic },
    ...roundsTo && { roundsTo },
    target: targets[index]!,
    taps: taps.map((tap) => {
      const source = sourceIndex(stages, index, tap);
      const offsetAlong = (axis: TapAxis): number => {
        const step = scaleAt(stages, index, axis) / scaleAt(stages, source, axis);
        const targetFirst = spans[axis][index]!.first;
        const sourceFirst = spans[axis][source]?.first ?? 0;
        return tap[axis] + targetFirst * step - sourceFirst;
      };
      return {
        source: targets[source] ?? INPUT,
        dx: offsetAlong("dx"),
        dy: offsetAlong("dy"),
        weight: tap.weight,
      };
    }),
  }));
}
