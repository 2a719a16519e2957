import type { BenchContext } from "../../bench/context.ts";
import { planOf, show, timesOf } from "./measure.ts";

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
