/**
 * How a float is stored in a format with fewer bits, which WebGPU leaves to the adapter: as the
 * nearest value, with ties to even, or as the next one towards zero.
 */
export const ROUNDINGS = ["nearest", "truncate"] as const;

/** One of {@linkcode ROUNDINGS}. */
export type Rounding = typeof ROUNDINGS[number];
