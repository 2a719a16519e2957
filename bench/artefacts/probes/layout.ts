/** The sizes of the probes for one width of blur, in pixels. */
export interface Layout {
  /** The width of the bright bar: even, and about 2σ, so that 8 bits hold its response. */
  bar: number;
  /** How far from the bar its response is read. */
  reach: number;
  /** The distance that probes are moved over: a power of two that a pyramid's grid divides. */
  travel: number;
  /** The length of a strip. `travel` divides it, so a grid stretched over it is still whole. */
  length: number;
  /** The middle of a probe, which is averaged over: whole periods, and enough pixels for 8 bits. */
  window: number;
  /** The side of a square. */
  side: number;
}

/** The shortest strip: room for a dark ramp to cross a dozen 8-bit levels. */
const MIN_LENGTH = 160;

/** The sizes for a σ. A mip chain's coarsest texel is under 4σ wide, and it reaches 6σ at most. */
export function layoutFor(sigma: number): Layout {
  const bar = 2 * Math.max(1, Math.round(sigma));
  const reach = Math.max(8, Math.ceil(6 * sigma));
  const travel = Math.max(8, 2 ** Math.ceil(Math.log2(4 * sigma)));
  const window = Math.max(32, travel);
  const roundUp = (pixels: number, unit: number): number => unit * Math.ceil(pixels / unit);
  return {
    bar,
    reach,
    travel,
    window,
    length: roundUp(Math.max(MIN_LENGTH, travel + bar + 2 * reach + 1), travel),
    side: roundUp(window + Math.max(16, 8 * sigma), travel / 2),
  };
}
