import assert from "node:assert/strict";
import {
  improvement,
  isInDecibels,
  measuresIn,
  pooledScore,
  QUALITY_MEASURES,
} from "./quality_measures.ts";

const { psnr, ssim, maxError } = QUALITY_MEASURES;

Deno.test("an imperfect score is never rounded to a perfect one", () => {
  assert.deepEqual([0.9999999, 1].map(ssim.format), [">0.99999", "1.00000"]);
  assert.deepEqual([1.2e-7, 0].map(maxError.format), ["1.2e-7", "0"]);
});

Deno.test("the worst score, and an improvement, follow a measure's direction", () => {
  assert.equal(pooledScore(maxError, [0.1, 0.3]), 0.3);
  assert.equal(pooledScore({ ...psnr, pooling: "worst" }, [40, 50]), 40);
  assert.equal(improvement(psnr.better, 40, 50), 10);
  assert.equal(improvement(maxError.better, 0.25, 0.75), -0.5);
});

Deno.test("a missing score leaves no mean, unless only some images have the measure", () => {
  const partial = { ...psnr, onSomeImages: true };
  assert.equal(pooledScore(psnr, [40, 50]), 45);
  assert.equal(pooledScore(psnr, [40, undefined, 50]), undefined);
  assert.equal(pooledScore(partial, [40, undefined, 50]), 45);
  assert.equal(pooledScore(partial, [undefined]), undefined);
});

Deno.test("no two measures share a name in any view", () => {
  const views = [
    Object.values(QUALITY_MEASURES).map(({ csvColumn }) => csvColumn),
    measuresIn("exportName").map(({ exportName }) => exportName),
    measuresIn("terminal").map(({ terminal }) => terminal.heading),
    measuresIn("report").map(({ report }) => report.column),
  ];
  for (const names of views) assert.deepEqual([...new Set(names)], names);
});

Deno.test("the gate judges only measures in the unit of its tolerance", () => {
  assert.deepEqual(measuresIn("gate").filter((measure) => !isInDecibels(measure)), []);
});
