/**
 * Measures the artefacts that PSNR hides, from a filter's output alone.
 *
 * @module
 */
import type { Lab } from "../lab.ts";
import { missOf } from "../outcome.ts";
import { alphaLeak } from "./alpha_leak.ts";
import { anisotropy } from "./anisotropy.ts";
import { banding } from "./banding.ts";
import { borderError } from "./border.ts";
import type { Artefacts } from "./measures.ts";
import { nanFootprint } from "./nan_footprint.ts";
import { popping } from "./popping.ts";
import { Rig, type Subject } from "./rig.ts";
import { shiftVariance } from "./shift_variance.ts";
import { survey, type Track } from "./survey.ts";
import { together } from "./together.ts";

/** Every measure that can be taken of a filter at one σ and format. */
export async function inspect(lab: Lab, subject: Subject): Promise<Artefacts> {
  const rig = new Rig(lab, subject);
  const { layout, level, gain, flat, tracks } = await survey(rig);
  if (!tracks) return { gain };
  const [[x], [y]] = [tracks.x, tracks.y];

  async function onSquares(flat: Float32Array): Promise<Artefacts> {
    const holdsNan = subject.format !== "rgba8unorm";
    return {
      anisotropy: await anisotropy({ x, y }, layout, level),
      nanFootprint: holdsNan ? await nanFootprint(rig, layout, { level, flat }) : undefined,
    };
  }

  const [borders, lines, jump, steps, leak, squares] = await together([
    together([...tracks.x, ...tracks.y].map(({ strip, bars }) => borderError(strip, bars, level))),
    ifSupported(shiftVariance([x.strip, y.strip], layout, gain)),
    subject.filter.sigma === undefined
      ? ifSupported(popping(x.strip, layout, { level, gain }))
      : undefined,
    banding(x.strip, layout, gain),
    alphaLeak(x.strip, level),
    flat && onSquares(flat),
  ]);
  const measures: Artefacts = {
    measuredSigma: Math.sqrt(Math.max(0, x.bars.variance + y.bars.variance) / 2),
    centroidShift: [worstShift(tracks.x), worstShift(tracks.y)],
    gain,
    borderError: Math.max(...borders),
    anisotropy: squares?.anisotropy,
    epsilon: lines?.epsilon,
    epsilon0: lines?.epsilon0,
    flicker: Math.max(x.bars.flicker, y.bars.flicker),
    popping: jump,
    banding: steps,
    alphaLeak: leak,
    nanFootprint: squares?.nanFootprint,
  };
  return Object.fromEntries(
    Object.entries(measures).filter(([, value]) => [value].flat().every(Number.isFinite)),
  );
}

function worstShift(tracks: readonly Track[]): number {
  return tracks.map(({ bars }) => bars.shift).reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a);
}

/** For a measure that asks for another σ or format, which the filter is free to refuse. */
function ifSupported<T>(measure: Promise<T>): Promise<T | undefined> {
  return measure.catch((error) => {
    if (missOf(error).status === "failed") throw error;
    return undefined;
  });
}
