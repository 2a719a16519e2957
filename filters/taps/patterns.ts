import type { Sigmas } from "../../image/sigma.ts";
import { range } from "../../support/numbers.ts";
import type { Stage, StageTap } from "./stage.ts";

/** One tap on the texel's centre. */
export function centre(weight = 1, from?: StageTap["from"]): StageTap[] {
  return weight === 0 ? [] : [{ dx: 0, dy: 0, weight, from }];
}

/** Four taps at (±offset, ±offset), which share `total`. */
export function diagonals(offset: number, total = 1): StageTap[] {
  return [-offset, offset]
    .flatMap((dy) => [-offset, offset].map((dx) => ({ dx, dy, weight: total / 4 })));
}

/** Four taps at ±offset on each axis, which share `total`. */
export function axials(offset: number, total = 1): StageTap[] {
  const weight = total / 4;
  return [-offset, offset].flatMap((d) => [{ dx: d, dy: 0, weight }, { dx: 0, dy: d, weight }]);
}

/** The weights of a Gaussian from −⌈3σ⌉ to ⌈3σ⌉, which sum to 1. */
export function gaussianWeights(sigma: number): number[] {
  if (sigma === 0) return [1];
  const radius = Math.ceil(3 * sigma - 1e-9);
  const weights = range(2 * radius + 1).map((n) => Math.exp(-0.5 * ((n - radius) / sigma) ** 2));
  const sum = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / sum);
}

/**
 * A centred row of weights as taps along one axis. Neighbours of one sign share a bilinear tap
 * (Rákos 2010), so n weights take about n / 2.
 */
export function pairedTaps(weights: readonly number[], axis: "x" | "y"): StageTap[] {
  const taps: StageTap[] = [];
  for (let index = 0; index < weights.length; index++) {
    const first = weights[index]!;
    const second = weights[index + 1] ?? 0;
    if (first === 0) continue;
    const paired = first * second > 0;
    const weight = paired ? first + second : first;
    const offset = index - (weights.length - 1) / 2 + (paired ? second / weight : 0);
    taps.push(axis === "x" ? { dx: offset, dy: 0, weight } : { dx: 0, dy: offset, weight });
    if (paired) index++;
  }
  return taps;
}

/** Rows of weights applied across and then down. A row of one weight needs no pass. */
export function separable(
  across: readonly number[],
  down: readonly number[],
  [scale, scaleY] = [1, 1],
): Stage[] {
  const stages: Stage[] = [];
  if (across.length > 1) {
    stages.push({ label: "across", scale, scaleY, taps: pairedTaps(across, "x") });
  }
  if (down.length > 1) stages.push({ label: "down", scale, scaleY, taps: pairedTaps(down, "y") });
  return stages;
}

/** The weights of a request's Gaussian, across and down. */
export function gaussianRows(
  { sigma, sigmaY = sigma }: Sigmas,
): [across: number[], down: number[]] {
  return [gaussianWeights(sigma), gaussianWeights(sigmaY)];
}

/** `count` stages that each halve the image with the same taps. */
export function halvings(count: number, taps: StageTap[] = centre()): Stage[] {
  return range(count).map((n) => ({ label: `shrink to 1/${2 << n}`, scale: 2 << n, taps }));
}

/** `count` stages that each double the image with the same taps, ending at full size. */
export function doublings(count: number, taps: StageTap[] = centre()): Stage[] {
  const scales = range(count).map((level) => 2 ** level).reverse();
  return scales.map((scale) => ({ label: `enlarge to 1/${scale}`, scale, taps }));
}

/** A Gaussian's weights at distances 0 to `radius`, which sum to 1 over both sides. */
export function halfGaussian(
  sigma: number,
  radius: number,
  window: (distance: number) => number = () => 1,
): number[] {
  const weights = range(radius + 1).map((distance) =>
    (distance === 0 ? 1 : Math.exp(-0.5 * (distance / sigma) ** 2)) * window(distance)
  );
  const total = 2 * weights.reduce((a, b) => a + b) - weights[0]!;
  return weights.map((weight) => weight / total);
}
