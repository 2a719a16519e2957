import assert from "node:assert/strict";
import { join } from "node:path";
import { difference } from "../../bench/metrics/psnr.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { blurOn } from "../../bench/run/blur.ts";
import { chainsOf, type Preset } from "../../filters/cascade/cascade.ts";
import { findFilter } from "../../filters/catalogue.ts";
import { assertSame, gpu, noise, WEIGHT_ERROR } from "../../gpu/testing.ts";
import { writeAtomically } from "../../host/files.ts";
import { imageSource } from "../../host/images/sources.ts";
import { runProgram } from "../../host/programs.ts";
import { asUploaded } from "../../image/formats.ts";
import { createImage, type Image, sizeName } from "../../image/image.ts";
import { runWebGl, withPage } from "../../reports/testing.ts";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import { tempFolder } from "../../support/testing.ts";
import earlierHost from "./testdata/earlier_host.html" with { type: "text" };
import { exported } from "./testing.ts";

const MIRROR = await exported("cascade", "mirror");
const CLAMP = await exported("cascade", "clamp");
const format = "rgba16float";

const isFloat16 = ({ data }: Image) => data.every((value) => Math.f16round(value) === value);

Deno.test("over random σ and sizes, each cascade is within 0.5 dB of its baked self", async () => {
  const random = seededRandom(16);
  const presets: [Preset, number][] = [["cascade", 6], ["cascade-fast", 2], ["cascade-fine", 2]];
  for (const [preset, count] of presets) {
    for (const border of ["mirror", "clamp"] as const) {
      const { plan, run } = await exported(preset, border);
      for (const n of range(count)) {
        const sigma = 128 ** ((n + random()) / count);
        const size = n === 3
          ? { width: 192, height: 96 }
          : { width: 1 + Math.floor(200 * random()), height: 20 + Math.floor(100 * random()) };
        const image = asUploaded(await imageSource("coffee").load(size), format);
        const exact = gaussianReference(image, { sigma, border });
        const baked = await blurOn(gpu, findFilter(preset), { image }, { sigma, format, border });
        const dynamic = await run(plan({ ...size, sigma }), image);
        const scores = [dynamic, baked].map((image) => difference(image, exact).psnr);
        assert.ok(
          scores[0]! > scores[1]! - 0.5,
          `${preset}, σ ${sigma} at ${sizeName(size)}: ${scores} dB`,
        );
      }
    }
  }
});

Deno.test("no pixel jumps by 1/255 where the chain changes", async () => {
  const size = { width: 251, height: 167 };
  const image = asUploaded(await imageSource("astronaut").load(size), format);
  const at = (sigma: number) => MIRROR.run(MIRROR.plan({ ...size, sigma }), image);
  for (const { below } of chainsOf("cascade").filter(({ below }) => below >= 1 && below <= 128)) {
    assertSame(await at(below * (1 - 1e-9)), await at(below), 1 / 255, `σ ${below}`);
  }
  assertSame(await at(1e-3), image, 1e-3);
  assert.throws(() => MIRROR.plan({ width: 0, height: 1, sigma: 1 }), RangeError);
});

Deno.test("σ 0 is exactly the image, in every format", async () => {
  const size = { width: 53, height: 37 };
  for (const format of ["rgba8unorm", "rgba16float", "rgba32float"] as const) {
    const image = asUploaded(noise(size), format);
    const levelFormat = format === "rgba32float" ? format : "rgba16float";
    for (const separateTarget of [false, true]) {
      const planned = CLAMP.plan({ ...size, sigma: 0, separateTarget });
      assert.equal(planned.passes.length, separateTarget ? 1 : 2);
      assertSame(await CLAMP.run(planned, image, { format, levelFormat }), image, 0, format);
    }
  }
});

Deno.test("the result can be drawn over the image, however small σ is", async () => {
  const image = noise({ width: 21, height: 13 });
  for (const sigma of [0, 0.6, 1.5, 6]) {
    assertSame(
      await MIRROR.run(MIRROR.plan({ ...image, sigma }), image, { inPlace: true }),
      await MIRROR.run(MIRROR.plan({ ...image, sigma, separateTarget: true }), image),
      0,
    );
  }
});

Deno.test("it rounds to the nearest float16, unless it is told of float32 textures", async () => {
  // This lies nine tenths of the way from one float16 to the next.
  const value = 0.5 + 0.9 * 2 ** -11;
  const image = createImage({ width: 40, height: 30 }, () => [value, -value, 4 * value, 1]);
  const blurred = async (options: object) => {
    const planned = MIRROR.plan({ ...image, sigma: 9, ...options });
    return await MIRROR.run(planned, image, { format: "rgba32float", levelFormat: "rgba32float" });
  };
  const nearest = { ...image, data: image.data.map(Math.f16round) };
  assertSame(await blurred({}), nearest, 0);
  assertSame(await blurred({ float32Levels: true }), nearest, 0);
  assertSame(await blurred({ float32Target: true }), nearest, 1e-5);
  assertSame(await blurred({ float32Levels: true, float32Target: true }), image, 1e-5);
});

Deno.test("the GLSL ES gives the same image in WebGL 2, and rounds it", async () => {
  const image = asUploaded(await imageSource("chelsea").load({ width: 75, height: 51 }), format);
  const { plan, run, files } = await exported("cascade-fine", "clamp");
  // A copy, and then a blur that has a cubic enlargement.
  const plans = range(64).map((sigma) => plan({ ...image, sigma }));
  const cubic = plans.find(({ passes }) => passes.some(({ uniforms }) => uniforms[98] === 1))!;
  const stage = (macro: string) => files["blur.es.glsl"]!.replace("\n", `\n#define ${macro}\n`);
  const passes = [plans[0]!.passes[0]!, ...cubic.passes].map(({ uniforms, width, height }) => ({
    vertex: stage("FULLSCREEN"),
    fragment: stage("BLUR"),
    size: { width, height },
    uniforms: { uniforms: [...uniforms] },
  }));
  const result = await runWebGl(image, passes, "clamp-to-edge");
  // Two units of float16, and bilinear weights of 8 bits on a picture that is already blurred.
  assertSame(result, await run(cubic, image), 1e-3 + WEIGHT_ERROR / 4);
  assert.ok(isFloat16(result));
});

Deno.test("a host that knows of no scissors or options blurs with these files", async () => {
  const planner = MIRROR.files["planner.js"]!.replaceAll("export ", "");
  const script = `${planner}\nconst SHADER = ${JSON.stringify(MIRROR.files["blur.es.glsl"])};`;
  const size = { width: 90, height: 60 };
  const page = earlierHost
    .replace("// PLANNER AND SHADER", () => script)
    .replace("OffscreenCanvas(960, 540)", `OffscreenCanvas(${size.width}, ${size.height})`)
    .replace("await show(sample.canvas);", "$& globalThis.sample = sample.canvas;");
  await withPage(page, async (page) => {
    await page.waitForFunction("globalThis.sample");
    const pixelsOf = async (canvas: string): Promise<Image> => {
      const bytes: number[] = await page.evaluate(`{
        const context = new OffscreenCanvas(${size.width}, ${size.height}).getContext("2d");
        context.drawImage(${canvas}, 0, 0);
        [...context.getImageData(0, 0, ${size.width}, ${size.height}).data];
      }`);
      return { ...size, data: Float32Array.from(bytes, (byte) => byte / 255) };
    };
    const sample = await pixelsOf("sample");
    for (const octave of [0, 2, 4]) {
      await page.getByRole("slider").fill(`${octave}`);
      const exact = gaussianReference(sample, { sigma: 2 ** octave, border: "mirror" });
      assertSame(await pixelsOf("document.querySelector('canvas')"), exact, 2 / 255);
    }
  });
});

Deno.test("the GLSL and the HLSL compile", async () => {
  using folder = tempFolder();
  const compile = async (...words: string[]) =>
    assert.equal(await runProgram(["glslangValidator", ...words], { cwd: folder.path }), undefined);
  for (const name of ["blur.glsl", "blur.hlsl"]) {
    writeAtomically(join(folder.path, name), MIRROR.files[name]!);
  }
  await compile("-V", "-S", "frag", "-DBLUR", "blur.glsl");
  await compile("-V", "-S", "vert", "-DFULLSCREEN", "blur.glsl");
  await compile("-V", "-D", "-S", "frag", "-e", "blur", "blur.hlsl");
});
