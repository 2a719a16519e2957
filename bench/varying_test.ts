import assert from "node:assert/strict";
import { CATALOGUE } from "../filters/catalogue.ts";
import { schedules } from "../filters/spreading/polynomial.ts";
import { splineOf } from "../filters/spreading/spline.ts";
import { tentGrid } from "../filters/spreading/spline_grid.ts";
import { blur, blurByMap, planOf, render } from "../filters/testing.ts";
import { loadScene } from "../fixtures/scenes.ts";
import { assertSame, gpu, noise, TAP_TOLERANCE } from "../gpu/testing.ts";
import { countNonFinite, createImage, crop, grey, type Image } from "../image/image.ts";
import { gaussianKernel, type Kernel } from "../image/kernel.ts";
import { type Shape, shapeNamed } from "../image/shapes.ts";
import { memoised } from "../support/memoise.ts";
import { range } from "../support/numbers.ts";
import { assertNear } from "../support/testing.ts";
import { difference, toneMapped } from "./metrics/psnr.ts";
import { spreadExactly } from "./reference/blur_map.ts";
import { gaussianReference } from "./reference/gaussian.ts";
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
for (const [index, value] of lights.data.entries()) {
  const isLit = (index >> 2) % 397 === 0;
  if (index % 4 === 3) lights.data[index] = 1;
  else lights.data[index] = isLit ? 1e4 * value : 0.01;
}
const waves = createImage(size, (x, y) => grey(0.5 + 0.5 * Math.sin(x / 3) * Math.cos(y / 4)));

const LADDERS: number[][][] = [];

/** Whole boxes convolved together, and two such kernels mixed to have variance σ². */
function splineKernel(order: number, sigma: number): Kernel {
  const step = order % 2 ? 2 : 1;
  const boxes = (count: number, width: number) =>
    range(count).reduce(
      (row) =>
        range(row.length + width - 1).map((x) =>
          range(width).reduce((sum, k) => sum + (row[x - k] ?? 0) / width, 0)
        ),
      [1],
    );
  const variance = (row: number[]) =>
    row.reduce((sum, weight, x) => sum + weight * (x - (row.length - 1) / 2) ** 2, 0);
  const ladder = LADDERS[order] ??= range(20).map((n) => boxes(order, 1 + n * step)).toSpliced(
    1,
    0,
    ...order > 2 ? [boxes(2, 2)] : [],
  );
  const above = ladder.findIndex((row) => variance(row) > sigma ** 2);
  const [narrow, wide] = ladder.slice(above - 1) as [number[], number[]];
  const share = (sigma ** 2 - variance(narrow)) / (variance(wide) - variance(narrow));
  const side = wide.length;
  const radius = wide.length >> 1;
  const [a, b] = [narrow, wide].map((row) => (x: number) => row[x - (side - row.length) / 2] ?? 0);
  const weights = Float64Array.from(range(side * side), (at) => {
    const x = at % side;
    const y = Math.floor(at / side);
    return (1 - share) * a!(x) * a!(y) + share * b!(x) * b!(y);
  });
  return { radius, weights };
}

/** A grid of tents, drawn pixel by pixel. */
function tentKernel(sigma: number, shape?: Shape): Kernel {
  const { spacing, half, heights } = tentGrid(sigma, shape);
  const radius = (half + 1) * spacing;
  const side = 2 * (half + 1) * spacing + 1;
  const tent = (at: number, n: number) => Math.max(0, 1 - Math.abs(at / spacing - n - 1));
  const weights = Float64Array.from(range(side * side), (at) => {
    let sum = 0;
    for (const [y, row] of heights.entries()) {
      const down = tent(Math.floor(at / side), y);
      if (down === 0) continue;
      for (const [x, height] of row.entries()) sum += height * tent(at % side, x) * down;
    }
    return sum;
  });
  const total = weights.reduce((a, b) => a + b);
  return { radius, weights: weights.map((weight) => weight / total) };
}

const gaussian = (sigma: number) => gaussianKernel(Math.max(sigma, 1e-3), 5);
const spreadWaves = bruteForce(waves, map, gaussian);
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
    { id: "spread-spline", shape: undefined, kernelOf: (sigma: number) => tentKernel(sigma) },
    {
      ...shaped("spread-spline", "heart"),
      kernelOf: (sigma: number) => tentKernel(sigma, shapeNamed("heart")),
    },
    shaped("spread-perimeter", "disc"),
    shaped("spread-perimeter", "ring"),
    shaped("spread-perimeter", "heart"),
    shaped("gather-perimeter", "heart"),
    shaped("spread-direct", "heart"),
    { id: "spread-direct", shape: undefined, kernelOf: gaussian },
  ]
) {
  Deno.test(`${id} ${shape?.name ?? ""} matches brute force of its own kernel, with HDR, every time`, async () => {
    const kernelAt = memoised(kernelOf);
    for (const image of [noise(size), lights]) {
      const output = await blurByMap(id, image, map, { shape });
      const expected = bruteForce(image, map, kernelAt, id.startsWith("gather"));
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

  // These blur with samplers, which know nothing of NaN.
  if (["gather-mipmap", "variable-separable", "masked-stack", "cascade-progressive"].includes(id)) {
    continue;
  }

  Deno.test(`${id} keeps a NaN and an infinity to their own footprints`, async () => {
    const image = createImage(size, (x, y) => {
      if (x === 5 && y === 5) return grey(NaN);
      return grey(x === 6 && y === 9 ? Infinity : 0.5);
    });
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
      for (let pixel = 0; pixel < size.width * size.height; pixel++) {
        if (pixel % size.width > 24) assertNear(output.data[4 * pixel], 0.5, 1e-4);
      }
    }
  });

  if (family !== "tensor" && id !== "spread-pyramid") continue;

  Deno.test(`${id} is near exact spreading under a map`, async () => {
    const { psnr } = difference(await blurByMap(id, waves, map), spreadWaves);
    assert.ok(psnr > 36, `${psnr} dB`);
  });

  Deno.test(`${id} ${id === "tensor-skip" ? "loses" : "does not lose"} a small, very blurred object`, async () => {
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
      if (id === "tensor-skip") assert.ok(far / 900 < 0.1, `${far / 900} around ${around}`);
      else assertNear(far / 900, Math.exp(-0.5), 0.08, `around ${around}`);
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
    const a = await blurByMap(id, lights, map);
    const b = await blurByMap(id, lights, map, { capabilities });
    assert.deepEqual(a.data, b.data, id);
  }
});

Deno.test("every schedule of §9.2 gives the bits of spread-polynomial2", async () => {
  const expected = [
    await blurByMap("spread-polynomial2", lights, map),
    await blur("spread-polynomial2", lights, { sigma: 7 }),
  ];
  for (const { id } of schedules) {
    assert.deepEqual(
      [await blurByMap(id, lights, map), await blur(id, lights, { sigma: 7 })],
      expected,
      id,
    );
  }
});

Deno.test("orders 3 and 4 are near the Gaussian below σ 1, as on the small-object scene", async () => {
  const scene = await loadScene("small-object", { width: 144, height: 90 }, 6);
  for (const id of ["spread-polynomial3", "spread-polynomial4"]) {
    const { psnr } = difference(
      await blurByMap(id, scene.image, scene.blurMap),
      spreadExactly(scene),
    );
    assert.ok(psnr > 48, `${id}: ${psnr} dB`);
  }
});

Deno.test("gather-mipmap gives each pixel the mipmap filter's image for its own σ", async () => {
  const image = noise({ width: 64, height: 32 });
  const output = await blurByMap(
    "gather-mipmap",
    image,
    mapOf((x) => x < 32 ? 2 : 2 ** 2.5, image),
  );
  for (const [left, levels] of [[0, 2], [32, 3.5]] as const) {
    const [ours, theirs] = [output, await blur("mipmap", image, { levels })].map((whole) =>
      crop(whole, { width: 32, height: 32 }, left, 0)
    );
    assertSame(ours!, theirs!, TAP_TOLERANCE);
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

const gatheredPsnr = async (id: string, image: Image, sigmas: Float32Array) =>
  difference(await blurByMap(id, image, sigmas), bruteForce(image, sigmas, gaussian, true)).psnr;

Deno.test("variable-separable gathers exactly under a ramp down, and smears under one across", async () => {
  const down = await gatheredPsnr("variable-separable", noise(size), mapOf((_, y) => y / 12));
  assert.ok(down > 60, `${down} dB`);
  const across = await gatheredPsnr("variable-separable", noise(size), mapOf((x) => x / 17));
  assert.ok(across > 35 && across < down - 10, `${across} dB`);
});

Deno.test("masked-stack's layers add up to the σ of the map", async () => {
  // σ 12 has a layer that is shrunk, and 3 is a layer's own σ, where no mask is partly clear.
  for (const [sigma, largest] of [[3, 12], [12, 12]] as const) {
    const sigmas = mapOf(() => sigma);
    const plan = planOf("masked-stack", size, { sigma: largest, varying: true });
    const output = await render(plan, { image: noise(size), blurMap: sigmas });
    const { psnr } = difference(output, gaussianReference(noise(size), { sigma }));
    assert.ok(psnr > 55, `σ ${sigma}: ${psnr} dB`);
  }
});

Deno.test("masked-stack is near exact gathering under a ramp", async () => {
  const psnr = await gatheredPsnr("masked-stack", waves, mapOf((_, y) => y / 12));
  assert.ok(psnr > 42, `${psnr} dB`);
});
