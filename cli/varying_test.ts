import assert from "node:assert/strict";
import { join } from "node:path";
import { difference } from "../bench/metrics/psnr.ts";
import { noise } from "../gpu/testing.ts";
import { readImage } from "../host/images/read.ts";
import { writeImage } from "../host/images/write.ts";
import { readResults } from "../host/stored.ts";
import { createImage, grey } from "../image/image.ts";
import { blurbench, inFolder, refuses, succeeds } from "./testing.ts";

const size = { width: 40, height: 24 };
const halves = (left: number, right: number) =>
  createImage(size, (x) => grey(x < 20 ? left : right));

inFolder(
  "a PFM map, a PNG map and a lens that describe one blur give one image",
  async (folder) => {
    writeImage(join(folder, "in.pfm"), noise(size));
    writeImage(join(folder, "sigma.pfm"), halves(0, 3));
    writeImage(join(folder, "level.png"), halves(0, 1));
    writeImage(join(folder, "depth.pfm"), halves(2, 4));
    const [exact, ...others] = await Promise.all([
      "--filter reference --blur-map sigma.pfm",
      "--filter spread-direct --format rgba32float --blur-map sigma.pfm",
      "--filter reference --blur-map level.png --max-sigma 3",
      "--filter reference --depth depth.pfm --focus 2 --aperture 6",
    ].map(async (flags, index) => {
      await succeeds(folder, `apply in.pfm ${index}.pfm ${flags}`);
      return await readImage(join(folder, `${index}.pfm`));
    }));
    const input = await readImage(join(folder, "in.pfm"));
    assert.equal(exact!.data[0], input.data[0]);
    assert.ok(difference(exact!, input).psnr < 25);
    for (const other of others) assert.ok(difference(other, exact!).psnr > 100);
  },
);

inFolder("a blur map that cannot be used is refused", async (folder) => {
  writeImage(join(folder, "in.png"), halves(0, 1));
  writeImage(join(folder, "small.png"), noise({ width: 4, height: 4 }));
  writeImage(join(folder, "negative.pfm"), halves(-1, 1));
  const apply = "apply in.png out.png --filter";
  await refuses(folder, `${apply} spread-rectangle --blur-map small.png`, /4.4.*40.24/);
  await refuses(folder, `${apply} spread-rectangle --blur-map negative.pfm`, /negative\.pfm/);
  await refuses(folder, `${apply} dual --blur-map in.png`, /cannot vary.*spread-rectangle/);
  await refuses(folder, `${apply} spread-rectangle --depth in.png`, /needs --focus/);
});

inFolder(
  "run and gate cover scenes, and list a uniform filter as not applicable",
  async (folder) => {
    const filters = "--filters spread-polynomial2,gather-polynomial2,dual";
    const suite = `${filters} --images edge --sigma 2 --size 96x64 --scenes step --scene-sigma 3`;
    assert.match(
      await succeeds(folder, `run ${suite} --no-artefacts --out base`),
      /Not applicable: dual/,
    );
    const path = join(folder, "base/results.json");
    const results = readResults(path);
    const [spread, gathered, dual] = results.sceneQuality!;
    assert.ok(spread!.psnr! > gathered!.psnr! + 6, "gathering is wrong at the step");
    assert.equal(dual!.status, "skipped");
    assert.equal(results.sceneTiming![0]!.status, "ok");

    await succeeds(folder, "gate --baseline base/results.json");
    spread!.psnr! += 1;
    Deno.writeTextFileSync(path, JSON.stringify(results));
    const { code, stdout } = await blurbench(folder, "gate --baseline base/results.json");
    assert.equal(code, 1);
    assert.match(stdout, /spread-polynomial2 blur map/);
  },
);
