import type { BenchContext } from "../../bench/context.ts";
import type { TimingCase } from "../../bench/results/results.ts";
import { type Task, taskFor } from "../../bench/run/batch.ts";
import { Runner } from "../../bench/run/runner.ts";
import { frameOf } from "../../bench/run/suite.ts";
import { suiteOf } from "../../config/suite.ts";
import { selectFilters } from "../../filters/catalogue.ts";
import { planOf, type PlanRequest, show, timesOf } from "./measure.ts";

const TAP_FILTERS = [
  "mipmap",
  "pyramid-box2",
  "gaussian-rescaled",
  "pyramid-quasi",
  "dual",
  "sparse-5x5",
  "kawase",
  "gaussian-separable",
];

/** What the tap filters cost at 1080p and σ 16. */
export async function taps(context: BenchContext): Promise<void> {
  const plans = ["copy", ...TAP_FILTERS].map((id) => planOf(context, id, { sigma: 16 }));
  const [copyMs, ...times] = await timesOf(context, plans, 2500);
  TAP_FILTERS.forEach((id, index) => show(`${id}: time over copy`, times[index]! / copyMs!));
}

const CONSTANT_COST = [
  "spread-rectangle",
  "spread-polynomial2",
  "spread-polynomial3",
  "spread-polynomial4",
  "spread-pyramid",
  "tensor-grid",
  "tensor-quadtree",
  "tensor-polynomial",
  "tensor-pyramid",
];

/** How the cost of Kosloff's filters grows with the blur. */
export async function spreading(context: BenchContext): Promise<void> {
  for (const id of CONSTANT_COST) {
    const plans = [8, 64].map((sigma) => planOf(context, id, { sigma }));
    if (id === "spread-polynomial2") {
      plans.push(planOf(context, "gaussian-separable", { sigma: 64 }));
    }
    const [small, large, separable] = await timesOf(context, plans);
    show(`${id}: time at σ 64 over σ 8`, large! / small!, { most: 2 });
    if (separable) {
      show(`${id}: time over gaussian-separable at σ 64`, large! / separable, { most: 1 });
    }
  }

  const size = { width: 960, height: 540 };
  const timesAt540p = (id: string, ...requests: PlanRequest[]) =>
    timesOf(context, requests.map((each) => planOf(context, id, { ...size, ...each })));
  const [small, large] = await timesAt540p("spread-perimeter", { sigma: 2 }, { sigma: 8 });
  show("spread-perimeter: time at radius 16 over radius 4, at 540p", large! / small!, { most: 4 });

  const requests = [true, false]
    .map((software) => ({ sigma: 16, capabilities: { ...context.gpu.capabilities, software } }));
  const [whole, split] = await timesAt540p("spread-polynomial2", ...requests);
  show("spread-polynomial2: time with 16 domains over 1, at 540p", split! / whole!);
}

const SCENE_SIZE = { width: 640, height: 360 };

/** The counted work of Kosloff's filters on a scene whose blur map reaches `sigma`. */
async function countOnScene(context: BenchContext, sigma: number): Promise<TimingCase[]> {
  const scene = "depth-of-field" as const;
  const filters = selectFilters(CONSTANT_COST);
  const settings = { scenes: [scene], sceneSigma: sigma, size: [SCENE_SIZE], artefacts: false };
  const suite = await suiteOf(settings, filters);
  const fields = { ...SCENE_SIZE, sigma, format: suite.format, varying: true, scene } as const;
  const tasks = filters.map((filter): Task<TimingCase> => taskFor(filter, fields));
  const batch = { kind: "timing" as const, tasks, load: () => frameOf(suite, fields) };
  const runner = await Runner.plan(context, [batch], { budgetMs: Infinity, untimed: true });
  await runner.run();
  return tasks.map(({ entry }) => entry);
}

/** How the cost of Kosloff's filters grows under a blur map, and how much of it is atomic. */
export async function blurMaps(context: BenchContext): Promise<void> {
  const smallBlurs = await countOnScene(context, 4);
  const largeBlurs = await countOnScene(context, 32);
  const pixels = SCENE_SIZE.width * SCENE_SIZE.height;
  const accesses = ({ work }: TimingCase): number =>
    work!.samplesPerPixel * pixels + work!.texelsWritten!;
  for (const [index, large] of largeBlurs.entries()) {
    const growth = accesses(large) / accesses(smallBlurs[index]!);
    show(`${large.filter}: reads and writes to σ 32 over σ 4`, growth);
    show(`${large.filter}: atomics a pixel, to σ 32`, (large.work!.atomics ?? 0) / pixels);
  }
}
