import assert from "node:assert/strict";
import { join } from "node:path";
import { blurOn, planCase } from "../../bench/run/blur.ts";
import { countWork } from "../../gpu/counting/count.ts";
import { INPUT, OUTPUT } from "../../gpu/plan.ts";
import { assertSame, evaluateTaps, gpu, noise, TAP_TOLERANCE } from "../../gpu/testing.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { range } from "../../support/numbers.ts";
import { tempFolder } from "../../support/testing.ts";
import { writeAtomically } from "../files.ts";
import { writeJson } from "../json.ts";
import { loadPlugin } from "../plugins.ts";

const IMAGE = noise({ width: 12, height: 8 });
/** Half of each pixel, and half of the one that is right 2 and down 1. */
const EXPECTED = evaluateTaps({
  width: 12,
  height: 8,
  format: "rgba32float",
  border: "clamp",
  passes: [{
    kind: "taps",
    label: "",
    target: OUTPUT,
    taps: [0, 1].map((n) => ({ source: INPUT, dx: 2 * n, dy: n, weight: 0.5 })),
  }],
}, IMAGE);
const STEP = ["2 / width", "1 / height"];

async function render(files: Record<string, string>, pass: object) {
  using folder = tempFolder();
  for (const [name, text] of Object.entries(files)) writeAtomically(join(folder.path, name), text);
  const path = join(folder.path, "mine.json");
  writeJson(path, {
    id: "mine",
    border: "clamp",
    passes: [{ shader: Object.keys(files)[0], uniforms: { shift: STEP }, ...pass }],
  });
  const [filter] = await loadPlugin(path);
  const output = await blurOn(gpu, filter!, { image: IMAGE }, { sigma: 1, format: "rgba32float" });
  using workspace = await Workspace.open(gpu, { image: IMAGE, format: "rgba32float" });
  const work = await countWork(
    workspace,
    planCase(gpu, filter!, { ...IMAGE, sigma: 1, format: "rgba32float" }),
  );
  return { output, work };
}

const DIALECTS: Record<string, [Record<string, string>, object?]> = {
  "ES 1.00, with a sampler as a parameter, an include and names that are now reserved": [{
    "a.frag":
      `#ifdef GL_ES\r\nprecision mediump float;\r\n#endif\r\nuniform sampler2D texture; uniform highp vec2 shift;
      #include "lib/read.glsl"
      varying vec2 coord; /* uniform float unset; */ uniform float unused;
      void main(void) { vec4 sample = read(texture, coord + shift); gl_FragColor = 0.5 * (sample + texture2D(texture, coord)); }`,
    "lib/read.glsl": "vec4 read(sampler2D image, in vec2 at) { return texture2D(image, at); }",
  }],
  "ES 3.00, with arrays, defines, a bool and over a dozen uniforms": [{
    "a.frag": `#version 300 es
      precision highp float; uniform sampler2D u_image; uniform vec2 offsets[TAPS]; uniform float weights[TAPS];
      uniform bool enabled; uniform int count; uniform float ${range(14).map((n) => `k${n}`)};
      in vec2 v_texCoord; out vec4 result;
      void main() { result = vec4(0); for (int i = 0; i < count; i++) if (enabled) result += k13 * weights[i] * texture(u_image, v_texCoord + offsets[i]); }`,
  }, {
    defines: { TAPS: "{1 + 2}" },
    uniforms: { offsets: [[0, 0], STEP], weights: [0.25, 0.25], enabled: true, count: 2, k13: 2 },
  }],
  "3.30, with gl_FragCoord, texelFetch and an initial value": [{
    "a.glsl": `#version 330 core
      uniform sampler2D image; uniform vec2 shift; uniform float share = 0.5f; layout(location = 0) out vec4 color;
      void main() { color = share * (texelFetch(image, ivec2(gl_FragCoord.xy), 0) + textureLod(image, gl_FragCoord.xy / vec2(textureSize(image, 0)) + shift, 0.0)); }`,
  }],
  "4.50, with push constants and a block": [{
    "a.frag": `#version 450
      layout(set = 1, binding = 3) uniform sampler2D image; layout(push_constant) uniform Push { vec2 shift; } push;
      layout(std140, binding = 0) uniform Block { mat3 unit;
        float share; };
      layout(location = 0) in vec2 uv; layout(location = 0) out vec4 color;
      void main() { color = unit[2][2] * share * (texture(image, uv) + texture(image, uv + push.shift)); }`,
  }, { uniforms: { shift: STEP, unit: "identity", share: 0.5 } }],
  "Shadertoy": [{
    "a.glsl":
      `void mainImage(out vec4 o, in vec2 p) { o = .5 * (texture(iChannel0, p / iResolution.xy) + texture(iChannel0, (p + vec2(2, 1)) / iResolution.xy)); }`,
  }, { uniforms: {} }],
  "GLSL with a vertex shader of its own": [{
    "a.frag":
      "uniform sampler2D image; varying vec2 places[2]; varying float share; void main() { gl_FragColor = share * (texture2D(image, places[0]) + texture2D(image, places[1])); }",
    "a.vert":
      "attribute vec3 position; attribute vec2 uv; varying float share; varying vec2 places[2]; void main() { share = 0.5; places[0] = uv; places[1] = uv + shift; gl_Position = matrix * vec4(position, 1.0); }",
  }, {
    vertex: "a.vert",
    prelude: "uniform mat4 matrix; uniform vec2 shift;",
    uniforms: { shift: STEP, matrix: "identity" },
  }],
  "WGSL with its own groups, vertex stage and override": [{
    "a.wgsl":
      `struct Settings { pad: f32, shift: vec2f } struct Out { @builtin(position) at: vec4f, @location(3) uv: vec2f }
      override SHARE: f32 = 1.0;
      @binding(7) @group(2) var<uniform> settings: Settings; @group(0) @binding(1) var image: texture_2d<f32>; @group(0) @binding(0) var linear: sampler;
      @vertex fn corner(@builtin(vertex_index) n: u32) -> Out { let uv = vec2f(f32(n & 2u), f32(n << 1u & 2u)); return Out(vec4f(2 * uv.x - 1, 1 - 2 * uv.y, 0, 1), uv); }
      @fragment fn other() -> @location(0) vec4f { return vec4f(); }
      @fragment fn blur(from_vertex: Out) -> @location(0) vec4f { return SHARE * (textureSample(image, linear, from_vertex.uv) + textureSample(image, linear, from_vertex.uv + settings.shift)); }`
        .replace("n << 1u & 2u", "(n << 1u) & 2u"),
  }, { entry: "blur", defines: { SHARE: 0.5 } }],
  "a WGSL compute pass": [{
    "a.wgsl":
      `@group(0) @binding(0) var image: texture_2d<f32>; @group(0) @binding(1) var result: texture_storage_2d<rgba32float, write>; @group(0) @binding(2) var<uniform> shift: vec2i;
      const SIDE = 4u;
      @compute @workgroup_size(SIDE, SIDE) fn main(@builtin(global_invocation_id) id: vec3u) {
        textureStore(result, id.xy, 0.5 * (textureLoad(image, id.xy, 0) + textureLoad(image, min(vec2i(id.xy) + shift, vec2i(11, 7)), 0))); }`,
  }, { uniforms: { shift: [2, 1] } }],
};

for (const [name, [files, pass = {}]] of Object.entries(DIALECTS)) {
  Deno.test(`a pipeline runs and counts ${name}`, async () => {
    const { output, work } = await render(files, pass);
    assertSame(output, EXPECTED, TAP_TOLERANCE);
    assert.equal(work!.samplesPerPixel, 2);
  });
}

Deno.test("an error names the author's file and line, or lists the shader's uniforms", async () => {
  const shader =
    "uniform vec2 shift;\nuniform sampler2D image;\n#include <lib.glsl>\nvoid main() { gl_FragColor = texture2D(image, f(shift)); }";
  const files = { "a.frag": shader, "lib.glsl": "vec2 f(vec2 x) {\n  return x;\n}" };
  const refusals: [Record<string, string>, object, RegExp][] = [
    [
      { ...files, "lib.glsl": "vec2 f(vec2 x) {\n  return y;\n}" },
      {},
      /lib\.glsl:2: 'y' : undeclared/,
    ],
    [{ ...files, "a.frag": shader.replace("f(shift)", "g") }, {}, /a\.frag:4: 'g'/],
    [{ "a.frag": shader }, {}, /a\.frag:3: there is no "lib.glsl"/],
    [
      files,
      { uniforms: { shfit: [0, 0] } },
      /pass 1: there is no uniform "shfit". Did you mean "shift"\? The shader has shift \(vec2f\)/,
    ],
    [files, { uniforms: {} }, /"shift" is not set. The shader has shift/],
    [files, { uniforms: { shift: 1 } }, /2 numbers, and is given 1/],
    [files, { sources: "levle" }, /no earlier pass is named "levle"/],
    [
      { "a.frag": "varying vec2 a;\nvarying vec2 b;\nvoid main() { gl_FragColor = vec4(a, b); }" },
      {},
      /a\.frag:2: only a vertex shader/,
    ],
    [{ "a.wgsl": "@fragment\nfn main() -> @location(0) vec4f {\n  return nope;\n}" }, {
      uniforms: {},
    }, /a\.wgsl:3/],
  ];
  for (const [given, pass, message] of refusals) await assert.rejects(render(given, pass), message);
});
