import assert from "node:assert/strict";
import { findFilter, selectFilters } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { imageSource } from "../../host/images/sources.ts";
import { DENO } from "../../host/platform.ts";
import { BenchContext } from "../context.ts";
import { parseResults } from "../results/parse.ts";
import { smallSuite } from "../testing.ts";
import { planRun } from "./run.ts";

const suiteOf = (filters: Filter[]) => smallSuite(filters, { sizes: [{ width: 65, height: 33 }] });
const outcomes = (cases: { filter: string; status: string }[]) =>
  cases.map(({ filter, status }) => `${filter} ${status}`);
const mipmap = findFilter("mipmap");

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
  using context = await BenchContext.open(DENO);
  const results = await (await planRun(context, suiteOf([broken, mipmap]))).measure();
  for (const cases of [results.quality, results.timing]) {
    assert.deepEqual(outcomes(cases), ["broken failed", "mipmap ok"]);
    assert.match(cases[0]!.reason!, /"bad":1:/);
  }
  parseResults(JSON.parse(JSON.stringify(results)), "results.json");
});

Deno.test("a device lost in one case is replaced for the rest", async () => {
  using context = await BenchContext.open(DENO);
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
  using context = await BenchContext.open(DENO);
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

Deno.test("on software, a limited suite keeps a costly filter's main cases and says why not the rest", async () => {
  using context = await BenchContext.open(DENO);
  const filter = findFilter("spread-rectangle");
  const images = ["edge", "impulse"].map(imageSource);
  const suite = { ...suiteOf([filter]), images, sigmas: [4, 16], limited: new Set([filter.id]) };
  const kept = async (software: boolean) => {
    context.gpu.capabilities.software = software;
    const { quality, timing } = (await planRun(context, suite)).results;
    return [...quality, ...timing].map(({ reason }) => !/default suite.*--budget/.test(reason!));
  };
  assert.deepEqual(await kept(true), [true, false, true, true, false, true]);
  assert.ok((await kept(false)).every(Boolean));
});
