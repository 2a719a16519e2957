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
import { spansOf } from "./spans.ts";
import { scaleAt, sourceIndex, type Stage } from "./stage.ts";

const AXES = ["dx", "dy"] as const;

/** Plans a chain of tap passes. The last stage is the output, so its scale is 1. */
export function planStages(
  request: Size & { format: Format; border?: Border },
  stages: readonly Stage[],
): Plan {
  const { width, height, format, border = "mirror" } = request;
  if (AXES.some((axis) => scaleAt(stages, stages.length - 1, axis) !== 1)) {
    throw new Error("the last stage must have scale 1");
  }
  const across = spansOf(stages, width, "dx", border);
  const down = spansOf(stages, height, "dy", border);
  const lastRead = stages.map(() => 0);
  stages.forEach(({ taps }, index) => {
    for (const tap of taps) lastRead[sourceIndex(stages, index, tap)] = index;
  });

  const textures: Record<string, TextureSpec> = {};
  const names: string[] = [];
  function textureFor(index: number): string {
    const [scale, scaleY] = AXES.map((axis) => scaleAt(stages, index, axis));
    const spec = {
      ...{ width: across[index]!.length, height: down[index]!.length },
      ...{ format: stages[index]!.format ?? format, scale },
      ...scaleY !== scale && { scaleY },
      ...border === "transparent" && { padded: true },
    };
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
        const from = sourceIndex(stages, index, tap);
        // A texture's first texel may lie outside the image, and the offsets allow for that.
        const [dx, dy] = [across, down].map((spans, n) => {
          const step = scaleAt(stages, index, AXES[n]) / scaleAt(stages, from, AXES[n]);
          return tap[AXES[n]!] + spans[index]!.first * step - (spans[from]?.first ?? 0);
        });
        return { source: names[from] ?? INPUT, dx: dx!, dy: dy!, weight: tap.weight };
      }),
    };
  });
  return { width, height, format, ...border !== "mirror" && { border }, textures, passes };
}
