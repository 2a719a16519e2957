import assert from "node:assert/strict";
import { join } from "node:path";
import { planOf, render } from "../../filters/testing.ts";
import { BLUR_MAP, INPUT, OUTPUT, type Pass, type Rect } from "../../gpu/plan.ts";
import { assertSame, noise, WEIGHT_ERROR } from "../../gpu/testing.ts";
import { writeAtomically } from "../../host/files.ts";
import { runProgram } from "../../host/programs.ts";
import { asUploaded } from "../../image/formats.ts";
import { createImage, crop, grey, type Image, type Size } from "../../image/image.ts";
import { withPage } from "../../reports/testing.ts";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import { tempFolder } from "../../support/testing.ts";
import { progressiveExport } from "./export.ts";

type Request = Size & { sigma: number; maskScale?: number; region?: Rect };
type PlannedPass = Size & {
  entryPoint: string;
  sources: number[];
  uniforms: Float32Array;
  scissor: Rect;
};
type Planned = { passes: PlannedPass[]; padded: Rect };

async function exported(border: "mirror" | "clamp") {
  const files = progressiveExport(border);
  const { plan } = await import(`data:text/javascript,${encodeURIComponent(files["planner.js"]!)}`);
  return { border, files, plan: plan as (request: Request) => Planned };
}
const EXPORTS = [await exported("mirror"), await exported("clamp")] as const;
type Exported = (typeof EXPORTS)[number];

const format = "rgba16float";
/** Two float16 units of a value under 1, and the weights of a few passes. */
const TOLERANCE = 2 ** -10 + 3 * WEIGHT_ERROR;
const noisy = (size: Size) => asUploaded(noise(size), format);
/** From 0 to 1 along a diagonal, evenly enough over octaves to use every level. */
const maskOf = ({ width, height }: Size) =>
  Float32Array.from(range(width * height), (at) => {
    const share = (at % width + Math.floor(at / width)) / Math.max(1, width + height - 2);
    return width * height === 1 ? 1 : share ** 4;
  });

/** Runs the exported WGSL as its guide says. What lies outside a scissor is transparent black. */
function runWgsl(
  { files, border }: Exported,
  { passes }: Planned,
  image: Image,
  mask: Float32Array,
) {
  const code = files["blur.wgsl"]!;
  const names = passes.map((_, index) => index < passes.length - 1 ? `level ${index}` : OUTPUT);
  const draws = passes.map(({ entryPoint, sources, uniforms, scissor }, index): Pass => {
    const [source, ...levels] = sources.map((pass) => ({ texture: names[pass] ?? INPUT }));
    return {
      kind: "fragment",
      label: entryPoint,
      targets: [names[index]!],
      code,
      entryPoint,
      scissor,
      declaresBindings: true,
      samples: 1,
      vertex: { code, count: 3 },
      bindings: {
        bilinear: { sampler: "linear" },
        source: source!,
        uniforms: { uniform: { bytes: new Uint8Array(uniforms.buffer) } },
        ...entryPoint === "combine" && { mask: { texture: BLUR_MAP } },
        ...Object.fromEntries(levels.map((level, n) => [`level${n + 1}`, level])),
      },
    };
  });
  const textures = Object.fromEntries(
    passes.slice(0, -1).map(({ width, height }, n) => [names[n], { width, height, format }]),
  );
  const { width, height } = image;
  return render({ width, height, format, border, textures, passes: draws }, {
    image,
    blurMap: mask,
  });
}

function builtIn({ border }: Exported, image: Image, mask: Float32Array, sigma: number) {
  const plan = planOf("cascade-progressive", image, { sigma, varying: true, format, border });
  return render(plan, { image, blurMap: mask.map((share) => share * sigma) });
}

Deno.test("the progressive WGSL gives the built-in filter's image, from 1×1 and up to σ 256", async () => {
  const cases = [[75, 51, 32], [64, 24, 32], [1, 1, 32], [37, 2, 256], [9, 9, 0.7]] as const;
  for (const each of EXPORTS) {
    for (const [width, height, sigma] of cases) {
      const image = noisy({ width, height });
      const mask = maskOf(image);
      const output = await runWgsl(each, each.plan({ width, height, sigma }), image, mask);
      const what = `${width}×${height}, σ ${sigma}, ${each.border}`;
      assertSame(output, await builtIn(each, image, mask, sigma), TOLERANCE, what);
    }
  }
});

Deno.test("a mask may hold σ in pixels, which is held at the largest, and σ 0 is the image", async () => {
  const [mirror] = EXPORTS;
  const image = noisy({ width: 30, height: 20 });
  const pixels = maskOf(image).map((share) => 64 * share);
  const under = (sigma: number) =>
    runWgsl(mirror, mirror.plan({ ...image, sigma, maskScale: 1 }), image, pixels);
  const held = pixels.map((sigma) => Math.min(1, sigma / 32));
  assertSame(await under(32), await builtIn(mirror, image, held, 32), TOLERANCE);
  assertSame(await under(0), image, 0);
});

Deno.test("a region has the whole image's pixels, and reads nothing outside its padding", async () => {
  const size = { width: 203, height: 160 };
  const image = noisy(size);
  const mask = Float32Array.from(range(size.width * size.height), (at) => (at % 11) / 10);
  const regions = [
    { x: 90, y: 70, width: 17, height: 9 },
    { x: 0, y: 0, width: 203, height: 3 },
    { x: 202, y: 159, width: 1, height: 1 },
  ];
  for (const each of EXPORTS) {
    const whole = await runWgsl(each, each.plan({ ...size, sigma: 7 }), image, mask);
    for (const region of regions) {
      const planned = each.plan({ ...size, sigma: 7, region });
      const { x, y, width, height } = planned.padded;
      assert.ok(height < region.height + 2 * 8 * 7, `${height} rows`);
      const poisoned = createImage(size, () => grey(NaN));
      for (let row = y; row < y + height; row++) {
        const start = 4 * (row * size.width + x);
        poisoned.data.set(image.data.subarray(start, start + 4 * width), start);
      }
      const output = await runWgsl(each, planned, poisoned, mask);
      const inside = (of: Image) => crop(of, region, region.x, region.y);
      assertSame(inside(output), inside(whole), 0, `${each.border} ${JSON.stringify(region)}`);
    }
  }
});

Deno.test("the progressive planner names what is wrong with a request", () => {
  const { plan } = EXPORTS[0];
  const good = { width: 8, height: 8, sigma: 1 };
  assert.throws(() => plan({ ...good, width: 0 }), /whole width/);
  assert.throws(() => plan({ ...good, sigma: NaN }), /sigma from 0/);
  assert.throws(() => plan({ ...good, maskScale: -1 }), /maskScale/);
  assert.throws(() => plan({ ...good, region: { x: 4, y: 0, width: 5, height: 1 } }), /not inside/);
  assert.equal(plan({ ...good, sigma: Infinity }).passes.length, 9);
});

/** A host for WebGL 2 with float16 levels and no float32 filtering. It is sent to the page. */
function drawInWebGl(
  request: Size & {
    shader: string;
    pixels: number[];
    mask: number[];
    passes: (Omit<PlannedPass, "uniforms"> & { uniforms: number[] })[];
  },
) {
  const { width, height, shader, pixels, mask, passes } = request;
  const gl = document.createElement("canvas").getContext("webgl2")!;
  gl.getExtension("EXT_color_buffer_float");
  function textureOf(size: Size, values: number[] | null, isMask = false) {
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    const [storage, channels] = isMask ? [gl.R32F, gl.RED] : [gl.RGBA16F, gl.RGBA];
    const data = values && Float32Array.from(values);
    gl.texImage2D(gl.TEXTURE_2D, 0, storage, size.width, size.height, 0, channels, gl.FLOAT, data);
    for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) {
      gl.texParameteri(gl.TEXTURE_2D, name, isMask ? gl.NEAREST : gl.LINEAR);
    }
    for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) {
      gl.texParameteri(gl.TEXTURE_2D, name, gl.CLAMP_TO_EDGE);
    }
    return texture;
  }
  function programOf(macro: string) {
    const program = gl.createProgram();
    for (
      const [type, name] of [[gl.VERTEX_SHADER, "FULLSCREEN"], [gl.FRAGMENT_SHADER, macro]] as const
    ) {
      const stage = gl.createShader(type)!;
      gl.shaderSource(stage, shader.replace("\n", `\n#define ${name}\n`));
      gl.compileShader(stage);
      if (!gl.getShaderParameter(stage, gl.COMPILE_STATUS)) {
        throw new Error(gl.getShaderInfoLog(stage)!);
      }
      gl.attachShader(program, stage);
    }
    gl.linkProgram(program);
    return program;
  }

  const programs = { halve: programOf("HALVE"), combine: programOf("COMBINE") };
  const image = textureOf(request, pixels);
  const maskTexture = textureOf({ width: 1, height }, mask, true);
  const targets = passes.map((pass) => textureOf(pass, null));
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  for (const [index, pass] of passes.entries()) {
    const program = programs[pass.entryPoint as keyof typeof programs];
    gl.useProgram(program);
    const textures = [maskTexture, ...pass.sources.map((source) => targets[source] ?? image)];
    for (const [unit, texture] of textures.entries()) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      const name = ["mask", "source"][unit] ?? `level${unit - 1}`;
      gl.uniform1i(gl.getUniformLocation(program, name), unit);
    }
    gl.uniform4fv(gl.getUniformLocation(program, "uniforms"), pass.uniforms);
    gl.framebufferTexture2D(
      gl.FRAMEBUFFER,
      gl.COLOR_ATTACHMENT0,
      gl.TEXTURE_2D,
      targets[index]!,
      0,
    );
    gl.viewport(0, 0, pass.width, pass.height);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
  const result = new Float32Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, result);
  return [...result];
}

Deno.test("the progressive GLSL ES gives the built-in filter's image in WebGL 2, under a thin mask", async () => {
  const [, clamp] = EXPORTS;
  const size = { width: 45, height: 71 };
  const image = noisy(size);
  const column = maskOf({ width: 1, height: size.height });
  const mask = Float32Array.from(
    range(size.width * size.height),
    (at) => column[Math.floor(at / size.width)]!,
  );
  const expected = await builtIn(clamp, image, mask, 256);
  const passes = clamp.plan({ ...size, sigma: 256 }).passes
    .map((pass) => ({ ...pass, uniforms: [...pass.uniforms] }));
  const shader = clamp.files["blur.es.glsl"]!;
  await withPage("<title>WebGL</title>", async (page) => {
    const request = { ...size, shader, pixels: [...image.data], mask: [...column], passes };
    const data = Float32Array.from(await page.evaluate(drawInWebGl, request));
    assertSame({ ...size, data }, expected, 4e-3);
  });
});

Deno.test("the progressive C header plans what the module does, and the other shaders compile", async () => {
  using folder = tempFolder();
  const run = async (...words: string[]) =>
    assert.equal(await runProgram(words, { cwd: folder.path }), undefined);
  const random = seededRandom(26);
  const upTo = (most: number) => 1 + Math.floor(most * random());
  const requests = range(200).map((n) => {
    const size = { width: n % 2 ? 1920 : upTo(3000), height: upTo(n % 5 ? 2000 : 5) };
    const x = upTo(size.width) - 1;
    const y = upTo(size.height) - 1;
    const region = { x, y, width: upTo(size.width - x), height: upTo(size.height - y) };
    return {
      ...size,
      sigma: n && 0.3 * 1000 ** random(),
      ...n % 3 ? { region } : { maskScale: 1 },
    };
  });
  const rectFields = ({ x, y, width, height }: Rect) => [x, y, width, height];
  const rows = requests.map(({ width, height, sigma, maskScale = 0, region }: Request) =>
    `{${width}, ${height}, ${sigma}, ${maskScale}, {${
      region ? rectFields(region) : "0,0,0,0"
    }}, 0, 0}`
  );
  writeAtomically(
    join(folder.path, "main.c"),
    `#include <stdio.h>
#include "planner.h"
static const progressive_request requests[] = {${rows.join(",\n")}};
static const progressive_request outside = {8, 8, 1, 0, {4, 0, 5, 1}, 0, 0};
int main(void) {
  progressive_plan plan;
  FILE *out = fopen("plans", "wb");
  for (int n = 0; n < ${requests.length}; n++) {
    int count = progressive_make_plan(&plan, &requests[n]);
    fwrite(&plan.padded, sizeof plan.padded, 1, out);
    fwrite(plan.passes, sizeof *plan.passes, count, out);
  }
  return fclose(out) || progressive_make_plan(&plan, &outside);
}`,
  );
  const wordsOf = ({ entryPoint, width, height, scissor, sources, uniforms }: PlannedPass) => [
    ["halve", "combine"].indexOf(entryPoint),
    width,
    height,
    ...rectFields(scissor),
    ...range(9).map((index) => sources[index] ?? 0),
    ...new Int32Array(uniforms.buffer),
  ];
  for (const { files, plan } of EXPORTS) {
    for (const [name, text] of Object.entries(files)) {
      writeAtomically(join(folder.path, name), text);
    }
    await run(
      "cc",
      "-std=c99",
      "-pedantic",
      "-Wall",
      "-Wextra",
      "-Werror",
      "main.c",
      "-lm",
      "-o",
      "main",
    );
    await run(join(folder.path, "main"));
    const expected = requests.map((request) => plan(request))
      .flatMap(({ padded, passes }) => [...rectFields(padded), ...passes.flatMap(wordsOf)]);
    const { buffer } = Deno.readFileSync(join(folder.path, "plans"));
    assert.deepEqual(new Int32Array(buffer), Int32Array.from(expected));
  }
  for (
    const [stage, name] of [["vert", "fullscreen"], ["frag", "halve"], ["frag", "combine"]] as const
  ) {
    await run("glslangValidator", "-V", "-S", stage, `-D${name.toUpperCase()}`, "blur.glsl");
    await run("glslangValidator", "-V", "-D", "-S", stage, "-e", name, "blur.hlsl");
  }
});
