import assert from "node:assert/strict";
import { selectFilters } from "../../filters/catalogue.ts";
import type { SummaryRow } from "../results/summary.ts";
import { contextPredicting, smallSuite } from "../testing.ts";
import { rank, recommend } from "./recommend.ts";

Deno.test("a floor picks the fastest that reaches it, and a budget the best that fits", () => {
  const rows = Object.entries({ copy: [1, 99], rough: [2, 35], good: [3, 55], fine: [9, 70] })
    .map(([filter, [median, psnr]]) =>
      ({
        filter,
        ranked: filter !== "copy",
        psnr: 90,
        worstPsnr: psnr,
        timeMs: { median },
      }) as SummaryRow
    );
  const names = (goal: Parameters<typeof rank>[1]) => {
    const { ranking, nearest } = rank(rows, goal);
    return nearest?.filter ?? ranking.map(({ filter }) => filter);
  };
  assert.deepEqual(names({ minPsnr: 55 }), ["good", "fine"]);
  assert.deepEqual(names({ maxMs: 3 }), ["good", "rough"]);
  assert.deepEqual([names({ minPsnr: 80 }), names({ maxMs: 1.5 })], ["fine", "rough"]);
});

Deno.test("a costly filter is left out only if it is predicted far over the winner's measured time", async () => {
  const suite = smallSuite(selectFilters(["cascade", "gaussian-2d"]), { sigmas: [2] });
  const options = { goal: { minPsnr: 40 }, size: { width: 128, height: 72 } };
  for (const [msPerAccess, leftOut] of [[1e-2, ["gaussian-2d"]], [1e-12, []]] as const) {
    using context = await contextPredicting(msPerAccess);
    const { ruledOut, ranking } = await recommend(context, suite, options);
    assert.deepEqual([ruledOut, ranking.length], [leftOut, 2 - leftOut.length]);
  }
});
