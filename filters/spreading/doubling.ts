import { type ComputePass, dispatchCovering } from "../../gpu/plan.ts";
import { range } from "../../support/numbers.ts";
import { CELLS, type Grid } from "./accumulator.ts";
import doubling from "./shaders/doubling.wgsl" with { type: "text" };
import wide from "./shaders/wide.wgsl" with { type: "text" };

/**
 * Running sums by recursive doubling (Kosloff 2010, §9.2): every cell at once, in log₂ n passes for
 * each. The cells' buffer holds two grids, which take turns.
 */
export function recursiveDoubling(
  { width, height, lead, order, words, unit }: Grid,
  plane: string,
): ComputePass[] {
  const distances = (length: number): number[] =>
    range(order).flatMap(() => range(Math.max(1, Math.ceil(Math.log2(length)))).map((n) => 2 ** n));
  const steps = [
    ...distances(width).map((x) => ({ x, y: 0 })),
    ...distances(height).map((y) => ({ x: 0, y })),
  ];
  return steps.map((step, index) => ({
    kind: "compute",
    label: step.x > 0 ? `add the cell ${step.x} to the left` : `add the cell ${step.y} above`,
    code: doubling + wide,
    integers: { WORDS: words, SUM_WORDS: words },
    constants: { FINAL: index === steps.length - 1 },
    bindings: {
      cells: { buffer: CELLS, element: "i32", writable: true },
      plane: { buffer: plane, element: "f32", writable: true },
      step: {
        uniform: {
          i32: { ...step, width, height, lead, source: index % 2 * width * height },
          f32: { unit },
        },
      },
    },
    ...dispatchCovering({ width, height }),
    samples: 2 * words * width * height,
    writes: words * width * height,
  }));
}
