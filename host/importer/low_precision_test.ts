import assert from "node:assert/strict";
import { join } from "node:path";
import { blurOn } from "../../bench/run/blur.ts";
import { gpu } from "../../gpu/testing.ts";
import { range } from "../../support/numbers.ts";
import { tempFolder } from "../../support/testing.ts";
import { writeAtomically } from "../files.ts";
import { writeJson } from "../json.ts";
import { loadPlugin } from "../plugins.ts";

const half = (value: number) => Float16Array.of(value)[0]!;
const single = Math.fround;

/** Loads a pipeline of one pass of `a.frag`, and gives it with the folder that it needs. */
async function load(files: Record<string, string>, pass = {}, rest = {}) {
  const folder = tempFolder();
  for (const [name, text] of Object.entries(files)) writeAtomically(join(folder.path, name), text);
  const path = join(folder.path, "mine.json");
  const passes = [{ shader: "a.frag", filter: "nearest", ...pass }];
  writeJson(path, { id: "mine", border: "clamp", passes, ...rest });
  const [filter] = await loadPlugin(path);
  return { filter: filter!, [Symbol.dispose]: () => folder[Symbol.dispose]() };
}

/** The red channel that a filter makes of a row of values. */
async function reds(filter: Parameters<typeof blurOn>[1], values: number[]) {
  const data = Float32Array.from(values.flatMap((value) => [value, 0, 0, 1]));
  const image = { width: values.length, height: 1, data };
  const output = await blurOn(gpu, filter, { image }, { sigma: 1, format: "rgba32float" });
  return range(values.length).map((x) => output.data[4 * x]!);
}

Deno.test("mediump rounds as Float16Array does: ties, subnormals and overflow too", async () => {
  const halves = [...new Float16Array(Uint16Array.from(range(0x7c00)).buffer)];
  const ties = range(400).map((n) => (halves[79 * n]! + halves[79 * n + 1]!) / 2);
  const near = ties.flatMap((tie) => [tie, tie * (1 + 2 ** -23), tie * (1 - 2 ** -23)]);
  const values = [...near, 0, 2 ** -14, 65504, 65519.99, 65520, 1e30].flatMap((x) => [x, -x]);
  using loaded = await load({
    "a.frag": `#version 300 es
      precision highp float; uniform highp sampler2D image; out vec4 color;
      void main() {
        mediump float x = texelFetch(image, ivec2(gl_FragCoord.xy), 0).r;
        highp float wide = x;
        color = vec4(clamp(wide, -1e6, 1e6));
      }`,
  });
  const expected = values.map(single).map(half).map((x) => Math.max(-1e6, Math.min(1e6, x)));
  const plusZero = (x: number) => x + 0;
  const actual = await reds(loaded.filter.lowPrecision!, values);
  assert.deepEqual(actual.map(plusZero), expected.map(plusZero));
});

const X = single(1.2345678);
const Y = single(0.7654321);
const PRODUCT = half(half(X) * half(Y));
const DECLARATIONS = `
  uniform highp float hx, hy; uniform float mx; uniform lowp float my; uniform int count;
  uniform sampler2D image; varying highp vec2 uv;
  struct Pair { highp float wide; float narrow; };
  const highp float WIDE = 0.7654321;
  highp float narrowIn(float x) { return x; }
  float narrowResult(highp float x) { return x; }
  highp float wideResult(highp float x) { return x; }
  void narrowOut(out float x) { x = hx; }
  highp float readWide(highp sampler2D s) { return texture2D(s, vec2(my)).r; }
  highp float readNarrow(sampler2D s) { return texture2D(s, uv).r; }`;
/** Statements that set `highp float r` under `precision mediump float`, and the value of `r`. */
const RULES: [string, number][] = [
  ["r = hx * hy;", single(X * Y)],
  ["r = mx * my;", PRODUCT],
  ["r = mx * hy;", single(half(X) * Y)],
  ["r = mx * 0.7654321;", PRODUCT],
  ["r = mx * WIDE;", single(half(X) * Y)],
  ["float k = hx * hy; r = k;", half(single(X * Y))],
  ["r = (vec2(mx, my) * 0.7654321).x;", PRODUCT],
  ["vec2 v = vec2(hx, hy) * 1.3; r = v.x;", half(single(X * single(1.3)))],
  ["r = (mat2(mx) * vec2(my, 0.0)).x;", PRODUCT],
  ["r = max(mx, 1.3);", half(1.3)],
  ["r = (count > 0 ? narrowResult(hx) : my) * my;", PRODUCT],
  ["r = float(count) * 0.1;", half(half(4099) * half(0.1))],
  ["highp int whole = count + 2; r = float(whole);", 4101],
  ["Pair p = Pair(hx, hy); r = p.wide * p.narrow;", single(X * half(Y))],
  ["float a[2]; a[1] = hx; r = a[1];", half(X)],
  ["r = narrowIn(hx);", half(X)],
  ["r = narrowResult(hx);", half(X)],
  ["r = wideResult(hx) * my;", single(X * half(Y))],
  ["narrowOut(r);", half(X)],
  ["r = texture2D(image, uv).r * my;", PRODUCT],
  ["r = texelFetch(image, ivec2(0), 0).r;", half(X)],
  ["r = textureOffset(image, uv, ivec2(0)).r;", half(X)],
  ["r = readWide(image);", X],
  ["r = readNarrow(image);", half(X)],
  ["r = gl_FragCoord.y * 2.4691356 * my;", single(X * half(Y))],
  [
    "float k = 0.0; for (int i = 0; i < 3; i++) k += 0.3; r = k;",
    half(half(2 * half(0.3)) + half(0.3)),
  ],
  ["r = mx * 60000.0 / 60000.0 > 1e9 ? 1.0 : 0.0;", 1],
];

Deno.test("each expression has the precision that GLSL ES gives it", async () => {
  const branches = RULES.map(([code], n) => `if (column == ${n}) { ${code} }`);
  using loaded = await load({
    "a.frag": `precision mediump float; ${DECLARATIONS}
      out highp vec4 color;
      void main() {
        highp int column = int(gl_FragCoord.x); highp float r = 0.0;
        ${branches.join("\n")}
        color = vec4(r);
      }`,
  }, { uniforms: { hx: X, hy: Y, mx: X, my: Y, count: 4099 } });
  const actual = await reds(loaded.filter.lowPrecision!, RULES.map(() => X));
  assert.deepEqual(RULES.map(([code], n) => [code, actual[n]]), RULES);
  assert.equal((await reds(loaded.filter, RULES.map(() => X)))[1], single(X * Y));
});

Deno.test("a mediump texture coordinate cannot address a row of 1,920 pixels", async () => {
  using loaded = await load({
    "a.frag": `#version 300 es
      precision highp float; in mediump vec2 uv; out vec4 color; void main() { color = vec4(uv.x); }`,
  });
  const row = range(1920);
  const exact = await reds(loaded.filter, row);
  const rounded = await reds(loaded.filter.lowPrecision!, row);
  assert.deepEqual(rounded, exact.map(half));
  assert(rounded.some((u, x) => Math.abs(1920 * u - (x + 0.5)) > 0.4));
});

Deno.test("a vertex shader's mediump output is rounded", async () => {
  using loaded = await load({
    "a.frag": "precision highp float; varying float v; void main() { gl_FragColor = vec4(v); }",
    "a.vert": `attribute vec2 position; uniform float x; varying mediump float v;
      void main() { v = x; gl_Position = vec4(position, 0.0, 1.0); }`,
  }, { vertex: "a.vert", uniforms: { x: X } });
  const [value] = await reds(loaded.filter.lowPrecision!, [0]);
  assert(Math.abs(value! - half(X)) < 1e-6, `${value}`);
});

const COPY = "uniform sampler2D image; varying vec2 uv;\n" +
  "void main() { gl_FragColor = texture2D(image, uv); }";

Deno.test("only a shader that states a low precision for a float has a 16-bit form", async () => {
  const heads = {
    "": false,
    "precision highp float; // not mediump": false,
    "precision highp float; precision mediump int;": false,
    "#ifdef GL_FRAGMENT_PRECISION_HIGH\nprecision highp float;\n#else\nprecision mediump float;\n#endif":
      false,
    "#version 330\n#ifdef GL_ES\nprecision mediump float;\n#endif": false,
    "#version 330\nprecision mediump float;": true,
    "precision highp float; precision lowp sampler2D;": true,
    "precision lowp float;": true,
  };
  for (const [head, expected] of Object.entries(heads)) {
    using loaded = await load({ "a.frag": `${head}\n${COPY}` });
    assert.equal(loaded.filter.lowPrecision !== undefined, expected, head);
  }
});

Deno.test("a gate's page has the 16-bit form, with the filter's parameter and digest", async () => {
  const { packJob } = await import("../browser/pack.ts");
  const { unpackJob } = await import("../../web/packed.ts");
  using loaded = await load({ "a.frag": `precision mediump float;\n${COPY}` }, {}, {
    parameter: { name: "radius", min: 1, max: 2 },
  });
  const suite = { filters: [loaded.filter], images: [], sigmas: [1], format: "rgba16float" };
  const job = { kind: "gate", sides: [{ suite }, { suite }] };
  const packed = JSON.parse(JSON.stringify(await packJob(job as never)));
  const unpacked = unpackJob(packed, {}, true);
  assert(unpacked.kind === "gate");
  const filter = unpacked.sides[1].suite.filters[0]!;
  assert.equal(filter.sourceDigest, loaded.filter.sourceDigest);
  assert(filter.parameter && filter.lowPrecision!.parameter === filter.parameter);
  filter.parameter.found.set(1, { name: "radius", value: 1, sigma: 1 });
  assert.deepEqual(await reds(filter.lowPrecision!, [X]), [half(X)]);
});

Deno.test("a digest is the same in another folder, and changes with any source", async () => {
  const digest = async (included: string, pass = {}) => {
    using loaded = await load({ "a.frag": `#include "b.glsl"\n${COPY}`, "b.glsl": included }, pass);
    return loaded.filter.sourceDigest;
  };
  const first = await digest("precision highp float;");
  assert.match(first!, /^[0-9a-f]{64}$/);
  assert.equal(await digest("precision highp float;"), first);
  assert.notEqual(await digest("precision highp float; // why"), first);
  assert.notEqual(await digest("precision highp float;", { scale: 0.5 }), first);
});

Deno.test("a shader that does not compile is called that, with its file and line", async () => {
  await assert.rejects(
    load({ "a.frag": COPY.replace("uv)", "vu)") }),
    /does not compile: .*a\.frag:2: 'vu'/,
  );
  await assert.rejects(
    load({ "a.wgsl": "@fragment\nfn main( {" }, { shader: "a.wgsl" }),
    /does not compile: .*a\.wgsl:2/,
  );
});
