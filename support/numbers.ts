/** `value`, held within [low, high]. */
export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** The whole numbers from 0 up to `count`, which is left out. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** Where a function with one minimum in [low, high] has it, by golden-section search. */
export function minimise(cost: (x: number) => number, low: number, high: number): number {
  const golden = (Math.sqrt(5) - 1) / 2;
  let left = high - golden * (high - low);
  let right = low + golden * (high - low);
  let leftCost = cost(left);
  let rightCost = cost(right);
  for (let step = 0; step < 20; step++) {
    if (leftCost < rightCost) {
      high = right;
      right = left;
      rightCost = leftCost;
      left = high - golden * (high - low);
      leftCost = cost(left);
    } else {
      low = left;
      left = right;
      leftCost = rightCost;
      right = low + golden * (high - low);
      rightCost = cost(right);
    }
  }
  return (low + high) / 2;
}

/** Each distinct value once, in order of appearance. */
export function unique<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

/** Milliseconds to three significant digits, or whole from 100 up. No unit. */
export function formatMs(timeMs: number): string {
  return Math.abs(timeMs) >= 99.95 ? timeMs.toFixed(0) : timeMs.toPrecision(3);
}
