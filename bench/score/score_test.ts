import assert from "node:assert/strict";
import { imageSource } from "../../host/images/sources.ts";
import { decodeSrgb, encodeSrgb, mapColor } from "../../image/color.ts";
import { asUploaded } from "../../image/formats.ts";
import { createImage, crop, grey, type Image } from "../../image/image.ts";
import { assertNear } from "../../support/testing.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import { scorePair } from "./score.ts";

const image = await imageSource("chelsea").load({ width: 200, height: 150 });
const inBytes = (exact: Image) => asUploaded(exact, "rgba8unorm");

Deno.test("two σ, the border and the colour space are found from 8 bits, within 1%", () => {
  const cases = [
    { sigma: 0.8, sigmaY: 0.8, border: "repeat", linear: false },
    { sigma: 2.5, sigmaY: 2.5, border: "mirror", linear: false },
    { sigma: 12, sigmaY: 3, border: "clamp", linear: true },
    { sigma: 20, sigmaY: 20, border: "repeat", linear: false },
    { sigma: 5, sigmaY: 0, border: "transparent", linear: false },
  ] as const;
  for (const { sigma, sigmaY, border, linear } of cases) {
    const light = gaussianReference(linear ? mapColor(image, decodeSrgb) : image, {
      sigma,
      sigmaY,
      border,
    });
    const { score } = scorePair(image, inBytes(linear ? mapColor(light, encodeSrgb) : light), {});
    assertNear(score.sigmaX, sigma, 0.01 * sigma);
    assertNear(score.sigmaY, sigmaY, 0.01 * sigmaY);
    assert.deepEqual([score.border, score.linear], [border, linear]);
    // Uniform rounding to 255 levels leaves 58.9 dB.
    assertNear(score.psnr, 58.9, 0.7);
    if (border !== "transparent") assertNear(score.ceilingPsnr, 58.9, 0.3);
  }
});

Deno.test("a shift is found, and counts against the score", () => {
  const wide = gaussianReference(image, { sigma: 4, border: "clamp" });
  const size = { width: 190, height: 140 };
  const { score } = scorePair(crop(image, size, 5, 5), crop(wide, size, 3, 6), { sigma: 4 });
  score.shift.forEach((part, axis) => assertNear(part, [2, -1][axis]!, 0.15));
  assert.ok(score.psnr < 45);
});

Deno.test("a blur over a white page still has its σ, and no border of ours", () => {
  const faded = gaussianReference(image, { sigma: 6, border: "transparent" });
  const { score } = scorePair(
    image,
    inBytes({ ...image, data: faded.data.map((value, at) => value + 1 - faded.data[at | 3]!) }),
    {},
  );
  for (const sigma of [score.sigmaX, score.sigmaY]) assertNear(sigma, 6, 0.06);
  assert.equal(score.border, null);
});

Deno.test("where the pair cannot tell, there is no number", async () => {
  const small = crop(image, { width: 80, height: 60 }, 60, 45);
  const flat = createImage(small, () => grey(0.5));
  const stripes = createImage(small, (x) => grey(x >> 4 & 1));
  const refusals: [Image, Image, RegExp][] = [
    [flat, flat, /flat/],
    [small, crop(small, { width: 9, height: 9 }), /sizes differ/],
    [small, small, /no more blurred/],
    [small, gaussianReference(await imageSource("coffee").load(small), 3), /not a blur/],
    [small, mapColor(small, (value) => 1 - value), /not a blur/],
    [gaussianReference(small, 3), small, /no more blurred|not a blur/],
    [stripes, gaussianReference(stripes, 3), /too little detail to show σ down/],
  ];
  for (const [input, blurred, why] of refusals) {
    assert.throws(() => scorePair(input, blurred, {}), why);
  }
  const dot = createImage(image, (x, y) => grey(Math.hypot(x - 100, y - 75) < 20 ? 1 : 0));
  assert.equal(scorePair(dot, inBytes(gaussianReference(dot, 3)), {}).score.border, null);
});
