import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { imageSource } from "../../host/images/sources.ts";
import { BORDERS } from "../../image/border.ts";
import { decodeSrgb, encodeSrgb, mapColor } from "../../image/color.ts";
import { asUploaded } from "../../image/formats.ts";
import { createImage, crop, grey, type Image, type Rgba } from "../../image/image.ts";
import { clamp, range } from "../../support/numbers.ts";
import { assertNear } from "../../support/testing.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import { scorePair } from "./score.ts";
import { pageLike } from "./testing.ts";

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

const SMALL = crop(image, { width: 100, height: 80 }, 50, 35);
const SMALL_BLURRED = gaussianReference(SMALL, { sigma: 3, border: "clamp" });

function testdata(name: string) {
  return imageSource(fileURLToPath(new URL(`testdata/${name}.png`, import.meta.url))).load();
}

function mapChannels(from: Image, change: (value: number, channel: number) => number): Image {
  return { ...from, data: from.data.map((value, at) => change(value, at % 4)) };
}

Deno.test("a layer of white is a gain and an offset, and leaves σ as it is", () => {
  for (const opacity of [0.1, 0.7]) {
    const frosted = mapColor(SMALL_BLURRED, (value) => (1 - opacity) * value + opacity);
    const { score } = scorePair(SMALL, inBytes(frosted), {});
    for (const sigma of [score.sigmaX, score.sigmaY]) assertNear(sigma, 3, 0.06);
    assertNear(score.gain, 1 - opacity, 0.005);
    assertNear(score.offset, opacity, 0.005);
    assert.deepEqual([score.linear, score.tint?.coloured, score.sigmaVaries], [false, false, null]);
    assertNear(score.psnr, 58.9, 0.5);
  }
});

Deno.test("a coloured layer has an offset for each channel", () => {
  const layer = [0.1, 0.4, 1, 1];
  const frosted = mapChannels(SMALL_BLURRED, (value, c) => 0.8 * value + 0.2 * layer[c]);
  const { tint } = scorePair(SMALL, inBytes(frosted), {}).score;
  assert.ok(tint?.coloured);
  for (const c of [0, 1, 2]) {
    assertNear(tint.gains[c], 0.8, 0.005);
    assertNear(tint.offsets[c], 0.2 * layer[c], 0.005);
  }
});

Deno.test("a tint of linear light is fitted there", () => {
  const light = gaussianReference(mapColor(SMALL, decodeSrgb), 3);
  const frosted = mapColor(light, (value) => encodeSrgb(0.8 * value + 0.2));
  const { score } = scorePair(SMALL, inBytes(frosted), {});
  assert.deepEqual([score.linear, score.tint?.linear], [true, true]);
  assertNear(score.gain, 0.8, 0.01);
  assertNear(score.offset, 0.2, 0.005);
});

Deno.test("a σ that is given is marked, and a wrong one is no tint", () => {
  const { score } = scorePair(SMALL, inBytes(SMALL_BLURRED), { sigma: 6, linear: false });
  assert.deepEqual(score.given, ["sigmaX", "sigmaY", "linear"]);
  assert.deepEqual([score.sigmaX, score.gain, score.offset, score.tint], [6, 1, 0, null]);
  assertNear(score.fittedSigma![0], 3, 0.03);
  assert.ok(score.psnr < 40);
});

Deno.test("a σ that is given does not make a pair a blur", async () => {
  const others = [
    gaussianReference(await imageSource("coffee").load(SMALL), 3),
    createImage(SMALL, () => grey(0.5)),
    mapColor(SMALL, (value) => 0.9 * value + 0.1),
  ];
  for (const other of others) {
    assert.throws(() => scorePair(SMALL, inBytes(other), { sigma: 3 }), /not a blur|no more blur/);
  }
});

Deno.test("a page is never given a wrong border", async () => {
  const { score } = scorePair(await testdata("page"), await testdata("page_blurred"), {});
  assert.ok(score.border === null || score.border === "clamp");
  for (const [seed, border] of BORDERS.entries()) {
    const page = pageLike(seed, { width: 120, height: 90 });
    const found = scorePair(page, inBytes(gaussianReference(page, { sigma: 4, border })), {}).score;
    assert.ok(found.border === null || found.border === border, `${found.border} for ${border}`);
    assert.deepEqual([found.sigmaVaries, found.tint], [null, null]);
  }
});

Deno.test("a shadow is fitted and scored by its alpha, whose gain is its opacity", async () => {
  const shadow = await testdata("shadow");
  const blurred = await testdata("shadow_b");
  const { score } = scorePair(shadow, blurred, {});
  assertNear(score.sigmaX, 6, 0.06);
  assertNear(score.alphaPsnr!, score.alphaCeilingPsnr!, 0.5);
  const faint = scorePair(shadow, inBytes(mapChannels(blurred, (value) => 0.4 * value)), {}).score;
  assertNear(faint.sigmaX, 6, 0.06);
  assertNear(faint.gain, 0.4, 0.005);
});

Deno.test("a progressive blur and a panel are said to vary", () => {
  const blurs = [2, 3, 4, 5, 6].map((sigma) => gaussianReference(image, sigma));
  const pixel = ({ data }: Image, x: number, y: number) =>
    [...data.subarray(4 * (200 * y + x), 4 * (200 * y + x + 1))] as Rgba;
  const progressive = createImage(image, (x, y) => pixel(blurs[Math.floor(y / 30)], x, y));
  const { least, most } = scorePair(image, inBytes(progressive), {}).score.sigmaVaries!;
  assert.ok(least.sigma < 3.5 && least.at[1] < 60, JSON.stringify(least));
  assert.ok(most.sigma > 4.5 && most.at[1] >= 90, JSON.stringify(most));

  const isInPanel = (x: number, y: number) => Math.abs(x - 100) < 40 && Math.abs(y - 75) < 30;
  const panel = createImage(image, (x, y) => pixel(isInPanel(x, y) ? blurs[4] : image, x, y));
  assert.throws(() => scorePair(image, inBytes(panel), {}), /σ varies .* from about 0 px/);
});

Deno.test("a box blur of text is no Gaussian, but it does not vary", () => {
  const page = pageLike(1, { width: 240, height: 160 });
  const box = (from: Image, dx: number, dy: number) =>
    createImage(from, (x, y) => {
      const taps = range(13).map((n) =>
        4 * (240 * clamp(y + dy * (n - 6), 0, 159) + clamp(x + dx * (n - 6), 0, 239))
      );
      return range(4).map((c) => taps.reduce((sum, at) => sum + from.data[at + c], 0) / 13) as Rgba;
    });
  const { score } = scorePair(page, inBytes(box(box(page, 1, 0), 0, 1)), {});
  assert.deepEqual([score.sigmaVaries, score.tint], [null, null]);
});
