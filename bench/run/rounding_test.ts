import assert from "node:assert/strict";
import { findFilter, selectFilters } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { prepare } from "../../gpu/executor.ts";
import { DENO } from "../../host/platform.ts";
import { ROUNDINGS } from "../../image/rounding.ts";
import { BenchContext } from "../context.ts";
import { parseResults } from "../results/parse.ts";
import { smallSuite } from "../testing.ts";
import { planRun, type RunOptions } from "./run.ts";
import type { Suite } from "./suite.ts";

const context = await BenchContext.open(DENO);
const dual = findFilter("dual");
const roundings = [...ROUNDINGS];

async function measure(filters: Filter[], overrides: Partial<Suite>, options?: RunOptions) {
  return await (await planRun(context, smallSuite(filters, overrides), options)).measure();
}

Deno.test("each rounding is scored, and both get one time and the filter's own work", async () => {
  const plain = await measure([dual], {}, { untimed: true });
  const measured = await measure([dual], { roundings });
  const { quality, timing, environment, settings } = parseResults(
    JSON.parse(JSON.stringify(measured)),
    "results.json",
  );
  assert.deepEqual(settings!.rounding, roundings);
  assert.deepEqual(quality.map(({ rounding }) => rounding), roundings);
  assert.notEqual(quality[0]!.psnr, quality[1]!.psnr);
  const asAdapter = quality.find(({ rounding }) => rounding === environment.rounding)!;
  assert.ok(Math.abs(asAdapter.psnr! - plain.quality[0]!.psnr!) < 0.01);

  assert.equal(timing[0]!.status, "ok");
  assert.deepEqual(timing, roundings.map((rounding) => ({ ...timing[0], rounding })));
  assert.deepEqual(timing[0]!.work, plain.timing[0]!.work);
});

Deno.test("a gate's run lists a timing case once, with no rounding for its pairs to take up", async () => {
  const { timing } = await measure([dual], { roundings }, { untimed: true });
  assert.deepEqual(timing.map(({ rounding }) => rounding), [undefined]);
});

Deno.test("the default suite's one timed frame has no rounding passes", async () => {
  const { gpu: { capabilities }, timer } = context;
  const { software } = capabilities;
  const { read } = timer;
  const timedPasses: number[] = [];
  capabilities.software = true;
  timer.read = (program, ...rest) => {
    timedPasses.push(program.plan.passes.length);
    return read.call(timer, program, ...rest);
  };
  try {
    const direct = findFilter("gaussian-2d");
    const suite = { roundings, sigmas: [3], limited: new Set([direct.id]), budgetMs: 1e-6 };
    const { quality, timing } = await measure([direct], suite);
    assert.deepEqual(quality.map(({ status }) => status), ["ok", "ok"]);
    assert.deepEqual(timing.map(({ timeMs }) => timeMs?.samples.length), [1, 1]);
    assert.deepEqual(timedPasses, [1]);
  } finally {
    capabilities.software = software;
    timer.read = read;
  }
});

Deno.test("every probe of an artefact case is rounded", async () => {
  const lastLabels = new Set<string>();
  const { artefacts } = await measure(
    [findFilter("mipmap")],
    { roundings: ["nearest"], sigmas: [1], images: [], artefacts: true },
    {
      qualityOnly: true,
      prepare(workspace, plan, options) {
        if (plan.format === "rgba16float") lastLabels.add(plan.passes.at(-1)!.label);
        return prepare(workspace, plan, options);
      },
    },
  );
  assert.deepEqual(artefacts!.map((entry) => [entry.status, entry.rounding]), [["ok", "nearest"]]);
  assert.deepEqual([...lastLabels], ["round output"]);
});

Deno.test("a case names the formats between its filter's passes, and not the rounding's", async () => {
  const filters = selectFilters(["copy", "dual"]);
  const suite = { roundings: ["nearest" as const], intermediate: "rgba8unorm" as const };
  const { quality, timing } = await measure(filters, suite, { untimed: true });
  for (const cases of [quality, timing]) {
    assert.deepEqual(cases.map((entry) => entry.intermediateFormats), [[], ["rgba8unorm"]]);
  }
});
