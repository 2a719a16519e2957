import assert from "node:assert/strict";
import { findFilter } from "../../filters/catalogue.ts";
import { WEIGHT_ERROR } from "../../gpu/testing.ts";
import { DENO } from "../../host/platform.ts";
import { decodeSrgb } from "../../image/color.ts";
import { type Format, FORMAT_FACTS, FORMATS } from "../../image/formats.ts";
import { range } from "../../support/numbers.ts";
import { BenchContext } from "../context.ts";
import { drawCard } from "./card.ts";
import { drawImpulse } from "./impulse.ts";
import { drawMovingDot } from "./moving_dot.ts";
import { decoded } from "./testing.ts";

const context = await BenchContext.open(DENO);

function subjectOf(id: string, sigma: number, format: Format = "rgba16float", predictedMs = 0) {
  context.predictMs = () => Promise.resolve(predictedMs);
  return { context, filter: findFilter(id), blur: { sigma, format } };
}

/**
 * The largest change of any pixel from the first frame, and that frame's middle, out of 255. A
 * change of up to `ignoredLight`, as a share of the picture's white, does not count.
 */
async function shimmerOf(id: string, format: Format, ignoredLight = 0) {
  const dot = await drawMovingDot(subjectOf(id, 8, format));
  const { width, height: side, at } = await decoded(dot.url);
  assert.equal(width, dot.frames * side);
  const changes = range(width * side).map((pixel) => {
    const x = pixel % width;
    const y = Math.floor(pixel / width);
    const shown = at(x, y)[0]!;
    const first = at(x % side, y)[0]!;
    const light = Math.abs(decodeSrgb(shown / 255) - decodeSrgb(first / 255));
    return light <= ignoredLight ? 0 : Math.abs(shown - first);
  });
  return { change: Math.max(...changes), middle: at(side >> 1, side >> 1)[0]! };
}

for (const format of FORMATS) {
  Deno.test(`the separable Gaussian's profile is exp(−x² / 2σ²) in ${format}`, async () => {
    const impulse = await drawImpulse(subjectOf("gaussian-separable", 20, format));
    const { stepPx, response, gaussian } = impulse.profile;
    assert.equal(stepPx * (response.length - 1), 8 * 20);
    response.forEach((value, index) => {
      const x = index * stepPx - 80;
      const exact = Math.exp(-0.5 * (x / 20) ** 2);
      assert.ok(Math.abs(gaussian[index]! - exact) < 1e-4);
      // The filter is cut at 3σ, and what is left is 0.5% brighter.
      const cut = Math.abs(x) > 60 ? 0 : 1.005 * exact;
      assert.ok(Math.abs(value - cut) < 0.01, `${value} at ${x}, not ${cut}`);
    });
  });

  Deno.test(`a convolution's dot stands still and a pyramid's shimmers in ${format}`, async () => {
    // A tap halfway between two 8-bit weights gets either, by its position, which can tip a pixel
    // into the format's next level. The picture's white is 0.14, and sRGB adds up to 0.009.
    const canTip = WEIGHT_ERROR > 0 && !FORMAT_FACTS[format].isFloat;
    const oneLevel = 1 / 255 / 0.14 + 0.009;
    const still = await shimmerOf("gaussian-separable", format, canTip ? oneLevel : 0);
    assert.ok(still.change <= 2, `${still.change}`);
    // The Gaussian's peak is shown as 1 / 1.25, which sRGB encodes as 231.
    assert.ok(Math.abs(still.middle - 231) <= 3, `${still.middle}`);
    assert.ok((await shimmerOf("pyramid-box2", format)).change > 40);
  });
}

Deno.test("a picture that is too large or too slow gives its reason", async () => {
  const large = await drawCard(subjectOf("mipmap", 256));
  const slow = await drawCard(subjectOf("mipmap", 4, undefined, 1e4));
  for (const part of ["impulse", "dot"] as const) {
    assert.deepEqual(large[part], { reason: "too large at this σ" });
    assert.deepEqual(slow[part], { reason: "too slow on this adapter" });
  }
});

Deno.test("the smallest σ has both pictures in every format", async () => {
  for (const format of FORMATS) {
    const { impulse, dot } = await drawCard(subjectOf("gaussian-separable", 0.5, format));
    assert.ok("url" in impulse && "url" in dot, JSON.stringify([impulse, dot]));
    assert.ok(impulse.profile.response.every(Number.isFinite));
  }
});
