import assert from "node:assert/strict";
import { cascadeProgressive } from "../filters/cascade/progressive.ts";
import { levelCountFor, reachOf, sigmaAt } from "../filters/cascade/progressive_levels.ts";
import { blurByMap, planOf, render } from "../filters/testing.ts";
import { loadScene, TOOLBAR } from "../fixtures/scenes.ts";
import { assertSame, gpu, noise, TAP_TOLERANCE, WEIGHT_ERROR } from "../gpu/testing.ts";
import { DENO } from "../host/platform.ts";
import { borderIndex } from "../image/border.ts";
import { asUploaded } from "../image/formats.ts";
import { createImage, crop, grey, type Size } from "../image/image.ts";
import { range } from "../support/numbers.ts";
import { measureLevelSteps } from "./artefacts/steps.ts";
import { BenchContext } from "./context.ts";
import { difference } from "./metrics/psnr.ts";
import { gatherExactly } from "./reference/gather.ts";
import { blurOn } from "./run/blur.ts";

const { id } = cascadeProgressive;
const format = "rgba16float";
const mapOf = ({ width, height }: Size, sigmaAt: (x: number, y: number) => number) =>
  Float32Array.from(range(width * height), (at) => sigmaAt(at % width, Math.floor(at / width)));

Deno.test("cascade-progressive passes 55 dB on the toolbar, alike under both roundings", async () => {
  const loaded = await loadScene("toolbar", TOOLBAR.size, TOOLBAR.sigma);
  const scene = { ...loaded, image: asUploaded(loaded.image, format) };
  const under = (rounding: "nearest" | "truncate") =>
    blurOn(gpu, cascadeProgressive, scene, { sigma: TOOLBAR.sigma, format, rounding });
  const truncated = await under("truncate");
  const { psnr } = difference(truncated, gatherExactly(scene));
  assert.ok(psnr > 55, `${psnr} dB`);
  // Only values under 2^−14 are left to the GPU, and they can tip the rounding of a dark pixel.
  assertSame(truncated, await under("nearest"), 2 ** -16);
});

Deno.test("cascade-progressive has no visible step between levels", async () => {
  using context = await BenchContext.open(DENO);
  const steps = await measureLevelSteps(context, cascadeProgressive, { sigma: 32, format });
  assert.ok(steps! < 3, `${steps} levels`);
});

Deno.test("cascade-progressive keeps every bit where σ is 0, negative or NaN, beside a blur", async () => {
  const size = { width: 20, height: 9 };
  const image = asUploaded(noise(size), format);
  image.data.set([60000, 2 ** -24, -3, 0], 0);
  const blurMap = mapOf(size, (x) => x < 9 ? [0, -1, NaN][x % 3]! : 32);
  const plan = planOf(id, size, { sigma: 32, varying: true, format });
  const sharp = { width: 9, height: 9 };
  assertSame(
    crop(await render(plan, { image, blurMap }), sharp, 0, 0),
    crop(image, sharp, 0, 0),
    0,
  );
});

Deno.test("cascade-progressive's borders are those of an endless image, at any size", async () => {
  // A whole number of the coarsest texels, so that both images have one grid.
  const margin = 64;
  for (const border of ["mirror", "clamp", "repeat"] as const) {
    for (
      const size of [{ width: 1, height: 1 }, { width: 13, height: 2 }, { width: 24, height: 20 }]
    ) {
      const image = noise(size);
      const padded = { width: size.width + 2 * margin, height: size.height + 2 * margin };
      const endless = createImage(padded, (x, y) => {
        const row = borderIndex(y - margin, size.height, border);
        const at = 4 * (row * size.width + borderIndex(x - margin, size.width, border));
        return [image.data[at]!, image.data[at + 1]!, image.data[at + 2]!, image.data[at + 3]!];
      });
      const sigmaOf = (x: number, y: number) => 7 - Math.abs(3 * x + 5 * y) % 7;
      const expected = await blurByMap(
        id,
        endless,
        mapOf(padded, (x, y) => sigmaOf(x - margin, y - margin)),
      );
      const output = await blurByMap(id, image, mapOf(size, sigmaOf), { border });
      assertSame(output, crop(expected, size, margin, margin), TAP_TOLERANCE, border);
    }
  }
});

Deno.test("cascade-progressive gives no negative light, and does not jump where its levels change", async () => {
  const size = { width: 41, height: 41 };
  const image = createImage(size, (x, y) => grey(x === 20 && y === 19 ? 1 : 0));
  const plan = planOf(id, size, { sigma: 8, varying: true });
  const at = (sigma: number) => render(plan, { image, blurMap: mapOf(size, () => sigma) });
  for (const place of range(24).map((step) => (step + 0.9) / 8)) {
    assert.ok((await at(sigmaAt(place))).data.every((value) => value >= 0), `at ${place}`);
  }
  for (const sigma of range(3).flatMap((level) => [reachOf(level), sigmaAt(level + 1)])) {
    // The point's peak is about 0.16 / σ², and a weight's error is a share of that.
    const tolerance = (1e-4 + WEIGHT_ERROR) / sigma ** 2;
    assertSame(await at(sigma * 0.9999), await at(sigma * 1.0001), tolerance, `σ ${sigma}`);
  }
});

Deno.test("cascade-progressive takes a pass for each octave of its largest σ, and one more", () => {
  assert.deepEqual([0, 0.5, 1.5, 32, 256].map(levelCountFor), [0, 0, 1, 5, 8]);
  const { passes, textures } = planOf(id, TOOLBAR.size, { sigma: 32, varying: true, format });
  assert.deepEqual(passes.map(({ kind }) => kind), [...Array(5).fill("taps"), "fragment"]);
  assert.ok(Object.values(textures!).every((texture) => texture.format === format));
});
