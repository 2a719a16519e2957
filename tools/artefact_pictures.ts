/**
 * Draws the pictures of `docs/artefacts.md`, each with the faulty filter first.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import { BenchContext } from "../bench/context.ts";
import { blurOn, type BlurSettings } from "../bench/run/blur.ts";
import { findFilter } from "../filters/catalogue.ts";
import { imageSource } from "../host/images/sources.ts";
import { writeImage } from "../host/images/write.ts";
import { DENO } from "../host/platform.ts";
import type { Border } from "../image/border.ts";
import type { Format } from "../image/formats.ts";
import { createImage, crop, grey, type Image } from "../image/image.ts";
import { range } from "../support/numbers.ts";

const GAP = 4;
using context = await BenchContext.open(DENO);

function blurred(id: string, image: Image, settings: Partial<BlurSettings>): Promise<Image> {
  return blurOn(context.gpu, findFilter(id), { image }, {
    sigma: 16,
    format: "rgba32float",
    ...settings,
  });
}

/** An opaque copy of an image, with `shade` applied to its colour. */
function shaded({ width, height, data }: Image, shade: (value: number) => number): Image {
  return { width, height, data: data.map((value, index) => index % 4 === 3 ? 1 : shade(value)) };
}

/** Writes rows of tiles of one size as one picture, with white gaps between them. */
function save(name: string, rows: Image[][]): void {
  const { width, height } = rows[0]![0]!;
  const size = {
    width: rows[0]!.length * (width + GAP) - GAP,
    height: rows.length * (height + GAP) - GAP,
  };
  const sheet = createImage(size, (x, y) => {
    const column = x % (width + GAP);
    const row = y % (height + GAP);
    if (column >= width || row >= height) return grey(1);
    const { data } = rows[Math.floor(y / (height + GAP))]![Math.floor(x / (width + GAP))]!;
    const red = 4 * (row * width + column);
    return [data[red]!, data[red + 1]!, data[red + 2]!, 1];
  });
  writeImage(fileURLToPath(new URL(`../docs/pictures/${name}.png`, import.meta.url)), sheet);
}

/** A dot, `shift` pixels along, with the view kept on it. */
async function dot(id: string, shift = 0): Promise<Image> {
  const image = createImage(
    { width: 256, height: 256 },
    (x, y) => grey(x === 116 + shift && y === 116 + shift ? 1400 : 0),
  );
  return crop(await blurred(id, image, {}), { width: 112, height: 112 }, 60 + shift, 60 + shift);
}

/** A bar whose blur grows from σ 6 to 24 down the picture, with a contour every sixth. */
async function growing(id: string): Promise<Image> {
  const bar = createImage({ width: 288, height: 1 }, (x) => grey(Math.abs(x - 143.5) < 40 ? 1 : 0));
  const rows = await inTurn(range(180), (row) => blurred(id, bar, { sigma: 6 * 4 ** (row / 180) }));
  return createImage(
    { width: 288, height: 180 },
    (x, y) => grey((6 * rows[y]!.data[4 * x]! + 0.1) % 1),
  );
}

/** Maps items one after another, since they share a device. */
async function inTurn<T, U>(items: T[], make: (item: T) => Promise<U>): Promise<U[]> {
  const made: U[] = [];
  for (const item of items) made.push(await make(item));
  return made;
}

save(
  "shimmer",
  await inTurn(
    ["mipmap", "cascade"],
    (id) => inTurn([0, 6, 12, 18, 24], (shift) => dot(id, shift)),
  ),
);
save("anisotropy", [await inTurn(["spread-rectangle", "spread-polynomial2", "cascade"], dot)]);
save("popping", [await inTurn(["kwin", "cascade"], growing)]);
const photograph = await imageSource("coffee").load({ width: 288, height: 180 });
save("border", [
  await inTurn<Border, Image>(
    ["transparent", "mirror"],
    (border) => blurred("cascade", photograph, { sigma: 8, border }),
  ),
]);
const night = shaded(photograph, (value) => value / 16);
save("banding", [
  await inTurn<Format, Image>(
    ["rgba8unorm", "rgba16float"],
    async (format) => shaded(await blurred("dual", night, { format }), (value) => 16 * value),
  ),
]);
