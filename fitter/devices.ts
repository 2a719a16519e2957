/**
 * Chooses what scores a search's candidates.
 *
 * @module
 */
import { Gpu } from "../gpu/device.ts";
import { range } from "../support/numbers.ts";
import type { Platform } from "../support/platform.ts";
import { seededRandom } from "../support/random.ts";
import { GpuEvaluator } from "./loss/gpu_evaluator.ts";
import type { Evaluator } from "./loss/scorer.ts";
import type { Candidate } from "./search/candidate.ts";
import type { SearchOptions } from "./search/search.ts";
import { Starts } from "./search/starts.ts";
import { BATCH } from "./search/tempering.ts";

/** What `--device` takes. */
export const DEVICES = ["auto", "cpu", "gpu"] as const;
/** One of {@linkcode DEVICES}. */
export type Device = (typeof DEVICES)[number];
/** How long each device is tried for. */
const PROBE_MS = 250;

type Problem = Pick<SearchOptions, "kernel" | "objective" | "budget">;

/**
 * What will score a problem's candidates. `auto` races the GPU against the CPU, but not a software
 * adapter, which only borrows the same cores and loses.
 */
export async function chooseEvaluator(
  platform: Platform,
  wanted: Device,
  cpu: Evaluator,
  problem: Problem,
): Promise<{ device: "cpu" | "gpu"; evaluator: Evaluator } & Disposable> {
  const gpu = await openGpu(platform, wanted);
  const release = { [Symbol.dispose]: (): void => gpu?.[Symbol.dispose]() };
  const onCpu = { device: "cpu" as const, evaluator: cpu, ...release };
  if (!gpu || (wanted === "auto" && gpu.capabilities.software)) return onCpu;

  const evaluator = new GpuEvaluator(gpu, problem.objective);
  const onGpu = { device: "gpu" as const, evaluator, ...release };
  if (wanted === "gpu") return onGpu;
  const gpuRate = await throughputOf(evaluator, sampleBatch(problem), PROBE_MS);
  const cpuRate = await throughputOf(cpu, sampleBatch(problem), PROBE_MS);
  return gpuRate > cpuRate ? onGpu : onCpu;
}

/** The GPU, if it may be wanted and there is one. Only `gpu` makes its absence an error. */
async function openGpu(platform: Platform, wanted: Device): Promise<Gpu | undefined> {
  if (wanted === "cpu") return undefined;
  try {
    return await Gpu.open(platform);
  } catch (error) {
    if (wanted === "gpu") throw error;
    return undefined;
  }
}

/** A batch of typical candidates. */
export function sampleBatch({ kernel, objective: { sigma }, budget }: Problem): Candidate[] {
  const starts = new Starts(kernel, { random: seededRandom(0), budget, sigma, keepsGain: true });
  return range(BATCH).map(() => starts.fresh());
}

/** Candidates a second, over batches that last about `durationMs` in all, after one to warm up. */
export async function throughputOf(
  evaluator: Evaluator,
  batch: Candidate[],
  durationMs: number,
): Promise<number> {
  await evaluator.losses(batch, Date.now() + durationMs);
  const start = performance.now();
  const deadline = Date.now() + durationMs;
  let scored = 0;
  do {
    scored += (await evaluator.losses(batch, deadline)).filter(Number.isFinite).length;
  } while (Date.now() < deadline);
  return 1000 * scored / (performance.now() - start);
}
