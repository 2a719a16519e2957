import assert from "node:assert/strict";
import { CATALOGUE, findFilter, selectFilters } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { imageSource } from "../../host/images/sources.ts";
import { DENO } from "../../host/platform.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { BenchContext } from "../context.ts";
import { parseResults } from "../results/parse.ts";
import { summarise } from "../results/summary.ts";
import { smallSuite } from "../testing.ts";
import { planRun } from "./run.ts";
import type { Suite } from "./suite.ts";

const suiteOf = (filters: Filter[]) => smallSuite(filters, { sizes: [{ width: 65, height: 33 }] });
const outcomes = (cases: { filter: string; status: string }[]) =>
  cases.map(({ filter, status }) => `${filter} ${status}`);
const mipmap = findFilter("mipmap");
const context = await BenchContext.open(DENO);

/** Lets a test say what kind of adapter the shared context has, until its scope ends. */
function pretendSoftware(software: boolean): Disposable {
  const { capabilities } = context.gpu;
  const real = capabilities.software;
  capabilities.software = software;
  return {
    [Symbol.dispose]() {
      capabilities.software = real;
    },
  };
}

Deno.test("a broken filter fails with its reason, and the others are still measured", async () => {
  const broken: Filter = {
    ...mipmap,
    id: "broken",
    plan: ({ width, height, format }) => ({
      width,
      height,
      format,
      passes: [{ kind: "fragment", label: "bad", targets: ["output"], bindings: {}, code: "fn (" }],
    }),
  };
  const results = await (await planRun(context, suiteOf([broken, mipmap]))).measure();
  for (const cases of [results.quality, results.timing]) {
    assert.deepEqual(outcomes(cases), ["broken failed", "mipmap ok"]);
    assert.match(cases[0]!.reason!, /"bad":1:/);
  }
  parseResults(JSON.parse(JSON.stringify(results)), "results.json");
});

Deno.test("a device lost in one case is replaced for the rest", async () => {
  const run = await planRun(context, suiteOf(selectFilters(["mipmap", "dual", "kawase"])));
  const pending = new Set(["dual on", "timing dual"]);
  const results = await run.measure((label) => {
    for (const cue of pending) {
      if (label.startsWith(cue) && pending.delete(cue)) context.gpu.device.destroy();
    }
  });
  assert.deepEqual(outcomes(results.quality), ["mipmap ok", "dual failed", "kawase ok"]);
  assert.deepEqual(outcomes(results.timing), ["mipmap ok", "dual failed", "kawase ok"]);
});

Deno.test("a case over its budget is skipped unrun, and has no number", async () => {
  const suite = { ...suiteOf([findFilter("gaussian-2d")]), sigmas: [256], budgetMs: 1 };
  const results = await (await planRun(context, suite)).measure();
  assert.deepEqual([results.quality[0]!.psnr, results.timing[0]!.timeMs], [undefined, undefined]);
  assert.equal(results.timing[0]!.status, "skipped");
  assert.match(results.timing[0]!.reason!, /--budget/);
});

Deno.test("without timestamps, the results say that wall time was used", async () => {
  using context = await BenchContext.open(DENO, ["timestamp-query"]);
  const { environment, timing } = await (await planRun(context, suiteOf([mipmap]))).measure();
  assert.deepEqual([environment.timer, timing[0]!.timer], ["wall", "wall"]);
  const { low, median, high, samples } = timing[0]!.timeMs!;
  assert.ok(0 < low && low <= median && median <= high && samples.length >= 6);
});

Deno.test("on software, the default suite scores a slow filter on one image, and times that frame", async () => {
  const filters = selectFilters(["mipmap", "spread-polynomial2"]);
  const images = ["edge", "chelsea"].map(imageSource);
  const suite = {
    ...suiteOf(filters),
    images,
    sigmas: [4],
    sizes: undefined,
    limited: new Set(filters.map(({ id }) => id)),
  };
  using _software = pretendSoftware(true);
  const results = await (await planRun(context, suite)).measure();
  const [quick, slow] = summarise(results);
  assert.deepEqual([quick!.size, quick!.onlyOn, slow!.size, slow!.psnr], [
    "451x300",
    undefined,
    "451x300",
    undefined,
  ]);
  assert.ok(quick!.psnr! > 20 && quick!.timeMs!.samples.length >= 6);
  assert.ok(slow!.onlyOn!.image === "chelsea" && slow!.onlyOn!.psnr > 50);
  assert.ok(slow!.timeMs!.samples.length === 1 && slow!.timeMs!.median > 0);

  using _hardware = pretendSoftware(false);
  const { quality, timing } = (await planRun(context, suite)).results;
  assert.ok(
    [...quality, ...timing].every(({ reasonCode }) => reasonCode === "not-reached") &&
      timing[0]!.width === 1920,
  );
});

Deno.test("the default suite leaves out nothing at the common image but what grows with σ², at σ 64", async () => {
  using _software = pretendSoftware(true);
  const suite = {
    ...suiteOf([...CATALOGUE]),
    images: [imageSource("chelsea")],
    sigmas: [...DEFAULTS.sigmas],
    sizes: undefined,
    limited: new Set(CATALOGUE.map(({ id }) => id)),
  };
  const { quality, timing } = (await planRun(context, suite)).results;
  for (const cases of [quality, timing]) {
    const lacking = cases.filter(({ reasonCode }) => reasonCode !== "not-reached");
    assert.deepEqual(lacking.map(({ filter, sigma }) => `${filter} ${sigma}`), [
      "gaussian-2d 64",
      "spread-direct 64",
    ]);
  }
});

Deno.test("the full-HD scene is timed at four σ, whatever the suite's own", async () => {
  const suite: Suite = {
    ...suiteOf([findFilter("gather-mipmap")]),
    scenes: { names: ["full-hd"], sigma: 6 },
  };
  const { sceneQuality, sceneTiming } = (await planRun(context, suite)).results;
  assert.deepEqual(
    [sceneQuality!, sceneTiming!].map((cases) =>
      cases.map(({ width, sigma }) => `${width} ${sigma}`)
    ),
    [["1920 32"], ["1920 4", "1920 8", "1920 16", "1920 32"]],
  );
});
