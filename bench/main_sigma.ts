/** The σ that gets the fullest treatment: cards, artefacts and the most timings. */
export const MAIN_SIGMA = 16;

/** Orders σ from the nearest to the main one, as a ratio. The smaller wins a tie. */
export function byNearness(a: number, b: number): number {
  return Math.abs(Math.log2(a / MAIN_SIGMA)) - Math.abs(Math.log2(b / MAIN_SIGMA)) || a - b;
}
