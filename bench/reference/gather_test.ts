import assert from "node:assert/strict";
import { assertSame, noise } from "../../gpu/testing.ts";
import { BORDERS } from "../../image/border.ts";
import { gaussianKernel } from "../../image/kernel.ts";
import { shapeNamed } from "../../image/shapes.ts";
import { exactBlur } from "./exact.ts";
import { gatherExactly } from "./gather.ts";
import { extend } from "./gaussian.ts";
import type { Border } from "../../image/border.ts";
import type { Kernel } from "../../image/kernel.ts";
import type { Platform } from "../../support/platform.ts";

const width = 13;
const height = 9;
const image = noise({ width, height });
const mapOf = (sigmaAt: (x: number, y: number) => number) =>
  new Float32Array(width * height).map((_, at) => sigmaAt(at % width, Math.floor(at / width)));
const MAPS = [mapOf((x) => x / 4), mapOf((_, y) => y / 2), mapOf((x, y) => (7 * x + y) % 11 / 8)];

function bruteForce(blurMap: Float32Array, kernelAt: (sigma: number) => Kernel, border: Border) {
  const data = new Float64Array(image.data.length);
  for (const [pixel, sigma] of blurMap.entries()) {
    const { radius, weights } = kernelAt(sigma);
    const side = 2 * radius + 1;
    for (const [tap, weight] of weights.entries()) {
      const x = extend(pixel % width - (tap % side - radius), width, border);
      const y = extend(
        Math.floor(pixel / width) - (Math.floor(tap / side) - radius),
        height,
        border,
      );
      if (x < 0 || y < 0) continue;
      for (let c = 0; c < 4; c++) {
        data[4 * pixel + c]! += weight * image.data[4 * (y * width + x) + c]!;
      }
    }
  }
  return { width, height, data };
}

Deno.test("exact gathering matches brute force at every border, for the Gaussian and a lopsided shape", () => {
  const bell = (sigma: number) => gaussianKernel(Math.max(sigma, 1e-3), 5);
  const shape = shapeNamed("heart");
  for (const blurMap of MAPS) {
    for (const border of BORDERS) {
      const scene = { image, blurMap };
      assertSame(gatherExactly(scene, { border }), bruteForce(blurMap, bell, border), 1e-6);
      assertSame(
        gatherExactly(scene, { border, shape }),
        bruteForce(blurMap, shape.kernel, border),
        1e-12,
      );
    }
  }
});

Deno.test("a gathered pixel of σ 0 is exactly the input's, whatever its neighbours' σ", () => {
  const blurMap = mapOf((x) => x === 0 ? 0 : 9);
  for (const shape of [undefined, shapeNamed("disc")]) {
    const { data } = gatherExactly({ image, blurMap }, { shape });
    assert.deepEqual([...data.subarray(0, 4)], [...image.data.subarray(0, 4)]);
  }
});

Deno.test("gathering and spreading are cached under different keys", () => {
  const keys: string[] = [];
  const cached: Platform["cached"] = (key, compute) => {
    keys.push(key.join());
    return compute();
  };
  const scene = { image, blurMap: MAPS[0]! };
  exactBlur({ cached } as Platform, scene, { sigma: 3 });
  const gathered = exactBlur({ cached } as Platform, scene, { sigma: 3, varyingMode: "gather" });
  assert.notEqual(keys[0], keys[1]);
  assertSame(gathered, gatherExactly(scene), 0);
});
