import type { BenchContext } from "../../bench/context.ts";
import { planOf, show, timesOf } from "./measure.ts";

const CONSTANT_COST = [
  "spread-rectangle",
  "spread-polynomial2",
  "spread-polynomial3",
  "spread-polynomial4",
  "spread-pyramid",
  "tensor-grid",
  "tensor-quadtree",
  "tensor-polynomial",
  "tensor-pyramid",
];

/** How the cost of Kosloff's filters grows with the blur. */
export async function spreading(context: BenchContext): Promise<void> {
  for (const id of CONSTANT_COST) {
    const plans = [8, 64].map((sigma) => planOf(context, id, { sigma }));
    if (id === "spread-polynomial2") {
      plans.push(planOf(context, "gaussian-separable", { sigma: 64 }));
    }
    const [small, large, separable] = await timesOf(context, plans);
    show(`${id}: time at σ 64 over σ 8`, large! / small!, { most: 2 });
    if (separable) {
      show(`${id}: time over gaussian-separable at σ 64`, large! / separable, { most: 1 });
    }
  }

  const size = { width: 960, height: 540 };
  const [small, large] = await timesOf(
    context,
    [2, 8].map((sigma) => planOf(context, "spread-perimeter", { ...size, sigma })),
  );
  show("spread-perimeter: time at radius 16 over radius 4, at 540p", large! / small!, { most: 4 });

  const [whole, split] = await timesOf(
    context,
    [true, false].map((software) =>
      planOf(context, "spread-polynomial2", {
        ...size,
        sigma: 16,
        capabilities: { ...context.gpu.capabilities, software },
      })
    ),
  );
  show("spread-polynomial2: time with 16 domains over 1, at 540p", split! / whole!);
}
