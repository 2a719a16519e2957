import assert from "node:assert/strict";
import { asUploaded, type Format, FORMAT_FACTS, FORMATS } from "./formats.ts";
import { createImage } from "./image.ts";

const wordOf = (format: Format, ...values: number[]) =>
  new Uint32Array(FORMAT_FACTS[format].pack(Float32Array.from(values)).buffer)[0];

Deno.test("packed formats have the bits that their specifications give", () => {
  // 1 is an exponent of 15 and no mantissa; 65,024 is the largest of 11 bits, and 2⁻¹⁹ the least of 10.
  assert.equal(wordOf("rg11b10ufloat", 1, 1e9, 2 ** -19, 0), 0x3c0 | 0x7bf << 11 | 1 << 22);
  assert.equal(wordOf("rg11b10ufloat", -1, 1.999, 0, 0), 0x400 << 11);
  assert.equal(wordOf("rgb10a2unorm", 1, 0.5, 0, 1 / 3), 1023 | 512 << 10 | 1 << 30);
  // Half of white's light is level 188, and alpha is not encoded.
  assert.equal(wordOf("rgba8unorm-srgb", 0.5, 0, 1, 0.2), 188 | 255 << 16 | 51 << 24);
});

Deno.test("what a format holds, it holds again", () => {
  const image = createImage({ width: 64, height: 1 }, (x) => [x / 63, 2 ** (x / 2 - 22), 0.3, 1]);
  for (const format of FORMATS) {
    const stored = asUploaded(image, format);
    assert.deepEqual(asUploaded(stored, format), stored, format);
  }
});
