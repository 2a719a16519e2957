import assert from "node:assert/strict";
import { join } from "node:path";
import { writeAtomically } from "../host/files.ts";
import { readResults } from "../host/stored.ts";
import { assertNear, tempFolder } from "../support/testing.ts";
import { refuses, succeeds } from "./testing.ts";

Deno.test("init writes an example that runs, and overwrites nothing", async () => {
  using folder = tempFolder();
  const workflow = join(folder.path, ".github/workflows/blurbench.yml");
  writeAtomically(workflow, "mine");
  assert.match(await succeeds(folder.path, "init"), /Kept .github/);
  assert.equal(Deno.readTextFileSync(workflow), "mine");
  await succeeds(folder.path, "run --filters example --sigma 2 --no-artefacts");
  const { quality, timing } = readResults(join(folder.path, "blurbench-out/results.json"));
  assert.ok(quality.every(({ psnr }) => psnr! > 35));
  assert.equal(timing[0]!.work!.samplesPerPixel, 49);
});

Deno.test("a tap file, a module and a shader of the same taps score alike", async () => {
  using folder = tempFolder();
  const files = {
    "a.json": '{ "id": "a", "sigma": 1, "passes": [{ "taps": [[-1, 0, 0.5], [1, 0, 0.5]] }] }',
    "b.ts": `import { planStages } from "blurbench";
      const taps = [-1, 1].map((dx) => ({ dx, dy: 0, weight: 0.5 }));
      export default { id: "b", plan: (request) => planStages(request, [{ label: "b", taps }]) };`,
    "c.wgsl": `@group(0) @binding(0) var image: texture_2d<f32>;
      @group(0) @binding(1) var bilinear: sampler;
      @group(0) @binding(2) var<uniform> texel: vec2f;
      @fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
        let step = vec2f(texel.x, 0.0);
        return (textureSample(image, bilinear, uv - step) + textureSample(image, bilinear, uv + step)) / 2.0;
      }`,
  };
  for (const [name, text] of Object.entries(files)) writeAtomically(join(folder.path, name), text);
  await succeeds(
    folder.path,
    "run --plugin a.json --plugin b.ts --plugin c.wgsl --filters a,b,c --images camera --sigma 1 --size 64x64 --no-artefacts --out .",
  );
  const { quality, timing } = readResults(join(folder.path, "results.json"));
  assert.equal(quality.length, 3);
  for (const { psnr } of quality) assertNear(psnr!, quality[0]!.psnr!, 0.01);
  assert.deepEqual(timing.map(({ work }) => work!.samplesPerPixel), [2, 2, 2]);
});

Deno.test("a damaged or newer file gets one clear line", async () => {
  using folder = tempFolder();
  const commands = ["run --config f.json", "run --plugin f.json", "compare f.json f.json"];
  for (
    const [text, message] of [
      ['{ "schemaVersion": 2 }', /f\.json.*schema version 2/],
      ['{ "sigma": [', /f\.json.*not valid JSON/],
      ['{ "sigma": "wide" }', /f\.json" is not a valid/],
    ] as const
  ) {
    writeAtomically(join(folder.path, "f.json"), text);
    for (const command of commands) await refuses(folder.path, command, message);
  }
});
