/**
 * A blur's response to bars of light. For a bloom, the bars are made bright enough to pass its
 * threshold, and the sharp image that it adds back is taken out.
 *
 * @module
 */
import { sum } from "simple-statistics";
import { FORMAT_FACTS } from "../../image/formats.ts";
import type { Plan } from "../../gpu/plan.ts";
import { createImage, crop, type Image } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { middleOf } from "../metrics/middle_line.ts";
import type { Site } from "./site.ts";

/** Below any threshold that a bloom would have. */
const DIM = 1 / 64;
/** Each bar that is tried is this many times brighter than the last. */
const BRIGHTENING = 8;
const MAX_BRIGHTNESS = 4096;
/** Less than this share of the light outside a bar is only rounding. */
const MIN_GLOW = 1e-4;

/** A bar in each of up to three colour channels. Positions are pixels along the site's line. */
export interface Bars {
  starts: number[];
  width: number;
}

/** How bright the bars are, and what to take out of the response. */
export interface Exposure {
  brightness: number;
  /** For a bloom with a threshold: the share of each channel that passes through sharp. */
  sharpGains?: number[];
}

/** Draws bars at a site, and reads what a blur makes of them. */
export class BarProbe {
  #black?: number[][];

  constructor(readonly site: Site, readonly render: (input: Image) => Promise<Image>) {}

  /** The light along the line in each bar's channel, for bars of brightness 1. */
  async respond(bars: Bars, { brightness, sharpGains }: Exposure): Promise<number[][]> {
    const lines = await this.#linesFor(bars, brightness);
    // Light at an end is either a raised black, which is no part of the response, or a far tap.
    if (lines.some((line) => line[0] !== 0 || line.at(-1) !== 0)) {
      this.#black ??= await this.#linesFor({ starts: [0, 0, 0], width: 0 }, 0);
    }
    return lines.map((line, channel) =>
      line.map((value, position) => {
        const sharp = isInBar(bars, channel, position) ? sharpGains?.[channel] ?? 0 : 0;
        return (value - (this.#black?.[channel]?.[position] ?? 0)) / brightness - sharp;
      })
    );
  }

  /**
   * The exposure that shows a glow, and the response to it. That is brightness 1 for any plain blur.
   * A bloom is first tried with a dim bar, to find a threshold below 1.
   */
  async expose(
    bars: Bars,
    { plan, isBloom }: { plan: Plan; isBloom: boolean },
  ): Promise<{ exposure: Exposure; lines: number[][] }> {
    const tryOut = async (
      exposure: Exposure,
    ): Promise<{ exposure: Exposure; lines: number[][] }> => ({
      exposure,
      lines: await this.respond(bars, exposure),
    });
    const plain = await tryOut({ brightness: 1 });
    const dim = isBloom ? await tryOut({ brightness: DIM }) : plain;
    if (glowOf(dim.lines, bars) > MIN_GLOW) return plain;

    const sharpGains = dim.lines.map((line) => sum(line) / bars.width);
    const most = Math.min(MAX_BRIGHTNESS, FORMAT_FACTS[plan.format].max, plan.maxValue ?? Infinity);
    for (let brightness = 1; brightness <= most; brightness *= BRIGHTENING) {
      const passing = await tryOut({ brightness, sharpGains });
      const glow = glowOf(passing.lines, bars);
      if (!(glow > MIN_GLOW)) continue;
      if (BRIGHTENING * brightness > most) return passing;
      // Near the threshold, the bar's own edges are eaten. Far above it, the glow may be clipped.
      const brighter = await tryOut({ brightness: BRIGHTENING * brightness, sharpGains });
      return peakOf(brighter.lines) >= peakOf(passing.lines) ? brighter : passing;
    }
    return plain;
  }

  async #linesFor(bars: Bars, brightness: number): Promise<number[][]> {
    const { axis, size, line } = this.site;
    const valueAt = (position: number, channel: number): number =>
      isInBar(bars, channel, position - line[axis]) ? brightness : 0;
    const colours = range(axis === "x" ? size.width : size.height).map((position) =>
      [valueAt(position, 0), valueAt(position, 1), valueAt(position, 2), 1] as const
    );
    const output = await this.render(createImage(size, (x, y) => colours[axis === "x" ? x : y]!));
    const read = crop(output, line, line.x, line.y);
    return bars.starts.map((_, channel) => middleOf(read, axis, channel));
  }
}

function isInBar({ starts, width }: Bars, channel: number, position: number): boolean {
  return position >= starts[channel]! && position < starts[channel]! + width;
}

/** The light that fell outside the bars, as a share of theirs. */
function glowOf(lines: number[][], bars: Bars): number {
  const outside = lines.flatMap((line, channel) =>
    line.filter((_, position) => !isInBar(bars, channel, position))
  );
  return sum(outside) / (lines.length * bars.width);
}

function peakOf(lines: number[][]): number {
  return Math.max(...lines.flat());
}

/**
 * A response without the sharp bar that a bloom with no threshold mixes in. That shows as a step at
 * the bar's edge, far above the slope that a Gaussian through the pixels outside would have there.
 */
export function withoutSharpBar(line: number[], start: number, width: number): number[] {
  const slopeAt = (distance: number): number =>
    line[start - distance]! - line[start - distance - 1]!;
  const smoothSlope = slopeAt(1) * Math.cbrt(Math.max(1, slopeAt(1) / slopeAt(2)));
  const hasStep = smoothSlope > 0 && slopeAt(0) > 2 * smoothSlope;
  if (!hasStep) return line;
  const step = slopeAt(0) - smoothSlope;
  return line.map((value, position) =>
    position >= start && position < start + width ? value - step : value
  );
}
