import assert from "node:assert/strict";
import { BLUR_MAP, INPUT, OUTPUT, type Pass, type Plan } from "../../gpu/plan.ts";
import { gpu, noise } from "../../gpu/testing.ts";
import type { Size } from "../../image/image.ts";
import { passWorkAt } from "./pass_work.ts";

const context = { gpu, recover: () => Promise.resolve() };
const size = { width: 640, height: 320 };
const format = "rgba16float" as const;

Deno.test("a thread that walks a row scales with the width, in a pass list that grows", async () => {
  const planAt = ({ width, height }: Size): Plan => {
    const pass: Pass = {
      kind: "compute",
      label: "rows",
      workgroups: [height / 8, 1],
      workgroupSize: [8, 1],
      bindings: { image: { texture: INPUT }, out: { storageTexture: OUTPUT } },
      code: `@compute @workgroup_size(8) fn main(@builtin(global_invocation_id) id: vec3u) {
        for (var x = 0u; x < textureDimensions(image).x; x++) {
          textureStore(out, vec2(x, id.x), textureLoad(image, vec2(x, id.x), 0));
        } }`,
    };
    return { width, height, format, passes: width > 512 ? [pass, pass] : [pass] };
  };
  const passes = await passWorkAt(context, planAt, size);
  assert.deepEqual(passes!.map(({ loads }) => loads), [640 * 320, 640 * 320]);
});

Deno.test("work that follows a blur map is that of the whole map", async () => {
  const pass: Pass = {
    kind: "fragment",
    label: "left quarter",
    targets: [OUTPUT],
    bindings: { map: { texture: BLUR_MAP } },
    code: `@fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f {
      if (textureLoad(map, vec2i(at.xy), 0).x > 3.0) { return exp(at); }
      return at; }`,
  };
  const frameAt = ({ width, height }: Size) => ({
    image: noise({ width, height }),
    format,
    blurMap: new Float32Array(width * height).map((_, n) => n % width < width / 4 ? 4 : 0),
  });
  const work = await passWorkAt(
    context,
    (at) => ({ ...at, format, passes: [pass] }),
    size,
    frameAt,
  );
  assert.equal(work![0]!.transcendentalOps, 640 * 320);
});
