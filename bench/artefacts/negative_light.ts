/**
 * A kernel's negative lobes take light from around a highlight, and so turn a bloom into a dark
 * ring. The probe is a point on a square: along a line or a bar, positive lobes can hide them.
 *
 * @module
 */
import { FORMAT_FACTS } from "../../image/formats.ts";
import { createImage, type Image } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import type { Layout } from "./probes/layout.ts";
import type { ProbeRunner } from "./probes/probe_runner.ts";

/** The point's brightness. Float16 holds both 16 times as much, and its blur at the widest σ. */
const HDR_LEVEL = 4096;

/**
 * How far below zero the blur of one bright pixel goes, as a share of its peak, at the worst of
 * three positions. Gives nothing if the format or the filter holds no light above 1.
 */
export async function negativeLight(
  prober: ProbeRunner,
  { side, travel }: Layout,
): Promise<number | undefined> {
  if (FORMAT_FACTS[prober.subject.format].max <= 1) return undefined;
  const size = { width: side, height: side };
  const signed = prober.inFloat();
  const level = Math.min(HDR_LEVEL, signed.plan(size).maxValue ?? Infinity);
  if (level <= 1) return undefined;

  // Each colour has its own point, at another place in a pyramid's grid.
  const places = [0, 1, Math.round(0.38 * travel)].map((offset) => side / 2 - offset);
  const paint = (): Image => {
    const image = createImage(size, () => [0, 0, 0, 1]);
    places.forEach((place, channel) => image.data[4 * (place * side + place) + channel] = level);
    return image;
  };
  const read = (output: Image): number =>
    Math.max(...range(3).map((channel) => troughOverPeak(output, channel)));
  // A filter that overflows on so bright a light loses only this measure.
  const [share] = await signed.blurEach(size, [{ paint, mayHoldNan: true }], read);
  return share;
}

/** It is not finite if a value is not, or if none is above zero. */
function troughOverPeak({ data }: Image, channel: number): number {
  let trough = 0;
  let peak = 0;
  for (let at = channel; at < data.length; at += 4) {
    trough = Math.max(trough, -data[at]!);
    peak = Math.max(peak, data[at]!);
  }
  return Number.isFinite(peak) ? trough / peak : NaN;
}
