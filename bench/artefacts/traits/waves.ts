/**
 * A filter's strength at every pixel, from a cosine in one channel, a sine in another and a flat grey
 * in the third. A Gaussian scales a wave of frequency ω by exp(−ω²σ²/2), so the pair's length gives
 * σ, and its angle gives the shift.
 *
 * @module
 */
import type { Rect } from "../../../gpu/plan.ts";
import { createImage, type Image, type Rgba, type Size } from "../../../image/image.ts";
import { widestSigma } from "../../../image/sigma.ts";
import type { Specimen } from "./specimen.ts";

/** The waves swing this far about this grey. */
export const WAVE = { level: 0.5, amplitude: 0.4 };
/** Within this many σ of an edge, the border bends a wave. */
const MARGIN_SIGMAS = 3.5;

/** The way that a wave runs. */
export type Direction = "across" | "down";
/** Both ways that a wave can run. */
export const DIRECTIONS: readonly Direction[] = ["across", "down"];

/** What became of the waves at one pixel. */
export interface WaveReading {
  /** Brightness out over brightness in. */
  gain: number;
  /** The share of the wave's height that is left. */
  response: number;
  /** How far the wave moved, in radians. */
  turn: number;
}

/** A pair of waves that suits one filter's σ. */
export class Waves {
  /** The σ that is asked for along the waves. */
  readonly sigma: number;
  /** In radians a pixel. */
  readonly frequency: number;
  /** How many pixels at each edge the border bends. */
  readonly margin: { x: number; y: number };
  /** The side of a tile that holds a whole period of any pyramid's grid. */
  readonly tile: number;

  constructor(specimen: Specimen, readonly direction: Direction, readonly flatChannel = 2) {
    const { sigma, sigmaY = sigma, border } = specimen;
    this.sigma = direction === "across" ? sigma : sigmaY;
    this.frequency = 1 / Math.max(1, this.sigma);
    // Only a transparent border shows along the wave's crests, so with any other every row is seen.
    const marginOf = (axis: Direction, width: number): number =>
      axis === direction || border === "transparent" ? Math.ceil(MARGIN_SIGMAS * width) + 1 : 0;
    this.margin = { x: marginOf("across", sigma), y: marginOf("down", sigmaY) };
    this.tile = Math.max(16, 2 ** Math.ceil(Math.log2(4 * widestSigma(specimen))));
  }

  /** A size of whole tiles, over which no pyramid's grid is stretched. */
  get tiledSize(): Size {
    return { width: 8 * this.tile, height: 8 * this.tile };
  }

  paint(size: Size): Image {
    return createImage(size, (x, y) => {
      const phase = this.#phaseAt(x, y);
      const pixel = [WAVE.level, WAVE.level, WAVE.level, 1];
      pixel[(this.flatChannel + 1) % 3]! += WAVE.amplitude * Math.cos(phase);
      pixel[(this.flatChannel + 2) % 3]! += WAVE.amplitude * Math.sin(phase);
      return pixel as unknown as Rgba;
    });
  }

  readAt({ width, data }: Image, x: number, y: number): WaveReading {
    const red = 4 * (y * width + x);
    const level = data[red + this.flatChannel]!;
    const cosine = data[red + (this.flatChannel + 1) % 3]! - level;
    const sine = data[red + (this.flatChannel + 2) % 3]! - level;
    const gain = level / WAVE.level;
    const turn = Math.atan2(sine, cosine) - this.#phaseAt(x, y);
    return {
      gain,
      response: Math.hypot(cosine, sine) / (gain * WAVE.amplitude),
      turn: Math.atan2(Math.sin(turn), Math.cos(turn)),
    };
  }

  /** The readings of an area of the output; by default, all that the border does not bend. */
  *read(output: Image, area: Rect = this.#interiorOf(output)): Generator<WaveReading> {
    for (let y = area.y; y < area.y + area.height; y++) {
      for (let x = area.x; x < area.x + area.width; x++) yield this.readAt(output, x, y);
    }
  }

  /** The mean reading of each tile of the interior, in which a grid's ripple and dither cancel. */
  readTiles(output: Image): WaveReading[] {
    const { tile } = this;
    const interior = this.#interiorOf(output);
    const means: WaveReading[] = [];
    for (let y = interior.y; y + tile <= interior.y + interior.height; y += tile) {
      for (let x = interior.x; x + tile <= interior.x + interior.width; x += tile) {
        means.push(meanOf([...this.read(output, { x, y, width: tile, height: tile })]));
      }
    }
    return means;
  }

  /** The σ of the Gaussian that leaves this share of a wave. */
  sigmaOf(response: number): number {
    return Math.sqrt(Math.max(0, -2 * Math.log(response))) / this.frequency;
  }

  #phaseAt(x: number, y: number): number {
    return this.frequency * (this.direction === "across" ? x : y);
  }

  #interiorOf({ width, height }: Size): Rect {
    const { x, y } = this.margin;
    return { x, y, width: width - 2 * x, height: height - 2 * y };
  }
}

/** Waves are averaged as vectors. */
function meanOf(readings: readonly WaveReading[]): WaveReading {
  const mean = (term: (reading: WaveReading) => number): number =>
    readings.reduce((sum, reading) => sum + term(reading), 0) / readings.length;
  const inPhase = mean(({ response, turn }) => response * Math.cos(turn));
  const outOfPhase = mean(({ response, turn }) => response * Math.sin(turn));
  return {
    gain: mean(({ gain }) => gain),
    response: Math.hypot(inPhase, outOfPhase),
    turn: Math.atan2(outOfPhase, inPhase),
  };
}
