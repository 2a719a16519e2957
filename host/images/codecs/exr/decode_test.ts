import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createImage, grey } from "../../../../image/image.ts";
import { range } from "../../../../support/numbers.ts";
import { assertReads, CARD, read, sample } from "../../testing.ts";

const exr = (name: string) => sample(`${name}.exr`);

Deno.test("lossless compressions are exact, with halves beside floats and off the origin", async () => {
  for (const name of ["none", "rle", "zips", "zip", "piz", "pxr24"]) {
    assert.deepEqual(await read(exr(name)), CARD, name);
  }
});

Deno.test("PIZ is exact when a block has so many values that its wavelet wraps", async () => {
  const halves = new Float16Array(Uint16Array.from(range(600 * 32)).buffer);
  const ramp = createImage({ width: 600, height: 32 }, (x, y) => grey(halves[600 * y + x]!));
  assert.deepEqual(await read(exr("piz_ramp")), ramp);
});

Deno.test("B44 and DWA give what oiiotool reads, which is near what was written", async () => {
  for (const name of ["b44", "b44a", "dwaa", "dwab", "dwaa_layers"]) {
    const [decoded, tolerance] = name.startsWith("b44") ? ["b44", 0] : [name.slice(0, 4), 0.005];
    await assertReads(exr(name), (await read(exr(`${decoded}_decoded`))).data, tolerance, name);
    await assertReads(exr(name), CARD.data, 0.05, name);
  }
});

Deno.test("tiles, a render layer and float colour with half alpha are read", async () => {
  const { data } = await read(sample("capture.png"));
  for (const name of ["tiled", "render_layer", "float_with_half_alpha"]) {
    await assertReads(exr(name), data, 0.001, name);
  }
});

Deno.test("the picture is the largest level, the first colour part and the combined pass", async () => {
  for (const name of ["mipmap", "parts", "passes"]) {
    assert.deepEqual(await read(exr(name)), CARD, name);
  }
});

Deno.test("luminance keeps its alpha", async () => {
  const expected = CARD.data.map((value, at) => at % 4 === 3 ? value : CARD.data[at & ~3 | 1]!);
  await assertReads(exr("grey_alpha"), expected, 0);
});

Deno.test("luminance and subsampled chroma give RGB, by the file's own primaries", async () => {
  const { data } = createImage(
    { width: 24, height: 36 },
    (x, y) => [0.75 - x / 256, 0.25 + y / 512, 0.5, 0.875],
  );
  // The writer rounds luminance to 7 bits and chroma to 5.
  for (const name of ["chroma_piz", "chroma_rec2020_b44"]) {
    await assertReads(exr(name), data, 0.012, name);
  }
});

Deno.test("what is not read is refused by name", async () => {
  const flaggedDeep = exr("zip").with(5, 0x08);
  await assert.rejects(read(flaggedDeep), /deep OpenEXR.*Flatten/);
  await assert.rejects(read(exr("normals")), /"N.X", "N.Y", "N.Z"\) are neither colour nor grey/);
  for (const [code, name] of [[11, "HTJ2K32"], [77, "number 77"]] as const) {
    const bytes = Buffer.from(exr("zip"));
    bytes[bytes.indexOf("compression\0compression\0") + 28] = code;
    await assert.rejects(read(bytes), new RegExp(`compression, ${name}, is not supported`));
  }
});
