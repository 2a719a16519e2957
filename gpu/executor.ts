import { checkPlan } from "./check_plan.ts";
import { withEstimates } from "./counting/count.ts";
import type { Plan } from "./plan.ts";
import { compile, type CompileOptions, type Program } from "./program.ts";
import type { Workspace } from "./workspace.ts";

/** Compiles a plan and binds it to a workspace. Every plan runs through here. */
export async function prepare(
  workspace: Workspace,
  plan: Plan,
  options?: CompileOptions,
): Promise<Program> {
  checkPlan(plan);
  // What a pass costs decides how it is split, so that no submission trips a watchdog.
  return await compile(workspace, await withEstimates(workspace, plan), options);
}
