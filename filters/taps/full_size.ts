import type { Stage } from "./stage.ts";

/** A pass at the image's own size. Each tap is `[dx, dy, weight]`, in pixels, x right and y down. */
export interface FullSizePass {
  taps: [dx: number, dy: number, weight: number][];
}

/** Passes as stages, with every offset multiplied by `stretch` across and `stretchY` down. */
export function stagesOf(
  passes: readonly FullSizePass[],
  stretch = 1,
  stretchY = stretch,
): Stage[] {
  return passes.map(({ taps }, index) => ({
    label: `pass ${index + 1}`,
    taps: taps.map(([dx, dy, weight]) => ({ dx: stretch * dx, dy: stretchY * dy, weight })),
  }));
}
