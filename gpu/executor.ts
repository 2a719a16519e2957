import type { Image } from "../image/image.ts";
import { UnsupportedError } from "../support/errors.ts";
import { checkPlan } from "./check_plan.ts";
import { withEstimates } from "./counting/count.ts";
import type { Plan } from "./plan.ts";
import { compile, type CompileOptions, type Program } from "./program.ts";
import { download } from "./transfer.ts";
import type { Workspace } from "./workspace.ts";

/** Compiles a plan and binds it to a workspace. Every plan runs through here. */
export async function prepare(
  workspace: Workspace,
  plan: Plan,
  options?: CompileOptions,
): Promise<Program> {
  if (workspace.peak > (plan.maxValue ?? Infinity)) {
    throw new UnsupportedError(
      `the image reaches ${workspace.peak}, and this filter holds values up to ${plan.maxValue}`,
    );
  }
  const { external } = plan;
  if (external) {
    const render = async (): Promise<Image> =>
      external(await download(workspace.gpu, workspace.input), workspace.sigmas);
    return {
      plan,
      render,
      encode: () => [],
      prime: () => Promise.resolve(),
      compute: () => Promise.resolve([]),
    };
  }
  checkPlan(plan);
  // What a pass costs decides how it is split, so that no submission trips a watchdog.
  return await compile(workspace, await withEstimates(workspace, plan), options);
}
