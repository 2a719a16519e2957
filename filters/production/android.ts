/**
 * Models of the blurs behind Android's windows, from `libs/renderengine/skia/filters` in a fork of
 * AOSP. Other releases may have other constants, and which one a device uses is unconfirmed. The
 * originals take alpha to be opaque; here it is blurred too.
 *
 * @module
 */
import type { Size } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { centre, diagonals } from "../taps/patterns.ts";
import type { StageTap } from "../taps/stage.ts";
import { type Draw, fullSize, governingSide, levelOf } from "./draws.ts";
import { modelFilter } from "./model.ts";

const common = {
  source: "Android RenderEngine, libs/renderengine/skia/filters",
  borders: ["clamp"],
  parameter: { name: "radius", min: 1, max: 700, integer: true },
} as const;

/** Android gives offsets in texels of the target, which holds `step` of the source's. */
function inSourceTexels(taps: StageTap[], step: number): StageTap[] {
  return taps.map((tap) => ({ ...tap, dx: step * tap.dx, dy: step * tap.dy }));
}

/** Under a radius of 10, the blur fades in over the sharp image. */
function lastDraw(radius: number, frame: Size): Draw {
  const share = Math.min(1, radius / 10);
  return {
    label: "enlarge",
    level: fullSize(frame),
    taps: [...centre(share), ...centre(1 - share, "input")],
  };
}

/** `KawaseBlurFilter`. Its first pass reads the full-size image with five taps, and so aliases. */
export const androidKawase: Filter = modelFilter({
  ...common,
  id: "android-kawase",
  summary:
    "A model of Android's Kawase blur: up to four passes of five taps at a quarter of the size.",
  draws(radius, frame) {
    const count = Math.min(4, Math.ceil(radius / 2));
    const level = levelOf(frame, (pixels) => ({ texels: Math.ceil(pixels / 4), scale: 4 }));
    const passes = range(count).map((pass): Draw => {
      const taps = [
        ...centre(1 / 5),
        ...diagonals(Math.max(1, pass) * radius / (8 * count), 4 / 5),
      ];
      return { label: `pass ${pass + 1}`, level, taps: inSourceTexels(taps, pass === 0 ? 4 : 1) };
    });
    return [...passes, lastDraw(radius, frame)];
  },
});

/** Meant for a regular heptagon, but two signs are flipped, so the image moves sideways. */
const RING = [
  [0, 0],
  [1, 0],
  [-0.22252, 0.97493],
  [-0.22252, -0.97493],
  [0.62349, 0.78183],
  [-0.62349, -0.78183],
  [0.90097, -0.43388],
  [-0.90097, 0.43388],
] as const;

/** `KawaseBlurDualFilterV2`, the newer of Android's two dual filters. */
export const androidDual: Filter = modelFilter({
  ...common,
  id: "android-dual",
  summary:
    "A model of Android's dual filter, V2: down up to three levels, and up with a lopsided ring.",
  draws(radius, frame) {
    const sigma = 0.57735 * radius;
    const depth = Math.min(3, sigma / 10);
    const shares = range(Math.ceil(depth)).map((level) => Math.min(1, depth - level));
    const spread = shares.reduce((sum, share, level) => sum + 4 ** level * share ** 2, 0);
    const reach = Math.sqrt(Math.max(0, sigma ** 2 / 16 - spread / 2) / spread);
    const texelsAt = (pixels: number, level: number): number =>
      Math.max(1, Math.floor(pixels / (4 << level)));
    // The ratio of the widths scales both axes.
    const width = governingSide(frame.width, frame);
    const scaleAt = (level: number): number => 4 * texelsAt(width, 0) / texelsAt(width, level);
    const down = range(shares.length + 1).map((level): Draw => ({
      label: `down to level ${level}`,
      level: levelOf(
        frame,
        (pixels) => ({ texels: texelsAt(pixels, level), scale: scaleAt(level) }),
      ),
      taps: level === 0 ? diagonals(1) : inSourceTexels(
        [...centre(1 / 2), ...diagonals(0.5, 1 / 2)],
        scaleAt(level) / scaleAt(level - 1),
      ),
    }));
    const up = shares.map((share, level): Draw => {
      const ring = reach > 0
        ? RING.map(([dx, dy]) => ({ dx: reach * dx, dy: reach * dy, weight: share / 8 }))
        : centre(share);
      const taps = [
        ...inSourceTexels(ring, scaleAt(level) / scaleAt(level + 1)),
        ...centre(1 - share, down[level]),
      ];
      return { label: `up to level ${level}`, level: down[level]!.level, taps };
    });
    return [...down, ...up.reverse(), lastDraw(radius, frame)];
  },
});
