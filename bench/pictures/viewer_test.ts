import assert from "node:assert/strict";
import { DENO } from "../../host/platform.ts";
import { decodeSrgb } from "../../image/color.ts";
import { createImage, grey, type Image } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { viewFor } from "../metrics/psnr.ts";
import { type Pictures, type ViewerPictures, viewersIn } from "../results/pictures.ts";
import type { QualityCase } from "../results/results.ts";
import { HEAT_COLOURS } from "./heat_map.ts";
import { mergePictures } from "./merge.ts";
import { decoded } from "./testing.ts";
import { addToViewer } from "./viewer.ts";

const COLOURS = HEAT_COLOURS.map((colour) => [...Uint8Array.fromHex(colour.slice(1))]);

/** The pictures of a case whose reference is its input. */
async function kept(image: Image, output: Image, own: Partial<QualityCase> = {}) {
  const pictures: Pictures = { schemaVersion: 1, date: "" };
  const { width, height } = image;
  const format = "rgba32float" as const;
  const view = viewFor(image);
  const common = { filter: "f", family: "", image: "a", sigma: 1, status: "ok" } as const;
  await addToViewer(DENO, pictures, {
    entry: { ...common, width, height, format, ...own },
    frame: { image, format },
    output: view(output),
    reference: view(image),
  });
  return pictures as Pictures & { viewer: ViewerPictures };
}

Deno.test("a heat map has three bands to a decade, even where 8 bits show no error", async () => {
  const errors = [0, 9e-5, 1.1e-4, -3e-4, 1.1e-3, -0.011, 0.05, 0.11, 5];
  const size = { width: errors.length, height: 1 };
  const output = createImage(size, (x) => [0.2 + errors[x]! / 3, 0.2, 0.2 + errors[x]!, 1]);
  const { viewer } = await kept(createImage(size, () => grey(0.2)), output);
  const heat = await decoded(viewer.outputs[0]!.heatMap);
  assert.deepEqual(
    errors.map((_, x) => heat.at(x, 0)),
    [0, 0, 1, 2, 4, 7, 9, 10, 12].map((band) => COLOURS[band]),
  );
});

Deno.test("each band of the heat scale is lighter than the last", () => {
  const luminances = COLOURS.map((colour) =>
    [0.2126, 0.7152, 0.0722].reduce(
      (sum, share, c) => sum + share * decodeSrgb(colour[c]! / 255),
      0,
    )
  );
  luminances.slice(1).forEach((next, band) =>
    assert.ok(next + 0.05 > 1.15 * (luminances[band]! + 0.05))
  );
});

Deno.test("an output is kept without loss, from its top left corner", async () => {
  const bytesAt = (x: number, y: number) => [x % 256, y, (x * x + 97 * y) % 256];
  const image = createImage({ width: 300, height: 9 }, (x, y) => {
    const [r, g, b] = bytesAt(x, y);
    return [r! / 255, g! / 255, b! / 255, 1];
  });
  const picture = await decoded((await kept(image, image)).viewer.outputs[0]!.url);
  assert.deepEqual([picture.width, picture.height], [256, 9]);
  for (const y of range(9)) {
    for (const x of range(256)) assert.deepEqual(picture.at(x, y), bytesAt(x, y));
  }
});

Deno.test("linear light is shown in sRGB, and HDR is tone-mapped once", async () => {
  // sRGB encodes 0.5 as 188 of 255, and 3 / (1 + 3) as 225.
  const cases = [[0.5, {}, 128], [0.5, { linear: true }, 188], [3, {}, 225]] as const;
  for (const [value, own, byte] of cases) {
    const image = createImage({ width: 2, height: 2 }, () => grey(value));
    const { input, references, outputs } = (await kept(image, image, own)).viewer;
    for (const url of [input, references[0]!.url, outputs[0]!.url]) {
      assert.deepEqual((await decoded(url)).at(1, 1), [byte, byte, byte]);
    }
  }
});

Deno.test("merging keeps the outputs of another image or rounding apart", async () => {
  const image = createImage({ width: 2, height: 2 });
  const owns = [{}, {}, { filter: "g", image: "b" }, { filter: "h" }, {
    rounding: "nearest" as const,
  }];
  const shards = await Promise.all(owns.map((own) => kept(image, image, own)));
  assert.deepEqual(
    viewersIn(mergePictures(shards, "")).map(({ outputs }) => outputs.map(({ filter }) => filter)),
    [["f", "h"], ["g"], ["f"]],
  );
});

Deno.test("a filter with a ramp shares no other filter's reference", async () => {
  const image = createImage({ width: 2, height: 2 });
  const shards = [await kept(image, image, { ownRamp: true }), await kept(image, image)];
  const { references } = mergePictures(shards, "")!.viewer!;
  assert.deepEqual(references.map(({ filter }) => filter), ["f", undefined]);
});

Deno.test("a shadow shows over a checkerboard, and its map has the error in alpha", async () => {
  const size = { width: 2, height: 1 };
  const shadow = createImage(size, (x) => [0, 0, 0, x]);
  const output = createImage(size, (x) => [0, 0, 0, 0.5 * x]);
  const { viewer } = await kept(shadow, output);
  const { url, heatMap } = viewer.outputs[0]!;
  const picture = await decoded(url);
  assert.deepEqual([picture.at(0, 0), picture.at(1, 0)], [[153, 153, 153], [77, 77, 77]]);
  const heat = await decoded(heatMap);
  assert.deepEqual([heat.at(0, 0), heat.at(1, 0)], [COLOURS[0], COLOURS.at(-1)]);
});
