import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { HorizontalBlurShader } from "three/examples/jsm/shaders/HorizontalBlurShader.js";
import { languageOf } from "../languages.ts";
import { readWgsl } from "../wgsl.ts";
import { sourcesOf } from "./dependencies.ts";
import { preprocessStage } from "./preprocess.ts";
import { readShaderText } from "./shader_text.ts";

function inFolder(files, use) {
  const folder = Deno.makeTempDirSync();
  try {
    for (const [name, text] of Object.entries(files)) {
      Deno.mkdirSync(dirname(join(folder, name)), { recursive: true });
      Deno.writeTextFileSync(join(folder, name), text);
    }
    return use((name) => join(folder, name));
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

function glsl(text, files = {}, request = {}, stage = "fragment") {
  return inFolder({ a: text, ...files }, (at) => {
    const asked = { shader: at("a"), defines: {}, ...request };
    const { lines } = preprocessStage(asked, stage, at("p.json"), (v) => ({ V: v.number }));
    return lines.map((line) => line.text.trim()).join(" ");
  });
}

Deno.test("macros expand as the examples of C99 §6.10.3.5 say", () => {
  const text = "#define x 2\n#define f(a) f(x * (a))\n#define g f\n#define z z[0]\n" +
    "#define t(a) a\nf(y+1) + f(f(z)) % t(t(g)(0) + t)(1);";
  assert.equal(glsl(text), "f(2 * (y+1)) + f(2 * (f(2 * (z[0])))) % f(2 * (0)) + t(1);");
  assert.equal(glsl("#define t(x,y,z) x ## y ## z\nt(1,2,3), t(,4,5), t(6,,7)"), "123, 45, 67");
  assert.equal(glsl("\ufeff#define N \\\r\n-1\r\n-N"), "- -1");
});

Deno.test("conditions are whole-number arithmetic, and see the version", () => {
  const text =
    "#version 300 es\n#if 7 / 2 == 3 && (defined A || V > 100) || 1 / 0\na\n#else\nb\n#endif";
  assert.equal(glsl(text), "a");
  assert.throws(() => glsl("\n#error no taps"), /a:2: #error no taps/);
  assert.throws(() => glsl("#if 1"), /a:1: this #if has no #endif/);
});

Deno.test("an include is read each time, and only where it is active", () => {
  const text = '{\n#define N 1\n#include "t"\n#undef N\n#define N 2\n#include "t"\n}\n' +
    '#ifdef FOG\n#include "fog"\n#endif\n#include <empty>\n#include <skipped>';
  const request = { includePaths: ["lib"], includes: { skipped: false } };
  assert.equal(glsl(text, { t: "f(N);", "lib/empty": "" }, request), "{ f(1); f(2); }");
  assert.equal(glsl('#include "l"\n#include "l"', { l: "float f() {}" }), "float f() {}");
  assert.throws(() => glsl('#include "b"', { b: '#include "a"' }), /in a circle/);
  assert.throws(() => glsl('#include "b"', { b: '\n#include "c"' }), /b:2: there is no "c"/);
});

Deno.test("marked loops are unrolled, and a file's stages are told apart", () => {
  const loop = "#pragma unroll_loop_start\nfor (int i = 0; i < 2; i++) {\n" +
    "#if UNROLLED_LOOP_INDEX > 0\n+\n#endif\nw[i]\n}\n#pragma unroll_loop_end";
  assert.equal(glsl(loop), "w[0] + w[1]");
  const slang = "s\n#pragma stage vertex\nv\n#pragma stage fragment\nf";
  assert.deepEqual([glsl(slang), glsl(slang, {}, {}, "vertex")], ["s f", "s v"]);
  assert.equal(glsl("#if defined(VERTEX)\nv\n#elif defined(FRAGMENT)\nf\n#endif"), "f");
});

Deno.test("a string in a module is what running the module gives", () => {
  const file = fileURLToPath(
    import.meta.resolve("three/examples/jsm/shaders/HorizontalBlurShader.js"),
  );
  const text = readShaderText(`${file}#HorizontalBlurShader.fragmentShader`);
  assert.equal(text, HorizontalBlurShader.fragmentShader);
  inFolder({
    "a.js": 'import "missing"; import { n } from "./b.js"; document.title = "";\n' +
      'const s = ["a", `${n * 2}`].join("-"); let t = "a"; t += "b";\n' +
      "function make(n) { return { text: `${n}` }; }",
    "b.js": "export const n = 4;",
  }, (at) => {
    assert.equal(readShaderText(at("a.js#s")), "a-8");
    assert.throws(() => readShaderText(at("a.js#t")), /a\.js:2: .*only when the module runs/);
    assert.throws(() => readShaderText(at("a.js#make.text")), /a\.js:3: .*`n`/);
    assert.deepEqual(sourcesOf({ shader: "a.js#s" }, at("p.json")).files, [at("a.js"), at("b.js")]);
  });
});

Deno.test("WGSL takes Bevy's directives and imports", () => {
  inFolder({
    "a.wgsl": `#import bevy_core_pipeline::fullscreen_vertex_shader::FullscreenVertexOutput
      #import ours::{
        taps, taps::{gain as boost}, absent::unused,
      }
      override DARK: bool = true;
      @fragment fn main(in: FullscreenVertexOutput) -> @location(0) vec4f {
      #ifdef DARK
        wrong
      #else if TAPS == 3
        let image = textureSample(taps::image, taps::linear, in.uv);
        return image * boost() * f32(#{TAPS}u);
      #endif
      }`,
    "lib/t.wgsl": `#define_import_path ours::taps
      @group(1) @binding(0) var image: texture_2d<f32>;
      @group(1) @binding(1) var linear: sampler;
      const K = 2.0;
      fn gain() -> f32 { return K; }
      fn spare() {}`,
  }, (at) => {
    const spec = { shader: at("a.wgsl"), includePaths: ["lib"], defines: { TAPS: "3" } };
    const { main } = readWgsl({ ...spec, falseDefines: ["DARK"] }, at("p.json"));
    assert.deepEqual(main.resources.map(({ name }) => name), ["image", "linear"]);
    assert.match(main.code.split("\n")[10], /return image_local \* gain_imported\(\) \* f32\(3u\)/);
    assert.match(main.code, /const DARK: bool = false;/);
    assert.doesNotMatch(main.code, /wrong|spare/);
    assert.ok(sourcesOf(spec, at("p.json")).files.includes(at("lib/t.wgsl")));
    assert.throws(
      () => readWgsl({ ...spec, includePaths: [] }, at("p.json")),
      /a\.wgsl:10: this needs the module ours::taps/,
    );
  });
});

Deno.test("a language that cannot be loaded is named, with the route that works", () => {
  const cases = [
    ["x.agsl", "", "AGSL"],
    ["x.metal", "", "Metal"],
    ["x.frag", "uniform shader content;", "SkSL or AGSL"],
    ["x.shader", "shader_type canvas_item;", "Godot"],
    ["x.shader", 'Shader "Blur" { float4 f() : SV_Target {} }', "Unity"],
    ["x.fx", '#include "ReShade.fxh"', "ReShade"],
  ];
  for (const [file, text, name] of cases) {
    const message = new RegExp(`this is ${name}.*blurbench score`);
    inFolder({ [file]: text }, (at) => assert.throws(() => languageOf(at(file)), message));
  }
  inFolder({ x: "// uniform shader content;\nfloat f;" }, (at) => {
    assert.equal(languageOf(at("x")).name, "GLSL");
  });
});
