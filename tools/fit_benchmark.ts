/**
 * Measures the fitter: candidates a second on the CPU and the GPU, and what refinement and the
 * photograph loss each add to tempering in equal time. The argument is the seconds for each fit.
 *
 * @module
 */
import { difference } from "../bench/metrics/psnr.ts";
import { gaussianReference } from "../bench/reference/gaussian.ts";
import { blurOn } from "../bench/run/blur.ts";
import { sampleBatch, throughputOf } from "../fitter/devices.ts";
import { GpuEvaluator } from "../fitter/loss/gpu_evaluator.ts";
import { objectiveFor } from "../fitter/loss/objective.ts";
import { Pool } from "../fitter/pool.ts";
import { budgetOf } from "../fitter/search/budget.ts";
import { passesOf } from "../fitter/search/candidate.ts";
import { Search } from "../fitter/search/search.ts";
import { tapFileFilter } from "../plugins/tap_file.ts";
import { Gpu } from "../gpu/device.ts";
import { imageSource } from "../host/images/sources.ts";
import { DENO } from "../host/platform.ts";
import { gaussianKernel } from "../image/kernel.ts";

const sigma = 16;
const seconds = Number(Deno.args[0] ?? 5);
const kernel = gaussianKernel(sigma, 4);
const budget = budgetOf({ passes: 5, taps: 5 });
const image = await imageSource("astronaut").load();
const reference = gaussianReference(image, sigma, 3);
using gpu = await Gpu.open(DENO);

for (const loss of ["blur", "photo"] as const) {
  const objective = objectiveFor(kernel, sigma, { loss, passes: budget.passes });
  const problem = { kernel, objective, budget };
  using pool = new Pool(DENO, objective);
  using shaders = new GpuEvaluator(gpu, objective);
  for (const [name, evaluator] of [["CPU", pool], ["GPU", shaders]] as const) {
    const rate = await throughputOf(evaluator, sampleBatch(problem), 1000);
    console.log(`${loss} loss on the ${name}: ${rate.toFixed(0)} candidates a second`);
  }
  for (const refiner of [undefined, pool]) {
    const scores: number[] = [];
    for (const seed of [1, 2, 3]) {
      const limits = { seconds, iterations: Infinity };
      const search = new Search({ ...problem, ...limits, seed, evaluator: pool, refiner });
      await search.run();
      const filter = tapFileFilter({ id: "fit", sigma, passes: passesOf(search.best.candidate) });
      const output = await blurOn(gpu, filter, { image }, { sigma, format: "rgba32float" });
      scores.push(difference(output, reference).psnr);
    }
    const [low, middle, high] = scores.sort((a, b) => a - b).map((dB) => dB.toFixed(1));
    const method = refiner ? "refined" : "tempering alone";
    console.log(`${loss} loss, ${method}: ${middle} dB (${low} to ${high})`);
  }
}
