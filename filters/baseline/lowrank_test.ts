import assert from "node:assert/strict";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { assertSame, noise } from "../../gpu/testing.ts";
import { createImage, grey } from "../../image/image.ts";
import { shapeNamed, shapeOfMask } from "../../image/shapes.ts";
import { assertNear } from "../../support/testing.ts";
import { findFilter, selectFilters } from "../catalogue.ts";
import { blur, planOf } from "../testing.ts";
import { separableTerms } from "./separable_terms.ts";

const size = { width: 37, height: 21 };
const slash = shapeOfMask("slash", createImage(size, (x, y) => grey(x + y === 20 ? 1 : 0)));

Deno.test("the terms leave the error that a full SVD says is least", () => {
  for (const shape of [slash, ...["disc", "ring", "star", "heart"].map(shapeNamed)]) {
    const kernel = shape.kernel(shape === slash ? slash.sigma : 20);
    const side = 2 * kernel.radius + 1;
    const exact = Matrix.from1DArray(side, side, kernel.weights);
    const { diagonal } = new SingularValueDecomposition(exact);
    for (const rank of [1, 3, 16]) {
      const left = separableTerms(kernel, rank).reduce(
        (rest, { across, down }) => rest.sub(Matrix.columnVector(down).mmul(new Matrix([across]))),
        exact.clone(),
      );
      assertNear(left.norm() / Math.hypot(...diagonal.slice(rank)), 1, 1e-4);
    }
  }
});

Deno.test("at full rank a point of light becomes the shape, neither flipped nor turned", async () => {
  const hook = createImage({ width: 5, height: 5 }, (x, y) => grey(x === 0 || y === 0 ? x + 1 : 0));
  const shape = shapeOfMask("hook", hook);
  const { radius, weights } = shape.kernel(2);
  const side = 2 * radius + 1;
  const square = { width: side, height: side };
  const point = createImage(square, (x, y) => grey(x === radius && y === radius ? 1 : 0));
  const expected = createImage(square, (x, y) => grey(weights[y * side + x]!));
  assertSame(await blur("lowrank-16", point, { sigma: 2, shape }), expected, 1e-3);
});

Deno.test("every shape keeps its brightness, at any σ", async () => {
  const flat = createImage(size, () => [0.2, 0.4, 0.6, 0.8]);
  for (const [name, sigma] of [["ring", 0.5], ["star", 6], ["heart", 256]] as const) {
    assertSame(await blur("lowrank", flat, { sigma, shape: shapeNamed(name) }), flat, 2e-4, name);
  }
});

Deno.test("negative terms survive rgba8unorm", async () => {
  const settings = { sigma: 2, shape: shapeNamed("ring") };
  const bytes = await blur("lowrank", noise(size), { ...settings, format: "rgba8unorm" });
  assertSame(bytes, await blur("lowrank", noise(size), settings), 2 / 255);
});

Deno.test("a shape takes a pass for each term that it needs, and one more", () => {
  const passes = (id: string, name: string) =>
    planOf(id, size, { sigma: 15, shape: shapeNamed(name) }).passes.length;
  assert.deepEqual(
    [passes("lowrank", "disc"), passes("lowrank-16", "disc"), passes("lowrank-16", "box")],
    [4, 17, 2],
  );
});

Deno.test("other ranks are there when named, and only then", () => {
  assert.deepEqual(selectFilters(["low*"]).map(({ id }) => id), ["lowrank"]);
  assert.equal(selectFilters(["lowrank-*"]).length, 16);
  assert.throws(() => findFilter("lowrank-17"), /Unknown filter/);
});
