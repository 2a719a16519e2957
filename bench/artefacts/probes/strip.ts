/**
 * Probes that vary along one axis only. Unless the border is transparent, a strip one pixel thick
 * is the same as an endless image, and costs next to nothing.
 *
 * @module
 */
import { createImage, type Image, type Size } from "../../../image/image.ts";
import { range } from "../../../support/numbers.ts";
import { middleOf } from "../../metrics/middle_line.ts";
import type { ProbeRunner } from "./probe_runner.ts";

/** The direction in which a probe varies. */
export type Axis = "x" | "y";

/** A value for each place along a strip. */
export type Pattern = (position: number) => number;

/** Red, green, blue and alpha. A colour that is left out is black, and alpha is opaque. */
export interface StripProbe {
  channels: readonly Pattern[];
  sigma?: number;
}

/** `level` on `width` pixels from `start`, and black elsewhere. */
export function barAt(start: number, width: number, level: number): Pattern {
  return (position) => position >= start && position < start + width ? level : 0;
}

/** A probe's shape, for one filter. */
export class Strip {
  constructor(
    readonly prober: ProbeRunner,
    readonly axis: Axis,
    readonly length: number,
    readonly thickness: number,
  ) {}

  get size(): Size {
    const { axis, length, thickness } = this;
    return axis === "x"
      ? { width: length, height: thickness }
      : { width: thickness, height: length };
  }

  /** The same strip, in a format that holds faint and HDR values. */
  inFloat(): Strip {
    return new Strip(this.prober.inFloat(), this.axis, this.length, this.thickness);
  }

  /** The four blurred channels of each probe. */
  blurEach(probes: readonly StripProbe[]): Promise<number[][][]> {
    return this.prober.blurEach(
      this.size,
      probes.map(({ channels, sigma }) => ({ sigma, paint: () => this.#paint(channels) })),
      (output) => range(4).map((channel) => middleOf(output, this.axis, channel)),
    );
  }

  /** Blurs each pattern, three to a frame. */
  async blur(patterns: readonly Pattern[]): Promise<number[][]> {
    const frames = await this.blurEach(
      range(Math.ceil(patterns.length / 3))
        .map((frame) => ({ channels: patterns.slice(3 * frame, 3 * frame + 3) })),
    );
    return frames.flatMap((channels) => channels.slice(0, 3)).slice(0, patterns.length);
  }

  #paint([red, green, blue, alpha]: readonly Pattern[]): Image {
    const pixels = range(this.length)
      .map((position) =>
        [
          red?.(position) ?? 0,
          green?.(position) ?? 0,
          blue?.(position) ?? 0,
          alpha?.(position) ?? 1,
        ] as const
      );
    return createImage(this.size, (x, y) => pixels[this.axis === "x" ? x : y]!);
  }
}
