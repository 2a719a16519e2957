import assert from "node:assert/strict";
import { withCountedSamples } from "./count_samples.ts";
import { INPUT, OUTPUT } from "./plan.ts";
import { gpu, noise } from "./testing.ts";
import { countWork } from "./work.ts";
import { Workspace } from "./workspace.ts";

Deno.test("reads are counted as they ran: in loops, in branches, nested, and not in comments", async () => {
  const [size, format] = [{ width: 8, height: 4 }, "rgba16float" as const];
  const code = `@fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f {
    var sum = vec4f(); // textureLoad(image, vec2i(), 0)
    for (var i = 0; i < 5; i++) { sum += textureLoad(image, vec2i(i, 0), 0); }
    if (at.x < 2.0) { sum += textureLoad(image, vec2i(textureLoad(image, vec2i(), 0).xy), 0); }
    return sum;
  }`;
  using workspace = await Workspace.open(gpu, { image: noise(size), format });
  const bindings = { image: { texture: INPUT } };
  const plan = await withCountedSamples(workspace, {
    ...size,
    format,
    passes: [{ kind: "fragment", label: "mine", targets: [OUTPUT], code, bindings }],
  });
  assert.equal(countWork(plan).samplesPerPixel, 5 + 2 / 4);
});
