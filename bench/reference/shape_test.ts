import assert from "node:assert/strict";
import { createImage, grey, type Image, mirror } from "../../image/image.ts";
import type { Kernel } from "../../image/kernel.ts";
import { shapeNamed } from "../../image/shapes.ts";
import { seededRandom } from "../../support/random.ts";
import { shapeReference } from "./shape.ts";

function bruteForce({ width, height, data }: Image, { radius, weights }: Kernel): Float64Array {
  const side = 2 * radius + 1;
  return Float64Array.from(data, (_, at) => {
    const x = (at >> 2) % width;
    const y = Math.floor((at >> 2) / width);
    return weights.reduce((sum, weight, k) => {
      const dx = k % side - radius;
      const dy = Math.floor(k / side) - radius;
      const from = mirror(y - dy, height) * width + mirror(x - dx, width);
      return sum + weight * data[4 * from + at % 4]!;
    }, 0);
  });
}

const CASES = [
  ["heart", 9, 7, 4],
  ["heart", 2.5, 40, 23],
  ["ring", 3, 30, 17],
  ["star", 4, 1, 9],
  ["box", 0, 3, 2],
] as const;

for (const [name, sigma, width, height] of CASES) {
  Deno.test(`a ${name} of σ ${sigma} on ${width}×${height} HDR pixels matches brute force`, () => {
    const random = seededRandom(1);
    const image = createImage(
      { width, height },
      (x, y) => [x + y === 1 ? 1e4 : 0.01, x === 0 ? 1e30 : random(), random(), random()],
    );
    const kernel = shapeNamed(name).kernel(sigma);
    const { data } = shapeReference(image, kernel);
    bruteForce(image, kernel).forEach((expected, at) =>
      assert.ok(Math.abs(data[at]! / expected - 1) < 1e-12, `${data[at]} is not ${expected}`)
    );
  });
}

Deno.test("a point of light becomes the upright shape", () => {
  const kernel = shapeNamed("triangle").kernel(3);
  const { radius } = kernel;
  const size = { width: 2 * radius + 1, height: 2 * radius + 1 };
  const point = createImage(size, (x, y) => grey(x === radius && y === radius ? 1 : 0));
  const { data } = shapeReference(point, kernel);
  assert.deepEqual(data.filter((_, at) => at % 4 === 0), kernel.weights);
});
