import assert from "node:assert/strict";
import { join } from "node:path";
import { HorizontalBlurShader } from "three/examples/jsm/shaders/HorizontalBlurShader.js";
import { VerticalBlurShader } from "three/examples/jsm/shaders/VerticalBlurShader.js";
import { difference } from "../bench/metrics/psnr.ts";
import { blurOn } from "../bench/run/blur.ts";
import { gpu } from "../gpu/testing.ts";
import { imageSource } from "../host/images/sources.ts";
import { writeImage } from "../host/images/write.ts";
import { writeJson } from "../host/json.ts";
import { loadPlugin } from "../host/plugins.ts";
import { runProgram } from "../host/programs.ts";
import type { Border } from "../image/border.ts";
import { encodePng, pngDataUrl } from "../image/png.ts";
import { assertAccessible, runWebGl, type WebGlPass, withPage } from "../reports/testing.ts";
import { range } from "../support/numbers.ts";
import { assertNear } from "../support/testing.ts";
import { inFolder, succeeds } from "./testing.ts";

/** Blurs that others wrote, from their own packages: held against WebGL, and found by `score`. */

const SIZE = { width: 96, height: 64 };
const IMAGE = await imageSource("chelsea").load(SIZE);
/** Large enough for `score` to find a σ under 10. */
const PHOTOGRAPH = await imageSource("chelsea").load({ width: 225, height: 150 });
const THREE_PRELUDE = "uniform mat4 projectionMatrix, modelViewMatrix;";

/** What a pipeline file gives, and what WebGL makes of the same shaders and uniforms. */
async function assertAsWebGl(folder: string, passes: WebGlPass[], corners?: "uv"): Promise<void> {
  const specs = passes.map(({ vertex, fragment, uniforms }, n) => {
    Deno.writeTextFileSync(join(folder, `${n}.vert`), vertex);
    Deno.writeTextFileSync(join(folder, `${n}.frag`), fragment);
    return {
      shader: `${n}.frag`,
      vertex: `${n}.vert`,
      uniforms,
      attributes: corners && { aPosition: corners },
    };
  });
  writeJson(join(folder, "theirs.json"), { id: "theirs", border: "clamp", passes: specs });
  const [filter] = await loadPlugin(join(folder, "theirs.json"));
  const ours = await blurOn(gpu, filter!, { image: IMAGE }, { sigma: 1, format: "rgba32float" });
  const theirs = await runWebGl(IMAGE, passes, "clamp-to-edge");
  assert.ok(difference(ours, IMAGE).psnr < 45, "it blurs");
  assert.ok(difference(ours, theirs).psnr > 60, `${difference(ours, theirs).psnr} dB`);
}

inFolder("glsl-fast-gaussian-blur gives WebGL's image", async (folder) => {
  await import("glsl-fast-gaussian-blur/package.json", { with: { type: "json" } });
  const library = Deno.readTextFileSync(
    new URL("13.glsl", import.meta.resolve("glsl-fast-gaussian-blur/package.json")),
  );
  const fragment = `precision highp float;\n${library}
    uniform sampler2D image; uniform vec2 size, direction;
    void main() { gl_FragColor = blur13(image, gl_FragCoord.xy / size, size, direction); }`;
  const vertex = "attribute vec2 position; void main() { gl_Position = vec4(position, 0.0, 1.0); }";
  await assertAsWebGl(
    folder,
    [[1.3, 0], [0.4, 1.3]].map((direction) => ({
      vertex,
      fragment,
      uniforms: { size: [96, 64], direction },
    })),
  );
});

inFolder("the blur shaders of three.js give WebGL's image", async (folder) => {
  const identity = range(16).map((n) => n % 5 === 0 ? 1 : 0);
  const passes = [[HorizontalBlurShader, { h: 1.2 / 96 }], [VerticalBlurShader, {
    v: 1.2 / 64,
  }]] as const;
  await assertAsWebGl(
    folder,
    passes.map(([{ vertexShader, fragmentShader }, step]) => ({
      vertex: `${THREE_PRELUDE} attribute vec3 position; attribute vec2 uv;\n${vertexShader}`,
      fragment: `precision highp float;\n${fragmentShader}`,
      uniforms: { ...step, projectionMatrix: identity, modelViewMatrix: identity },
    })),
  );
});

inFolder("the blur shaders of PixiJS give WebGL's image", async (folder) => {
  const { generateBlurFragSource, generateBlurVertSource } = await import("pixi.js");
  const head = "#version 300 es\nprecision highp float;\n";
  const uniforms = {
    uStrength: 1.7,
    uInputSize: [96, 64, 1 / 96, 1 / 64],
    uOutputFrame: [0, 0, 96, 64],
    uOutputTexture: [96, 64, 1, 0],
    uInputClamp: [0, 0, 1, 1],
  };
  const passes = [true, false].map((across) => ({
    vertex: head + generateBlurVertSource(9, across),
    fragment: head + generateBlurFragSource(9),
    uniforms,
  }));
  await assertAsWebGl(folder, passes, "uv");
});

/** Asserts what `score` finds from `sharp.png` and `blurred.png` in a folder. */
async function assertFound(
  folder: string,
  sigma: number,
  within: number,
  border: Border,
): Promise<void> {
  const found = JSON.parse(await succeeds(folder, "score sharp.png blurred.png --json --out page"));
  for (const axis of [found.sigmaX, found.sigmaY]) assertNear(axis, sigma, within * sigma);
  assert.deepEqual([found.border, found.linear, found.depth], [border, false, "8 bits"]);
  assert.ok(found.psnr > 40 && found.psnr <= found.ceilingPsnr + 0.1, `${found.psnr} dB`);
}

inFolder("score finds ImageMagick's blur, and writes a page", async (folder) => {
  writeImage(join(folder, "sharp.png"), await imageSource("chelsea").load());
  assert.equal(
    await runProgram(["convert", "sharp.png", "-blur", "0x16", "blurred.png"], { cwd: folder }),
    undefined,
  );
  await assertFound(folder, 16, 0.02, "clamp");
  await withPage(Deno.readTextFileSync(join(folder, "page/index.html")), assertAccessible);
});

inFolder("score finds Skia's blur", async (folder) => {
  writeImage(join(folder, "sharp.png"), PHOTOGRAPH);
  const { default: start } = await import("canvaskit-wasm");
  const skia = await start();
  const image = skia.MakeImageFromEncoded(encodePng(PHOTOGRAPH))!;
  const surface = skia.MakeSurface(image.width(), image.height())!;
  const paint = new skia.Paint();
  paint.setImageFilter(skia.ImageFilter.MakeBlur(9, 9, skia.TileMode.Clamp, null));
  surface.getCanvas().drawImage(image, 0, 0, paint);
  Deno.writeFileSync(join(folder, "blurred.png"), surface.makeImageSnapshot().encodeToBytes()!);
  // On the CPU it is three boxes of whole widths.
  await assertFound(folder, 9, 0.05, "clamp");
});

inFolder("score finds CSS blur()", async (folder) => {
  writeImage(join(folder, "sharp.png"), PHOTOGRAPH);
  const document =
    `<body style="margin: 0; background: black"><img style="filter: blur(6px)" src="${
      pngDataUrl(PHOTOGRAPH)
    }">`;
  await withPage(
    document,
    async (page) => void await page.screenshot({ path: join(folder, "blurred.png") }),
    { viewport: { width: PHOTOGRAPH.width, height: PHOTOGRAPH.height } },
  );
  await assertFound(folder, 6, 0.08, "transparent");
});
