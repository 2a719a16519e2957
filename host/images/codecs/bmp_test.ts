import assert from "node:assert/strict";
import { crop } from "../../../image/image.ts";
import { assertReads, bytesOf, joined, opaque, read, sample } from "../testing.ts";

const words = (...values: number[]) => bytesOf(Uint32Array.from(values));

/** `table` holds the masks or the palette, and lies in the header if that is over 40 bytes. */
function bmp(
  { width = 1, height = 1, bits = 32, compression = 0, headerBytes = 40, table = [] as number[] },
  pixels: ArrayLike<number>,
) {
  const header = words(headerBytes, width, height, bits << 16 | 1, compression, 0, 0, 0, 0, 0);
  return joined("BM", words(0, 0, 54 + 4 * table.length), header, words(...table), pixels);
}

const greys = (levels: number[]) => opaque(levels.flatMap((level) => [level, level, level]), 255);
const GREY_PALETTE = [0, 0x010101, 0x020202, 0x030303];

Deno.test("BMP from ImageMagick is exact", async () => {
  const expected = await read(sample("capture.png"));
  assert.deepEqual(await read(sample("capture.bmp")), expected);
  assert.deepEqual(await read(sample("palette_rle.bmp")), crop(expected, { width: 12, height: 6 }));
});

Deno.test("padded BMP rows run from the bottom, or from the top if the height is negative", async () => {
  const rows = [1, 2, 3, 0, 4, 5, 6, 0];
  await assertReads(bmp({ height: 2, bits: 24 }, rows), opaque([6, 5, 4, 3, 2, 1], 255));
  await assertReads(bmp({ height: -2, bits: 24 }, rows), opaque([3, 2, 1, 6, 5, 4], 255));
});

Deno.test("BMP palettes take 1, 4 or 8 bits a pixel", async () => {
  for (const [bits, row] of [[1, 0xa0], [4, 0x1010], [8, 0x010001]] as const) {
    await assertReads(bmp({ width: 3, bits, table: GREY_PALETTE }, words(row)), greys([1, 0, 1]));
  }
  await assert.rejects(read(bmp({ bits: 8, table: GREY_PALETTE }, words(4))), /not in the palette/);
});

Deno.test("BMP runs alternate, move and hold literal pixels", async () => {
  const layout = { width: 4, height: 2, bits: 4, compression: 2, table: GREY_PALETTE };
  const runs = [3, 0x12, 0, 0, 0, 2, 1, 0, 0, 3, 0x32, 0x10, 0, 1];
  await assertReads(bmp(layout, runs), greys([0, 3, 2, 1, 1, 2, 1, 0]));
  await assert.rejects(read(bmp(layout, [9, 0x12, 0, 1])), /does not fit its row/);
});

Deno.test("BMP bit fields may have any width and order", async () => {
  const rgb565 = { bits: 16, compression: 3, table: [0xf800, 0x7e0, 0x1f] };
  await assertReads(bmp(rgb565, words(0xf822)), [1, 1 / 63, 2 / 31, 1]);
  await assertReads(bmp({ bits: 16 }, words(0x7c22)), opaque([31, 1, 2], 31));
  const rgb10a2 = { compression: 3, headerBytes: 56, table: [0x3ff, 0xffc00, 0x3ff00000, 3 << 30] };
  await assertReads(bmp(rgb10a2, words(0x40000fff)), [1 / 3, 1 / 1023, 0, 1 / 3]);
});

Deno.test("a BMP's undeclared fourth byte is alpha unless it is all 0", async () => {
  await assertReads(bmp({}, [0, 0, 255, 0]), [1, 0, 0, 1]);
  await assertReads(bmp({}, [0, 0, 255, 51]), [0.2, 0, 0, 0.2]);
});

Deno.test("a BMP that wraps another format is refused by name", async () => {
  await assert.rejects(read(bmp({ bits: 0, compression: 4 }, words(0))), /compression JPEG/);
});
