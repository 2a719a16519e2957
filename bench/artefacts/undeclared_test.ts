import assert from "node:assert/strict";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { context, gaussianWith } from "./testing.ts";
import { findUndeclared } from "./undeclared.ts";

function find(filter, format = "rgba16float") {
  const plugin = { kind: "module", path: "mine.ts" };
  return findUndeclared(context, { ...filter, plugin }, { sigma: 2, format });
}

const RAMP = { sigma: "max(0.01, blur.sigma * position.y / f32(size.y))" };

Deno.test("a ramp, a panel and a threshold are each told which key to add", async () => {
  const ramp = await find(gaussianWith(RAMP));
  assert.equal(ramp.kind, "varies");
  assert.match(ramp.message, /from σ 0\.\d to 1\.\d.*"ramp".*"blurMap"/);

  const inside = "all(abs(position.xy / vec2f(size) - 0.5) < vec2f(0.25))";
  const panel = await find(gaussianWith({ sigma: `select(0.01, blur.sigma, ${inside})` }));
  assert.match(panel.message, /25% to 75% across and 25% to 75% down.*"region"/);

  const bloom = await find(gaussianWith({ fetch: "max(mirrored(p) - 1.0, vec4f())" }));
  assert.equal(bloom.kind, "non-linear");
  assert.match(bloom.message, /"target": "none"/);
});

Deno.test("a filter that declares its kind is left alone", async () => {
  assert.equal(await find({ ...gaussianWith(RAMP), target: "none" }), undefined);
});

Deno.test("dither, a tint, a black border, 8 bits and a mip chain raise no alarm", async () => {
  const noise = "0.03 * fract(43758.5 * sin(dot(position.xy, vec2f(12.9, 78.2))))";
  const rough = gaussianWith({
    fetch: "select(vec4f(), mirrored(p), all(p >= vec2i()) && all(p < size))",
    finish: `saturate(floor(255.0 * (0.9 * mean + 0.05 + ${noise})) / 255.0)`,
  });
  assert.equal(await find(rough, "rgba8unorm"), undefined);
  const mipmap = CATALOGUE.find(({ id }) => id === "mipmap");
  // A plan of taps alone is known to be linear, and is not probed.
  const [shaderPass] = gaussianWith().plan({ sigma: 0.01 }).passes;
  const plan = (request) => {
    const taps = mipmap.plan(request);
    return { ...taps, passes: [shaderPass, ...taps.passes] };
  };
  assert.equal(await find({ ...mipmap, plan }), undefined);
});
