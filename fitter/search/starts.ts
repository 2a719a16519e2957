import type { Kernel } from "../../image/kernel.ts";
import { range } from "../../support/numbers.ts";
import { type Candidate, passReach, scaled, type Taps, tapsOf } from "./candidate.ts";
import { type Context, pick, ring } from "./mutate.ts";

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** With more taps than this, a pass starts as a small copy of the target and not as a ring. */
const MAX_RING_TAPS = 9;

/** Draws first guesses: passes of shrinking size, whose variances sum to the target's. */
export class Starts {
  /** Running sums of the target's magnitude, pixel by pixel. */
  readonly #sums: Float64Array;

  constructor(readonly kernel: Kernel, readonly context: Context) {
    let sum = 0;
    this.#sums = kernel.weights.map((weight) => sum += Math.abs(weight));
  }

  /** A new candidate that costs at most `cost`, where the budget has one. */
  fresh(cost = this.context.budget.cost): Candidate {
    const { random, sigma } = this.context;
    const counts = this.#tapCounts(cost);
    // A pass of n taps leaves gaps of about 1/n of its area for the later ones to fill.
    const overlap = random();
    const shares = [1];
    for (const taps of counts.slice(0, -1)) shares.push(shares.at(-1)! * taps ** -(1.2 * overlap));
    const total = shares.reduce((a, b) => a + b);
    const narrowing = Math.sqrt(Math.max(0.05, 1 - counts.length / 6 / sigma ** 2));
    return counts.map((count, pass) =>
      this.#pass(count, narrowing * Math.sqrt(shares[pass]! / total))
    );
  }

  /** `candidate` with one or two passes drawn again at about the same size. */
  shaken(candidate: Candidate): Candidate {
    const { random, sigma } = this.context;
    for (const _ of range(1 + pick(random, 2))) {
      const pass = pick(random, candidate.length);
      const taps = candidate[pass]!;
      const variance = tapsOf(taps).reduce((sum, [x, y, w]) => sum + x * x * w + y * y * w, 0);
      const spread = variance > 0 ? Math.sqrt(variance / 2) : passReach(taps) / 2;
      const size = spread / sigma * (0.85 + 0.3 * random());
      candidate = candidate.with(pass, this.#pass(taps.length / 3, size));
    }
    return candidate;
  }

  #tapCounts(cost: number | undefined): number[] {
    const { random, budget: { passes, taps, lambda } } = this.context;
    if (cost === undefined) return range(passes).map(() => taps);
    // Fewer than three taps cannot spread in two directions.
    const maxPasses = Math.max(1, Math.min(passes, Math.floor(cost / (lambda + 3))));
    const count = 1 + pick(random, maxPasses);
    const counts = range(count).map(() => 1);
    const skew = 1 + 3 * random() ** 2;
    for (let left = Math.floor(cost - count * (lambda + 1)); left > 0; left--) {
      const firstThin = counts.findIndex((passTaps) => passTaps < 3);
      const pass = firstThin >= 0 ? firstThin : Math.floor(count * random() ** skew);
      counts[pass] = Math.min(taps, counts[pass]! + 1);
    }
    return counts.sort((a, b) => b - a);
  }

  /** A pass whose spread is `size` times the target's. */
  #pass(count: number, size: number): Taps {
    const { random, sigma } = this.context;
    if (count === 1) return Float64Array.of(0, 0, 1);
    if (count > MAX_RING_TAPS || random() < 0.1) return scaled(this.#copy(count), size);
    const centred = count > 4 && random() < 0.3;
    const around = centred ? count - 1 : count;
    const taps = ring(around, size * sigma * Math.sqrt(2 * count / around), 2 * Math.PI * random());
    return centred ? Float64Array.of(...scaled(taps, 1, around / count), 0, 0, 1 / count) : taps;
  }

  /** A Fibonacci lattice, bent to the target's density. */
  #copy(count: number): Taps {
    const { radius } = this.kernel;
    const sums = this.#sums;
    const { random } = this.context;
    const side = 2 * radius + 1;
    const phase = random();
    return Float64Array.from(
      range(count).flatMap((tap) => {
        // Taps take even shares of the light down the rows, and golden-ratio shares along them.
        const y = Math.floor(firstReaching(sums, sums.at(-1)! * (tap + 0.5) / count) / side);
        const beforeRow = sums[y * side - 1] ?? 0;
        const afterRow = sums[(y + 1) * side - 1]!;
        const shareOfRow = 0.001 + 0.998 * ((phase + GOLDEN * tap) % 1);
        const x = firstReaching(sums, beforeRow + (afterRow - beforeRow) * shareOfRow) % side;
        return [radius - x + random() - 0.5, radius - y + random() - 0.5, 1 / count];
      }),
    );
  }
}

/** The index of the first running sum that is at least `value`, or else of the last. */
function firstReaching(sums: Float64Array, value: number): number {
  let low = 0;
  let high = sums.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sums[middle]! < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
