import assert from "node:assert/strict";
import { join } from "node:path";
import { createImage, grey } from "../../image/image.ts";
import { encodePng } from "../../image/png.ts";
import { tempFolder } from "../../support/testing.ts";
import { writeAtomically } from "../files.ts";
import { imageSource, imageSources } from "./sources.ts";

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
