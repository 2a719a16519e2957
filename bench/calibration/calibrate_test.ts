import assert from "node:assert/strict";
import type { Filter } from "../../filters/filter.ts";
import { INPUT, OUTPUT } from "../../gpu/plan.ts";
import { gpu } from "../../gpu/testing.ts";
import type { Size } from "../../image/image.ts";
import { gaussianPlan, paddedPanel, testFilter, type Variation } from "../panel/testing.ts";
import { calibrate } from "./calibrate.ts";
import { measureWidth } from "./width.ts";

/** Each filter's parameter is its true σ, so calibration must give that back. */
async function assertFindsSigma(filter: Filter, tolerance = 0.01) {
  const parameter = { name: "s", min: 1, max: 3, found: new Map() };
  const found = await calibrate(gpu, { ...filter, parameter }, { sigma: 2.5 });
  assert.ok(Math.abs(found.parameter!.value / 2.5 - 1) < tolerance, `${found.parameter!.value}`);
}

Deno.test("taps that land on a strip's ends, or past them, are measured", async () => {
  for (const reach of [128, 200]) {
    const taps = [-1, 0, 1].map((side) => side * reach)
      .map((offset) => ({ source: INPUT, dx: offset, dy: 0, weight: 1 / 3 }));
    const sigma = await measureWidth(gpu, (size) => ({
      ...size,
      format: "rgba16float",
      border: "clamp",
      passes: [{ kind: "taps", label: "far", target: OUTPUT, taps }],
    }), 2);
    // A variance of 2/3 reach² across, and none down.
    assert.ok(Math.abs(sigma / (reach / Math.sqrt(3)) - 1) < 0.01, `${sigma}`);
  }
});

Deno.test("a raised black is no part of a width", async () => {
  const result = "0.9 * blurred + 0.1";
  await assertFindsSigma(testFilter({ plan: (request) => gaussianPlan(request, {}, { result }) }));
});

Deno.test("a panel is measured inside its region, which is moved if it is too small", async () => {
  const corner = ({ width, height }: Size) => ({
    x: 0,
    y: 0,
    width: width / 2,
    height: height / 2,
  });
  await assertFindsSigma(paddedPanel(corner, 14));
  const tiny = () => ({ x: 2, y: 2, width: 10, height: 10 });
  await assertFindsSigma(paddedPanel(tiny, 14));
  const stuck = testFilter({ region: tiny, plan: (request) => gaussianPlan(request) });
  await assert.rejects(assertFindsSigma(stuck), /cannot be measured in a region 10 pixels across/);
});

Deno.test("a ramp is measured where it is widest", async () => {
  const rising = { sigma: "given.sigma * uv.y" };
  await assertFindsSigma(testFilter({
    ramp: ({ width, height }, sigma) =>
      new Float32Array(width * height).map((_, i) =>
        sigma * (Math.floor(i / width) + 0.5) / height
      ),
    plan: (request) => gaussianPlan(request, rising, rising),
  }));
});

Deno.test("a bloom is measured by its glow, whatever its threshold and sharp part", async () => {
  const bloom = (across: Variation, down: Variation) =>
    testFilter({ target: "none", plan: (request) => gaussianPlan(request, across, down) });
  const above = (threshold: number) => ({ tap: `max(texel - ${threshold}, vec4f(0.0))` });
  const added = { result: "sharp + 0.2 * blurred" };
  await assertFindsSigma({ ...bloom(above(1), {}), target: undefined });
  await assertFindsSigma(bloom(above(20), added));
  await assertFindsSigma(bloom(above(0.5), added));
  await assertFindsSigma(bloom({}, added), 0.02);
});
