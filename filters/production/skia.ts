/**
 * A model of Skia's GPU blur, from `SkBlurEngine.cpp` and `SkImageFilterTypes.cpp`. Its older path in
 * `GrBlurUtils.cpp` is not modelled. The blur that resampling adds is not subtracted.
 *
 * @module
 */
import { BORDERS } from "../../image/border.ts";
import { range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { centre, halfGaussian } from "../taps/patterns.ts";
import { along, bothSides, centreAndPairs, type Draw, type Extent, fullSize } from "./draws.ts";
import { modelFilter, type ModelFrame } from "./model.ts";

const MAX_SIGMA_IN_TEXELS = 4;
/** The shader's loop has one of these lengths, and is filled up with weights of 0. */
const LOOP_LENGTHS = [4, 8, 12, 16, 20, 28];

/** The share of the image that each step along one axis leaves. */
function stepsOf(share: number): number[] {
  let count = Math.ceil(Math.log2(Math.ceil(1 / share - 1e-9)));
  if (share * 2 ** (count - 1) >= (count === 1 ? 0.999 : 0.9)) count--;
  return range(Math.max(0, count)).map((step) => step === count - 1 ? share : 2 ** -(step + 1));
}

function padded<Tap>(taps: Tap[], idle: Tap): Tap[] {
  return [
    ...taps,
    ...range(LOOP_LENGTHS.find((length) => length >= taps.length)! - taps.length).map(() => idle),
  ];
}

function rowOf(sigma: number): [number, number][] {
  const half = halfGaussian(sigma, Math.ceil(3 * sigma));
  // With an odd radius, each side takes half of the centre.
  return padded(
    half.length % 2 ? centreAndPairs(half) : bothSides([half[0]! / 2, ...half.slice(1)], 0),
    [0, 0],
  );
}

function draws(sigma: number, frame: ModelFrame): Draw[] {
  const wraps = frame.border === "mirror" || frame.border === "repeat";
  const axes = [frame.width, frame.height].map((pixels) => {
    const wanted = Math.min(1, MAX_SIGMA_IN_TEXELS / sigma);
    // To wrap, the last level must be a whole number of texels on each side of the middle.
    const share = wraps && stepsOf(wanted).length > 0
      ? Math.min(1, Math.max(2, 2 * Math.floor(pixels * wanted / 2)) / pixels)
      : wanted;
    // A level is centred on the image. A texel at each end keeps the edge's own colour.
    const extents = stepsOf(share).map((part, step, { length }): Extent => {
      const texels = 2 * Math.ceil(pixels * part / 2 - 0.001) +
        (wraps && step === length - 1 ? 0 : 2);
      return { texels, scale: 1 / part, start: pixels / 2 - texels / 2 / part };
    });
    const last = extents.at(-1) ?? { texels: pixels, scale: 1 };
    return { extents, last, sigma: Math.min(MAX_SIGMA_IN_TEXELS, sigma / last.scale) };
  });
  const [x, y] = axes as [typeof axes[0], typeof axes[0]];
  const shrinking = range(Math.max(x.extents.length, y.extents.length)).map((step): Draw => (
    {
      label: "shrink",
      level: [x.extents[step] ?? x.last, y.extents[step] ?? y.last],
      taps: centre(),
    }
  ));
  const level = [x.last, y.last] as const;
  if (sigma <= 2 / 3) {
    const half = halfGaussian(sigma, Math.ceil(3 * sigma));
    const offsets = range(2 * half.length - 1).map((n) => n + 1 - half.length);
    const taps = offsets.flatMap((dy) =>
      offsets.map((dx) => ({ dx, dy, weight: half[Math.abs(dx)]! * half[Math.abs(dy)]! }))
    );
    return [{ label: "both ways", level, taps: padded(taps, { dx: 0, dy: 0, weight: 0 }) }];
  }
  const enlarging = shrinking.length > 0
    ? [{ label: "enlarge", level: fullSize(frame), taps: centre() }]
    : [];
  return [
    ...shrinking,
    along("x", level, rowOf(x.sigma)),
    along("y", level, rowOf(y.sigma)),
    ...enlarging,
  ];
}

/** Skia, as in Chrome and in Android's views. */
export const skia: Filter = modelFilter({
  id: "skia",
  summary:
    "A model of Skia: shrinks about the centre until σ is 4, blurs, and enlarges in one step.",
  source: "google/skia, SkBlurEngine.cpp and SkImageFilterTypes.cpp",
  borders: BORDERS,
  parameter: { name: "sigma", min: 0.1, max: 532 },
  draws,
});
