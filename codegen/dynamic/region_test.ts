import assert from "node:assert/strict";
import { sum } from "simple-statistics";
import { axisChain } from "../../filters/cascade/cascade.ts";
import { stepsOf } from "../../filters/cascade/chain.ts";
import { planOf } from "../../filters/testing.ts";
import type { Rect } from "../../gpu/plan.ts";
import { assertSame, evaluateTaps, noise } from "../../gpu/testing.ts";
import { createImage, grey, type Image } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import { exported, type Planned } from "./testing.ts";

const EXPORTS = [
  await exported("cascade", "mirror"),
  await exported("cascade", "clamp"),
  await exported("cascade-fast", "clamp"),
  await exported("cascade-fine", "mirror"),
];

function pixelAt({ data, width }: Image, x: number, y: number) {
  const at = 4 * (y * width + x);
  return [data[at]!, data[at + 1]!, data[at + 2]!, data[at + 3]!] as const;
}

function crop(image: Image, rect: Rect): Image {
  return createImage(rect, (x, y) => [...pixelAt(image, rect.x + x, rect.y + y)]);
}

function poisonedOutside(image: Image, { x: left, y: top, width, height }: Rect): Image {
  return createImage(image, (x, y) => {
    const isInside = x >= left && x < left + width && y >= top && y < top + height;
    return isInside ? [...pixelAt(image, x, y)] : [NaN, NaN, NaN, NaN];
  });
}

Deno.test("a region equals the whole blur there, with NaN in all that it does not need", async () => {
  const random = seededRandom(26);
  const upTo = (most: number) => 1 + Math.floor(most * random());
  for (const n of range(36)) {
    const { plan, run, border } = EXPORTS[n % 4]!;
    // One axis is long, so that a wide blur leaves some of it to poison.
    const long = n % 5 ? upTo(500) : 480;
    const short = upTo(40);
    const size = random() < 0.5 ? { width: long, height: short } : { width: short, height: long };
    const sigma = n < 4 ? 0 : 0.3 * 300 ** random();
    const width = upTo(size.width / 3);
    const height = upTo(size.height / 3);
    // Each edge, each corner and the inside.
    const place = (room: number, which: number) => [0, room, upTo(room + 1) - 1][which % 3]!;
    const region = {
      x: place(size.width - width, n),
      y: place(size.height - height, Math.floor(n / 3)),
      width,
      height,
    };
    const image = noise(size, n);
    const planned = plan({ ...size, sigma, region });
    assert.deepEqual(planned.passes.at(-1)!.scissor, region);
    assertSame(
      crop(await run(planned, poisonedOutside(image, planned.padded), { poisons: true }), region),
      crop(await run(plan({ ...size, sigma }), image), region),
      0,
      JSON.stringify({ size, sigma, region, border }),
    );
  }
});

Deno.test("the poison shows where the padding is too narrow", async () => {
  const { plan, run } = EXPORTS[0]!;
  const image = noise({ width: 200, height: 8 });
  const region = { x: 90, y: 0, width: 20, height: 8 };
  const planned = plan({ ...image, sigma: 8, region });
  const narrow = { ...planned.padded, width: planned.padded.width - 2 };
  const result = await run(planned, poisonedOutside(image, narrow), { poisons: true });
  assert.ok(crop(result, region).data.some(Number.isNaN));
});

Deno.test("the padding holds no pixel that the built-in filter gives no weight", () => {
  const size = { width: 1400, height: 1 };
  for (const n of range(24)) {
    const { plan, preset, border } = EXPORTS[n % 4]!;
    const sigma = 0.5 * 200 ** (n / 23);
    const region = { x: 650 + n, y: 0, width: 30, height: 1 };
    const { padded } = plan({ ...size, sigma, region });
    // A read on a texel's centre touches one texel more. An enlargement by an odd factor has such
    // reads, and so has a separable kernel's pass along the other axis.
    const chain = axisChain(preset, sigma);
    const { kernel, up } = stepsOf(chain);
    const slack = sum(up.map(({ factor, from }) => factor % 2 ? from : 0)) +
      (chain.kernel.isSeparable ? kernel.from : 0);
    const builtIn = planOf(preset, size, { sigma, border });
    for (const lit of [padded.x + slack, padded.x + padded.width - 1 - slack]) {
      const blurred = evaluateTaps(builtIn, createImage(size, (x) => grey(x === lit ? 1 : 0)));
      const reds = crop(blurred, region).data.filter((_, index) => index % 4 === 0);
      assert.ok(reds.some((red) => red > 0), `${preset} at σ ${sigma}`);
    }
  }
});

Deno.test("a region changes only the scissors, and needs no padding at σ 0", () => {
  const size = { width: 1001, height: 667 };
  const region = { x: 205, y: 306, width: 70, height: 80 };
  const unscissored = ({ passes }: Planned) => passes.map((pass) => ({ ...pass, scissor: null }));
  for (const { plan } of EXPORTS) {
    assert.deepEqual(
      unscissored(plan({ ...size, sigma: 20, region })),
      unscissored(plan({ ...size, sigma: 20 })),
    );
    assert.deepEqual(plan({ ...size, sigma: 0, region }).padded, region);
  }
});

Deno.test("a bad region is refused with its cause", () => {
  const planOf = (change: object) => () =>
    EXPORTS[0]!.plan({
      width: 100,
      height: 50,
      sigma: 4,
      region: { x: 0, y: 0, width: 100, height: 50, ...change },
    });
  for (const change of [{ x: 0.5 }, { y: undefined }, { width: 0 }, { height: NaN }]) {
    assert.throws(planOf(change), /RangeError: a region needs a whole x and y/);
  }
  for (const change of [{ x: -1 }, { y: -1 }, { x: 1 }, { height: 51 }]) {
    assert.throws(planOf(change), /RangeError: .* is not inside the 100x50 image: clip it/);
  }
});
