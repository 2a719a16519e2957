import { countPasses } from "../../gpu/counting/count.ts";
import { isTapPlan, type Plan } from "../../gpu/plan.ts";
import { type PassWork, plannedWork } from "../../gpu/work.ts";
import { type Frame, Workspace } from "../../gpu/workspace.ts";
import type { Size } from "../../image/image.ts";
import type { BenchContext } from "../context.ts";

/**
 * The work of each pass of a frame of `size`, or nothing if it cannot be counted. `frameAt` gives
 * the image and blur map, for work that depends on them.
 */
export async function passWorkAt(
  context: Pick<BenchContext, "gpu" | "recover">,
  planAt: (size: Size) => Plan,
  size: Size,
  frameAt?: (size: Size) => Frame | Promise<Frame>,
): Promise<PassWork[] | undefined> {
  const plan = planAt(size);
  if (plan.external) return undefined;
  if (isTapPlan(plan)) return plan.passes.map((pass) => plannedWork(plan, pass));
  await context.recover();
  const frame = await frameAt?.(size) ?? { image: size, format: plan.format };
  using workspace = await Workspace.open(context.gpu, frame);
  return await countPasses(workspace, plan, { sampled: true });
}
