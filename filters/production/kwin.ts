/**
 * A model of KWin's blur effect, from `src/plugins/blur`, without its colour matrix, its noise or its
 * first copy of the backdrop. That the sizes of its levels round to nearest is unconfirmed.
 *
 * @module
 */
import { clamp, range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { axials, centre, diagonals } from "../taps/patterns.ts";
import type { StageTap } from "../taps/stage.ts";
import { type Draw, levelOf } from "./draws.ts";
import { modelFilter } from "./model.ts";

/** The halvings and the offset of each strength, from 1. */
const STRENGTHS = [
  { halvings: 1, offsets: [1.5, 2] },
  { halvings: 2, offsets: [2.5, 3] },
  { halvings: 3, offsets: [2.6, 3.2, 3.8, 4.4, 5] },
  { halvings: 4, offsets: [3.8333, 4.6667, 5.5, 6.3333, 7.1667, 8] },
].flatMap(({ halvings, offsets }) => offsets.map((offset) => ({ halvings, offset })));

/** KDE's compositor. */
export const kwin: Filter = modelFilter({
  id: "kwin",
  summary: "A model of KWin's dual filter, which has fifteen strengths and nothing between them.",
  source: "KDE/kwin, src/plugins/blur",
  borders: ["clamp"],
  parameter: { name: "strength", min: 1, max: STRENGTHS.length, integer: true },
  draws(strength, frame) {
    const { halvings, offset } = STRENGTHS[clamp(Math.round(strength), 1, STRENGTHS.length) - 1]!;
    // Each level is stretched over the whole image.
    const draw = (verb: string, level: number, taps: StageTap[]): Draw => ({
      label: `${verb} to level ${level}`,
      level: levelOf(frame, (pixels) => {
        const texels = Math.max(1, Math.round(pixels / 2 ** level));
        return { texels, scale: pixels / texels };
      }),
      taps,
    });
    return [
      ...range(halvings).map((level) =>
        draw("down", level + 1, [...centre(4 / 8), ...diagonals(offset / 2, 4 / 8)])
      ),
      ...range(halvings).reverse().map((level) =>
        draw("up", level, [...axials(offset, 4 / 12), ...diagonals(offset / 2, 8 / 12)])
      ),
    ];
  },
});
