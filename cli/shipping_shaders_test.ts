/**
 * Blurs that others ship, read from their own packages. Each runs through a pipeline file, and must
 * give the image that Chromium's WebGL 2 makes of the same source, with real vertex buffers.
 *
 * @module
 */
import assert from "node:assert/strict";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import * as postprocessing from "postprocessing";
import { ShaderChunk } from "three";
import { UnrealBloomPass } from "three/examples/jsm/postprocessing/UnrealBloomPass.js";
import { difference } from "../bench/metrics/psnr.ts";
import { blurOn } from "../bench/run/blur.ts";
import { gpu } from "../gpu/testing.ts";
import { imageSource } from "../host/images/sources.ts";
import { writeJson } from "../host/json.ts";
import { loadPlugin } from "../host/plugins.ts";
import type { Size } from "../image/image.ts";
import { runWebGlOn, type WebGlPass, withPage } from "../reports/testing.ts";
import { range } from "../support/numbers.ts";
import { tempFolder } from "../support/testing.ts";

const WIDTH = 61;
const HEIGHT = 43;
const IMAGE = await imageSource("chelsea").load({ width: WIDTH, height: HEIGHT });
const TEXEL = [1 / WIDTH, 1 / HEIGHT];
const AXES = [[1, 0], [0, 1]] as const;
const IDENTITY = range(16).map((n) => n % 5 === 0 ? 1 : 0);

/** A shader's text, and the JavaScript module that holds it, if one does. */
interface Source {
  text: string;
  module?: { file: string; path: string };
}

/** What an engine does around its shaders. */
interface Engine {
  /** What WebGL gets in front of each stage. */
  vertexHead?: string;
  fragmentHead?: string;
  corners?: WebGlPass["corners"];
  /** The keys that say the same in a pipeline file. */
  keys?: object;
}

interface Pass {
  vertex: Source;
  fragment: Source;
  defines?: Record<string, string | number>;
  uniforms?: Record<string, number | number[] | number[][]>;
  blocks?: WebGlPass["blocks"];
  name?: string;
  size?: Size;
  sources?: Record<string, string>;
  /** The same pass in WGSL, which the pipeline file runs in place of the GLSL. */
  wgsl?: Pick<Pass, "vertex" | "fragment" | "uniforms">;
}

/** A file of a package, relative to one that the package exports. */
function packageFile(specifier: string, relative = ""): string {
  return fileURLToPath(new URL(relative, import.meta.resolve(specifier)));
}

/** A shader that a module exports. JavaScript itself gives WebGL's copy of the text. */
async function exported(file: string, path: string): Promise<Source> {
  const module = await import(pathToFileURL(file).href);
  return { text: path.split(".").reduce((at, key) => at[key], module), module: { file, path } };
}

/** The stages of a material. `module` says where in a package's code it is made. */
function stagesOf(
  material: { vertexShader: string; fragmentShader: string },
  module?: Source["module"],
): Pick<Pass, "vertex" | "fragment"> {
  const stage = (key: keyof typeof material): Source => ({
    text: material[key],
    module: module && { file: module.file, path: `${module.path}.${key}` },
  });
  return { vertex: stage("vertexShader"), fragment: stage("fragmentShader") };
}

/** The stages of one of postprocessing's materials, from its bundle. */
function bundledStages(material) {
  return stagesOf(material, { file: packageFile("postprocessing"), path: material.name });
}

async function threeShader(name: string) {
  const file = packageFile(`three/examples/jsm/shaders/${name}.js`);
  return {
    vertex: await exported(file, `${name}.vertexShader`),
    fragment: await exported(file, `${name}.fragmentShader`),
  };
}

const ES_300 = "#version 300 es\nprecision highp float;\n";
const THREE_VERTEX = `${ES_300}#define attribute in
#define varying out
uniform mat4 projectionMatrix, modelViewMatrix;
attribute vec3 position;
attribute vec2 uv;
`;
const THREE_FRAGMENT = `${ES_300}#define varying in
layout(location = 0) out highp vec4 pc_fragColor;
#define gl_FragColor pc_fragColor
#define texture2D texture
vec4 linearToOutputTexel(vec4 value) { return value; }
`;
const THREE_CHUNKS = packageFile("three/src/renderers/shaders/ShaderChunk.js", "ShaderChunk");
const THREE: Engine = {
  vertexHead: THREE_VERTEX,
  fragmentHead: THREE_FRAGMENT,
  keys: {
    vertexPrelude: THREE_VERTEX,
    fragmentPrelude: THREE_FRAGMENT,
    includes: {
      common: `${THREE_CHUNKS}/common.glsl.js#default`,
      colorspace_fragment: `${THREE_CHUNKS}/colorspace_fragment.glsl.js`,
    },
  },
};
const CAMERA = { projectionMatrix: IDENTITY, modelViewMatrix: IDENTITY };

const PIXI: Engine = { vertexHead: ES_300, fragmentHead: ES_300, corners: { aPosition: 0 } };
const PIXI_FRAME = {
  uInputSize: [WIDTH, HEIGHT, ...TEXEL],
  uOutputFrame: [0, 0, WIDTH, HEIGHT],
  uOutputTexture: [WIDTH, HEIGHT, 1, 0],
};
const PIXI_CLAMP = [2.5 / WIDTH, 2.5 / HEIGHT, 1 - 2.5 / WIDTH, 1 - 2.5 / HEIGHT];

function pixiFilter(name: string): Promise<Source> {
  return exported(packageFile("pixi-filters", `${name}.mjs`), "default");
}

async function pixiKawase(name: string, uniforms: Pass["uniforms"]): Promise<Pass[]> {
  const vertex = await pixiFilter("defaults/default2");
  const fragment = await pixiFilter(`kawase-blur/${name}`);
  return [2.5, 1.2].map((offset) => ({
    vertex,
    fragment,
    uniforms: { ...PIXI_FRAME, ...uniforms, uOffset: TEXEL.map((texel) => offset * texel) },
  }));
}

const PLAIN_300: Engine = {
  vertexHead: ES_300,
  fragmentHead: ES_300,
  keys: { prelude: ES_300 },
};
const KAWARP: Engine = { corners: { a_position: -1, a_texCoord: 0 } };

/** Each blur's name, its engine and its passes. */
const BLURS: [string, Engine, () => Pass[] | Promise<Pass[]>][] = [
  ["three.js: horizontal and vertical", THREE, async () => [
    { ...await threeShader("HorizontalBlurShader"), uniforms: { ...CAMERA, h: 1.2 / WIDTH } },
    { ...await threeShader("VerticalBlurShader"), uniforms: { ...CAMERA, v: 1.2 / HEIGHT } },
  ]],
  ["three.js: tilt-shift", THREE, async () => [
    { ...await threeShader("HorizontalTiltShiftShader"), uniforms: { ...CAMERA, h: 0.04, r: 0.3 } },
    { ...await threeShader("VerticalTiltShiftShader"), uniforms: { ...CAMERA, v: 0.05, r: 0.3 } },
  ]],
  ["three.js: convolution, with a lopsided kernel", THREE, async () => {
    const stages = await threeShader("ConvolutionShader");
    return AXES.map(([x, y]) => ({
      ...stages,
      defines: { KERNEL_SIZE_FLOAT: "5.0", KERNEL_SIZE_INT: 5 },
      uniforms: {
        ...CAMERA,
        uImageIncrement: [x / WIDTH, y / HEIGHT],
        cKernel: [0.1, 0.15, 0.2, 0.25, 0.3],
      },
    }));
  }],
  ["three.js: the blur of UnrealBloomPass", THREE, () => {
    const file = packageFile("three/examples/jsm/postprocessing/UnrealBloomPass.js");
    const material = new UnrealBloomPass().separableBlurMaterials[0];
    const { centerWeight, gaussianOffsets, gaussianWeights } = material.uniforms;
    return AXES.map((direction) => ({
      ...stagesOf(material, { file, path: "UnrealBloomPass._getSeparableBlurMaterial" }),
      defines: material.defines,
      uniforms: {
        ...CAMERA,
        invSize: TEXEL,
        direction: [...direction],
        centerWeight: centerWeight.value,
        gaussianOffsets: gaussianOffsets.value,
        gaussianWeights: gaussianWeights.value,
      },
    }));
  }],
  ["postprocessing: Kawase", THREE, () =>
    [0, 1, 2].map((kernel) => ({
      ...bundledStages(new postprocessing.KawaseBlurMaterial()),
      defines: { FRAMEBUFFER_PRECISION_HIGH: 1 },
      uniforms: { texelSize: [...TEXEL, ...TEXEL.map((texel) => texel / 2)], kernel, scale: 1 },
    }))],
  ["postprocessing: Gaussian", THREE, () => {
    const material = new postprocessing.GaussianBlurMaterial({ kernelSize: 15 });
    const flat = [...material.uniforms.kernel.value];
    const kernel = range(flat.length / 2).map((n) => flat.slice(2 * n, 2 * n + 2));
    return AXES.map((direction) => ({
      ...bundledStages(material),
      defines: material.defines,
      uniforms: { texelSize: TEXEL, direction: [...direction], scale: 1, kernel },
    }));
  }],
  ...[3, 5].map((kernelSize): typeof BLURS[number] => [
    `postprocessing: box of ${kernelSize}, with a varying for each tap`,
    THREE,
    () => {
      const material = new postprocessing.BoxBlurMaterial({ kernelSize });
      const { BILATERAL: _, ...defines } = material.defines;
      return [{
        ...bundledStages(material),
        defines: { ...defines, MAX_VARYING_VECTORS: 15 },
        uniforms: { texelSize: TEXEL, scale: 1.5 },
      }];
    },
  ]),
  ["postprocessing: mipmap blur", THREE, () => {
    const down = bundledStages(new postprocessing.DownsamplingMaterial());
    const up = bundledStages(new postprocessing.UpsamplingMaterial());
    const half = { width: 31, height: 22 };
    const quarter = { width: 16, height: 11 };
    const texelOf = ({ width, height }: Size) => [1 / width, 1 / height];
    // Taps that fall on the very edge are kept or dropped by rounding, so these stay just inside.
    const downTexel = (size: Size) => texelOf(size).map((texel) => 0.93 * texel);
    return [
      { ...down, name: "half", size: half, uniforms: { texelSize: downTexel(IMAGE) } },
      { ...down, name: "quarter", size: quarter, uniforms: { texelSize: downTexel(half) } },
      {
        ...up,
        sources: { inputBuffer: "quarter", supportBuffer: "half" },
        uniforms: { texelSize: texelOf(quarter), radius: 0.85 },
      },
    ];
  }],
  ["pixi-filters: Kawase", PIXI, () => pixiKawase("kawase-blur", {})],
  [
    "pixi-filters: clamped Kawase",
    PIXI,
    () => pixiKawase("kawase-blur-clamp", { uInputClamp: PIXI_CLAMP }),
  ],
  ["pixi-filters: Kawase in WGSL, against its GLSL", PIXI, async () => {
    const fragment = await pixiFilter("kawase-blur/kawase-blur2");
    const vertex = await pixiFilter("defaults/default");
    return (await pixiKawase("kawase-blur", {})).map((pass) => ({
      ...pass,
      wgsl: {
        vertex,
        fragment,
        // In WebGPU, PixiJS turns the frame over.
        uniforms: {
          ...pass.uniforms,
          uOutputTexture: [WIDTH, HEIGHT, -1, 0],
          uInputPixel: PIXI_FRAME.uInputSize,
          uInputClamp: PIXI_CLAMP,
          uGlobalFrame: PIXI_FRAME.uOutputFrame,
        },
      },
    }));
  }],
  ["pixi-filters: motion blur", PIXI, async () => [{
    vertex: await pixiFilter("defaults/default2"),
    fragment: await pixiFilter("motion-blur/motion-blur"),
    uniforms: { ...PIXI_FRAME, uVelocity: [7, 4], uKernelSize: 9, uOffset: 1 },
  }]],
  ["PixiJS: BlurFilter", PIXI, async () => {
    const { generateBlurFragSource, generateBlurVertSource } = await import("pixi.js");
    return [true, false].map((across) => ({
      vertex: { text: generateBlurVertSource(9, across) },
      fragment: { text: generateBlurFragSource(9) },
      uniforms: { ...PIXI_FRAME, uInputClamp: PIXI_CLAMP, uStrength: 1.7 },
    }));
  }],
  ["glsl-fast-gaussian-blur", {}, async () => {
    await import("glsl-fast-gaussian-blur/package.json", { with: { type: "json" } });
    const library = packageFile("glsl-fast-gaussian-blur/package.json", "13.glsl");
    const fragment = `precision highp float;\n${Deno.readTextFileSync(library)}
      uniform sampler2D image; uniform vec2 size, direction;
      void main() { gl_FragColor = blur13(image, gl_FragCoord.xy / size, size, direction); }`;
    const vertex = "attribute vec2 position; void main() { gl_Position = vec4(position, 0, 1); }";
    return [[1.3, 0], [0.4, 1.3]].map((direction) => ({
      ...stagesOf({ vertexShader: vertex, fragmentShader: fragment }),
      uniforms: { size: [WIDTH, HEIGHT], direction },
    }));
  }],
  ["Babylon.js: box blur", { fragmentHead: "precision highp float;\n" }, async () => {
    const shader = (name: string) => packageFile(`@babylonjs/core/Shaders/${name}.js`);
    return [{
      vertex: await exported(shader("postprocess.vertex"), "postprocessVertexShader.shader"),
      fragment: await exported(shader("depthBoxBlur.fragment"), "depthBoxBlurPixelShader.shader"),
      defines: { OFFSET: 2 },
      uniforms: { scale: [1, 1], screenSize: [WIDTH, HEIGHT] },
    }];
  }],
  ["luma.gl: Gaussian, with a uniform block", PLAIN_300, async () => {
    const { gaussianBlur } = await import("@luma.gl/effects");
    const fragmentShader = `${gaussianBlur.fs}
      uniform sampler2D source; out vec4 colour;
      void main() {
        vec2 size = vec2(textureSize(source, 0));
        colour = gaussianBlur_sampleColor(source, size, gl_FragCoord.xy / size);
      }`;
    const vertexShader = "in vec2 position; void main() { gl_Position = vec4(position, 0, 1); }";
    return AXES.map(([x, y]) => ({
      ...stagesOf({ vertexShader, fragmentShader }),
      uniforms: { radius: 7.5, delta: [x, y] },
      blocks: { gaussianBlurUniforms: [7.5, 0, x, y] },
    }));
  }],
  ["Kawarp: Kawase, from constants that are not exported", KAWARP, async () => {
    await import("@kawarp/core");
    const file = packageFile("@kawarp/core");
    const constant = (path: string): Source => ({
      text: Deno.readTextFileSync(file).split(`const ${path} = `)[1]!.split("`")[1]!,
      module: { file, path },
    });
    return [0.5, 1.5, 2.5].map((offset) => ({
      vertex: constant("VERTEX_SHADER"),
      fragment: constant("KAWASE_BLUR_SHADER"),
      uniforms: { u_resolution: [WIDTH, HEIGHT], u_offset: offset },
    }));
  }],
];

/** How a pipeline file names a shader. Text that no module holds is written to `path`. */
function place({ text, module }: Source, path: string): string {
  if (module) return `${module.file}#${module.path}`;
  Deno.writeTextFileSync(path, text);
  return path;
}

/** A pass as a pipeline file describes it. */
function specOf(pass: Pass, engine: Engine, stem: string): object {
  const { fragment, vertex, defines, uniforms, name, size, sources } = { ...pass, ...pass.wgsl };
  return {
    shader: place(fragment, `${stem}_fragment`),
    vertex: place(vertex, `${stem}_vertex`),
    language: pass.wgsl ? "wgsl" : "glsl",
    defines,
    uniforms,
    name,
    sources,
    size: size && [size.width, size.height],
    ...engine.keys,
  };
}

/** The pass as its engine hands it to WebGL. Only three.js's includes need resolving. */
function drawOf(pass: Pass, engine: Engine): WebGlPass {
  const defines = Object.entries(pass.defines ?? {})
    .map(([name, value]) => `#define ${name} ${value}\n`).join("");
  const assemble = (head: string | undefined, { text }: Source) =>
    (head ?? "") + defines + text.replace(/#include <(\w+)>/g, (_, name) => ShaderChunk[name]);
  const uniforms = Object.entries(pass.uniforms ?? {});
  return {
    vertex: assemble(engine.vertexHead, pass.vertex),
    fragment: assemble(engine.fragmentHead, pass.fragment),
    uniforms: Object.fromEntries(uniforms.map(([name, value]) => [name, [value].flat(2)])),
    blocks: pass.blocks,
    corners: engine.corners,
    target: pass.name,
    size: pass.size,
    sources: pass.sources,
  };
}

async function assertAsWebGl(page: Page, folder: string, engine: Engine, passes: Pass[]) {
  const draws = passes.map((pass) => drawOf(pass, engine));
  const theirs = await runWebGlOn(page, IMAGE, draws, "clamp-to-edge");
  assert.ok(difference(theirs, IMAGE).psnr < 40, "it blurs");

  const path = join(folder, "theirs.json");
  const specs = passes.map((pass, n) => specOf(pass, engine, join(folder, `pass${n}`)));
  writeJson(path, { id: "theirs", border: "clamp", passes: specs });
  const [filter] = await loadPlugin(path);
  const ours = await blurOn(gpu, filter!, { image: IMAGE }, { sigma: 1, format: "rgba32float" });
  const { psnr } = difference(ours, theirs);
  assert.ok(psnr > 60, `${psnr} dB`);
}

Deno.test("blurs from npm give WebGL's image", (test) =>
  withPage("<title>WebGL</title>", async (page) => {
    using folder = tempFolder();
    for (const [name, engine, passes] of BLURS) {
      await test.step(name, async () => {
        await assertAsWebGl(page, folder.path, engine, await passes());
      });
    }
  }));
