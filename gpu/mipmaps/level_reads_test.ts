import assert from "node:assert/strict";
import { levelReads } from "./level_reads.ts";

function readsOf(body, globals = "") {
  const code = `@group(0) @binding(0) var a: texture_2d<f32>;
    @binding(1) @group(0) var b: texture_2d<f32>;
    @group(0) @binding(2) var s: sampler;
    @group(0) @binding(3) var<uniform> given: f32;
    ${globals}
    @fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f { ${body} }`;
  return levelReads(code, "fragment").map(({ binding, levels }) => [binding, levels]);
}

Deno.test("a level is known where the text tells it, and else may be any", () => {
  const cases = [
    ["", "0.", [0]],
    ["", "f32(0)", [0]],
    ["", "2 * (TWO - 1.5f) + 1", [2]],
    ["let n = TWO;", "n", [2]],
    ["var n = 1.0; if (uv.x > 0.5) { n = 3.0; }", "n", [1, 3]],
    ["var n = 0.0; n += 1.0;", "n", "any"],
    ["var n = 0.0; n = n + 1.0;", "n", "any"],
    ["var n = 0.0; let p = &n; *p = 2.0;", "n", "any"],
    ["var n = 0.0; raise(&(n));", "n", "any"],
    ["", "given", "any"],
    ["", "0.0 + uv.x", "any"],
  ];
  const globals = "const TWO = 2.0; fn raise(p: ptr<function, f32>) { *(p) = 2.0; }";
  for (const [before, level, expected] of cases) {
    const body = `${before} return textureSampleLevel(b, s, vec2f(0, 1), ${level});`;
    assert.deepEqual(readsOf(body, globals), [[1, expected]], body);
  }
});

Deno.test("textures and levels are followed through parameters, and unused code is left out", () => {
  const globals = `
    fn tap(t: texture_2d<f32>, n: ptr<function, f32>) -> vec4f {
      let x = *(n);
      return textureSampleLevel(t, s, vec2f(), x);
    }
    fn outer(t: texture_2d<f32>) -> vec4f { var param = 1.5f; return tap(t, &(param)); }
    fn unused() -> vec4f { return textureLoad(a, vec2i(), 4); }`;
  assert.deepEqual(readsOf("return outer(b);", globals), [[1, [1.5]]]);
});

Deno.test("each of WGSL's texture functions names its level in its own way", () => {
  const body = `textureDimensions(a); textureDimensions(a, 3u); textureLoad(a, vec2i(1, 2), 1,);
    textureNumLevels(a); textureSample(b, s, uv); textureSampleBias(b, s, uv, 1.0);
    textureSampleGrad(b, s, uv, uv, uv); textureGather(2, b, s, uv);`;
  assert.deepEqual(
    readsOf(body).map(([, levels]) => levels),
    [[0], [3], [1], "any", "implicit", "any", "any", [0]],
  );
});
