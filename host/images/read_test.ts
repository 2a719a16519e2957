import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import * as fc from "fast-check";
import { encode } from "fast-png";
import sharp, { type Sharp } from "sharp";
import { fitImage } from "../../image/resize.ts";
import { InputError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import { assertNear } from "../../support/testing.ts";
import { DecodeError } from "./codecs/decoder.ts";
import { assertReads, bytesOf, joined, opaque, read, sample } from "./testing.ts";

const size = { width: 9, height: 4 };
const rgb = range(9 * 4 * 3).map((at) => at * 37 % 256);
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

Deno.test("a TIFF with a strip beyond sharp's own limit of 50 MiB is read", async () => {
  const raw = { width: 4400, height: 4400, channels: 3 } as const;
  const pixels = Buffer.alloc(3 * raw.width * raw.height, Uint8Array.of(51, 102, 255));
  const file = sharp(pixels, { raw }).tiff({ compression: "packbits", tileHeight: raw.height });
  const { data } = await read(await file.toBuffer(), { width: 4400, height: 1 });
  [0.2, 0.4, 1, 1].forEach((value, c) => assertNear(data[c]!, value, 1e-6));
});

Deno.test("JPEG is read progressive, as CMYK, and turned upright", async () => {
  const jpeg = async (file: Sharp, options = {}) =>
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

Deno.test("a JPEG's harmless faults are passed over, and never hide lost pixels", async () => {
  const phone = sample("phone_scan_header.jpg");
  await assertReads(phone, (await read(sample("capture.png"))).data, 0.02);
  for (const ending of [[], [0xff, 0xd9]]) {
    await assert.rejects(read(joined(phone.subarray(0, -100), ending)), /cut short/);
  }
  for (const progressive of [false, true]) {
    const sound = await photo().jpeg({ progressive }).toBuffer();
    const tables = sound.indexOf("ffdb", 0, "hex");
    const expected = await read(sound);
    for (
      const faulty of [
        joined(sound.subarray(0, -2), new Uint8Array(40), [0xff, 0xd9]),
        joined([0xff, 0xd8, 0xff, 0xfe, 0, 2], "stray", sound.subarray(tables)),
        joined(
          [0xff, 0xd8, 0xff, 0xe0, 0, 16],
          "JFIF\0",
          [7, 1, 0, 0, 1, 0, 1, 0, 0],
          sound.subarray(tables),
        ),
      ]
    ) assert.deepEqual(await read(faulty), expected);
  }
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
  for (
    const header of [
      joined("PF\n90000 90000\n-1\n"),
      joined("P6 90000 90000 255\n"),
      radiance([], "-Y 90000 +X 90000"),
    ]
  ) {
    await assert.rejects(read(header, size), /90000x90000.*210 megapixels/);
  }
});

const ownFormats = [
  joined("PF\n2 1\n-1\n", bytesOf(Float32Array.of(1, 2, 3, 4, 5, 6))),
  radiance([...RUNS, ...RUNS]),
  joined("P3 1 2 255\n1 2 3 4 5 255\n"),
  ...["zip", "rle", "piz", "pxr24", "b44a", "dwaa", "chroma_piz"].map((name) =>
    sample(`${name}.exr`)
  ),
  ...["capture.bmp", "palette_rle.bmp", "capture.ppm", "palette_rle.tga"].map(sample),
];
const isOurOwnLine = (error: Error) =>
  error instanceof InputError && error.cause instanceof DecodeError &&
  !error.message.includes("\n");

Deno.test("a file that is empty, cut short or no image is refused, wherever the cut is", async () => {
  await assert.rejects(read(joined("")), /is empty/);
  for (const text of ["<svg/>", "BMW parts, listed by number", "P3 is a colour space"]) {
    await assert.rejects(read(joined(text)), /not an image/);
  }
  for (const file of [photo().png(), photo().jpeg(), photo().webp(), photo().tiff()]) {
    const bytes = await file.toBuffer();
    await assert.rejects(read(bytes.subarray(0, 0.8 * bytes.length)), /cut short/);
  }
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...ownFormats), fc.nat(), async (bytes, cut) => {
      const length = 1 + cut % (bytes.length - 1);
      const cause = length < 18 ? /cut short|not an image/ : /cut short/;
      await assert.rejects(read(bytes.subarray(0, length)), cause);
    }),
    { seed: 1, numRuns: 200 },
  );
});

Deno.test("a damaged file gives a whole image or one line of ours, and never hangs", async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...ownFormats), edits, async (bytes, changes) => {
      const damaged = bytes.slice();
      for (const [at, value] of changes) damaged[at % bytes.length] = value;
      await read(damaged).then(
        ({ width, height, data }) => assert.equal(data.length, 4 * width * height),
        (error) => assert.ok(isOurOwnLine(error), error),
      );
    }),
    { seed: 2, numRuns: 300 },
  );
});
