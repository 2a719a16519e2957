import assert from "node:assert/strict";
import { evaluateTaps, gpu, noise } from "../gpu/testing.ts";
import { DENO } from "../host/platform.ts";
import { gaussianKernel, type Kernel } from "../image/kernel.ts";
import { shapeNamed } from "../image/shapes.ts";
import { memoised } from "../support/memoise.ts";
import { range } from "../support/numbers.ts";
import { seededRandom } from "../support/random.ts";
import { assertNear } from "../support/testing.ts";
import { stagesOf } from "../filters/taps/full_size.ts";
import { planStages } from "../filters/taps/chain.ts";
import { responsesOf } from "../filters/sparse/response.ts";
import { sampleBatch } from "./devices.ts";
import { GpuEvaluator } from "./loss/gpu_evaluator.ts";
import { LOSSES, type LossName, objectiveFor } from "./loss/objective.ts";
import { Scorer } from "./loss/scorer.ts";
import { Pool } from "./pool.ts";
import { budgetOf, costOf } from "./search/budget.ts";
import { type Candidate, candidateOf, gainOf, passesOf, scaled } from "./search/candidate.ts";
import { STRUCTURAL } from "./search/mutate.ts";
import { Search, type SearchOptions } from "./search/search.ts";

const heart = shapeNamed("heart").kernel(3);
const images = [noise({ width: 200, height: 200 })];
const budget = budgetOf({ cost: 30, passes: 4 });
const weighted = [{ means: images[0]!, details: images[0]!, window: 1.5 }];
const objectiveNear = (kernel: Kernel, loss: LossName) =>
  objectiveFor(kernel, 3, { loss, passes: 4, images, weighted });
const objectiveOf = memoised((loss: LossName) => objectiveNear(heart, loss));
const batch = sampleBatch({ kernel: heart, objective: objectiveOf("rmse"), budget }).slice(0, 20);
const candidate = batch.find((found) => found.length === 3)!;

function at({ radius, weights }: Kernel, x: number, y: number) {
  return Math.max(Math.abs(x), Math.abs(y)) > radius
    ? 0
    : weights[(y + radius) * (2 * radius + 1) + x + radius]!;
}

/** The sum of squared differences from the heart, each multiplied by `factor` first. */
function squaresOf(found: Candidate, factor = (_wanted: number) => 1) {
  const response = responsesOf(passesOf(found)).at(-1)!;
  return range(81 * 81).reduce((sum, n) => {
    const x = n % 81 - 40;
    const y = Math.floor(n / 81) - 40;
    return sum + (factor(at(heart, x, y)) * (at(response, x, y) - at(heart, x, y))) ** 2;
  }, 0);
}

Deno.test("the losses over pixels are the paper's equations 6, 8 and 10", () => {
  const lit = heart.weights.filter((weight) => weight).length;
  const peak = Math.max(...heart.weights);
  const bright = candidate.with(0, scaled(candidate[0]!, 1, 1.03));
  const rmse = Math.sqrt(squaresOf(bright) / lit);
  const lossOf = (loss: LossName, of: Candidate) => new Scorer(objectiveOf(loss)).loss(of);
  assertNear(lossOf("rmse", bright) / rmse, 1, 1e-3);
  assertNear(lossOf("blur", bright), rmse + 100 * 0.02, 1e-5);
  const shape = Math.sqrt(squaresOf(candidate, (wanted) => 1 + 3 * (1 - wanted / peak)) / lit);
  assertNear(lossOf("shape", candidate) / shape, 1, 1e-3);
});

Deno.test("the overfit loss is the RMS error on the images", () => {
  const known = candidateOf([{ taps: [[-2, 1, 0.5], [1.5, -3, 0.5]] }]);
  const [a, b] = [known, candidate].map((of) =>
    evaluateTaps(
      planStages({ ...images[0]!, format: "rgba32float" }, stagesOf(passesOf(of))),
      images[0]!,
    ).data
  );
  const squares = range(a!.length).reduce(
    (sum, n) => n % 4 < 3 ? sum + (a![n]! - b![n]!) ** 2 : sum,
    0,
  );
  const scorer = new Scorer(objectiveNear(responsesOf(passesOf(known)).at(-1)!, "overfit"));
  assertNear(scorer.loss(known), 0, 1e-9);
  const wider = new Scorer({ ...scorer.objective, reach: 40 });
  assertNear(wider.loss(candidate) / Math.sqrt(squares / 3 / 200 ** 2), 1, 0.03);
});

for (const loss of LOSSES) {
  Deno.test(`the gradient of the ${loss} loss matches finite differences`, () => {
    const scorer = new Scorer(objectiveOf(loss));
    const gradient = candidate.map((taps) => taps.slice());
    const squares = scorer.squares(candidate, gradient);
    candidate.forEach((taps, pass) =>
      taps.forEach((value, index) => {
        const moved = scorer.squares(candidate.with(pass, taps.with(index, value + 1e-7)));
        assertNear((moved - squares) / 1e-7, gradient[pass]![index]!, 1e-3 * squares);
      })
    );
  });

  Deno.test(`the GPU and the CPU agree on the ${loss} loss`, async () => {
    const tooFar = [...batch, candidateOf([{ taps: [[500, 0, 1]] }])];
    using pool = new Pool(DENO, objectiveOf(loss));
    using evaluator = new GpuEvaluator(gpu, objectiveOf(loss));
    const a = await pool.losses(tooFar, Infinity);
    const b = await evaluator.losses(tooFar, Infinity);
    assert.deepEqual([a.pop(), b.pop()], [Infinity, Infinity]);
    a.forEach((value, index) => assertNear(b[index]! / value, 1, 1e-4));
  });
}

Deno.test("each structural mutation changes the cost its way, and the neutral ones keep the loss", () => {
  const context = { random: seededRandom(1), budget, sigma: 3, keepsGain: false };
  const scorer = new Scorer({ ...objectiveOf("rmse") });
  const base = candidateOf(
    range(2).map(() => ({ taps: [[-1, 0, 0.3], [1, 1, 0.3], [0, -1, 0.4]] })),
  );
  const growing = ["splitTap", "addZeroTap", "addNeutralPass"];
  assert.equal(Object.keys(STRUCTURAL).length, 7);
  for (const [name, change] of Object.entries(STRUCTURAL)) {
    const changed = change(base, context);
    assert.equal(
      Math.sign(costOf(changed, 4) - costOf(base, 4)),
      growing.includes(name) ? 1 : -1,
      name,
    );
    if (growing.includes(name)) assertNear(scorer.loss(changed), scorer.loss(base), 1e-12, name);
    if (name !== "removeTap") assertNear(gainOf(changed), 1, 1e-12, name);
  }
});

async function search(threads: number, options: Partial<SearchOptions> = {}) {
  const kernel = options.kernel ?? gaussianKernel(3, 4);
  const objective = objectiveNear(kernel, "blur");
  using pool = new Pool({ ...DENO, threads }, objective);
  const fit = new Search({
    kernel,
    objective,
    budget,
    seed: 7,
    iterations: 2,
    seconds: Infinity,
    evaluator: pool,
    refiner: pool,
    ...options,
  });
  await fit.run();
  return fit;
}

Deno.test("a seed and an iteration count give one filter, on any number of cores", async () => {
  const one = await search(1);
  const three = await search(3);
  const other = await search(2, { seed: 8 });
  assert.deepEqual(one.best, three.best);
  assert.notDeepEqual(one.best, other.best);
  assert.ok(costOf(one.best.candidate, budget.lambda) <= 30);
});

Deno.test("tempering alone lowers the loss", async () => {
  const { curve } = await search(2, { refiner: undefined, iterations: 8 });
  assert.ok(curve.at(-1)!.loss < 0.8 * curve[0]!.loss);
});

Deno.test("a lopsided target that the budget can draw is found, the right way up", async () => {
  const passes = [{
    taps: [[3, -1, 0.5], [-1.5, 2, 0.3], [0, -2.25, 0.2]] as [number, number, number][],
  }];
  const kernel = responsesOf(passes)[0]!;
  const { best } = await search(2, {
    kernel,
    budget: budgetOf({ passes: 1, taps: 3 }),
    iterations: 10,
  });
  const found = passesOf(best.candidate)[0]!.taps.sort((a, b) => b[2] - a[2]);
  found.flat().forEach((value, index) => assertNear(value, passes[0]!.taps.flat()[index]!, 0.01));
});
