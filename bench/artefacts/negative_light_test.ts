import assert from "node:assert/strict";
import { assertNear } from "../../support/testing.ts";
import { artefactLines, faultOf } from "./labels.ts";
import { gaussianWith, measure } from "./testing.ts";

const lineOf = (artefacts) =>
  artefactLines({ ...artefacts, sigma: 1 }).find(({ key }) => key === "negativeLight")!;

/** A 3×3 kernel with 1 in the middle, ½ beside it and −0.1 in each corner. */
const CORNERED = gaussianWith({
  weight: "select(0.0, array(1.0, 0.5, -0.1)[min(abs(x) + abs(y), 2)], max(abs(x), abs(y)) < 2)",
});

Deno.test("negative corners are found, though every row and column sums above zero", async () => {
  for (const format of ["rgba32float", "rg11b10ufloat"] as const) {
    const found = await measure(CORNERED, 1, format);
    assertNear(found.negativeLight, 0.1, 2e-4);
    assert.ok(lineOf(found).visible);
  }
});

Deno.test("a ring has the depth of its closed form, whatever the gain", async () => {
  // (1 − r²/8) exp(−r²/2) is least at r² = 10, as at the pixel (3, 1).
  const weight = "(1.0 - dot(d, d) / 8.0) * exp(-0.5 * dot(d, d))";
  const found = await measure(gaussianWith({ weight, finish: "0.5 * mean" }), 1);
  assertNear(found.negativeLight, Math.exp(-5) / 4, 1e-6);
  assert.equal(lineOf(found).value, "0.17%");
});

Deno.test("a Gaussian has no negative light", async () => {
  const found = await measure(gaussianWith(), 1);
  assert.equal(found.negativeLight, 0);
  assert.ok(!lineOf(found).visible);
});

Deno.test("without an HDR light, negative light is unknown and not zero", async () => {
  const overflowing = gaussianWith({ finish: "select(mean, 3e38 * mean, mean > vec4f(100.0))" });
  const clipped = { ...CORNERED, plan: (request) => ({ ...CORNERED.plan(request), maxValue: 1 }) };
  for (
    const found of [
      await measure(CORNERED, 1, "rgba8unorm"),
      await measure(clipped, 1),
      await measure(overflowing, 1),
    ]
  ) {
    assert.ok("measuredSigma" in found);
    assert.equal(lineOf(found).value, "not measured");
    assert.equal(faultOf({ ...found, sigma: 1 }, "negativeLight"), undefined);
  }
});
