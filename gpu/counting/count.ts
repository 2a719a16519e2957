/**
 * Finds what shaders do by running copies of them that count. Loops, branches and blur maps then
 * count as they really ran.
 *
 * @module
 */
import { GpuError, UnsupportedError } from "../../support/errors.ts";
import {
  type Binding,
  bufferBytes,
  isTapPlan,
  type Pass,
  type Plan,
  type ShaderPass,
  type TapPlan,
} from "../plan.ts";
import { compile } from "../program.ts";
import {
  expectedOf,
  expectedWork,
  type PassWork,
  plannedWork,
  textureBytes,
  totalWork,
  type Traffic,
  type Work,
} from "../work.ts";
import type { Workspace } from "../workspace.ts";
import type { Tally } from "./instrument.ts";

const CUT_SHORT = "this adapter ends a shader's loops early, without an error (lavapipe stops at " +
  "65,535 turns for each pixel), so the image would be wrong: use a smaller σ, more passes or a GPU";

/** Runs a plan, or a sample of each pass, and gives each pass's work where it could be counted. */
async function runCounting(
  workspace: Workspace,
  plan: Plan,
  sampled: boolean,
): Promise<(PassWork | undefined)[]> {
  const { instrument } = await import("./instrument.ts");
  const counting = plan.passes.map((pass, index) => {
    try {
      return "code" in pass ? instrument(plan, pass, `tallies ${index}`) : undefined;
    } catch {
      // The parser is not the adapter's, and what it cannot read may yet be valid.
      return undefined;
    }
  });
  const buffers = { ...plan.buffers };
  const names = counting.flatMap((found, index) => {
    if (found) buffers[`tallies ${index}`] = { data: new Int32Array(2 * found.tallies.length) };
    return found ? `tallies ${index}` : [];
  });
  const passes = plan.passes.map((pass, index) => counting[index]?.pass ?? pass);
  let sums: ArrayBuffer[] = [];
  try {
    sums = await (await compile(workspace, { ...plan, buffers, passes })).compute(names, sampled);
  } catch (error) {
    if (!(error instanceof GpuError) || workspace.gpu.isLost) throw error;
    // If the author's own code is at fault, this throws with its own lines and columns.
    await compile(workspace, plan);
    counting.fill(undefined);
  }
  return plan.passes.map((pass, index) => {
    if (!("code" in pass)) return plannedWork(plan, pass);
    const found = counting[index];
    if (!found) return undefined;
    const counts = Array.from(new BigUint64Array(sums.shift()!), Number);
    const work = workOf(plan, pass, found.tallies, counts, sampled);
    return found.complete ? work : undefined;
  });
}

function workOf(
  plan: Plan,
  pass: ShaderPass,
  tallies: Tally[],
  [ran, cutShort, ...counts]: number[],
  sampled: boolean,
): PassWork {
  if (cutShort! > 0) throw new UnsupportedError(CUT_SHORT);
  const work = plannedWork(plan, pass);
  const scale = sampled ? work.invocations / Math.max(1, ran!) : 1;
  const resources = Object.values(pass.bindings).map((bound) => sizeOf(plan, bound));
  tallies.slice(2).forEach(({ kind: counted, binding }, index) => {
    const kind = counted as keyof Traffic;
    const count = scale * counts[index]!;
    work[kind] += count;
    // A texture that was handed to a function may be any of them.
    Object.values(pass.bindings).forEach((bound, slot) => {
      const mayBe = (kind === "stores" ? "storageTexture" : "texture") in bound;
      const used = (binding === undefined ? mayBe : binding === slot) && resources[slot];
      if (used) used[kind] = (used[kind] ?? 0) + count;
    });
  });
  work.resources.push(...resources.filter((used) => used !== undefined));
  return work;
}

function sizeOf(plan: Plan, bound: Binding): PassWork["resources"][number] | undefined {
  if ("texture" in bound) return textureBytes(plan, bound.texture);
  if ("storageTexture" in bound) return textureBytes(plan, bound.storageTexture);
  if (!("buffer" in bound)) return undefined;
  // A vec3 is laid out as four. Any other type of element is taken for one word.
  const components = { "2": 2, "3": 4, "4": 4 }[/^vec([234])/.exec(bound.element)?.[1] ?? ""] ?? 1;
  const elementBytes = components * (/f16|\dh$/.test(bound.element) ? 2 : 4);
  return { bytes: bufferBytes(plan, bound.buffer), elementBytes };
}

/** The work of a plan of tap passes, which needs no GPU. */
export function tapWork(plan: TapPlan): Work {
  return totalWork(plan, plan.passes.map((pass) => plannedWork(plan, pass)));
}

/**
 * The work of one frame of the workspace's image, or nothing if it cannot be counted. Throws
 * `UnsupportedError` if the adapter cut a loop short.
 */
export async function countWork(workspace: Workspace, plan: Plan): Promise<Work | undefined> {
  if (isTapPlan(plan)) return tapWork(plan);
  const passes = await runCounting(workspace, await withEstimates(workspace, plan), false);
  return passes.every((pass) => pass !== undefined) ? totalWork(plan, passes) : undefined;
}

const estimated = new WeakMap<Plan, Plan>();

/** The plan with an estimate for each shader that had none and can be counted, from a few pixels. */
export async function withEstimates(workspace: Workspace, plan: Plan): Promise<Plan> {
  if (expectedWork(plan)) return plan;
  if (estimated.has(plan)) return estimated.get(plan)!;
  const found = await runCounting(workspace, plan, true);
  const passes = plan.passes.map((pass, index) => {
    const work = found[index];
    if (!work || expectedOf(plan, pass)) return pass;
    const writes = work.stores + work.atomics - plannedWork(plan, pass).stores;
    return { ...pass, samples: Math.max(work.invocations, work.samples + work.loads), writes };
  });
  return estimated.set(plan, { ...plan, passes }).get(plan)!;
}

/**
 * Throws `UnsupportedError` if the adapter cuts a plug-in's loops short anywhere in the frame. Only
 * software adapters do, and built-in filters, which bring estimates, keep their loops short.
 */
export async function requireWholeLoops(workspace: Workspace, plan: Plan): Promise<void> {
  const mayBeCut = (pass: Pass): boolean =>
    "code" in pass && pass.samples === undefined && /\b(for|while|loop)\b/.test(pass.code);
  if (workspace.gpu.capabilities.software && plan.passes.some(mayBeCut)) {
    await countWork(workspace, plan);
  }
}
