/** A point spread function: where one pixel's light lands, x right and y down. */
export interface Kernel {
  radius: number;
  /** `2 × radius + 1` rows of as many weights, with the pixel itself in the middle. */
  weights: Float64Array;
}

/** The standard deviation of a kernel along an axis, averaged over the two. */
export function sigmaOf({ radius, weights }: Kernel): number {
  const side = 2 * radius + 1;
  let [total, meanX, meanY, squares] = [0, 0, 0, 0];
  weights.forEach((weight, at) => {
    const [x, y] = [at % side - radius, Math.floor(at / side) - radius];
    total += weight, meanX += weight * x, meanY += weight * y, squares += weight * (x * x + y * y);
  });
  return Math.sqrt(Math.max(0, squares / total - (meanX ** 2 + meanY ** 2) / total ** 2) / 2);
}
