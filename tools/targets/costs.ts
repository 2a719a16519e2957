import type { BenchContext } from "../../bench/context.ts";
import { planOf, type PlanRequest, show, timesOf } from "./measure.ts";

/** What bare render passes with baked taps cost on lavapipe at 1080p and σ 16, in copies. */
const BARE_COST = {
  "mipmap": 1.3,
  "pyramid-box2": 1.7,
  "gaussian-rescaled": 1.9,
  "pyramid-quasi": 2.0,
  "dual": 5.5,
  "sparse-5x5": 12,
  "kawase": 18,
  "gaussian-separable": 37,
};

/** Whether the executor adds anything to the cost of a tap filter. */
export async function taps(context: BenchContext): Promise<void> {
  const plans = ["copy", ...Object.keys(BARE_COST)].map((id) => planOf(context, id, { sigma: 16 }));
  const [copyMs, ...times] = await timesOf(context, plans, 2500);
  Object.entries(BARE_COST).forEach(([id, bare], index) =>
    show(`${id}: time over copy`, times[index]! / copyMs!, { most: 1.15 * bare })
  );
}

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
  const timesAt540p = (id: string, ...requests: PlanRequest[]) =>
    timesOf(context, requests.map((each) => planOf(context, id, { ...size, ...each })));
  const [small, large] = await timesAt540p("spread-perimeter", { sigma: 2 }, { sigma: 8 });
  show("spread-perimeter: time at radius 16 over radius 4, at 540p", large! / small!, { most: 4 });

  const requests = [true, false]
    .map((software) => ({ sigma: 16, capabilities: { ...context.gpu.capabilities, software } }));
  const [whole, split] = await timesAt540p("spread-polynomial2", ...requests);
  show("spread-polynomial2: time with 16 domains over 1, at 540p", split! / whole!);
}
