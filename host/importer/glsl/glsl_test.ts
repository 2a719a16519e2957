import assert from "node:assert/strict";
import { join } from "node:path";
import { blurOn } from "../../../bench/run/blur.ts";
import { assertSame, gpu, noise, TAP_TOLERANCE } from "../../../gpu/testing.ts";
import { InputError } from "../../../support/errors.ts";
import { tempFolder } from "../../../support/testing.ts";
import { writeAtomically } from "../../files.ts";
import { writeJson } from "../../json.ts";
import { loadPlugin } from "../../plugins.ts";

const IMAGE = noise({ width: 8, height: 4 });

async function render(
  main: string,
  { vertex, file = "a.frag", ...pass }: Record<string, unknown> = {},
) {
  using folder = tempFolder();
  writeAtomically(join(folder.path, `${file}`), main);
  if (vertex) writeAtomically(join(folder.path, "a.vert"), `${vertex}`);
  const path = join(folder.path, "mine.json");
  const passes = [{ shader: file, vertex: vertex && "a.vert", ...pass }];
  writeJson(path, { id: "mine", border: "clamp", passes });
  const [filter] = await loadPlugin(path);
  return await blurOn(gpu, filter!, { image: IMAGE }, { sigma: 1, format: "rgba32float" });
}

/** Half of the pixel that is right 2 and down 1, which every shader below should give. */
const EXPECTED = {
  ...IMAGE,
  data: IMAGE.data.map((_, n) => {
    const x = Math.min((n >> 2) % 8 + 2, 7);
    const y = Math.min((n >> 5) + 1, 3);
    return 0.5 * IMAGE.data[4 * (8 * y + x) + n % 4]!;
  }),
};
const OLD = "uniform sampler2D image; varying vec2 uv; const vec2 STEP = vec2(0.25);\n";
const NEW = "uniform sampler2D image; in vec2 uv; out vec4 color; const vec2 STEP = vec2(0.25);\n";
const CORNER =
  "vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0; gl_Position = vec4(2.0 * corner - 1.0, 0, 1);";

const SHADERS: Record<string, [string, Record<string, unknown>?]> = {
  "initial values of every type": [`#version 420\n${NEW}
    const int N = 7 / 2; const float K[2] = float[](1.0, exp2(2.0));
    uniform float weights[] = float[](0.0, 1.0 / K[1], 0.25); uniform vec2 steps[N - 1] = { vec2(0), STEP.yx };
    uniform bool on = N > 2; uniform bvec2 both = bvec2(1, 0); uniform ivec2 whole = ivec2(2.9, -010); uniform uint one = 0x1u;
    uniform mat2 turn = mat2(0, 1, -1, 0) * mat2(2.0); uniform mat3 wide = mat3(mat2(3.0));
    uniform struct Tap { float gain; vec2 by; } tap = Tap(2, vec2(1, 0));
    struct Pair { float a, b; }; uniform Pair pairs[2] = Pair[2](Pair(1, 2), Pair(3, 4));
    void main() {
      bool right = on && both.x && !both.y && whole == ivec2(2, -8) && one == 1u && turn * tap.by == vec2(0, 2) &&
        wide[1][1] == 3.0 && wide[2][2] == 1.0 && pairs[1].a == 3.0 && weights.length() == 3;
      color = right ? tap.gain * weights[1] * texture(image, uv + steps[1]) : vec4(0);
    }`],
  "a colour and a coordinate with no vertex shader, and a glslify export": [
    `${OLD} varying vec4 vColor;
    #pragma glslify: export(main)
    void main() { gl_FragColor = 0.5 * vColor * texture2D(image, uv + STEP); }`,
  ],
  "two uniforms of one struct type": [
    `${OLD} struct Tap { float gain; }; uniform Tap near; uniform Tap far;
    void main() { gl_FragColor = (near.gain - far.gain) * texture2D(image, uv + STEP); }`,
    { uniforms: { "near.gain": 2, "far.gain": 1.5 } },
  ],
  "declarations made by macros, and three.js's shims": [
    `#version 300 es
    #define varying in
    #define texture2D texture
    #define gl_FragColor pc_fragColor
    #define UNIFORM(type, name) uniform type name;
    precision highp float; layout(location = 0) out highp vec4 pc_fragColor; UNIFORM(float, gain);
    ${OLD} void main() { gl_FragColor = gain * texture2D(image, uv + STEP); };`,
    { uniforms: { gain: 0.5 } },
  ],
  "names that newer GLSL reserves": [
    `uniform sampler2D texture; uniform float filter, sample; varying vec2 input;
    struct Light { float shared; float buffer; }; float flat(float uint) { return uint; }
    vec4 read(sampler2D sampler, vec2 patch) { return texture2D(sampler, patch); }
    void main() { Light half = Light(filter, sample); gl_FragData[0].rgba = flat(half.shared * half.buffer) * read(texture, input + 0.25); }`,
    { uniforms: { filter: 0.25, sample: 2 } },
  ],
  "its own round, inverse, texture and overloads": [`${OLD}
    float round(float x) { return x / 4.0; } float inverse(float x); vec3 pow(vec3 x, float y) { return pow(x, vec3(y)); }
    vec4 texture(sampler2D s, vec2 at) { return texture2D(s, at + STEP); } float max(vec2 v) { return max(v.x, v.y); }
    void main() { gl_FragColor = round(pow(vec2(2), vec2(1)).x) * pow(vec3(1), 3.0).x * inverse(max(vec2(0, 1))) * texture(image, uv); }
    float inverse(float x) { return 1.0 / x; }`],
  "the old sampling names, and a global that is not constant": [
    `#extension GL_EXT_shader_texture_lod : enable
    ${OLD} vec2 at = uv + STEP;
    void main() { gl_FragColor = 0.125 * (texture2DLodEXT(image, at, 0.0) + texture2DProj(image, vec3(2.0 * at, 2.0)) +
      texture2DGradEXT(image, at, vec2(0), vec2(0)) + texture2DProjLod(image, vec4(4.0 * at, 0.0, 4.0), 0.0)); }`,
  ],
  "a local that hides the varying that it starts from": [`${OLD}
    void main() { vec2 uv = uv + STEP; gl_FragColor = 0.5 * texture2D(image, uv); }`],
  "a local that hides a block's member after it is read": [`#version 330
    uniform sampler2D image; in Data { vec2 uv; }; out vec4 color;
    void main() { color = texture(image, uv + 0.25); float uv = 0.5; color *= uv; }`],
  "an anticlockwise triangle in front, at depth 0.5": [
    `${OLD}
    void main() { gl_FragColor = gl_FrontFacing ? gl_FragCoord.z * texture2D(image, uv + STEP) : vec4(0); }`,
    { vertex: `varying vec2 uv; void main() { ${CORNER} uv = corner; }` },
  ],
  "the default triangle in front": [`${OLD}
    void main() { gl_FragColor = gl_FrontFacing ? 0.5 * texture2D(image, uv + STEP) : vec4(0); }`],
  "gathers, offsets and isnan": [`#version 400\n${NEW}
    void main() { vec2 at = uv + STEP + vec2(0.0625, 0.125);
      vec4 gathered = vec4(textureGather(image, at).w, textureGather(image, at, 1).w, textureGather(image, at, 2).w, textureGather(image, at, 3).w);
      color = isnan(uv.x) ? vec4(0) : 0.25 * (gathered + textureOffset(image, uv, ivec2(2, 1))); }`],
  "Vulkan's separate samplers and specialisation constants": [`#version 460
    layout(set = 2, binding = 0) uniform texture2D image; layout(set = 2, binding = 1) uniform sampler linear;
    layout(constant_id = 3) const float GAIN = 0.5; layout(location = 4) in vec2 uv; layout(location = 0) out vec4 color;
    void main() { color = GAIN * texture(sampler2D(image, linear), uv + 0.25); }`],
  "blocks, structs, matrices and integers between the stages": [
    `#version 330
    uniform sampler2D image; struct Tap { vec2 by; float gain; }; out vec4 color;
    flat in int count; in Data { vec2 at[2]; mat2 scale; } data; in Tap tap; in Rest { float one; }; in float unwritten;
    void main() { color = one * tap.gain * texture(image, data.at[count] + data.scale * tap.by); }`,
    {
      vertex: `#version 330
      struct Tap { vec2 by; float gain; }; out Tap tap; out Rest { float one; }; out Data { vec2 at[2]; mat2 scale; } result;
      flat out int count; out vec3 unread; invariant gl_Position;
      void main() { ${CORNER} gl_PointSize = 4.0; count = 1; one = 1.0; result.at[1] = corner; result.scale = mat2(0, 1, 2, 0); tap = Tap(vec2(0.25, 0.125), 0.5); }`,
    },
  ],
  "varyings linked by location": [
    `#version 450
    uniform sampler2D image; layout(location = 2) in vec2 a; layout(location = 0) in vec2 b; out vec4 color;
    void main() { color = b.x * texture(image, a); }`,
    {
      vertex: `#version 450
      layout(location = 0) out vec2 a; layout(location = 2) out vec2 b; out gl_PerVertex { vec4 gl_Position; };
      void main() { ${CORNER} a = vec2(0.5); b = corner + 0.25; }`,
    },
  ],
  "GLSL 1.10's own variables": [
    "#version 110\nuniform sampler2D image; void main() { gl_FragColor = 0.5 * texture2D(image, gl_TexCoord[0].st + 0.25); }",
    {
      vertex:
        "#version 110\nvoid main() { gl_TexCoord[0] = gl_TextureMatrix[0] * gl_MultiTexCoord0; gl_Position = ftransform(); }",
    },
  ],
  "a prelude with what only one stage can have": [
    "void main() { gl_FragColor = 0.5 * texture2D(image, uv + STEP); }",
    {
      vertex: "void main() { uv = 0.5 * position + 0.5; gl_Position = vec4(position, 0.0, 1.0); }",
      prelude:
        `${OLD} attribute vec2 position; uniform samplerCube sky; float slope() { return dFdx(gl_FragCoord.x); }`,
    },
  ],
  "a compute shader with shared memory": [
    `#version 430
    layout(local_size_x = 8, local_size_y = 4) in; uniform sampler2D image; writeonly uniform image2D result; shared vec4 tile[4][8];
    void main() { ivec2 at = ivec2(gl_GlobalInvocationID.xy); tile[at.y][at.x] = texelFetch(image, at, 0); barrier();
      imageStore(result, at, 0.5 * tile[min(at.y + 1, 3)][min(at.x + 2, 7)]); }`,
    { file: "a.comp" },
  ],
};

for (const [name, [source, pass]] of Object.entries(SHADERS)) {
  Deno.test(`GLSL runs with ${name}`, async () => {
    assertSame(await render(source, pass), EXPECTED, TAP_TOLERANCE);
  });
}

const REFUSALS: [string, RegExp, Record<string, unknown>?][] = [
  ["\nvoid main() { gl_FragData[1] = vec4(0); }", /a\.frag:2: multiple render targets/],
  [
    "out vec4 a;\nout vec4 b; void main() { a = b = vec4(0); }",
    /a\.frag:2: multiple render targets.*"b"/,
  ],
  ...["samplerCube", "sampler3D", "sampler2DArray", "sampler2DShadow", "usampler2D"].map((
    type,
  ): [string, RegExp] => [
    `\nuniform ${type} input;\nvoid main() { textureSize(input, 0); }`,
    new RegExp(`a\\.frag:2: "input" is a ${type}, which is not supported`),
  ]),
  ["\nbuffer B { float w[]; }; void main() { w[0]; }", /a\.frag:2: "B" is a storage buffer/],
  [
    "\nlayout(origin_upper_left) in vec4 gl_FragCoord; void main() {}",
    /a\.frag:2: layout\(origin_upper_left\)/,
  ],
  [
    "varying vec2 a;\nvarying vec4 other; void main() { gl_FragColor = a.x * other; }",
    /a\.frag:2: only a vertex shader can say what "other"/,
  ],
  ["\nin vec2 a; void main() { a; }", /a\.frag:2: the vertex shader does not write "a"/, {
    vertex: "void main() {}",
  }],
  ["\nin vec2 a; void main() { a; }", /a\.frag:2: "a" has another type/, {
    vertex: "out vec3 a; void main() {}",
  }],
  ["void main() {\n float x = 1.0 +* 2.0;\n}", /does not compile: .*a\.frag:2: syntax error/],
  [
    "void f(float x) {}\nvoid main() { f(\n1.0);\n filter = 1.0; }",
    /does not compile: .*a\.frag:4: 'filter' : undeclared/,
  ],
  [
    "void f(float x) {}\nvoid main() { f(vec2(1)); }",
    /does not compile: .*a\.frag:2: 'f' : no matching/,
  ],
  [
    "uniform float a;\nuniform float a; void main() {}",
    /does not compile: .*a\.frag:2: "a" is declared twice/,
  ],
  ["float f() { return 1.0; }", /does not compile: .*there is no main/],
];

Deno.test("GLSL that cannot run is refused by name, at the author's line", async () => {
  for (const [source, message, pass] of REFUSALS) {
    await assert.rejects(render(source, pass), (error) => {
      assert(error instanceof InputError, `${error}`);
      assert.match(error.message, message);
      return true;
    });
  }
});

Deno.test("varyings that do not fit even when packed are refused at their line", async () => {
  await assert.rejects(
    render("varying vec3 taps[17];\nvoid main() { gl_FragColor = vec4(taps[16], 1); }", {
      vertex: `attribute vec4 corner; varying vec3 taps[17];
        void main() { gl_Position = corner; taps[16] = corner.xyz; }`,
    }),
    { name: "InputError", message: /a\.frag:1: with "taps", the varyings need over 16 vectors/ },
  );
});
