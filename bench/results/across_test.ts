import assert from "node:assert/strict";
import { safeAcross } from "./across.ts";
import type { SummaryRow } from "./summary.ts";

const device = (figures: Record<string, [ms: number, psnr: number]>) =>
  Object.entries(figures).map(([filter, [median, worstPsnr]]) =>
    ({ filter, ranked: true, psnr: worstPsnr + 3, worstPsnr, timeMs: { median } }) as SummaryRow
  );

Deno.test("the safe filter reaches the floor everywhere, and is never far behind the fastest", () => {
  const devices = [
    device({ lucky: [1, 60], even: [1.2, 55], lopsided: [3, 70], lone: [0.1, 30] }),
    device({ lucky: [50, 49], even: [130, 54], lopsided: [100, 70] }),
  ];
  const { ranking, notEverywhere } = safeAcross(devices, { minPsnr: 50 });
  assert.deepEqual(ranking.map(({ filter, slowdown }) => [filter, slowdown]), [["even", 1.3], [
    "lopsided",
    3,
  ]]);
  assert.deepEqual(notEverywhere, ["lone"]);
  assert.equal(safeAcross(devices, { maxMs: 110 }).ranking[0]!.filter, "lopsided");
  assert.equal(safeAcross(devices, { minPsnr: 80 }).nearest!.filter, "lopsided");
});
