/**
 * Finds what shaders do by running copies of them that count. Loops, branches and blur maps then
 * count as they really ran.
 *
 * @module
 */
import { sum } from "simple-statistics";
import { GpuError, UnsupportedError } from "../../support/errors.ts";
import { drawnShare } from "../drawn_area.ts";
import {
  type Binding,
  bufferBytes,
  isSetup,
  isTapPlan,
  type Pass,
  type Plan,
  type ShaderPass,
  type TapPlan,
  textureOf,
} from "../plan.ts";
import { compile } from "../program.ts";
import {
  type Arithmetic,
  ARITHMETIC_NAMES,
  expectedPassWork,
  expectedWork,
  type PassWork,
  plannedWork,
  textureBytes,
  totalWork,
  type Work,
} from "../work.ts";
import type { Workspace } from "../workspace.ts";
import type { Instrumented, Tally } from "./instrument.ts";

const CUT_SHORT = "this adapter ends a shader's loops early, without an error (lavapipe stops at " +
  "65,535 turns for each pixel), so the image would be wrong: use a smaller σ, more passes or a GPU";

/** Runs a plan, or a sample of each pass, and gives each pass's work where it could be counted. */
async function runCounting(
  workspace: Workspace,
  plan: Plan,
  { sampled }: { sampled: boolean },
): Promise<(PassWork | undefined)[]> {
  const copies = await countingCopies(plan);
  const counts = await runCopies(workspace, plan, copies, sampled);
  return plan.passes.map((pass, index) => {
    if (!("code" in pass)) return plannedWork(plan, pass);
    const copy = copies.get(index);
    if (!copy || !counts) return undefined;
    // This throws for a loop that was cut short, whether or not the count is complete.
    const work = workOf(plan, pass, copy.tallies, counts.get(index)!, sampled);
    if (!copy.countsArithmetic) work.lacksArithmetic = true;
    return copy.complete ? work : undefined;
  });
}

function tallyBufferName(passIndex: number): string {
  return `tallies ${passIndex}`;
}

/** A copy that counts of each shader pass that can be parsed, by the pass's index. */
async function countingCopies(plan: Plan): Promise<Map<number, Instrumented>> {
  const { instrument } = await import("./instrument.ts");
  const copies = new Map<number, Instrumented>();
  for (const [index, pass] of plan.passes.entries()) {
    if (!("code" in pass)) continue;
    try {
      copies.set(index, instrument(plan, pass, tallyBufferName(index)));
    } catch {
      // The parser is not the adapter's, and what it cannot read may yet be valid.
    }
  }
  return copies;
}

/** The value of each copy's tallies, by the pass's index, or nothing if a copy does not run. */
async function runCopies(
  workspace: Workspace,
  plan: Plan,
  copies: Map<number, Instrumented>,
  sampled: boolean,
): Promise<Map<number, number[]> | undefined> {
  const buffers = { ...plan.buffers };
  for (const [index, { tallies }] of copies) {
    buffers[tallyBufferName(index)] = { data: new Int32Array(2 * tallies.length) };
  }
  const passes = plan.passes.map((pass, index) => copies.get(index)?.pass ?? pass);
  const indices = [...copies.keys()];
  try {
    const program = await compile(workspace, { ...plan, buffers, passes });
    const contents = await program.compute(indices.map(tallyBufferName), sampled);
    const counts = contents.map((bytes) => Array.from(new BigUint64Array(bytes), Number));
    return new Map(indices.map((passIndex, n) => [passIndex, counts[n]!]));
  } catch (error) {
    if (!(error instanceof GpuError) || workspace.gpu.isLost) throw error;
    // If the author's own code is at fault, this throws with its own lines and columns.
    await compile(workspace, plan);
    return undefined;
  }
}

/** A shader pass's work, from the value of each of its tallies. A sample is scaled to the whole. */
function workOf(
  plan: Plan,
  pass: ShaderPass,
  tallies: Tally[],
  counts: number[],
  sampled: boolean,
): PassWork {
  const [invocationsRun, invocationsCutShort] = counts;
  if (invocationsCutShort! > 0) throw new UnsupportedError(CUT_SHORT);
  const work = plannedWork(plan, pass);
  const scale = sampled ? work.invocations / Math.max(1, invocationsRun!) : 1;
  const share = pass.kind === "fragment" ? drawnShare(plan, pass) : 1;
  const resources = Object.values(pass.bindings).map((bound) => sizeOf(plan, bound, share));
  for (const [index, tally] of tallies.entries()) {
    const { kind } = tally;
    if (kind === "invocations" || kind === "cutShort") continue;
    const count = scale * counts[index]!;
    work[kind] += count;
    if (isArithmetic(kind)) continue;
    // Accesses that may be to several textures are shared among them, so that each is timed once.
    const candidates = resources.filter((resource, slot) =>
      resource && mayCount(tally, pass, slot)
    );
    for (const resource of candidates) {
      resource![kind] = (resource![kind] ?? 0) + count / candidates.length;
    }
  }
  work.resources.push(...resources.filter((resource) => resource !== undefined));
  return work;
}

function isArithmetic(kind: string): kind is keyof Arithmetic {
  return ARITHMETIC_NAMES.some((name) => name === kind);
}

/** Whether a tally's accesses may be to the binding in `slot`. */
function mayCount({ kind, binding }: Tally, pass: ShaderPass, slot: number): boolean {
  if (binding !== undefined) return binding === slot;
  // A texture that was handed to a function may be any of them.
  const bound = Object.values(pass.bindings)[slot]!;
  return kind === "stores" ? "storageTexture" in bound : "texture" in bound;
}

/** How much of a resource lies under a pass that draws `share` of its `uv`. An image may be tiled. */
function sizeOf(
  plan: Plan,
  bound: Binding,
  share: number,
): PassWork["resources"][number] | undefined {
  if ("texture" in bound) {
    const levels = [bound.texture, ...bound.mips ?? []]
      .filter((_, level) => bound.levelsRead?.includes(level) ?? true);
    const bytes = sum(levels.map((name) => textureBytes(plan, name).bytes));
    const isImage = textureOf(plan, bound.texture).data !== undefined;
    const bytesUnder = isImage ? bytes : Math.round(share * bytes);
    return { ...textureBytes(plan, bound.texture), bytes: bytesUnder };
  }
  if ("storageTexture" in bound) return textureBytes(plan, bound.storageTexture);
  if (!("buffer" in bound)) return undefined;
  return { bytes: bufferBytes(plan, bound.buffer), elementBytes: bytesOfType(bound.element) };
}

/** The stride of a WGSL type. A vec3 is laid out as four, and all but vectors count as a scalar. */
function bytesOfType(type: string): number {
  const scalarBytes = /f16|\dh$/.test(type) ? 2 : 4;
  if (type.startsWith("vec2")) return 2 * scalarBytes;
  if (/^vec[34]/.test(type)) return 4 * scalarBytes;
  return scalarBytes;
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
  const passes = await countPasses(workspace, plan);
  return passes && totalWork(plan, passes);
}

/**
 * The work of each pass of a frame, or nothing if any cannot be counted. With `sampled`, each
 * shader runs on a few pixels, and its counts are scaled to the whole.
 */
export async function countPasses(
  workspace: Workspace,
  plan: Plan,
  { sampled = false } = {},
): Promise<PassWork[] | undefined> {
  const toRun = sampled ? plan : await withEstimates(workspace, plan);
  const counted = await runCounting(workspace, toRun, { sampled });
  const passes = counted.filter((_, index) => !isSetup(plan.passes[index]!));
  return passes.every((pass) => pass !== undefined) ? passes : undefined;
}

const estimated = new WeakMap<Plan, Plan>();

/** The plan with an estimate for each shader that had none and can be counted, from a few pixels. */
export async function withEstimates(workspace: Workspace, plan: Plan): Promise<Plan> {
  if (expectedWork(plan)) return plan;
  if (estimated.has(plan)) return estimated.get(plan)!;
  const sampledWork = await runCounting(workspace, plan, { sampled: true });
  const passes = plan.passes.map((pass, index) => {
    const work = sampledWork[index];
    if (!work || expectedPassWork(plan, pass)) return pass;
    const writes = work.stores + work.atomics - plannedWork(plan, pass).stores;
    return { ...pass, samples: Math.max(work.invocations, work.samples + work.loads), writes };
  });
  const estimatedPlan = { ...plan, passes };
  estimated.set(plan, estimatedPlan);
  return estimatedPlan;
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
