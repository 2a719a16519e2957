import assert from "node:assert/strict";
import { measureWidth } from "../../bench/calibration/width.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import { imageSource } from "../../host/images/sources.ts";
import { createImage } from "../../image/image.ts";
import { withPage } from "../../reports/testing.ts";
import { checkPlan } from "../check_plan.ts";
import { countWork } from "../counting/count.ts";
import { prepare } from "../executor.ts";
import { withRounding } from "../rounding/with_rounding.ts";
import { assertSame, gpu, noise, TAP_TOLERANCE } from "../testing.ts";
import { withFormats } from "../with_formats.ts";
import { Workspace } from "../workspace.ts";
import { withMipmaps } from "./with_mipmaps.ts";

const SIZE = { width: 16, height: 8 };

function pass(colour, { source = "input", target = "output", sampler = "linear", ...rest } = {}) {
  return {
    kind: "fragment",
    label: "read",
    targets: [target],
    code: `@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f { return ${colour}; }`,
    bindings: { t: { texture: source }, s: { sampler } },
    ...rest,
  };
}

function atLevel(level, options) {
  return pass(`textureSampleLevel(t, s, uv, ${level})`, options);
}

function planOf(passes, size = SIZE) {
  const format = "rgba32float";
  const { width, height } = size;
  const textures = { middle: { width, height, format } };
  return { width, height, format, border: "clamp", textures, passes };
}

async function render(plan, image) {
  using workspace = await Workspace.open(gpu, { image, format: plan.format });
  return await (await prepare(workspace, plan)).render();
}

/** Each pixel as the mean of the square block that it is in. */
function blockMeans({ width, height, data }, side) {
  return createImage({ width, height }, (x, y) => {
    const mean = [0, 0, 0, 0];
    for (let n = 0; n < side * side; n++) {
      const at = (y - y % side + Math.floor(n / side)) * width + x - x % side + n % side;
      for (let c = 0; c < 4; c++) mean[c] += data[4 * at + c] / side ** 2;
    }
    return mean;
  });
}

Deno.test("a plan that reads level 0 alone, or forbids mips, stays as it is", () => {
  const passes = [atLevel("0.0"), pass("textureSample(t, s, uv)"), atLevel(2, { mipmaps: false })];
  for (const plan of passes.map((only) => planOf([only]))) assert.equal(withMipmaps(plan), plan);
});

Deno.test("a chain is as deep as is read, and is rebuilt only when its source changes", () => {
  const count = (...passes) => withMipmaps(planOf(passes)).passes.length - passes.length;
  assert.equal(count(atLevel(1.5)), 2);
  assert.equal(count(atLevel(9)), 4);
  assert.equal(count(atLevel("uv.x")), 4);
  assert.equal(count(pass("textureSample(t, s, uv)", { mipmaps: true })), 4);
  assert.equal(count(atLevel(1), atLevel(3), atLevel(2)), 3);
  const write = atLevel(0, { target: "middle" });
  const read = atLevel(2, { source: "middle" });
  assert.equal(count(write, read, read, write, read), 4);
});

Deno.test("levels are block means of each new input, and are counted as work", async () => {
  const plan = withMipmaps(planOf([atLevel(2, { sampler: "nearest" })]));
  using workspace = await Workspace.open(gpu, { image: noise(SIZE), format: plan.format });
  const program = await prepare(workspace, plan);
  assertSame(await program.render(), blockMeans(noise(SIZE), 4), TAP_TOLERANCE);
  workspace.setInput(noise(SIZE, 2));
  assertSame(await program.render(), blockMeans(noise(SIZE, 2), 4), TAP_TOLERANCE);
  assert.partialDeepStrictEqual(await countWork(workspace, plan), {
    passes: 3,
    samplesPerPixel: (32 + 8 + 128) / 128,
    texelsWritten: 32 + 8 + 128,
    invocations: 32 + 8 + 128,
    bytesRead: 16 * (128 + 32 + 8),
    bytesWritten: 16 * (32 + 8 + 128),
  });
});

Deno.test("a result's levels follow its intermediate format, and are rounded as asked", async () => {
  const read = atLevel(1, { source: "middle", sampler: "nearest" });
  const plan = withMipmaps(planOf([atLevel(1, { target: "middle", sampler: "nearest" }), read]));
  const half = withFormats(plan, "rgba16float");
  assert.equal(half.textures["middle, mip level 1"].format, "rgba16float");
  assert.equal(half.textures["input, mip level 1"].format, "rgba32float");
  const exact = blockMeans(noise(SIZE), 2);
  assertSame(
    await render(withRounding(half, "nearest"), noise(SIZE)),
    exact,
    2 ** -12 + TAP_TOLERANCE,
  );
});

Deno.test("a plan may store its own levels, and what it leaves unwritten is poisoned", async () => {
  const store = {
    kind: "compute",
    label: "store",
    workgroups: [1, 1],
    workgroupSize: [1, 1],
    code: "@compute @workgroup_size(1) fn main() { textureStore(level, vec2i(), vec4f(0.25)); }",
    bindings: { level: { storageTexture: "half" } },
  };
  const read = pass("textureLoad(t, vec2i(uv * vec2f(8, 4)), 1)");
  read.bindings.t.mips = ["half"];
  const textures = { half: { width: 8, height: 4, format: "rgba32float" } };
  const plan = { ...planOf([store, read]), textures };
  const { data } = await render(withMipmaps(plan), noise(SIZE));
  assert.deepEqual([data[0], data.at(-1)], [0.25, NaN]);
  assert.throws(() => checkPlan({ ...plan, passes: [read] }), /reads "half" before/);
  textures.half.width = 7;
  assert.throws(() => checkPlan(plan), /level 1 of "input", so it must be 8x4/);
});

Deno.test("a level's width is that of a box and a tent, even from a guess far too small", async () => {
  for (const [level, guess] of [[2, 2], [4, 8], [8, 2]]) {
    const planAt = (size) => withMipmaps(planOf([atLevel(level)], size));
    const sigma = await measureWidth(gpu, planAt, guess);
    // For a texel T pixels wide: (T² − 1)/12 from the box, and (2T² + 1)/12 from the tent.
    assert.ok(Math.abs(sigma / (2 ** level / 2) - 1) < 0.01, `σ ${sigma} at level ${level}`);
  }
});

/** Runs in the page. Samples a float32 image at one level of its chain. */
function sampleInWebGl({ values, width, height, level }) {
  const gl = new OffscreenCanvas(width, height).getContext("webgl2", { antialias: false });
  const program = gl.createProgram();
  const sources = {
    VERTEX_SHADER: `out vec2 uv;
      void main() { uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.; gl_Position = vec4(uv * 2. - 1., 0, 1); }`,
    FRAGMENT_SHADER: `uniform highp sampler2D t; in vec2 uv; out vec4 colour;
      void main() { colour = textureLod(t, uv, float(${level})); }`,
  };
  for (const [stage, source] of Object.entries(sources)) {
    const shader = gl.createShader(gl[stage]);
    gl.shaderSource(shader, `#version 300 es\nprecision highp float;\n${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.getExtension("EXT_color_buffer_float");
  gl.getExtension("OES_texture_float_linear");
  const { TEXTURE_2D, FRAMEBUFFER, RGBA, FLOAT } = gl;
  const target = gl.createTexture();
  gl.bindTexture(TEXTURE_2D, target);
  gl.texStorage2D(TEXTURE_2D, 1, gl.RGBA32F, width, height);
  gl.bindFramebuffer(FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferTexture2D(FRAMEBUFFER, gl.COLOR_ATTACHMENT0, TEXTURE_2D, target, 0);
  const pixels = new Float32Array(values);
  gl.bindTexture(TEXTURE_2D, gl.createTexture());
  gl.texImage2D(TEXTURE_2D, 0, gl.RGBA32F, width, height, 0, RGBA, FLOAT, pixels);
  gl.generateMipmap(TEXTURE_2D);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  gl.readPixels(0, 0, width, height, RGBA, FLOAT, pixels);
  return pixels;
}

Deno.test({
  name: "an odd-sized chain gives what generateMipmap does in WebGL 2",
  sanitizeOps: false,
  sanitizeResources: false,
  async fn() {
    const size = { width: 321, height: 239 };
    const image = await imageSource("chelsea").load(size);
    // In 8 bits, two adapters round each level's ties in their own ways.
    const values = Float32Array.from(image.data);
    await withPage("<!doctype html><title>WebGL</title>", async (page) => {
      for (const level of [2, 2.5, 6]) {
        const drawn = await page.evaluate(sampleInWebGl, { ...size, values, level });
        const theirs = { ...size, data: drawn };
        const ours = await render(withMipmaps(planOf([atLevel(level)], size)), image);
        const { psnr } = difference(ours, theirs);
        assert.ok(psnr >= 60, `${psnr} dB at level ${level}`);
      }
    });
  },
});
