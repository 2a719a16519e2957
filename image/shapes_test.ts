import assert from "node:assert/strict";
import { loadShape } from "../host/images/masks.ts";
import { createImage, grey } from "./image.ts";
import { type Kernel, sigmaOf } from "./kernel.ts";
import { SHAPE_NAMES, shapeNamed, shapeOfMask } from "./shapes.ts";

function near(actual: number, expected: number, tolerance: number): void {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}

function weightAt({ radius, weights }: Kernel, x: number, y: number): number {
  return weights[(y + radius) * (2 * radius + 1) + x + radius]!;
}

for (const name of [...SHAPE_NAMES, "polygon-7", "polygon-64"]) {
  Deno.test(`the ${name} is centred, sums to 1 and has the σ asked for`, () => {
    const kernel = shapeNamed(name).kernel(20.3);
    const side = 2 * kernel.radius + 1;
    const moment = (of: (at: number) => number) =>
      kernel.weights.reduce((sum, weight, at) => sum + weight * of(at), 0);
    near(moment(() => 1), 1, 1e-12);
    near(moment((at) => at % side), kernel.radius, 1e-9);
    near(moment((at) => Math.floor(at / side)), kernel.radius, 0.005);
    // Binning into pixels adds a variance of 1/12 (Sheppard's correction).
    near(sigmaOf(kernel), Math.sqrt(20.3 ** 2 + 1 / 12), 0.005);
    assert.deepEqual(shapeNamed(name).kernel(0), { radius: 0, weights: Float64Array.of(1) });
  });
}

Deno.test("a box two pixels wide covers halves and quarters of its neighbours", () => {
  const { weights } = shapeNamed("BOX").kernel(1 / Math.sqrt(3));
  assert.equal(weights.length, 9);
  [1, 2, 1, 2, 4, 2, 1, 2, 1].forEach((share, at) => near(weights[at]!, share / 16, 1e-14));
});

Deno.test("a disc's rim has the area under the circle, with one value inside and 0 outside", () => {
  const kernel = shapeNamed("disc").kernel(5);
  const inside = weightAt(kernel, 0, 0);
  near(inside, 1 / (100 * Math.PI), 1e-12);
  near(weightAt(kernel, 10, 0) / inside, Math.sqrt(99.75) / 2 + 100 * Math.asin(0.05) - 9.5, 1e-6);
  kernel.weights.forEach((weight, at) => {
    const distance = Math.hypot(at % 21 - 10, Math.floor(at / 21) - 10);
    if (Math.abs(distance - 10) > 0.71) assert.equal(weight, distance < 10 ? inside : 0);
  });
});

Deno.test("the triangle points up, the heart down, and the ring is hollow", () => {
  const triangle = shapeNamed("triangle").kernel(10);
  const heart = shapeNamed("heart").kernel(10);
  assert.ok(weightAt(triangle, 0, -25) > 0 && weightAt(triangle, 0, 25) === 0);
  assert.ok(weightAt(heart, 0, 20) > 0 && weightAt(heart, 0, -15) === 0);
  assert.equal(weightAt(shapeNamed("ring").kernel(10), 0, 0), 0);
});

Deno.test("a mask at its own σ is itself, grey levels included, wherever it is drawn", () => {
  const levels = [0, 3, 0, 1, 2, 1, 1, 1, 1];
  const shape = shapeOfMask(
    "tree",
    createImage({ width: 9, height: 3 }, (x, y) => grey(x < 3 ? levels[3 * y + x]! : 0)),
  );
  const { weights } = shape.kernel(shape.sigma);
  assert.equal(weights.length, 9);
  levels.forEach((level, at) => near(weights[at]!, level / 10, level && 1e-14));
});

Deno.test("a white square mask is the box at any σ", () => {
  const square = shapeOfMask("square", createImage({ width: 14, height: 14 }, () => grey(0.3)));
  for (const sigma of [1.3, 11]) {
    const actual = square.kernel(sigma);
    const box = shapeNamed("box").kernel(sigma);
    box.weights.forEach((weight, at) => near(actual.weights[at]!, weight, 1e-13));
    assert.equal(weightAt(actual, 1, -1), weightAt(actual, 0, 0));
  }
});

Deno.test("bad masks and names are refused with the reason", async () => {
  const flat = (level: number) => createImage({ width: 2, height: 2 }, () => grey(level));
  assert.throws(() => shapeOfMask("m", flat(0)), /"m" is empty/);
  for (const level of [-1, NaN, Infinity]) {
    assert.throws(() => shapeOfMask("m", flat(level)), /negative, NaN or infinite/);
  }
  assert.throws(() => shapeNamed("polygon-2"), /polygon-3 to polygon-64/);
  await assert.rejects(loadShape("disk"), /Did you mean "disc"/);
  await assert.rejects(loadShape("absent.png"), /Cannot read "absent.png"/);
  assert.equal(await loadShape("Polygon-6"), shapeNamed("hexagon"));
});
