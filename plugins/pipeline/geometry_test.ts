import assert from "node:assert/strict";
import { blurOn } from "../../bench/run/blur.ts";
import { UndrawnError } from "../../bench/run/coverage.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { assertSame, gpu, noise, TAP_TOLERANCE } from "../../gpu/testing.ts";
import { pipelinePluginFilter } from "../plugin.ts";
import { pipelineSchema } from "./file.ts";
import { reflect } from "./reflect.ts";

const IMAGE = noise({ width: 12, height: 8 });
const SETTINGS = { sigma: 1, format: "rgba32float" } as const;

function filterOf(code: string, pass = {}, keys = {}) {
  const file = pipelineSchema.parse({ id: "a", passes: [{ shader: "a.wgsl", ...pass }], ...keys });
  return pipelinePluginFilter({ kind: "pipeline", path: "a.json", file, shaders: {} }, () => {
    const main = reflect(code, { stages: ["fragment", "compute"] })!;
    const firstBinding = main.resources.length;
    return { main, vertex: reflect(code, { stages: ["vertex"], firstBinding }) };
  });
}

function render(code: string, pass = {}) {
  return blurOn(gpu, filterOf(code, pass), { image: IMAGE }, SETTINGS);
}

function planOf(code: string, pass = {}, keys = {}) {
  const request = { width: 12, height: 8, ...SETTINGS, parameter: 3, capabilities: DESKTOP_GPU };
  return filterOf(code, pass, keys).plan(request);
}

/** A tinted copy, drawn by a vertex stage with these inputs and this body. */
function copyWith(inputs: string, body: string) {
  return `struct Out { @builtin(position) at: vec4f, @location(0) uv: vec2f, @location(1) tint: vec4f }
    struct In { @location(3) a: vec3f, @location(1) b: vec2f }
    @group(1) @binding(0) var image: texture_2d<f32>;
    @binding(1) /* apart */ @group(1) var linear: sampler;
    @group(2) @binding(0) var<uniform> projection: mat4x4f;
    const WHITE = vec4f(1.0);
    fn fromUv(uv: vec2f) -> Out { return Out(vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0, 1.0), uv, WHITE); }
    @vertex fn corner(${inputs}) -> Out { ${body} }
    @fragment fn copy(@location(0) uv: vec2f, @location(1) tint: vec4f) -> @location(0) vec4f {
      return tint * textureSample(image, linear, uv);
    }`;
}

const INDEX = "@builtin(vertex_index) n: u32";
const PROJECTED = copyWith("v: In", "return Out(projection * vec4f(v.a, 1.0), v.b, WHITE);");
const STRIP = copyWith(INDEX, "return fromUv(vec2f(f32(n & 1u), f32(n >> 1u)));");
const ortho = (width: unknown, height: unknown) => ({
  projection: [[`2 / ${width}`, 0, 0, 0], [0, `-2 / ${height}`, 0, 0], [0, 0, 1, 0], [-1, 1, 0, 1]],
});

const COPIES: Record<string, [string, object?]> = {
  "names that mislead": [copyWith(
    "@location(0) position: vec2f, @location(1) uv: vec2f, @location(2) texcoord: vec4f",
    "return Out(vec4f(uv, 0.0, 1.0), position, texcoord);",
  )],
  "an unset projection": [PROJECTED],
  "corners from 0 to 1": [PROJECTED, { uniforms: ortho(1, 1) }],
  "corners in pixels": [PROJECTED, { uniforms: ortho("width", "height") }],
  "one big triangle": [PROJECTED, { vertices: 3 }],
  "a fan": [PROJECTED, { topology: "triangle-fan" }],
  "a source's size": [copyWith(
    "v: In",
    "return Out(vec4f(v.a, 1.0), v.b * vec2f(textureDimensions(image)) / vec2f(12.0, 8.0), WHITE);",
  )],
  "a constant": [
    copyWith("v: In, @location(0) k: f32", "return Out(vec4f(v.a, 1.0), v.b, WHITE * k / 4.0);"),
    { attributes: { k: 4 } },
  ],
  "an indexed triangle": [
    copyWith(INDEX, "return fromUv(vec2f(f32(n & 2u), f32((n << 1u) & 2u)));"),
  ],
  "an indexed quad": [
    copyWith(INDEX, "return fromUv(vec2f(f32((50u >> n) & 1u), f32((44u >> n) & 1u)));"),
  ],
  "an indexed strip": [STRIP],
  "a table of four": [copyWith(
    INDEX,
    "var at: array<vec2f, 4>; at = array<vec2f, 4>(vec2f(0, 0), vec2f(1, 0), vec2f(1, 1), vec2f(0, 1)); return fromUv(at[n]);",
  )],
};

for (const [name, [code, pass]] of Object.entries(COPIES)) {
  Deno.test(`a vertex stage with ${name} draws a plain copy`, async () => {
    assertSame(await render(code, pass), IMAGE, TAP_TOLERANCE);
  });
}

Deno.test("a pass that leaves texels undrawn is refused, with their count", async () => {
  await assert.rejects(render(STRIP, { vertices: 3 }), /leaves 48 of 12×8 texels.*"vertices"/);
  await assert.rejects(render(PROJECTED, { attributes: { a: "unit" } }), UndrawnError);
});

Deno.test("inputs that their flow does not explain are refused by name", () => {
  const summed = copyWith("v: In", "return fromUv(v.a.xy + v.b);");
  assert.throws(() => planOf(summed), /several inputs flow.*"a" and "b"/);
  assert.throws(() => planOf(PROJECTED, { uniforms: ortho(5, 5) }), /no usual quad.*"a"/);
});

const STORE = `// const SIDE = 9;
  const SIDE = 2u * 2u; const WIDE = SIDE * 2;
  @group(0) @binding(0) var result: texture_storage_2d<rgba8unorm, write>;
  @compute @workgroup_size(WIDE, SIDE) fn main(@builtin(global_invocation_id) id: vec3u) {
    textureStore(result, id.xy, vec4f(0.3));
  }`;

Deno.test("a declared storage format is kept, unless the file sets another", async () => {
  assert.ok(Math.abs((await render(STORE)).data.at(-1)! * 255 - 76.5) > 0.49);
  assert.equal((await render(STORE, { format: "rgba32float" })).data.at(-1), Math.fround(0.3));
  assert.partialDeepStrictEqual(planOf(STORE).passes[0], { workgroupSize: [8, 4] });
});

Deno.test("sizes, repeats and workgroups that make no sense are refused", () => {
  const faults = [
    { size: [0, 4] },
    { size: [4, "-height"] },
    { scale: 1e6 },
    { repeat: -1 },
    { repeat: 0 },
    { repeat: "3 / 2" },
    { repeat: "-sigma" },
    { workgroups: [0, 1] },
    { workgroups: [1, 1e6] },
  ];
  for (const pass of faults) {
    assert.throws(() => planOf(STORE, pass), RegExp(Object.keys(pass)[0]!));
  }
  const { textures } = planOf(STORE, { size: ["floor(width / 16)", "height / 16"] });
  assert.partialDeepStrictEqual(Object.values(textures!), [{ width: 1, height: 1 }]);
  assert.equal(planOf(STORE, { repeat: "floor(sigma / 2)" }).passes.length, 1);
});

Deno.test("what would run as another shader is refused by name", () => {
  const withSecond = (declaration: string, use: string) =>
    `@group(0) @binding(1) ${declaration};\n${STORE.replace("textureStore", `${use}; $&`)}`;
  const texture = "var other: texture_storage_2d<rgba8unorm, write>";
  const twice = withSecond(texture, "textureStore(other, id.xy, vec4f())");
  assert.throws(() => planOf(twice), /one storage texture.*other/);
  const buffer = withSecond("var<storage> table: array<f32>", "let a = table[0]");
  assert.throws(() => planOf(buffer), /"table" is a storage buffer/);
  const array = withSecond("var<uniform> taps: array<vec4f, 2>", "let a = taps[0]");
  assert.throws(() => planOf(array, { uniforms: { taps: [1, 2, 3] } }), /"taps".*given 3/);

  const twoSamplers = `@group(0) @binding(9) var point: sampler;
    ${STRIP.replace("tint * ", "textureSample(image, point, uv) * ")}`;
  assert.throws(() => planOf(twoSamplers), /"filter".*point/);
  const plan = planOf(twoSamplers, { filter: { point: "nearest", linear: "linear" } });
  assert.match(JSON.stringify(plan), /"sampler":"nearest".*"sampler":"linear"/);
});

Deno.test("a parameter in UV units reaches its passes as a share of the width", () => {
  const parameter = { name: "h", min: 1, max: 4, units: "uv" };
  const { textures } = planOf(STORE, { size: ["h * 100", 1] }, { parameter });
  assert.equal(Object.values(textures!)[0]!.width, 25);
});
