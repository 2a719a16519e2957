import assert from "node:assert/strict";
import { join } from "node:path";
import { responsesOf } from "../../filters/sparse/response.ts";
import { writeImage } from "../../host/images/write.ts";
import { readResults, readTapFile } from "../../host/stored.ts";
import { createImage, grey } from "../../image/image.ts";
import { sigmaOf } from "../../image/kernel.ts";
import { assertNear, tempFolder } from "../../support/testing.ts";
import { interrupt, refuses, succeeds } from "../testing.ts";

Deno.test("a fit gives a plug-in that keeps brightness and scores well, and its page", async () => {
  using folder = tempFolder();
  await succeeds(folder.path, "fit --sigma 4 --passes 4 --taps 4 --iterations 2 --out mine.json");
  const { passes } = readTapFile(join(folder.path, "mine.json"));
  assert.deepEqual(passes.map(({ taps }) => taps.length), [4, 4, 4, 4]);
  assertNear(responsesOf(passes).at(-1)!.weights.reduce((a, b) => a + b), 1, 1e-5);
  assert.match(Deno.readTextFileSync(join(folder.path, "mine.html")), /<svg/);
  await succeeds(
    folder.path,
    "run --plugin mine.json --filters mine --images camera --size 512x512 --out .",
  );
  assert.ok(readResults(join(folder.path, "results.json")).quality[0]!.psnr! > 50);
});

Deno.test("Ctrl-C saves the best so far, and resuming does no worse", async () => {
  using folder = tempFolder();
  const args = "fit --shape star --sigma 3 --budget 24 --seconds 100 --out a.json";
  assert.equal(await interrupt(folder.path, args, /best loss/), 130);
  await succeeds(folder.path, "fit --resume a.json --budget 24 --iterations 1 --out b.json");
  const [a, b] = ["a.json", "b.json"].map((name) => readTapFile(join(folder.path, name)));
  assert.equal(b!.shape, "star");
  assert.ok(b!.fit!.loss <= 1.001 * a!.fit!.loss);
});

Deno.test("a before and after pair gives back its blur, scored on the GPU too", async () => {
  using folder = tempFolder();
  await succeeds(folder.path, "apply chelsea after.pfm --filter reference --sigma 2");
  await succeeds(
    folder.path,
    "fit --before chelsea --after after.pfm --passes 3 --taps 4 --iterations 1 --device gpu --out f.json",
  );
  assertNear(
    sigmaOf(responsesOf(readTapFile(join(folder.path, "f.json")).passes).at(-1)!),
    2,
    0.06,
  );
});

Deno.test("an empty mask and an impossible budget are refused", async () => {
  using folder = tempFolder();
  writeImage(join(folder.path, "black.png"), createImage({ width: 9, height: 9 }, () => grey(0)));
  await refuses(folder.path, "fit --mask black.png --passes 2 --taps 4 --out f.json", /mask/);
  await refuses(
    folder.path,
    "fit --sigma 4 --budget 3 --out f.json",
    /No filter fits a budget of 3/,
  );
  await refuses(folder.path, "fit --sigma 4 --passes 3 --out f.json", /--taps/);
  await refuses(folder.path, "fit --sigma 4 --budget 20 --loss overfit --out f.json", /--images/);
});
