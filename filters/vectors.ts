/** The sum of products of `a` and the part of `b` from `start`. */
export function dot(a: Float64Array, b: Float64Array, start = 0): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n]! * b[start + n]!;
  return sum;
}

/** Adds `scale` times `vector` to `sum`. */
export function addScaled(sum: Float64Array, vector: Float64Array, scale: number): void {
  for (let i = 0; i < sum.length; i++) sum[i]! += scale * vector[i]!;
}
