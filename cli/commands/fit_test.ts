import assert from "node:assert/strict";
import { join } from "node:path";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { responsesOf } from "../../filters/sparse/response.ts";
import { loadPhotograph } from "../../fixtures/photographs.ts";
import { writeImage } from "../../host/images/write.ts";
import { readResults, readTapFile } from "../../host/stored.ts";
import { createImage, crop, grey } from "../../image/image.ts";
import { sigmaOf } from "../../image/kernel.ts";
import { InputError } from "../../support/errors.ts";
import { assertNear, tempFolder } from "../../support/testing.ts";
import { interrupt, refuses, succeeds } from "../testing.ts";
import { fitCommand } from "./fit.ts";

/** Runs `fit` in this process. Each argument that has an extension is a file in `folder`. */
async function fit(folder: string, args: string): Promise<void> {
  const words = args.split(" ").map((word) => /\.[a-z]+$/.test(word) ? join(folder, word) : word);
  await fitCommand.exitOverride().parseAsync(words, { from: "user" });
}

Deno.test("a fit gives a plug-in that keeps brightness and scores well, and its page", async () => {
  using folder = tempFolder();
  await succeeds(folder.path, "fit --sigma 4 --passes 4 --taps 4 --iterations 2 --out mine.json");
  const { passes } = readTapFile(join(folder.path, "mine.json"));
  assert.deepEqual(passes.map(({ taps }) => taps.length), [4, 4, 4, 4]);
  assertNear(responsesOf(passes).at(-1)!.weights.reduce((a, b) => a + b), 1, 1e-5);
  assert.match(Deno.readTextFileSync(join(folder.path, "mine.html")), /<svg/);
  await succeeds(
    folder.path,
    "run --plugin mine.json --filters mine --images camera --size 512x512 --no-artefacts --out .",
  );
  assert.ok(readResults(join(folder.path, "results.json")).quality[0]!.psnr! > 50);
});

Deno.test("Ctrl-C saves the best so far, and resuming does no worse", async () => {
  using folder = tempFolder();
  const args = "fit --shape star --sigma 3 --budget 24 --seconds 100 --out a.json";
  assert.equal(await interrupt(folder.path, args, /best loss/), 130);
  await fit(folder.path, "--resume a.json --budget 24 --iterations 1 --out b.json");
  const [a, b] = ["a.json", "b.json"].map((name) => readTapFile(join(folder.path, name)));
  assert.equal(b!.shape, "star");
  assert.ok(b!.fit!.loss <= 1.001 * a!.fit!.loss);
});

Deno.test("a before and after pair gives back its blur, scored on the GPU too", async () => {
  using folder = tempFolder();
  const before = crop(await loadPhotograph("chelsea"), { width: 128, height: 128 }, 120, 80);
  writeImage(join(folder.path, "before.pfm"), before);
  writeImage(join(folder.path, "after.pfm"), gaussianReference(before, 2));
  await fit(
    folder.path,
    "--before before.pfm --after after.pfm --passes 3 --taps 4 --iterations 1 --device gpu --out f.json",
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
  const refusals = {
    "--sigma 4 --budget 3": /No filter fits a budget of 3/,
    "--sigma 4 --passes 3": /--taps/,
    "--sigma 4 --budget 20 --loss overfit": /--images/,
  };
  for (const [args, message] of Object.entries(refusals)) {
    const error = await fit(folder.path, `${args} --out f.json`).catch((error) => error);
    assert.ok(error instanceof InputError, args);
    assert.match(error.message, message);
  }
});
