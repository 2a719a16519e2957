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
import { inspectDeclared } from "./declared.ts";
import type { Artefacts } from "./measures.ts";
import { nanFootprint } from "./nan_footprint.ts";
import { negativeLight } from "./negative_light.ts";
import { pointFlicker } from "./point.ts";
import { popping } from "./popping.ts";
import { type BarTrack, fitProbes, type FittedProbes } from "./probes/fit_probes.ts";
import { ProbeRunner, type Subject } from "./probes/probe_runner.ts";
import type { Axis } from "./probes/strip.ts";
import { shiftVariance } from "./shift_variance.ts";

/** Every measure that can be taken of a filter at one σ and format. */
export async function inspect(
  context: BenchContext,
  subject: Subject,
): Promise<Artefacts & { foundBorder?: Border }> {
  const prober = new ProbeRunner(context, subject);
  const { target, ramp, region } = subject.filter;
  if (target || ramp || region) {
    const { radialProfile, unmeasured, ...faults } = await inspectDeclared(prober);
    return { ...finiteOnly(faults), ...radialProfile && { radialProfile }, unmeasured };
  }
  const probes = await fitProbes(prober);
  const { layout, level, gain, tracks } = probes;
  if (!tracks) return { gain };
  const [x] = tracks.x;
  const [y] = tracks.y;
  const wider = subject.sigma >= widestSigma(subject) ? x : y;
  const hasOneSigma = subject.sigmaY === undefined;
  const canAnimate = hasOneSigma && subject.filter.sigma === undefined;
  const hasAlpha = FORMAT_FACTS[subject.format].alphaBits !== 0;

  // All are started before any is awaited, so that their frames share the waits for the GPU.
  const pending = {
    borderErrors: allFinished(
      [...tracks.x, ...tracks.y].map((track) => borderError(track, layout, level)),
    ),
    shiftVariance: hasOneSigma
      ? ifSupported(shiftVariance([x.strip, y.strip], layout, gain))
      : undefined,
    popping: canAnimate ? ifSupported(popping(x.strip, layout, { level, gain })) : undefined,
    banding: banding(wider.strip, layout, gain),
    alphaLeak: hasAlpha ? alphaLeak(wider.strip, level) : undefined,
    colorDrift: colorDrift(wider.strip, level),
    foundBorder: findBorder(wider, layout, level),
    squares: measureOnSquares(prober, probes, { x, y }),
  };
  await allFinished(Object.values(pending));

  const lines = await pending.shiftVariance;
  const squares = await pending.squares;
  const artefacts = finiteOnly({
    measuredSigma: sigmaOf((x.bars.variance + y.bars.variance) / 2),
    measuredSigmas: hasOneSigma ? undefined : [sigmaOf(x.bars.variance), sigmaOf(y.bars.variance)],
    centroidShift: [worstShift(tracks.x), worstShift(tracks.y)],
    gain,
    borderError: Math.max(...await pending.borderErrors),
    anisotropy: squares.anisotropy,
    epsilon: lines?.epsilon,
    epsilon0: lines?.epsilon0,
    flicker: Math.max(x.bars.flicker, y.bars.flicker),
    popping: await pending.popping,
    banding: await pending.banding,
    colorDrift: await pending.colorDrift,
    alphaLeak: await pending.alphaLeak,
    negativeLight: squares.negativeLight,
    nanFootprint: squares.nanFootprint,
    pointFlicker: squares.pointFlicker,
  });
  const foundBorder = await pending.foundBorder;
  return foundBorder ? { ...artefacts, foundBorder } : artefacts;
}

/** The measures that need a square image, or none if a square was over the budget. */
async function measureOnSquares(
  prober: ProbeRunner,
  { layout, level, flat }: FittedProbes,
  tracks: Record<Axis, BarTrack>,
): Promise<Pick<Artefacts, "anisotropy" | "negativeLight" | "nanFootprint" | "pointFlicker">> {
  if (!flat) return {};
  const { format, sigmaY } = prober.subject;
  const holdsNan = FORMAT_FACTS[format].isFloat && !prober.plan(tracks.x.strip.size).external;
  const { side } = layout;
  const site = { width: side, height: side, x: side / 2, y: side / 2 };
  const [negative, point] = await allFinished([
    ifSupported(negativeLight(prober, layout)),
    ifSupported(pointFlicker(prober, site)),
  ]);
  return {
    anisotropy: sigmaY === undefined ? await anisotropy(tracks, layout, level) : undefined,
    negativeLight: negative,
    pointFlicker: point,
    nanFootprint: holdsNan ? await nanFootprint(prober, site, { level, flat }) : undefined,
  };
}

/** Rounding can leave the variance of no blur just below 0. */
function sigmaOf(variance: number): number {
  return Math.sqrt(Math.max(0, variance));
}

/** Drops each measure that was not taken, or that came out NaN or infinite. */
function finiteOnly(measures: Artefacts): Artefacts {
  const isFinite = (figure: unknown): boolean =>
    Array.isArray(figure) ? figure.every(Number.isFinite) : Number.isFinite(figure);
  return Object.fromEntries(Object.entries(measures).filter(([, figure]) => isFinite(figure)));
}

/** The shift that is furthest from 0, with its sign. */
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
