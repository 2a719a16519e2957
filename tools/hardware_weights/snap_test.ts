import assert from "node:assert/strict";
import { ROOT } from "../../cli/testing.ts";
import { assertNear } from "../../support/testing.ts";
import { snapSamples } from "./snap.ts";

Deno.test("with the preload, weights are whole 256ths, and tests give them room", async () => {
  const script = `
    import { bilinearWeight, WEIGHT_ERROR } from "./gpu/testing.ts";
    const weights = [await bilinearWeight(0.1), await bilinearWeight(0.7)];
    console.log(JSON.stringify({ weights, WEIGHT_ERROR }));`;
  const { stdout, stderr, success } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", "--preload", "./tools/hardware_weights/preload.ts", script],
    cwd: ROOT,
  }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  const { weights, WEIGHT_ERROR } = JSON.parse(new TextDecoder().decode(stdout));
  assertNear(256 * weights[0], 26, 1e-3);
  assertNear(256 * weights[1], 179, 1e-3);
  assert.equal(WEIGHT_ERROR, 1 / 256);
});

Deno.test("a sample inside another's position is snapped too, on the same line", () => {
  const [first, second] = snapSamples(
    "textureSample(a, s, // here, (or there\nvec2f(textureSampleLevel(b, s, uv, 0.0).x, 1.0))",
  ).split("\n");
  assert.equal(first!.trim(), "textureSample(a, s,snapped_to_8_bits(");
  assert.equal(
    second,
    "vec2f(textureSampleLevel(b, s,snapped_to_8_bits( uv, textureDimensions(b)), 0.0).x, 1.0), " +
      "textureDimensions(a)))",
  );
});

Deno.test("code that takes no sample is left alone", () => {
  const code = "// textureSample(a, s, uv)\nfn textureSample(a: f32, b: f32, c: f32) {}";
  assert.equal(snapSamples(code), code);
});
