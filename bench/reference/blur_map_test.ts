import assert from "node:assert/strict";
import { join } from "node:path";
import { assertSame, noise } from "../../gpu/testing.ts";
import { cached } from "../../host/cache.ts";
import { gaussianKernel } from "../../image/kernel.ts";
import { shapeNamed } from "../../image/shapes.ts";
import { tempFolder } from "../../support/testing.ts";
import { bruteForce } from "../testing.ts";
import { spreadExactly } from "./blur_map.ts";
import { gaussianReference } from "./gaussian.ts";

const image = noise({ width: 23, height: 17 });
const blurMap = new Float32Array(23 * 17).map((_, at) => at % 23 < 4 ? 0 : (at % 37) / 8);

Deno.test("exact spreading matches brute force, for the Gaussian and a lopsided shape", () => {
  const bell = (sigma: number) => gaussianKernel(Math.max(sigma, 1e-3), 5);
  assertSame(spreadExactly({ image, blurMap }), bruteForce(image, blurMap, bell), 1e-6);
  const shape = shapeNamed("heart");
  assertSame(
    spreadExactly({ image, blurMap }, { shape }),
    bruteForce(image, blurMap, shape.kernel),
    1e-6,
  );
});

Deno.test("under one σ, even one wider than the image, it is the Gaussian reference", () => {
  for (const sigma of [2, 12]) {
    const uniform = blurMap.map(() => sigma);
    assertSame(spreadExactly({ image, blurMap: uniform }), gaussianReference(image, sigma), 1e-12);
  }
});

Deno.test("the cache computes once for a key, and again when its file is damaged", () => {
  using folder = tempFolder();
  // The real environment is shared with the test files that run beside this one.
  const { get: getVariable } = Deno.env;
  Deno.env.get = (name) => name === "BLURBENCH_CACHE" ? folder.path : getVariable(name);
  try {
    let calls = 0;
    const get = (key: string) =>
      cached([key], () => {
        calls++;
        return gaussianReference(image, 1).data as Float64Array;
      });
    assert.deepEqual(get("a"), get("a"));
    assert.equal(calls, 1);
    for (const { name } of Deno.readDirSync(folder.path)) {
      const path = join(folder.path, name);
      Deno.writeFileSync(path, Deno.readFileSync(path).fill(7, 100, 108));
    }
    assert.deepEqual(get("a"), gaussianReference(image, 1).data);
    get("b");
    assert.equal(calls, 3);
  } finally {
    Deno.env.get = getVariable;
  }
});
