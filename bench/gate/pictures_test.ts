import assert from "node:assert/strict";
import { decode } from "fast-png";
import { createImage } from "../../image/image.ts";
import { picturesOf } from "./pictures.ts";

const black = (...alphas: number[]) =>
  createImage({ width: alphas.length, height: 1 }, (x) => [0, 0, 0, alphas[x]!]);
const bytesOf = (url: string) => [...decode(Uint8Array.fromBase64(url.split(",")[1]!)).data];

Deno.test("a change in alpha alone shows in a gate's pictures", () => {
  const pictures = picturesOf(black(0, 1), black(0, 1), black(0, 0.75), false);
  assert.equal(pictures.differenceScale, 0.25);
  assert.deepEqual(bytesOf(pictures.difference), [0, 0, 0, 255, 255, 255, 255, 255]);
  assert.deepEqual(bytesOf(pictures.before), [153, 153, 153, 255, 0, 0, 0, 255]);
  assert.deepEqual(bytesOf(pictures.after), [153, 153, 153, 255, 38, 38, 38, 255]);
});
