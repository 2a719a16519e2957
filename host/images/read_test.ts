import assert from "node:assert/strict";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import * as fc from "fast-check";
import { encode } from "fast-png";
import { writeExr } from "hdrify";
import sharp from "sharp";
import type { Size } from "../../image/image.ts";
import { fitImage } from "../../image/resize.ts";
import { InputError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import { assertNear, tempFolder } from "../../support/testing.ts";
import { readImage } from "./read.ts";

/** Always under a misleading name, since only the content may count. */
async function read(bytes: Uint8Array, size?: Size) {
  using folder = tempFolder();
  const path = join(folder.path, "снимок 1.GIF");
  Deno.writeFileSync(path, bytes);
  return await readImage(path, size);
}

async function assertReads(bytes: Uint8Array, expected: number[], tolerance = 1e-7, what = "") {
  const { data } = await read(bytes);
  assert.equal(data.length, expected.length, what);
  expected.forEach((value, at) => assertNear(data[at]!, value, tolerance, `${what} at ${at}`));
}

const joined = (...parts: (string | ArrayLike<number>)[]) =>
  Uint8Array.from(
    parts.flatMap((part) =>
      Array.from(typeof part === "string" ? new TextEncoder().encode(part) : part)
    ),
  );
const bytesOf = (array: ArrayBufferView) => new Uint8Array(array.buffer);
const size = { width: 9, height: 4 };
const rgb = range(9 * 4 * 3).map((at) => at * 37 % 256);
const opaque = (values: number[], white: number) =>
  range(values.length / 3).flatMap((
    at,
  ) => [...values.slice(3 * at, 3 * at + 3).map((v) => v / white), 1]);
const photo = () => sharp(Uint8Array.from(rgb), { raw: { ...size, channels: 3 } });

/** One uncompressed strip. */
function tiff(samples: Float32Array | Uint16Array, channels: number) {
  const tags = Object.entries({
    256: samples.length / channels,
    257: 1,
    258: 8 * samples.BYTES_PER_ELEMENT,
    262: channels > 2 ? 2 : 1,
    273: 110,
    277: channels,
    279: samples.byteLength,
    339: samples instanceof Float32Array ? 3 : 1,
  }).flatMap(([tag, value]) => [Number(tag), 3, 1, 0, value, 0]);
  return joined("II*\0", bytesOf(Uint16Array.of(8, 0, 8, ...tags, 0, 0)), bytesOf(samples));
}

const radiance = (rows: number[], axes = "-Y 2 +X 8") =>
  joined(`#?RGBE\nFORMAT=32-bit_rle_rgbe\n\n${axes}\n`, rows);
const RUNS = [2, 2, 0, 8, 136, 128, 136, 64, 8, ...range(8), 136, 130];
const floats = Float32Array.from(range(4 * 9 * 40), (at) => at % 4 === 3 ? 0.5 : at - 8);
const exr = (compression: number) =>
  writeExr(
    { width: 9, height: 40, data: floats.map(Math.abs), linearColorSpace: "linear-rec709" },
    { compression },
  );

Deno.test("PNG is exact in every colour type, at 8 and 16 bits", async () => {
  for (const depth of [8, 16] as const) {
    const white = 2 ** depth - 1;
    for (const channels of [1, 2, 3, 4]) {
      const values = range(2 * channels).map((at) => (12345 * (at + 1)) % white);
      const data = depth === 8 ? Uint8Array.from(values) : Uint16Array.from(values);
      const expected = [0, channels].flatMap((at) => {
        const alpha = channels % 2 ? 1 : values[at + channels - 1]! / white;
        return [
          ...range(3).map((c) => alpha * values[at + (channels > 2 ? c : 0)]! / white),
          alpha,
        ];
      });
      const png = encode({ width: 2, height: 1, channels, depth, data });
      await assertReads(png, expected, 1e-7, `${channels}×${depth}`);
    }
  }
});

Deno.test("interlaced and palette PNG, WebP and TIFF give the plain file's pixels", async () => {
  for (
    const file of [
      photo().png({ progressive: true }),
      photo().png({ palette: true, dither: 0 }),
      photo().webp({ lossless: true }),
      photo().tiff({ compression: "lzw" }),
    ]
  ) await assertReads(await file.toBuffer(), opaque(rgb, 255));
});

Deno.test("16-bit and float TIFF keep their precision and range", async () => {
  await assertReads(tiff(Uint16Array.of(1, 25601, 65535), 3), opaque([1, 25601, 65535], 65535));
  await assertReads(tiff(Float32Array.of(0.125, 300.5, -2), 3), [0.125, 300.5, -2, 1]);
  await assertReads(tiff(Float32Array.of(1000.25), 1), [1000.25, 1000.25, 1000.25, 1]);
});

Deno.test("JPEG is read progressive, as CMYK, and turned upright", async () => {
  const jpeg = async (file: sharp.Sharp, options = {}) =>
    await read(await file.jpeg({ quality: 95, ...options }).toBuffer());
  const plain = await jpeg(photo());
  assert.deepEqual(await jpeg(photo(), { progressive: true }), plain);
  const turned = await jpeg(photo().withMetadata({ orientation: 6 }));
  assert.deepEqual([turned.width, turned.height], [4, 9]);
  assert.deepEqual(turned.data.slice(12, 16), plain.data.slice(0, 4));
  const flat = sharp({ create: { ...size, channels: 3, background: { r: 180, g: 110, b: 90 } } });
  const { data } = await jpeg(flat.toColourspace("cmyk"));
  [180, 110, 90, 255].forEach((value, c) => assertNear(255 * data[c]!, value, 12, "CMYK"));
});

Deno.test("an RGB colour profile is not applied", async () => {
  const tagged = await photo().withIccProfile("p3").png().toBuffer();
  const stored = await sharp(tagged, { ignoreIcc: true }).raw().toBuffer();
  assert.notDeepEqual([...stored], rgb);
  await assertReads(tagged, opaque([...stored], 255));
});

Deno.test("PFM is read in both byte orders, grey or colour, and with a CRLF header", async () => {
  const values = Float32Array.of(1, 2, 3, -4, 5e4, 6);
  const expected = [-4, 5e4, 6, 1, 1, 2, 3, 1];
  await assertReads(joined("PF\n1 2\n-1.0\n", bytesOf(values)), expected);
  await assertReads(joined("PF\r\n1 2\r\n-1\r\n", bytesOf(values)), expected);
  await assertReads(joined("PF\n1 2\n1.0\n", bytesOf(values.toReversed()).reverse()), expected);
  await assertReads(joined("Pf\n1 1\n-1\n", bytesOf(Float32Array.of(7))), [7, 7, 7, 1]);
});

Deno.test("Radiance gives (m + ½) 2^(e − 136), from runs, flat rows and repeats", async () => {
  const row = range(8).flatMap((x) => [128.5 / 64, 64.5 / 64, (x + 0.5) / 64, 1]);
  const flat = range(8).flatMap((x) => [128, 64, x, 130]);
  await assertReads(radiance([...RUNS, ...flat]), [...row, ...row]);
  const black = range(8).flatMap(() => [0, 0, 0, 1]);
  await assertReads(radiance([...RUNS, 0, 0, 0, 0, 1, 1, 1, 7], "+Y 2 +X 8"), [...black, ...row]);
});

Deno.test("OpenEXR keeps its floats, already premultiplied, wherever its window starts", async () => {
  const expected = [...floats].map(Math.abs);
  for (const compression of [0, 1, 3, 4]) await assertReads(exr(compression), expected);

  const moved = exr(0).slice();
  const view = new DataView(moved.buffer);
  const window = String.fromCharCode(...moved.subarray(0, 1000)).indexOf("dataWindow") + 21;
  const block = 8 + (moved.length > 4 * floats.length ? 4 : 2) * 4 * 9;
  for (
    const at of [
      window + 4,
      window + 12,
      ...range(40).map((y) => moved.length - block * (y + 1)),
    ]
  ) {
    view.setInt32(at, view.getInt32(at, true) + 25, true);
  }
  await assertReads(moved, expected);
});

Deno.test("reading at a size is reading and then resizing", async () => {
  const png = await photo().png().toBuffer();
  for (const wanted of [{ width: 4, height: 2 }, { width: 20, height: 3 }]) {
    assert.deepEqual(await read(png, wanted), fitImage(await read(png), wanted));
  }
});

Deno.test("an image that is too large is refused from its header", async () => {
  const png = encode({ width: 1, height: 1, channels: 1, data: Uint8Array.of(0) }).slice();
  const view = new DataView(png.buffer);
  view.setUint32(16, 9000);
  view.setUint32(20, 6000);
  view.setUint32(29, crc32(png.subarray(12, 29)));
  await assert.rejects(read(png), /9000x6000.*40 megapixels.*--size/);
  for (const header of [joined("PF\n90000 90000\n-1\n"), radiance([], "-Y 90000 +X 90000")]) {
    await assert.rejects(read(header, size), /90000x90000.*210 megapixels/);
  }
});

const ownFormats = [
  joined("PF\n2 1\n-1\n", bytesOf(Float32Array.of(1, 2, 3, 4, 5, 6))),
  radiance([...RUNS, ...RUNS]),
  exr(3),
];
const isOneLine = (error: Error) => error instanceof InputError && !error.message.includes("\n");

Deno.test("a file that is empty, cut short or no image is refused, wherever the cut is", async () => {
  await assert.rejects(read(joined("")), /is empty/);
  await assert.rejects(read(joined("<svg/>")), /not an image/);
  for (const file of [photo().png(), photo().jpeg(), photo().webp(), photo().tiff()]) {
    const bytes = await file.toBuffer();
    await assert.rejects(read(bytes.subarray(0, 0.8 * bytes.length)), /cut short/);
  }
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...ownFormats), fc.nat(), async (bytes, cut) => {
      await assert.rejects(read(bytes.subarray(0, 4 + cut % (bytes.length - 4))), /cut short/);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("a damaged file gives a whole image or one line, and never hangs", async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...ownFormats), edits, async (bytes, changes) => {
      const damaged = bytes.slice();
      for (const [at, value] of changes) damaged[at % bytes.length] = value;
      await read(damaged).then(
        ({ width, height, data }) => assert.equal(data.length, 4 * width * height),
        (error) => assert.ok(isOneLine(error), error),
      );
    }),
    { seed: 2, numRuns: 300 },
  );
});
