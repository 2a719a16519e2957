import assert from "node:assert/strict";
import { CATALOGUE } from "../filters/catalogue.ts";
import { splineOf } from "../filters/spreading/spline.ts";
import { blur, blurByMap, planOf } from "../filters/testing.ts";
import { assertSame, gpu, noise } from "../gpu/testing.ts";
import { countNonFinite, createImage, grey, type Image } from "../image/image.ts";
import { gaussianKernel, type Kernel } from "../image/kernel.ts";
import { shapeNamed } from "../image/shapes.ts";
import { range } from "../support/numbers.ts";
import { assertNear } from "../support/testing.ts";
import { difference, toneMapped } from "./metrics/psnr.ts";
import { bruteForce } from "./testing.ts";

const size = { width: 61, height: 43 };
const mapOf = (sigmaAt: (x: number, y: number) => number, { width, height } = size) =>
  Float32Array.from(
    { length: width * height },
    (_, at) => sigmaAt(at % width, Math.floor(at / width)),
  );
/** A sharp strip, a ramp and a step, in sixteenths, which a shape's table holds exactly. */
const map = mapOf((x, y) => y > 30 ? 5 : Math.max(0, x - 10) / 16);
const lights = noise(size);
lights.data.forEach((value, at) =>
  lights.data[at] = at % 4 === 3 ? 1 : (at >> 2) % 397 === 0 ? 1e4 * value : 0.01
);

/** Whole boxes convolved together, and two such kernels mixed to have variance σ². */
function splineKernel(order: number, sigma: number): Kernel {
  const step = order % 2 ? 2 : 1;
  const variance = (width: number) => order * (width * width - 1) / 12;
  let narrow = 1;
  while (variance(narrow + step) <= sigma ** 2) narrow += step;
  const share = (sigma ** 2 - variance(narrow)) / (variance(narrow + step) - variance(narrow));
  const radius = order * (narrow + step - 1) / 2;
  const side = 2 * radius + 1;
  const [a, b] = [narrow, narrow + step].map((width) => {
    const row = range(order).reduce(
      (held) =>
        range(held.length + width - 1).map((x) =>
          range(width).reduce((sum, k) => sum + (held[x - k] ?? 0) / width, 0)
        ),
      [1],
    );
    return (x: number) => row[x - (side - row.length) / 2] ?? 0;
  });
  const weights = Float64Array.from(range(side * side), (at) => {
    const [x, y] = [at % side, Math.floor(at / side)];
    return (1 - share) * a!(x) * a!(y) + share * b!(x) * b!(y);
  });
  return { radius, weights };
}

const gaussian = (sigma: number) => gaussianKernel(Math.max(sigma, 1e-3), 5);
const shaped = (id: string, name: string) => ({
  id,
  shape: shapeNamed(name),
  kernelOf: shapeNamed(name).kernel,
});
const spline = (id: string, order: number) => ({
  id,
  shape: undefined,
  kernelOf: (sigma: number) => splineKernel(order, splineOf(order).stretch * sigma),
});

for (
  const { id, shape, kernelOf } of [
    spline("spread-rectangle", 1),
    spline("spread-polynomial2", 2),
    spline("spread-polynomial3", 3),
    spline("spread-polynomial4", 4),
    spline("gather-rectangle", 1),
    spline("gather-polynomial2", 2),
    shaped("spread-perimeter", "disc"),
    shaped("spread-perimeter", "ring"),
    shaped("spread-perimeter", "heart"),
    shaped("gather-perimeter", "heart"),
    shaped("spread-direct", "heart"),
    { id: "spread-direct", shape: undefined, kernelOf: gaussian },
  ]
) {
  Deno.test(`${id} ${shape?.name ?? ""} matches brute force of its own kernel, with HDR, every time`, async () => {
    for (const image of [noise(size), lights]) {
      const output = await blurByMap(id, image, map, { shape });
      const expected = bruteForce(image, map, kernelOf, id.startsWith("gather"));
      const { psnr } = difference(toneMapped(output), toneMapped(expected));
      assert.ok(psnr > 70, `${psnr} dB`);
      assert.deepEqual((await blurByMap(id, image, map, { shape })).data, output.data);
    }
  });
}

for (const { id, family } of CATALOGUE.filter(({ takes }) => takes?.includes("blurMap"))) {
  Deno.test(`${id} keeps σ 0 sharp and a constant image constant`, async () => {
    const output = await blurByMap(id, noise(size), mapOf((x) => x > 40 ? 4 : 0));
    const left = (image: Image) =>
      createImage(
        { width: 12, height: size.height },
        (x, y) => grey(image.data[4 * (y * size.width + x)]!),
      );
    assertSame(left(output), left(noise(size)), 1e-5);
    assertSame(await blurByMap(id, noise(size), mapOf(() => 0)), noise(size), 1e-5);
    const flat = createImage(size, () => [0.2, 0.4, 0.6, 0.8]);
    assertSame(await blurByMap(id, flat, map), flat, 1e-4);
  });

  Deno.test(`${id} keeps a NaN and an infinity to their own footprints`, async () => {
    const image = createImage(
      size,
      (x, y) => grey(x === 5 && y === 5 ? NaN : x === 6 && y === 9 ? Infinity : 0.5),
    );
    for (
      const output of [
        await blur(id, image, { sigma: 2 }),
        await blurByMap(
          id,
          image,
          mapOf(() => 2),
        ),
      ]
    ) {
      assert.equal(countNonFinite(output), 0);
      output.data.forEach((value, at) =>
        at % 4 === 0 && (at >> 2) % size.width > 24 && assertNear(value, 0.5, 1e-4)
      );
    }
  });

  if (family !== "tensor" && id !== "spread-pyramid") continue;

  Deno.test(`${id} is near exact spreading under a map`, async () => {
    const image = createImage(size, (x, y) => grey(0.5 + 0.5 * Math.sin(x / 3) * Math.cos(y / 4)));
    const { psnr } = difference(await blurByMap(id, image, map), bruteForce(image, map, gaussian));
    assert.ok(psnr > 36, `${psnr} dB`);
  });

  Deno.test(`${id} does not lose a small, very blurred object`, async () => {
    const large = { width: 160, height: 160 };
    const isObject = (x: number, y: number) => x >= 77 && x < 80 && y >= 83 && y < 86;
    for (const around of [0, 6]) {
      const image = createImage(large, (x, y) => grey(isObject(x, y) ? 100 : 0));
      const output = await blurByMap(
        id,
        image,
        mapOf((x, y) => isObject(x, y) ? 16 : around, large),
      );
      const weights = Float64Array.from(range(160 * 160), (at) => output.data[4 * at]!);
      // Its light is all there, and as wide as its own σ makes it, away from the hole that it leaves.
      const far = weights.reduce(
        (sum, value, at) =>
          Math.hypot(at % 160 - 78, Math.floor(at / 160) - 84) > 16 ? sum + value : sum,
        0,
      );
      assertNear(far / 900, Math.exp(-0.5), 0.08, `around ${around}`);
    }
  });
}

Deno.test("integrating in domains, as on a hardware GPU, gives the same bits", async () => {
  const capabilities = { ...gpu.capabilities, software: !gpu.capabilities.software };
  for (
    const id of [
      "spread-rectangle",
      "spread-polynomial2",
      "spread-polynomial3",
      "spread-polynomial4",
      "spread-perimeter",
      "gather-polynomial2",
    ]
  ) {
    const [a, b] = [
      await blurByMap(id, lights, map),
      await blurByMap(id, lights, map, { capabilities }),
    ];
    assert.deepEqual(a.data, b.data, id);
  }
});

Deno.test("beside a light of 10,000, a night of 0.01 has no streak at σ 64", async () => {
  const wide = { width: 3840, height: 4 };
  const image = createImage(wide, (x) => grey(x < 8 ? 1e4 : 0.01));
  for (
    const id of [
      "spread-rectangle",
      "spread-polynomial4",
      "gather-polynomial2",
      "tensor-polynomial",
    ]
  ) {
    const { data } = await blur(id, image, { sigma: 64 });
    for (let x = 400; x < wide.width; x++) {
      assertNear(data[4 * (3 * wide.width + x)]!, 0.01, 2e-6, id);
    }
  }
});

Deno.test("every order fits a 128 MiB binding at 3840×2160 and σ 64", () => {
  for (const { id } of CATALOGUE.filter(({ id }) => /rectangle|polynomial|perimeter/.test(id))) {
    for (const varying of [false, true]) {
      for (
        const spec of Object.values(
          planOf(id, { width: 3840, height: 2160 }, { sigma: 64, varying }).buffers!,
        )
      ) {
        assert.ok(!("bytes" in spec) || spec.bytes <= 2 ** 27, `${id} ${varying}`);
      }
    }
  }
});
