import assert from "node:assert/strict";
import { assertNear } from "../support/testing.ts";
import { lensOf, sigmaAtDepth } from "./lens.ts";

Deno.test("the circle of confusion is the cone of rays where it meets the sensor", () => {
  const camera = { focusMetres: 2, fNumber: 1.4, focalLengthMm: 85, sensorWidthMm: 36 };
  const imageDistanceMm = (metres: number) => 1 / (1 / 85 - 1 / (1000 * metres));
  for (const depth of [0.5, 1.9, 2, 7, Infinity]) {
    const apex = imageDistanceMm(depth);
    const circleMm = 85 / 1.4 * Math.abs(apex - imageDistanceMm(2)) / apex;
    assertNear(4 * sigmaAtDepth(depth, lensOf(camera, 1920)), circleMm / 36 * 1920, 1e-9);
  }
});

Deno.test("a pinhole blurs nothing, even at the lens", () => {
  assert.equal(sigmaAtDepth(0, { focus: 1, aperture: 0 }), 0);
});
