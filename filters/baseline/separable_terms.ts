import { Matrix, SingularValueDecomposition } from "ml-matrix";
import type { Kernel } from "../../image/kernel.ts";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import { addScaled, dot } from "../vectors.ts";

/** The kernel whose weight at (x, y) is `across[x] × down[y]`. */
export interface SeparableTerm {
  across: number[];
  down: number[];
}

/** A term or a weight below this share of the largest is not worth a sample. */
const NEGLIGIBLE = 1e-6;

/**
 * At most `rank` separable terms whose sum is closest to `kernel` in least squares, largest first.
 * A full SVD takes minutes at a thousand pixels a side, so it is taken within a Krylov subspace,
 * which holds the leading singular vectors.
 */
export function separableTerms(kernel: Kernel, rank: number): SeparableTerm[] {
  const basis = krylovBasis(kernel, Math.min(2 * kernel.radius + 1, 2 * rank + 16));
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(
    new Matrix(basis.map((vector) => times(kernel, vector))).transpose(),
  );
  const rows = rightSingularVectors.transpose().mmul(new Matrix(basis));
  return diagonal.slice(0, rank).filter((value) => value > NEGLIGIBLE * diagonal[0]!)
    .map((value, term) => ({
      across: pruned(rows.getRow(term)),
      down: pruned(leftSingularVectors.getColumn(term)).map((weight) => weight * value),
    }));
}

/** An orthonormal basis of v, KᵀKv, (KᵀK)²v…, begun afresh whenever that runs dry. */
function krylovBasis(kernel: Kernel, count: number): Float64Array[] {
  const random = seededRandom(1);
  const basis: Float64Array[] = [];
  const fresh = () => Float64Array.from({ length: 2 * kernel.radius + 1 }, () => random() - 0.5);
  let next: Float64Array = fresh();
  while (basis.length < count) {
    const before = Math.sqrt(dot(next, next));
    // Twice, since one round of Gram-Schmidt loses orthogonality as the vectors converge.
    for (const known of [...basis, ...basis]) addScaled(next, known, -dot(next, known));
    const length = Math.sqrt(dot(next, next));
    if (length <= 1e-10 * before) {
      next = fresh();
    } else {
      basis.push(next.map((value) => value / length));
      next = transposeTimes(kernel, times(kernel, basis.at(-1)!));
    }
  }
  return basis;
}

function rowOf({ radius, weights }: Kernel, y: number): Float64Array {
  return weights.subarray(y * (2 * radius + 1), (y + 1) * (2 * radius + 1));
}

function times(kernel: Kernel, vector: Float64Array): Float64Array {
  return vector.map((_, y) => dot(rowOf(kernel, y), vector));
}

function transposeTimes(kernel: Kernel, vector: Float64Array): Float64Array {
  const sum = new Float64Array(vector.length);
  for (const y of range(vector.length)) addScaled(sum, rowOf(kernel, y), vector[y]!);
  return sum;
}

function pruned(weights: number[]): number[] {
  const least = NEGLIGIBLE * Math.max(...weights.map(Math.abs));
  return weights.map((weight) => Math.abs(weight) < least ? 0 : weight);
}
