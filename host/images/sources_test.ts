import assert from "node:assert/strict";
import { join } from "node:path";
import { createImage, grey } from "../../image/image.ts";
import { encodePng } from "../../image/png.ts";
import { tempFolder } from "../../support/testing.ts";
import { writeAtomically } from "../files.ts";
import { imageSource, imageSources } from "./sources.ts";
import { sample } from "./testing.ts";

Deno.test("folders give their images once each, and no two share a name", async () => {
  using folder = tempFolder();
  const at = (path: string) => join(folder.path, path);
  const files = ["a/Astronaut.png", "a/hero.PNG", "a/hero.png", "a/写真 1", "b/hero.png"];
  files.forEach((path, index) =>
    writeAtomically(
      at(path),
      encodePng(createImage({ width: index + 1, height: 1 }, () => grey(1))),
    )
  );
  for (const path of ["a/notes.txt", "a/._hero.png", "c/notes.txt"]) {
    writeAtomically(at(path), "text");
  }

  const sources = imageSources([at("a"), at("b"), `${at("b")}/./hero.png`, "edge", "EDGE"]);
  assert.deepEqual(
    sources.map(({ name }) => name),
    ["Astronaut.png", "hero.PNG", "a/hero.png", "写真 1", "b/hero.png", "edge"],
  );
  for (const index of files.keys()) assert.equal((await sources[index]!.load()).width, index + 1);
  assert.throws(() => imageSources([at("c")]), /has no images/);
  assert.throws(() => imageSource(at("a")), /is a folder/);
});

Deno.test("a folder gives TGA, BMP and PPM files, by their content or by their names", () => {
  using folder = tempFolder();
  const files = {
    a: sample("palette_rle.tga"),
    b: sample("capture.bmp"),
    c: sample("capture.ppm"),
    "d.TGA": "damaged",
    "e.bmp": "damaged",
    "f.pgm": "damaged",
    "g.bin": new Uint8Array(64),
  };
  for (const [name, data] of Object.entries(files)) writeAtomically(join(folder.path, name), data);
  assert.deepEqual(imageSources([folder.path]).map(({ name }) => name), [..."abcdef"]);
});
