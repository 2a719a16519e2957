import assert from "node:assert/strict";
import { loadPhotograph } from "../../fixtures/photographs.ts";
import { BORDERS } from "../../image/border.ts";
import { createImage, grey } from "../../image/image.ts";
import { assertNear } from "../../support/testing.ts";
import { difference } from "../metrics/psnr.ts";
import { ssim } from "../metrics/ssim.ts";
import { gaussianReference } from "./gaussian.ts";

const astronaut = await loadPhotograph("astronaut");
const blurred = gaussianReference(astronaut, 16);

Deno.test("the reference matches SciPy's gaussian_filter with mode reflect", () => {
  for (
    const [x, y, ...rgb] of [
      [0, 0, 0.3510608, 0.3219127, 0.3924568],
      [256, 256, 0.2788407, 0.2462731, 0.2475261],
      [100, 511, 0.6893949, 0.3286268, 0.2341918],
    ]
  ) rgb.forEach((value, c) => assertNear(blurred.data[4 * (512 * y! + x!) + c]!, value, 1e-7));
});

Deno.test("PSNR and SSIM match scikit-image's", () => {
  const { psnr } = difference(astronaut, blurred);
  assertNear(psnr, 15.5910, 1e-4);
  assertNear(ssim(astronaut, blurred)!, 0.41972, 1e-5);
});

Deno.test("a cosine that fits the mirror is scaled by the Gaussian's spectrum, at any σ", () => {
  const wave = (gain: number) =>
    createImage({ width: 9, height: 2 }, (x) => grey(gain * Math.cos(Math.PI * (x + 0.5) / 9)));
  for (const sigma of [1.5, 4, 40]) {
    const gain = Math.exp(-0.5 * (sigma * Math.PI / 9) ** 2);
    assert.ok(difference(gaussianReference(wave(1), sigma, 8), wave(gain)).maxError < 1e-7);
  }
});

Deno.test("scores have their closed forms, and identical images score 200 dB", () => {
  const flat = (value: number) => createImage({ width: 4, height: 4 }, () => grey(value));
  assert.deepEqual(difference(flat(0.5), flat(0.5)), { psnr: 200, maxError: 0 });
  assert.equal(ssim(flat(0.5), flat(0.5)), undefined);
  assertNear(difference(flat(0.5), flat(0.25)).psnr, 20 * Math.log10(4), 1e-12);
  assert.equal(difference(flat(0.5), flat(0.25)).maxError, 0.25);
});

Deno.test("each border and a σ for each axis give SciPy's corners, even where σ outgrows the image", () => {
  const scipy = {
    "mirror": [0.351403963898, 0.426417478984, 0.489898999954, 0.490101002601],
    "clamp": [0.25728303328, 0.385805411256, 0.369395753369, 0.398239839018],
    "repeat": [0.474674201297, 0.469939243693, 0.489999985874, 0.490000016655],
    "transparent": [0.192217301575, 0.225835570714, 0.0257619564105, 0.0264913239762],
  };
  const data = Float64Array.from(
    { length: 80 },
    (_, at) => ((at >> 2) % 5 * 7 + Math.floor(at / 20) * 13) % 11 / 10,
  );
  for (const border of BORDERS) {
    const corners = [[1.5, 0.7], [6, 9]].flatMap(([sigma, sigmaY]) => {
      const blurred = gaussianReference({ width: 5, height: 4, data }, {
        sigma: sigma!,
        sigmaY,
        border,
      });
      return [blurred.data[0]!, blurred.data[76]!];
    });
    corners.forEach((value, at) => assertNear(value, scipy[border][at]!, 1e-11));
  }
});
