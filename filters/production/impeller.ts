/**
 * A model of Flutter's Impeller, from `gaussian_blur_filter_contents.cc` and `downsample.glsl`, at a
 * transform of scale 1. Its format between passes is unconfirmed, and here follows the request. It
 * cuts the Gaussian near 1.7σ, so it is narrower than it is asked to be: its 16 is σ 12.4.
 *
 * @module
 */
import { BORDERS } from "../../image/border.ts";
import { range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { halfGaussian } from "../taps/patterns.ts";
import type { StageTap } from "../taps/stage.ts";
import { along, type Draw, enlargement, levelOf, type Row } from "./draws.ts";
import { modelFilter, type ModelFrame } from "./model.ts";

/** An exact box of `scale` pixels, as a grid of reads that each take four. */
function boxTaps(scale: number): StageTap[] {
  const offsets = scale <= 2 ? [0] : range(scale / 2).map((n) => 2 * n + 1 - scale / 2);
  return offsets.flatMap((dy) => offsets.map((dx) => ({ dx, dy, weight: offsets.length ** -2 })));
}

/** A Gaussian whose weights are paired from the left, with the middle read left single. */
function rowOf(sigma: number, radius: number): Row {
  const half = halfGaussian(sigma, radius);
  const singleRead = (radius + 1) >> 1;
  const row: Row = [];
  let offset = -radius;
  while (offset <= radius) {
    const first = half[Math.abs(offset)]!;
    const second = row.length === singleRead ? 0 : half[Math.abs(offset + 1)] ?? 0;
    row.push([offset + second / (first + second), first + second]);
    offset += second > 0 ? 2 : 1;
  }
  return row;
}

function draws(asked: number, frame: ModelFrame): Draw[] {
  const sigma = asked * (1 - 0.0034 * asked + 0.0000034 * asked ** 2);
  const reach = Math.max(0, Math.sqrt(3) * (sigma - 0.5));
  let scale = sigma <= 4 ? 1 : Math.min(16, 2 ** -Math.round(Math.log2(4 / sigma)));
  if (scale === 16 && 2 * Math.round(reach / 8) + 1 <= 41) scale = 8;
  const level = levelOf(frame, (pixels) => {
    const texels = Math.ceil((pixels + 2 * Math.ceil(reach)) / scale);
    return { texels, scale, start: (pixels - texels * scale) / 2 };
  });
  const rounded = Math.round(reach / scale);
  const radius = rounded >= 16 ? rounded - 1 : rounded;
  const row = rowOf(sigma / scale, radius);
  return [
    { label: "shrink", level, taps: boxTaps(scale), padded: true },
    { ...along("y", level, row), padded: true },
    { ...along("x", level, row), padded: true },
    enlargement(frame),
  ];
}

/** Flutter's renderer. */
export const impeller: Filter = modelFilter({
  id: "impeller",
  summary:
    "A model of Flutter's Impeller: one box reduction and a Gaussian cut at 1.7σ. Its 16 is σ 12.4.",
  source: "flutter/flutter, gaussian_blur_filter_contents.cc",
  borders: BORDERS,
  // Beyond this, its own scaling of σ makes the blur narrower again.
  parameter: { name: "sigma", min: 0.6, max: 219, isSigma: true },
  draws,
});
