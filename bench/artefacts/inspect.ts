/**
 * Measures the artefacts that PSNR hides, from a filter's output alone.
 *
 * @module
 */
import type { Border } from "../../image/border.ts";
import { FORMAT_FACTS } from "../../image/formats.ts";
import { widestSigma } from "../../image/sigma.ts";
import { allFinished } from "../../support/promises.ts";
import type { BenchContext } from "../context.ts";
import { unmeasuredBy } from "../results/outcome.ts";
import { alphaLeak } from "./alpha_leak.ts";
import { anisotropy } from "./anisotropy.ts";
import { banding } from "./banding.ts";
import { borderError, findBorder } from "./border.ts";
import { colorDrift } from "./color_drift.ts";
import type { Artefacts } from "./measures.ts";
import { nanFootprint } from "./nan_footprint.ts";
import { popping } from "./popping.ts";
import { type BarTrack, fitProbes } from "./probes/fit_probes.ts";
import { ProbeRunner, type Subject } from "./probes/probe_runner.ts";
import { shiftVariance } from "./shift_variance.ts";

/** Every measure that can be taken of a filter at one σ and format. */
export async function inspect(
  context: BenchContext,
  subject: Subject,
): Promise<Artefacts & { foundBorder?: Border }> {
  const prober = new ProbeRunner(context, subject);
  const { layout, level, gain, flat, tracks } = await fitProbes(prober);
  if (!tracks) return { gain };
  const [x] = tracks.x;
  const [y] = tracks.y;

  const wider = subject.sigma >= widestSigma(subject) ? x : y;

  async function onSquares(flat: Float32Array): Promise<Artefacts> {
    const holdsNan = FORMAT_FACTS[subject.format].isFloat && !prober.plan(x.strip.size).external;
    return {
      anisotropy: subject.sigmaY !== undefined
        ? undefined
        : await anisotropy({ x, y }, layout, level),
      nanFootprint: holdsNan ? await nanFootprint(prober, layout, { level, flat }) : undefined,
    };
  }

  const [borders, lines, jump, steps, leak, drift, foundBorder, squares] = await allFinished([
    allFinished(
      [...tracks.x, ...tracks.y].map((track) => borderError(track, layout, level)),
    ),
    subject.sigmaY === undefined
      ? ifSupported(shiftVariance([x.strip, y.strip], layout, gain))
      : undefined,
    subject.filter.sigma === undefined && subject.sigmaY === undefined
      ? ifSupported(popping(x.strip, layout, { level, gain }))
      : undefined,
    banding(wider.strip, layout, gain),
    FORMAT_FACTS[subject.format].alphaBits === 0 ? undefined : alphaLeak(wider.strip, level),
    colorDrift(wider.strip, level),
    findBorder(wider, layout, level),
    flat && onSquares(flat),
  ]);
  const measures: Artefacts = {
    measuredSigma: Math.sqrt(Math.max(0, x.bars.variance + y.bars.variance) / 2),
    measuredSigmas: subject.sigmaY === undefined
      ? undefined
      : [x, y].map(({ bars }) => Math.sqrt(Math.max(0, bars.variance))) as [number, number],
    centroidShift: [worstShift(tracks.x), worstShift(tracks.y)],
    gain,
    borderError: Math.max(...borders),
    anisotropy: squares?.anisotropy,
    epsilon: lines?.epsilon,
    epsilon0: lines?.epsilon0,
    flicker: Math.max(x.bars.flicker, y.bars.flicker),
    popping: jump,
    banding: steps,
    colorDrift: drift,
    alphaLeak: leak,
    nanFootprint: squares?.nanFootprint,
  };
  const taken = Object.entries(measures).filter(([, value]) =>
    [value].flat().every(Number.isFinite)
  );
  return { ...Object.fromEntries(taken), ...foundBorder && { foundBorder } };
}

function worstShift(tracks: readonly BarTrack[]): number {
  return tracks.map(({ bars }) => bars.shift).reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a);
}

/** For a measure that asks for another σ or format, which the filter is free to refuse. */
function ifSupported<T>(measure: Promise<T>): Promise<T | undefined> {
  return measure.catch((error) => {
    if (unmeasuredBy(error).status === "failed") throw error;
    return undefined;
  });
}
