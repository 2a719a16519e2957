import assert from "node:assert/strict";
import { findFilter } from "../../../filters/catalogue.ts";
import type { Filter } from "../../../filters/filter.ts";
import { gpu } from "../../../gpu/testing.ts";
import { range } from "../../../support/numbers.ts";
import type { PaperTable } from "../table.ts";
import { bestMask, blendOfPyramids } from "./best_mask.ts";
import { deviationOf, singlePyramid } from "./deviation.ts";
import { deviationTable, renderDeviations } from "./deviation_table.ts";
import { deviationOfResponses, renderResponses } from "./responses.ts";

/** ε and ε₀: Kraus's Table 1, then the real 13-19-19-13 pyramid from an independent NumPy model. */
const EXPECTED = [
  ["0.2658", "0.0745"],
  ["0.0376", "0.0186"],
  ["0.0510", "0.0327"],
  ["0.0276", "0.0027"],
  ["0.0317", "0.0040"],
];

function figures({ columns, rows }: PaperTable, name: string): number[][] {
  return rows.map((row) => row.filter((_, at) => columns[at]!.name === name) as number[]);
}

function assertNear(actual: number, expected: number, tolerance: number): void {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}

Deno.test("the analytic Table 1 is right to four decimals, even with no GPU figures", () => {
  const table = deviationTable({
    status: "skipped",
    reasonCode: "unsupported",
    reason: "no float32 filtering",
  });
  const analytic = figures(table, "analytic").map((row) => row.map((value) => value.toFixed(4)));
  assert.deepEqual(analytic, EXPECTED);
  assert.deepEqual(figures(table, "GPU").flat(), Array(10).fill("skipped"));
  assert.deepEqual(figures(table, "paper").at(-1), [null, null]);
  assert.match(table.notes.join("\n"), /match every published[^]*no float32[^]*still the best/);
});

Deno.test("the GPU's Table 1 is within 0.001 at 7 levels", async () => {
  const rendered = figures(deviationTable(await renderDeviations(gpu)), "GPU");
  EXPECTED.forEach((row, at) =>
    row.forEach((text, measure) => assertNear(rendered[at]![measure]!, Number(text), 0.001))
  );
});

Deno.test("the closed form and the sums over GPU output agree at any one depth", async () => {
  for (const levels of [2, 5]) {
    const responses = await renderResponses(gpu, findFilter("pyramid-quasi"), levels);
    const actual = deviationOfResponses(responses, levels);
    const expected = deviationOf(singlePyramid(13 / 64), levels);
    assertNear(actual.epsilon, expected.epsilon, 1e-5);
    assertNear(actual.epsilon0, expected.epsilon0, 1e-5);
  }
});

Deno.test("a true convolution has no deviation", async () => {
  const separable = findFilter("gaussian-separable");
  const narrow: Filter = { ...separable, plan: (ask) => separable.plan({ ...ask, sigma: 2 }) };
  const responses = await renderResponses(gpu, narrow, 3);
  assertNear(responses.reduce((sum, value) => sum + value) / 8 ** 2, 1, 1e-2);
  assert.ok(deviationOfResponses(responses, 3).epsilon < 1e-3);
});

Deno.test("ε is least near a = 0.191 and ε₀ near 0.200, and no mask on a grid does better", () => {
  for (const [measure, a] of [["epsilon", 0.191], ["epsilon0", 0.200]] as const) {
    const best = bestMask(singlePyramid, measure);
    assertNear(best.a, a, 0.0005);
    for (const step of range(65)) {
      assert.ok(deviationOf(singlePyramid(step / 128))[measure] > best[measure]);
    }
  }
});

Deno.test("the search over blends of whole pyramids finds what Kraus reports in §4", () => {
  const least = bestMask(blendOfPyramids, "epsilon");
  const least0 = bestMask(blendOfPyramids, "epsilon0");
  assertNear(64 * least.a, 13, 0.05);
  assert.ok(least0.a > least.a);
  assert.ok(least0.epsilon0 > 0.95 * deviationOf(blendOfPyramids(13 / 64)).epsilon0);
});
