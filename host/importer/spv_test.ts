import assert from "node:assert/strict";
import { join } from "node:path";
import { InputError } from "../../support/errors.ts";
import { tempFolder } from "../../support/testing.ts";
import { findBrowser, inBrowser } from "../browser/launch.ts";
import { loadGlslCompiler } from "./glsl_compiler.ts";
import { shaderFromSpirv } from "./spirv/shader.ts";
import { assertShifts, loadPass, workOf } from "./spirv/testing.ts";

/** Vulkan GLSL, compiled by the glslang on the path. */
function spv(stage, source, ...flags) {
  using folder = tempFolder();
  Deno.writeTextFileSync(join(folder.path, `a.${stage}`), `#version 450\n${source}\n`);
  const args = ["-V", "-g", ...flags, "-o", "a.spv", `a.${stage}`];
  const { success, stdout } = new Deno.Command("glslangValidator", { args, cwd: folder.path })
    .outputSync();
  assert.ok(success, new TextDecoder().decode(stdout));
  return Deno.readFileSync(join(folder.path, "a.spv"));
}

/** `source` starts on line 3. */
function fragment(source, ...flags) {
  const head = "layout(location = 0) in vec2 uv; layout(location = 0) out vec4 color; " +
    "layout(binding = 0) uniform sampler2D image; const vec2 TEXEL = 1.0 / vec2(16, 8); const ivec2 BY = ivec2(2, 1);";
  return spv("frag", `${head}\n${source}`, ...flags);
}

const shiftedBy = (texels) => `void main() { color = texture(image, uv + TEXEL * (${texels})); }`;

const SHIFTS = {
  "a sampler passed down two calls, read in a branch with a bias and an offset": [`
    vec4 inner(sampler2D from) { return textureOffset(from, uv, BY, 0.0); }
    vec4 outer(sampler2D from) { if (uv.x < 0.0) return vec4(0); return inner(from); }
    void main() { color = outer(image); }`],
  "a projective read": [
    "void main() { color = textureProj(image, 4.0 * vec3(uv + TEXEL * BY, 1)); }",
  ],
  "textureGrad, and a derivative in a branch": [`void main() {
    color = vec4(0);
    if (uv.x > 0.0) color = textureGrad(image, uv + vec2(2.0 * dFdx(uv.x), TEXEL.y), vec2(0), vec2(0));
  }`],
  "texelFetchOffset and textureSize": [`void main() {
    ivec2 at = min(ivec2(gl_FragCoord.xy), textureSize(image, 0) - 1 - BY);
    color = texelFetchOffset(image, at, 0, BY);
  }`],
  "gathers at a computed offset": [
    `layout(push_constant) uniform P { ivec2 by; };
    #define AT(channel) textureGatherOffset(image, uv + 0.5 * TEXEL, by, channel).w
    void main() { color = vec4(AT(0), AT(1), AT(2), AT(3)); }`,
    { uniforms: { by: [2, 1] } },
  ],
  "isnan and isinf": [
    `layout(push_constant) uniform P { uvec3 bits; };
    vec2 found() {
      vec3 odd = uintBitsToFloat(bits);
      return vec2(isnan(odd) == bvec3(1, 0, 0) ? 2 : 0, isinf(odd) == bvec3(0, 1, 0) && isinf(odd.y));
    }
    ${shiftedBy("found()")}`,
    { uniforms: { bits: [0xffc00000, 0xff800000, 0x7f7fffff] } },
  ],
  "modf and the inverse hyperbolic functions": [
    `layout(push_constant) uniform P { float x; };
    vec2 found() {
      float whole;
      float fraction = modf(x, whole);
      vec2 same = vec2(asinh(sinh(vec2(whole))).y / whole, acosh(cosh(x)) / -x * atanh(tanh(fraction)) / -0.25);
      return all(lessThan(abs(same - 1.0), vec2(1e-3))) ? vec2(-whole, 1) : vec2(0);
    }
    ${shiftedBy("found()")}`,
    { uniforms: { x: -2.25 } },
  ],
  "blocks of one shape, structs, arrays of scalars and reserved names": [
    `struct Light { float self; };
    layout(binding = 1) uniform A { float target; } ref;
    layout(binding = 2) uniform B { float loop; };
    layout(binding = 3) uniform C { Light light; float weights[3]; };
    ${shiftedBy("vec2(ref.target - loop, weights[2] - light.self)")}`,
    { uniforms: { target: 7, loop: 5, self: 3, weights: [9, 9, 4] } },
  ],
  "matrices, each given in the order that its block stores it": [
    `layout(binding = 1) uniform M { layout(row_major) mat3x2 byRows; mat2 byColumns; };
    ${shiftedBy("vec2(byRows[2].x, (byColumns * vec2(1, 0)).y)")}`,
    { uniforms: { byRows: [0, 0, 2, 0, 0, 0], byColumns: [0, 1, 0, 0] } },
  ],
  "specialisation constants, by name and by number": [
    `layout(constant_id = 0) const int RADIUS = 9; layout(constant_id = 1) const bool IS_OFF = true;
    const int ACROSS = RADIUS / 2 - 1;
    ${shiftedBy("IS_OFF ? vec2(0) : vec2(ACROSS, 1)")}`,
    { defines: { RADIUS: 7, constant_1: false } },
  ],
};

for (const [name, [source, pass]] of Object.entries(SHIFTS)) {
  Deno.test(`SPIR-V runs with ${name}`, async () => {
    await assertShifts(await loadPass({ "a.spv": fragment(source) }, pass));
  });
}

Deno.test("SPIR-V 1.6 runs, in either byte order, and its samples are counted", async () => {
  const source = `struct Step { vec2 by; }; layout(binding = 1) uniform U { Step given; };
    vec2 found() { Step copy = given; vec2 none = vec2(0), by = copy.by; if (uv.x < 0.0) discard; return uv.y > 0.0 ? by : none; }
    ${shiftedBy("found()")}`;
  const bytes = fragment(source, "--target-env", "vulkan1.3");
  const swapped = bytes.map((_, index) => bytes[index ^ 3]);
  const filter = await loadPass({ "a.spv": swapped }, { uniforms: { by: [2, 1] } });
  await assertShifts(filter);
  const plain = await workOf(await loadPass({ "a.spv": fragment(shiftedBy("BY")) }));
  const work = await workOf(filter);
  assert.ok(work!.simpleOps! > plain!.simpleOps!);
  assert.deepEqual(work, { ...plain, simpleOps: work!.simpleOps });
});

Deno.test("a Vulkan vertex shader draws the right way up", async () => {
  const vertex = spv(
    "vert",
    `layout(location = 0) out vec2 uv;
    void main() {
      uv = vec2((gl_VertexIndex << 1) & 2, gl_VertexIndex & 2);
      gl_PointSize = uv.x;
      gl_Position = vec4(2.0 * uv - 1.0, 0, 1);
    }`,
  );
  await assertShifts(
    await loadPass({ "a.spv": fragment(shiftedBy("BY")), "v.spv": vertex }, { vertex: "v.spv" }),
  );
});

Deno.test("a compute stage has images, shared memory and barriers", async () => {
  const compute = spv(
    "comp",
    `layout(local_size_x = 16, local_size_y = 8) in;
    layout(binding = 0, rgba32f) readonly uniform image2D source;
    layout(binding = 1) writeonly restrict uniform image2D result;
    shared vec4 tile[16][8];
    void main() {
      ivec2 at = ivec2(gl_LocalInvocationID.xy);
      tile[at.x][at.y] = imageLoad(source, at);
      memoryBarrierShared();
      barrier();
      ivec2 from = min(at + ivec2(2, 1), imageSize(result) - 1);
      imageStore(result, at, tile[from.x][from.y]);
    }`,
  );
  await assertShifts(await loadPass({ "a.spv": compute }));
});

Deno.test("what SPIR-V cannot do here is refused by name, at its line", async () => {
  const refusals = [
    ["void main() {\ncolor = textureQueryLod(image, uv).xyxy; }", /a\.frag:4: textureQueryLod/],
    [
      "layout(binding = 1) uniform samplerCube sky;\nvoid main() { color = texture(sky, uv.xyx); }",
      /a\.frag:4: "sky" is a cube texture/,
    ],
    [
      "layout(binding = 1) buffer B { vec4 all; } data; void main() { color = data.all; }",
      /a\.frag:3: "data" is a storage buffer/,
    ],
    [
      "layout(location = 1) in vec4 tint; void main() { color = tint * uv.x; }",
      /only a vertex shader can say what "tint" holds/,
    ],
  ];
  for (const [source, message] of refusals) {
    await assert.rejects(loadPass({ "a.spv": fragment(source) }), message);
  }
  const files = { "a.spv": fragment(shiftedBy("BY")) };
  await assert.rejects(loadPass(files, { defines: { TAPS: 3 } }), /"TAPS" is not one/);
});

Deno.test("a damaged .spv file is refused", async () => {
  const bytes = fragment(shiftedBy("BY"));
  await assert.rejects(loadPass({ "a.spv": "; SPIR-V" }), /not binary SPIR-V/);
  for (const length of [8, 20, bytes.length - 4, bytes.length - 1]) {
    await assert.rejects(loadPass({ "a.spv": bytes.slice(0, length) }), /damaged/);
  }
  // The last instruction before the function's return and end is a store. It is given no such id.
  const words = new Uint32Array(bytes.slice().buffer);
  words[words.lastIndexOf(3 << 16 | 62) + 2] = 9999;
  await assert.rejects(loadPass({ "a.spv": new Uint8Array(words.buffer) }), InputError);
});

Deno.test("Chromium accepts the WGSL too, with and without mip maps", async () => {
  const compiler = await loadGlslCompiler();
  const codes = Object.values(SHIFTS).map(([source], index) => {
    const words = new Uint32Array(fragment(source).slice().buffer);
    return shaderFromSpirv(words, compiler, { file: "a.spv", mipmaps: index % 2 === 0 }).code;
  });
  const errors = await inBrowser(
    findBrowser(),
    "<!doctype html>",
    (page) =>
      page.evaluate(async (codes) => {
        const adapter = await navigator.gpu.requestAdapter() ??
          await navigator.gpu.requestAdapter();
        const device = await adapter.requestDevice();
        const logs = await Promise.all(
          codes.map((code) => device.createShaderModule({ code }).getCompilationInfo()),
        );
        return logs.flatMap(({ messages }) =>
          messages.filter(({ type }) => type === "error").map(({ message }) => message)
        );
      }, codes),
  );
  assert.deepEqual(errors, []);
});
