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
const PROBE_MS = 250;

type Problem = Pick<SearchOptions, "kernel" | "objective" | "budget">;

/** `auto` races the two on this problem. A software adapter only borrows the same cores, and loses. */
export async function chooseEvaluator(
  platform: Platform,
  wanted: (typeof DEVICES)[number],
  cpu: Evaluator,
  problem: Problem,
): Promise<{ device: "cpu" | "gpu"; evaluator: Evaluator } & Disposable> {
  const gpu = wanted === "cpu" ? undefined : await Gpu.open(platform).catch((error) => {
    if (wanted === "gpu") throw error;
  });
  const release = { [Symbol.dispose]: (): void => gpu?.[Symbol.dispose]() };
  if (gpu && (wanted === "gpu" || !gpu.capabilities.software)) {
    const evaluator = new GpuEvaluator(gpu, problem.objective);
    const rate = (of: Evaluator): Promise<number> =>
      throughputOf(of, sampleBatch(problem), PROBE_MS);
    if (wanted === "gpu" || await rate(evaluator) > await rate(cpu)) {
      return { device: "gpu", evaluator, ...release };
    }
  }
  return { device: "cpu", evaluator: cpu, ...release };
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
