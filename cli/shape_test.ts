import assert from "node:assert/strict";
import { join } from "node:path";
import { readImage } from "../host/images/read.ts";
import { writeImage } from "../host/images/write.ts";
import { readResults } from "../host/stored.ts";
import { createImage, grey } from "../image/image.ts";
import { blurbench, inFolder, refuses, succeeds } from "./testing.ts";

const SMALL = "--images astronaut --sigma 3 --size 48x32 --format rgba32float";

function drawMask(path: string, slope: number): void {
  writeImage(path, createImage({ width: 9, height: 9 }, (x, y) => grey(slope * x <= y ? 1 : 0)));
}

inFolder("run --shape scores the filters that draw it against it, and says so", async (folder) => {
  assert.match(await succeeds(folder, `run --shape Heart ${SMALL} --out .`), /the exact heart/);
  const { quality, timing } = readResults(join(folder, "results.json"));
  assert.deepEqual(quality.map(({ filter }) => filter).slice(0, 2), ["copy", "lowrank"]);
  assert.ok([...quality, ...timing].every(({ shape }) => shape === "heart"));
  assert.ok(quality[1]!.psnr! > 40);
  const page = Deno.readTextFileSync(join(folder, "index.html"));
  assert.match(page, /PSNR against the exact heart/);
  assert.doesNotMatch(page, /2D Gaussian/);
});

inFolder("a filter with a shape of its own is scored against both", async (folder) => {
  Deno.writeTextFileSync(
    join(folder, "square.js"),
    `const taps = [-1, 0, 1].flatMap((dx) =>
      [-1, 0, 1].map((dy) => ({ source: "input", dx, dy, weight: 1 / 9 })));
    export default { id: "square", shape: "box", sigma: Math.sqrt(0.75), plan: (request) =>
      ({ ...request, passes: [{ kind: "taps", label: "box", target: "output", taps }] }) };`,
  );
  const run = "run --plugin square.js --filters square --images astronaut --size 64x64";
  assert.match(
    await succeeds(folder, `${run} --no-artefacts --format rgba32float --out .`),
    /own shape/,
  );
  const [{ psnr, ownShapePsnr } = {}] = readResults(join(folder, "results.json")).quality;
  assert.ok(psnr! < 60 && ownShapePsnr! > 100, `${psnr} and ${ownShapePsnr}`);
});

inFolder("a baseline holds for its own mask, and is never paired with another", async (folder) => {
  drawMask(join(folder, "mask.png"), 1);
  await succeeds(folder, `run --shape mask.png --filters lowrank-2 ${SMALL} --out base`);
  await succeeds(folder, "gate --baseline base/results.json");
  drawMask(join(folder, "mask.png"), 2);
  const { code, stdout } = await blurbench(folder, "gate --baseline base/results.json");
  assert.equal(code, 1);
  assert.match(stdout, /vanished/);
  assert.doesNotMatch(stdout, /PSNR (fell|rose)/);
});

inFolder("apply draws one shape with the reference and with a filter", async (folder) => {
  drawMask(join(folder, "in.png"), 1);
  const [exact, drawn] = await Promise.all(["reference", "lowrank-16"].map(async (id) => {
    await succeeds(folder, `apply in.png ${id}.pfm --filter ${id} --shape heart --sigma 2`);
    return (await readImage(join(folder, `${id}.pfm`))).data;
  }));
  assert.ok(exact!.every((value, at) => Math.abs(value - drawn![at]!) < 0.005));
});

inFolder("a shape that cannot be honoured is refused", async (folder) => {
  const apply = "apply astronaut out.png --sigma 2 --shape disc --filter";
  await refuses(folder, `${apply} dual`, /"dual" cannot draw the disc.*lowrank/);
  await refuses(folder, `${apply} reference --truncate 3`, /--truncate cuts the Gaussian/);
  await refuses(folder, "run --shape disc --truncate 3", /--truncate cuts the Gaussian/);
  await refuses(folder, "run --shape hexgon", /Did you mean "hexagon"/);
});
