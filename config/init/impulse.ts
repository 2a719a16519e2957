/**
 * A small spot of light, and what a blur makes of it.
 *
 * @module
 */
import { createImage, type Image, type Size } from "../../image/image.ts";

/** The spot's side in pixels. It is even, so that it is centred on every level of a pyramid. */
const SPOT = 4;
/** It has a colour, so that a change of saturation shows as a gain. */
const COLOUR = [0.9, 0.6, 0.3, 1] as const;
/** A pixel is lit if it has this share of the brightest one's light. */
const LIT_SHARE = 0.01;
/** The most pixels that five bilinear reads of the spot light. */
const FIVE_TAPS_AREA = 5 * (SPOT + 1) ** 2;

/** The moments of a blurred spot, less the spot's own. */
export interface Response {
  /** Light out over light in, in the channel where that is furthest from 1. */
  gain: number;
  /** How far the light's centre moved. */
  shiftPixels: number;
  /** The RMS of the standard deviations along both axes. */
  sigma: number;
  /** The narrowest standard deviation in any direction, over the widest. A line has 0. */
  roundness: number;
  /** Negative light, as a share of all. */
  negativeShare: number;
  /** Whether five reads could have lit all that is lit. */
  hasFewTaps: boolean;
}

/** A black frame with the spot in its middle. */
export function impulse(size: Size): Image {
  const isInSpot = (position: number, side: number): boolean =>
    Math.abs(position + 0.5 - side / 2) < SPOT / 2;
  return createImage(
    size,
    (x, y) => isInSpot(x, size.width) && isInSpot(y, size.height) ? COLOUR : [0, 0, 0, 1],
  );
}

/** Measures a blurred {@linkcode impulse}. Gives nothing if it is black or not finite. */
export function responseOf({ width, height, data }: Image): Response | undefined {
  const totals = [0, 0, 0];
  const sums = { x: 0, y: 0, xx: 0, yy: 0, xy: 0, negative: 0 };
  let peak = 0;
  for (let pixel = 0; pixel < width * height; pixel++) {
    const x = pixel % width + 0.5 - width / 2;
    const y = Math.floor(pixel / width) + 0.5 - height / 2;
    for (let channel = 0; channel < 3; channel++) totals[channel]! += data[4 * pixel + channel]!;
    const light = data[4 * pixel]!;
    sums.x += light * x;
    sums.y += light * y;
    sums.xx += light * x * x;
    sums.yy += light * y * y;
    sums.xy += light * x * y;
    sums.negative += Math.max(0, -light);
    peak = Math.max(peak, light);
  }
  const total = totals[0]!;
  if (!(total > 0) || !totals.every(Number.isFinite)) return undefined;

  const centreX = sums.x / total;
  const centreY = sums.y / total;
  const spotVariance = (SPOT * SPOT - 1) / 12;
  const varianceX = sums.xx / total - centreX ** 2 - spotVariance;
  const varianceY = sums.yy / total - centreY ** 2 - spotVariance;
  const variance = Math.max(0, (varianceX + varianceY) / 2);
  // The covariance matrix's eigenvalues lie this far on each side of their mean.
  const spread = Math.hypot((varianceX - varianceY) / 2, sums.xy / total - centreX * centreY);
  const gains = totals.map((light, channel) => light / (SPOT * SPOT * COLOUR[channel]!));
  let litPixels = 0;
  for (let index = 0; index < data.length; index += 4) {
    if (data[index]! > LIT_SHARE * peak) litPixels++;
  }
  return {
    gain: gains.toSorted((a, b) => Math.abs(b - 1) - Math.abs(a - 1))[0]!,
    shiftPixels: Math.hypot(centreX, centreY),
    sigma: Math.sqrt(variance),
    roundness: variance > spread ? Math.sqrt((variance - spread) / (variance + spread)) : 0,
    negativeShare: sums.negative / total,
    hasFewTaps: litPixels <= FIVE_TAPS_AREA,
  };
}
