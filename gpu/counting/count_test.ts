import assert from "node:assert/strict";
import { planCase } from "../../bench/run/blur.ts";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { loadScene } from "../../fixtures/scenes.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { prepare } from "../executor.ts";
import { assertNear } from "../../support/testing.ts";
import { dispatchCovering, INPUT, OUTPUT, type Pass, type TapPass } from "../plan.ts";
import { gpu, noise } from "../testing.ts";
import { expectedWork, totalWork } from "../work.ts";
import { Workspace } from "../workspace.ts";
import { countPasses, countWork, tapWork } from "./count.ts";

const size = { width: 8, height: 4 };
const format = "rgba16float" as const;
const image = { texture: INPUT };
const fragment = (body: string, rest = ""): Pass => ({
  kind: "fragment",
  label: "mine",
  targets: [OUTPUT],
  bindings: { image },
  code: `@fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f { ${body} } ${rest}`,
});
const compute = (body: string, rest = ""): Pass => ({
  kind: "compute",
  label: "mine",
  ...dispatchCovering(size, [4, 2]),
  bindings: {
    out: { storageTexture: OUTPUT },
    table: { buffer: "table", element: "vec4f", writable: true },
    cells: { buffer: "cells", element: "atomic<u32>", writable: true },
  },
  code: `@compute @workgroup_size(4, 2)
  fn main(@builtin(global_invocation_id) id: vec3u) { ${body} } ${rest}`,
});

async function workOf(pass: Pass) {
  using workspace = await Workspace.open(gpu, { image: noise(size), format });
  const buffers = { table: { bytes: 16 * 100 }, cells: { bytes: 4 * 2 } };
  return await countWork(workspace, { ...size, format, buffers, passes: [pass] });
}

Deno.test("reads are counted as they ran: in loops, in branches, nested, and not in comments", async () => {
  const work = await workOf(fragment(`
    var sum = vec4f(); // textureLoad(image, vec2i(), 0)
    /* /* nested */ textureLoad(image, vec2i(), 0) */
    for (var i = 0; i < 5; i++) { sum += textureLoad(image, vec2i(i, 0), 0); }
    if (at.x < 2.0) { return textureLoad(image, vec2i(textureLoad(image, vec2i(), 0).xy), 0); }
    return sum;`));
  assert.equal(work!.samplesPerPixel, 5 + 2 / 4);
  assert.deepEqual([work!.bytesRead, work!.bytesWritten], [8 * 32, 8 * 32]);
});

Deno.test("a function that is named like a built-in is not a read, and a parameter's reads are", async () => {
  const own =
    `fn textureSampleBicubic(t: texture_2d<f32>) -> vec4f { return textureLoad(t, vec2i(), 0); }
    fn textureGather(x: f32) -> f32 { return x; }`;
  const work = await workOf(
    fragment("return textureGather(1.0) * textureSampleBicubic(image);", own),
  );
  assert.equal(work!.samplesPerPixel, 1);
});

Deno.test("a read through a parameter is counted once, however many textures it may be of", async () => {
  const own = "fn firstOf(t: texture_2d<f32>) -> vec4f { return textureLoad(t, vec2i(), 0); }";
  const pass = {
    ...fragment("_ = third; return firstOf(image) + firstOf(other);", own),
    bindings: { image, other: image, third: image },
  };
  using workspace = await Workspace.open(gpu, { image: size, format });
  const [work] = (await countPasses(workspace, { ...size, format, passes: [pass] }))!;
  assertNear(work!.resources.reduce((total, { loads = 0 }) => total + loads, 0), 2 * 32, 1e-9);
  assert.ok(Number.isInteger(totalWork(size, [work!]).bytesRead), "results store whole bytes");
});

Deno.test("a compute pass's loads, stores and atomics are counted, and a local array's are not", async () => {
  const work = await workOf(compute(`
    if (id.y > 0u) { return; }
    table[id.x].x += table[8u + id.x].y;
    table[16] = vec4f(f32(arrayLength(&table)));
    { var table = array<f32, 2>(); table[1] = table[0]; }
    for (var n = 0; n < 3; n++) { atomicAdd(&cells[n & 1], atomicLoad(&cells[0])); }
    textureStore(out, id.xy, table[3],);`));
  assert.deepEqual(work, {
    passes: 1,
    invocations: 32,
    samplesPerPixel: 8 * (3 + 3) / 32,
    texelsWritten: 8 * (2 + 3 + 1),
    atomics: 8 * 3,
    bytesRead: 8 * 3 * 16 + 8,
    bytesWritten: 8 * 2 * 16 + 8 + 8 * 8,
    simpleOps: 32 + 8 * (2 + 4 + 3 + 3),
    transcendentalOps: 0,
    sharedAccesses: 0,
    barriers: 0,
  });
});

Deno.test("what cannot be counted is unknown, and still runs", async () => {
  const pass = compute(
    "let place = &table[0]; *place = vec4f(1); textureStore(out, id.xy, vec4f(1));",
  );
  assert.equal(await workOf(pass), undefined);
  using workspace = await Workspace.open(gpu, { image: noise(size), format });
  const buffers = { table: { bytes: 16 }, cells: { bytes: 4 } };
  const { data } = await (await prepare(workspace, { ...size, format, buffers, passes: [pass] }))
    .render();
  assert.ok(data.every((value) => value === 1));
});

Deno.test("loops that the adapter cuts short, even at one pixel, give a reason and no count", async () => {
  const counted = workOf(fragment(`
    var sum = vec4f();
    let side = select(2, 300, at.x < 1.0 && at.y < 1.0);
    for (var y = 0; y < side; y++) { for (var x = 0; x < side; x++) { sum += textureLoad(image, vec2i(x & 7, y & 3), 0); } }
    return sum;`));
  // Only some adapters have the limit. The others must give the whole count.
  const found = await counted.then((work) => work!.samplesPerPixel, (error) => error);
  if (typeof found === "number") assert.equal(found, (300 * 300 + 31 * 4) / 32);
  else assert.ok(found instanceof UnsupportedError && /loops early/.test(found.message), found);
});

Deno.test("tap passes are counted from the plan, with the bytes of each level", () => {
  const taps = (source: string, target: string, ...dx: number[]): TapPass => (
    { kind: "taps", label: "t", target, taps: dx.map((dx) => ({ source, dx, dy: 0, weight: 1 })) }
  );
  const textures = { half: { width: 4, height: 2, scale: 2, format } };
  assert.deepEqual(
    tapWork({
      ...size,
      format,
      textures,
      passes: [taps(INPUT, "half", -1, 1), taps("half", OUTPUT, 0)],
    }),
    {
      passes: 2,
      samplesPerPixel: 1.5,
      texelsWritten: 40,
      invocations: 40,
      bytesRead: 320,
      bytesWritten: 320,
      simpleOps: 8 * (2 + 2 * 12) + 32 * (2 + 8),
      transcendentalOps: 0,
      sharedAccesses: 0,
      barriers: 0,
    },
  );
});

Deno.test("every built-in shader can be counted, and its estimate is within a factor of 2.5", async () => {
  const frame = await loadScene("depth-of-field", { width: 96, height: 64 }, 3);
  using workspace = await Workspace.open(gpu, { ...frame, format });
  for (const filter of CATALOGUE) {
    const plan = planCase(gpu, filter, { ...frame.image, sigma: 3, format });
    const work = (await countWork(workspace, plan))!;
    assert.ok(work.simpleOps! > 0, filter.id);
    const { reads, writes } = expectedWork(plan)!;
    const ratio = (reads + writes) / (work.samplesPerPixel * 96 * 64 + work.texelsWritten);
    assert.ok(ratio > 0.4 && ratio < 2.5, `${filter.id}: ${ratio}`);
  }
});
