/**
 * A model of `BlurFilter` in PixiJS 8.23, with its default quality of 4 and kernel of 5. It works in 8
 * bits, which `--intermediate rgba8unorm` gives. The clamped border is its `repeatEdgePixels`.
 *
 * @module
 */
import { range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { along, fullSize, levelOf } from "./draws.ts";
import { modelFilter } from "./model.ts";

const WEIGHTS = [0.153388, 0.221461, 0.250301, 0.221461, 0.153388];
const QUALITY = 4;

/** PixiJS. */
export const pixi: Filter = modelFilter({
  id: "pixi",
  summary:
    "A model of PixiJS's BlurFilter: four passes each way of five taps, each half as far apart.",
  source: "pixijs/pixijs, filters/defaults/blur",
  borders: ["transparent", "clamp"],
  parameter: { name: "strength", min: 0.05, max: 250 },
  draws(strength, frame) {
    const margin = frame.border === "transparent" ? Math.floor(2 * strength) : 0;
    const level = levelOf(
      frame,
      (pixels) => ({ texels: pixels + 2 * margin, scale: 1, start: -margin }),
    );
    const firstSpacing = strength /
      Math.sqrt(range(QUALITY).reduce((sum, pass) => sum + 4 ** -pass, 0));
    const draws = (["x", "y"] as const).flatMap((axis) =>
      range(QUALITY).map((pass) => ({
        ...along(
          axis,
          level,
          WEIGHTS.map((weight, n) => [(n - 2) * firstSpacing / 2 ** pass, weight]),
        ),
        padded: true,
      }))
    );
    return draws.with(-1, { ...draws.at(-1)!, level: fullSize(frame) });
  },
});
