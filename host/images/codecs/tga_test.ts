import assert from "node:assert/strict";
import { crop } from "../../../image/image.ts";
import { assertReads, bytesOf, joined, opaque, read, sample } from "../testing.ts";

interface Layout {
  type: number;
  bits: number;
  descriptor?: number;
  height?: number;
  palette?: [first: number, length: number, bits: number];
}

/** Two pixels wide, with an image ID to pass over. */
function tga(
  { type, bits, descriptor = 0, height = 1, palette }: Layout,
  ...body: ArrayLike<number>[]
) {
  const [first, length, entryBits] = palette ?? [0, 0, 0];
  const place = bytesOf(Uint16Array.of(0, 0, 2, height));
  const start = [2, palette ? 1 : 0, type, first, 0, length, 0, entryBits];
  return joined(start, place, [bits, descriptor], "id", ...body);
}

function withExtension(file: Uint8Array, alphaType: number) {
  const extension = joined([0xef, 1], new Uint8Array(492), [alphaType]);
  return joined(file, extension, bytesOf(Uint32Array.of(file.length, 0)), "TRUEVISION-XFILE.\0");
}

Deno.test("TGA from oiiotool and ImageMagick is exact", async () => {
  const expected = await read(sample("capture.png"));
  assert.deepEqual(await read(sample("capture_rle.tga")), expected);
  assert.deepEqual(await read(sample("palette_rle.tga")), crop(expected, { width: 12, height: 6 }));
});

Deno.test("TGA starts from the corner that its header names", async () => {
  const orders = [[3, 4, 1, 2], [4, 3, 2, 1], [1, 2, 3, 4], [2, 1, 4, 3]];
  for (const [corner, levels] of orders.entries()) {
    const file = tga({ type: 3, bits: 8, height: 2, descriptor: corner << 4 }, [1, 2, 3, 4]);
    await assertReads(file, opaque(levels.flatMap((level) => [level, level, level]), 255));
  }
});

Deno.test("a TGA run may cross rows, but not the end of the image", async () => {
  const layout = { type: 11, bits: 8, height: 2, descriptor: 0x20 };
  await assertReads(tga(layout, [0x82, 255, 0, 0]), [...Array(12).fill(1), 0, 0, 0, 1]);
  await assert.rejects(read(tga(layout, [0x84, 255])), /damaged/);
});

Deno.test("16-bit, grey and palette TGA keep their alpha", async () => {
  const words = bytesOf(Uint16Array.of(0xfc01, 0x03e0));
  await assertReads(tga({ type: 2, bits: 16 }, words), opaque([31, 0, 1, 0, 31, 0], 31));
  await assertReads(tga({ type: 2, bits: 16, descriptor: 1 }, words), [
    1,
    0,
    1 / 31,
    1,
    0,
    0,
    0,
    0,
  ]);
  const greys = [255, 51, 0, 255];
  await assertReads(tga({ type: 3, bits: 16, descriptor: 8 }, greys), [
    0.2,
    0.2,
    0.2,
    0.2,
    0,
    0,
    0,
    1,
  ]);
  await assert.rejects(read(tga({ type: 3, bits: 16 }, greys)), /16-bit grey/);
  const indexed = (indices: number[]) =>
    tga({ type: 1, bits: 8, palette: [5, 2, 32] }, [255, 0, 0, 51, 0, 0, 255, 255], indices);
  await assertReads(indexed([6, 5]), [1, 0, 0, 1, 0, 0, 0.2, 0.2]);
  await assert.rejects(read(indexed([6, 4])), /not in the palette/);
});

Deno.test("a TGA's fourth byte is what the file says, or else alpha unless it is all 0", async () => {
  const file = (descriptor: number, alpha: number) =>
    tga({ type: 2, bits: 32, descriptor }, [0, 0, 51, alpha, 0, 0, 51, alpha]);
  for (
    const [bytes, red, alpha] of [
      [file(8, 102), 0.08, 0.4],
      [file(8, 0), 0, 0],
      [file(0, 102), 0.08, 0.4],
      [file(0, 0), 0.2, 1],
      [withExtension(file(8, 102), 2), 0.2, 1],
      [withExtension(file(8, 102), 3), 0.08, 0.4],
      [withExtension(file(8, 102), 4), 0.2, 0.4],
    ] as const
  ) await assertReads(bytes, [red, 0, 0, alpha, red, 0, 0, alpha]);
});
