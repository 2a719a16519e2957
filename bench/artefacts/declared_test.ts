import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { loadPlugin } from "../../host/plugins.ts";
import { artefactLines } from "./labels.ts";
import { gaussianWith, measure } from "./testing.ts";

function assertNear(actual, expected, tolerance) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}

Deno.test("the glow example has its Gaussian's profile, and its threshold's flicker", async () => {
  const [glow] = await loadPlugin(
    fileURLToPath(new URL("../../examples/glow.json", import.meta.url)),
  );
  const found = await measure(glow, 3, "rgba16float");
  // Of a point of 16, a threshold of 1 leaves 15. Shared among four pixels, it leaves 12.
  assertNear(found.pointFlicker, 1 - 12 / 15, 0.01);
  const peak = 15 / 16 / (2 * Math.PI * 3 ** 2);
  const valueAt = (wanted) => found.radialProfile.find(({ radius }) => radius === wanted).value;
  assertNear(valueAt(0), 1 + peak, 0.003);
  assertNear(valueAt(3), peak * Math.exp(-0.5), 0.03 * peak);
  assertNear(found.flicker, 0, 0.01);
  assert.deepEqual(
    artefactLines({ ...found, sigma: 3 }).map(({ key }) => key),
    ["flicker", "negativeLight", "nanFootprint", "pointFlicker"],
  );
});

Deno.test("a moving point keeps its light in a convolution, and not where pixels are skipped", async () => {
  assertNear((await measure(gaussianWith(), 1)).pointFlicker, 0, 0.001);
  const skipping = gaussianWith({ fetch: "mirrored(2 * (p / 2))" });
  assertNear((await measure(skipping, 1)).pointFlicker, 1, 0.001);
});

Deno.test("a panel is blamed for nothing that it is meant to do", async () => {
  const inside = "all(abs(position.xy / vec2f(size) - 0.5) < vec2f(0.25))";
  const region = ({ width, height }) => (
    { x: width >> 2, y: height >> 2, width: width >> 1, height: height >> 1 }
  );
  const panel = { ...gaussianWith({ sigma: `select(0.01, blur.sigma, ${inside})` }), region };
  const found = await measure(panel, 1);
  assertNear(found.gain, 1, 0.001);
  assert.equal(found.nanFootprint, 11 ** 2);
  assert.match(found.unmeasured, /blurs a region/);
  assert.deepEqual(artefactLines({ ...found, sigma: 1 }).filter(({ visible }) => visible), []);
});
