/** A point spread function: where one pixel's light lands, x right and y down. */
export interface Kernel {
  radius: number;
  /** `2 × radius + 1` rows of as many weights, with the pixel itself in the middle. */
  weights: Float64Array;
}

/** The standard deviation of a kernel along an axis, averaged over the two. */
export function sigmaOf({ radius, weights }: Kernel): number {
  const side = 2 * radius + 1;
  let total = 0;
  let meanX = 0;
  let meanY = 0;
  let squares = 0;
  weights.forEach((weight, at) => {
    const x = at % side - radius;
    const y = Math.floor(at / side) - radius;
    total += weight;
    meanX += weight * x;
    meanY += weight * y;
    squares += weight * (x * x + y * y);
  });
  return Math.sqrt(Math.max(0, squares / total - (meanX ** 2 + meanY ** 2) / total ** 2) / 2);
}

/** A Gaussian, sampled on the pixel grid and cut to a square of ±`truncate` σ. */
export function gaussianKernel(sigma: number, truncate: number): Kernel {
  const radius = Math.round(truncate * sigma);
  const side = 2 * radius + 1;
  const row = Array.from({ length: side }, (_, x) => Math.exp(-0.5 * ((x - radius) / sigma) ** 2));
  const sum = row.reduce((a, b) => a + b);
  const weights = new Float64Array(side * side)
    .map((_, at) => row[at % side]! * row[Math.floor(at / side)]! / sum ** 2);
  return { radius, weights };
}
