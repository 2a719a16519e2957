/**
 * The work of a large frame, without drawing it. Each of the plan's own shaders runs on a few
 * pixels, which is right wherever a pass does the same everywhere. A small frame is then counted
 * whole, to correct the passes whose work follows the blur map or what earlier passes wrote.
 *
 * @module
 */
import { mean, sum } from "simple-statistics";
import { countPasses } from "../../gpu/counting/count.ts";
import { isTapPlan, type Plan } from "../../gpu/plan.ts";
import { ARITHMETIC_NAMES, type PassWork, plannedWork } from "../../gpu/work.ts";
import { type Frame, Workspace } from "../../gpu/workspace.ts";
import type { Size } from "../../image/image.ts";
import { UnsupportedError } from "../../support/errors.ts";
import type { BenchContext } from "../context.ts";

type Device = Pick<BenchContext, "gpu" | "recover">;

/** The frames that are counted whole, largest first. Most workgroups tile them exactly. */
const SMALL_SIZES: readonly Size[] = [
  { width: 256, height: 128 },
  { width: 128, height: 64 },
  { width: 64, height: 32 },
];
/** The reads, writes and operations that a CPU counts in a few tenths of a second. */
const MAX_WHOLE_EFFORT = 5e8;
const ACCESS_NAMES = ["samples", "loads", "stores", "atomics"] as const;
const COUNT_NAMES = [...ACCESS_NAMES, ...ARITHMETIC_NAMES];

/**
 * The work of each pass of a frame of `size`, or nothing if it cannot be counted. It is exact for
 * tap passes, and an estimate for other shaders. `frameAt` gives the image and any blur map, and is
 * asked only for small sizes.
 */
export async function passWorkAt(
  context: Device,
  planAt: (size: Size) => Plan,
  size: Size,
  frameAt?: (size: Size) => Frame | Promise<Frame>,
): Promise<PassWork[] | undefined> {
  const plan = planAt(size);
  if (plan.external) return undefined;
  if (isTapPlan(plan)) return plan.passes.map((pass) => plannedWork(plan, pass));
  await context.recover();
  if (areaOf(size) <= areaOf(SMALL_SIZES[0]!)) {
    return await countWhole(context, plan, await frameAt?.(size));
  }

  const blurMap = (await frameAt?.(SMALL_SIZES[0]!))?.blurMap;
  const meanSigma = blurMap && mean(Array.from(blurMap));
  const sampled = await countSample(context, plan, meanSigma);
  if (!sampled) return undefined;

  const effortPerPixel = sum(sampled.map(effortOf)) / areaOf(size);
  const smallSize = SMALL_SIZES.find((small) => effortPerPixel * areaOf(small) <= MAX_WHOLE_EFFORT);
  // A blur map must be counted, however long that takes.
  const small = smallSize ?? (blurMap && SMALL_SIZES.at(-1));
  const smallPlan = small && planIfSupported(planAt, small);
  if (!smallPlan) return blurMap ? undefined : sampled;
  const smallSampled = await countSample(context, smallPlan, meanSigma);
  const smallWhole = await countWhole(context, smallPlan, await frameAt?.(small));
  if (!smallSampled || !smallWhole) return undefined;

  return sampled.map((pass, index) => {
    const match = counterpartOf(sampled, index, smallWhole);
    if (match === undefined) return pass;
    const whole = smallWhole[match]!;
    const sampledEffort = effortOf(smallSampled[match]!);
    // With one σ, a whole frame does less than its sample only at edges, which a large one dwarfs.
    const isSampleFair = !blurMap && effortOf(whole) <= sampledEffort;
    if (isSampleFair || sampledEffort === 0) return pass;
    return scaledLike(pass, whole, effortOf(pass) / sampledEffort);
  });
}

function areaOf({ width, height }: Size): number {
  return width * height;
}

/** All that a pass does, as one number. */
function effortOf(pass: PassWork): number {
  return pass.invocations + sum(COUNT_NAMES.map((name) => pass[name]));
}

function planIfSupported(planAt: (size: Size) => Plan, size: Size): Plan | undefined {
  try {
    return planAt(size);
  } catch (error) {
    if (error instanceof UnsupportedError) return undefined;
    throw error;
  }
}

/** Counts every pixel of a frame, which is blank by default. */
async function countWhole(
  { gpu }: Device,
  plan: Plan,
  frame?: Frame,
): Promise<PassWork[] | undefined> {
  const { width, height, format } = plan;
  using workspace = await Workspace.open(gpu, frame ?? { image: { width, height }, format });
  return ifComplete(await countPasses(workspace, plan));
}

/** Counts a few pixels of a blank frame, whose blur map, if it has one, is `mapSigma` throughout. */
async function countSample(
  { gpu }: Device,
  plan: Plan,
  mapSigma?: number,
): Promise<PassWork[] | undefined> {
  const { width, height, format } = plan;
  const blurMap = mapSigma === undefined
    ? undefined
    : new Float32Array(width * height).fill(mapSigma);
  using workspace = await Workspace.open(gpu, { image: { width, height }, format, blurMap });
  return ifComplete(await countPasses(workspace, plan, { sampled: true }));
}

function ifComplete(passes?: PassWork[]): PassWork[] | undefined {
  return passes?.some((pass) => pass.lacksArithmetic) ? undefined : passes;
}

/** The index in `others` of the same pass at another size. Passes with one label pair up in order. */
function counterpartOf(passes: PassWork[], index: number, others: PassWork[]): number | undefined {
  const { label, resources } = passes[index]!;
  const isAlike = (pass: PassWork): boolean =>
    pass.label === label && pass.resources.length === resources.length;
  const earlier = passes.slice(0, index).filter(isAlike).length;
  return [...others.keys()].filter((other) => isAlike(others[other]!))[earlier];
}

/** `large`, with the counts of `small` times `growth` in place of its own. */
function scaledLike(large: PassWork, small: PassWork, growth: number): PassWork {
  const resources = large.resources.map((resource, slot) => {
    const scaled = { ...resource };
    for (const name of ACCESS_NAMES) scaled[name] = growth * (small.resources[slot]![name] ?? 0);
    return scaled;
  });
  const work = { ...large, resources };
  for (const name of COUNT_NAMES) work[name] = growth * small[name];
  return work;
}
