import assert from "node:assert/strict";
import { selectFilters } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { tapFileFilter } from "../../plugins/tap_file.ts";
import { imageSource } from "../../host/images/sources.ts";
import { findShape } from "../../image/shapes.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { context, gaussianWith } from "../artefacts/testing.ts";
import { mergeResults } from "../results/merge.ts";
import { parseResults } from "../results/parse.ts";
import type { Results } from "../results/results.ts";
import { smallSuite } from "../testing.ts";
import { planRun, type Run, type RunOptions } from "./run.ts";
import type { Suite } from "./suite.ts";

function planned(suite: Partial<Suite>, options?: RunOptions): Promise<Run> {
  const own = { images: [imageSource("edge")], sigmas: [2], sizes: [{ width: 16, height: 16 }] };
  const filters = selectFilters(["copy", "mipmap", "sparse-3x4"]);
  const whole = smallSuite(filters, { ...own, artefacts: true, ...suite });
  return planRun(context, whole, { untimed: true, ...options });
}

const listed = ({ artefacts }: Results) => artefacts?.map((c) => `${c.filter} ${c.sigma}`);

Deno.test("each blur has one case: near σ 16, at its own σ, or at the least if slow", async () => {
  const fixed = tapFileFilter({ id: "fixed", sigma: 3, passes: [{ taps: [[0, 0, 1]] }] });
  const filters = [...selectFilters(["copy", "mipmap", "gaussian-2d"]), fixed];
  const { results } = await planned({ filters, sigmas: [64, 24, 2, 8] });
  const slow = context.gpu.capabilities.software ? 2 : 24;
  assert.deepEqual(listed(results), ["mipmap 24", `gaussian-2d ${slow}`, "fixed 3"]);
});

Deno.test("a plug-in has a case for each border and rounding, at a σ that it reaches", async () => {
  const [mipmap] = selectFilters(["mipmap"]);
  const narrow: Filter = {
    ...mipmap!,
    plugin: { kind: "module", path: "narrow.ts" },
    plan(request) {
      if (request.sigma > 10) throw new UnsupportedError("too wide");
      return mipmap!.plan(request);
    },
  };
  const { results } = await planned({
    filters: [narrow],
    sigmas: [2, 4, 16],
    borders: ["clamp", "mirror"],
    roundings: ["nearest", "truncate"],
  });
  assert.deepEqual(
    results.artefacts!.map(({ sigma, border, rounding }) => `${sigma} ${border} ${rounding}`),
    ["4 clamp nearest", "4 clamp truncate", "4 mirror nearest", "4 mirror truncate"],
  );
});

Deno.test("there are none with a shape, or when they are turned off", async () => {
  assert.equal((await planned({ shape: findShape("disc") })).results.artefacts, undefined);
  assert.equal((await planned({ artefacts: false })).results.artefacts, undefined);
});

Deno.test("a case that fails or is over budget has its reason, and no figures", async () => {
  const filters = [gaussianWith({ finish: "oops" }), ...selectFilters(["mipmap"])];
  const [failed, fine] = (await (await planned({ filters })).measure()).artefacts!;
  assert.deepEqual([failed!.status, failed!.gain, fine!.status], ["failed", undefined, "ok"]);
  assert.match(failed!.reason!, /oops/);
  const [skipped] = (await (await planned({ budgetMs: 1e-3 })).measure()).artefacts!;
  assert.deepEqual([skipped!.status, skipped!.gain], ["skipped", undefined]);
  assert.match(skipped!.reason!, /--budget/);
});

Deno.test("merged shards hold exactly the figures of a whole run", async () => {
  const shards = [];
  for (const index of [2, 1]) {
    const results = await (await planned({}, { shard: { index, count: 2 } })).measure();
    assert.equal(results.artefacts!.length, 1);
    shards.push({ path: `${index}`, value: JSON.parse(JSON.stringify(results)) });
  }
  const whole = await (await planned({})).measure();
  assert.deepEqual(
    parseResults(mergeResults(shards), "merged").artefacts,
    JSON.parse(JSON.stringify(whole.artefacts)),
  );
});
