import assert from "node:assert/strict";
import { createImage, grey } from "../../image/image.ts";
import { fileLosses, saturationLosses, textureLosses } from "./losses.ts";

const SIZE = { width: 2, height: 1 };
const withPixel = (value: number) => createImage(SIZE, (x) => grey(x ? value : 0.5));
const translucent = createImage(SIZE, () => [0.2, 0.2, 0.2, 0.5]);

Deno.test("what a texture format cannot hold is named", () => {
  assert.match(
    textureLosses(withPixel(1e5), "rgba16float")[0],
    /above 65,504 \(1 pixel, up to 100/,
  );
  assert.match(textureLosses(withPixel(2), "rgba8unorm")[0], /light above 1 /);
  assert.match(textureLosses(withPixel(-1), "rg11b10ufloat")[0], /negative values/);
  assert.match(textureLosses(translucent, "rgb10a2unorm")[0], /alpha/);
  assert.match(textureLosses(withPixel(1e5), "rgba32float", ["rgba16float"])[0], /filter's rgba16/);
  assert.match(saturationLosses(withPixel(9), withPixel(65504), "rgba16float")[0], /reaches/);
  assert.deepEqual(textureLosses(withPixel(65504), "rgba16float", ["rgba32float"]), []);
});

Deno.test("what a file cannot hold is named, and rounding is not", () => {
  assert.match(fileLosses(withPixel(2), "a.PNG")[0], /light above 1/);
  assert.match(fileLosses(withPixel(-0.1), "a.png")[0], /negative/);
  assert.match(fileLosses(translucent, "a.pfm")[0], /no alpha/);
  assert.deepEqual(fileLosses(withPixel(1.001), "a.png"), []);
  assert.deepEqual(fileLosses(withPixel(1e9), "a.exr"), []);
});
