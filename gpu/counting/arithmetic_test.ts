import assert from "node:assert/strict";
import { range } from "../../support/numbers.ts";
import { lower } from "../bindings.ts";
import { INPUT, OUTPUT, type Pass, type TapPlan } from "../plan.ts";
import { gpu } from "../testing.ts";
import { ARITHMETIC_NAMES } from "../work.ts";
import { Workspace } from "../workspace.ts";
import { countWork, tapWork } from "./count.ts";

const size = { width: 4, height: 2 };
const format = "rgba16float" as const;

/** Simple and transcendental operations, shared accesses and barriers, for each of 8 threads. */
async function countsOf(body: string, rest = "") {
  const pass: Pass = {
    kind: "compute",
    label: "mine",
    workgroups: [1, 1],
    workgroupSize: [4, 2],
    bindings: { out: { storageTexture: OUTPUT } },
    code: `@compute @workgroup_size(4, 2) fn main(@builtin(local_invocation_id) id: vec3u) {
      var sum = vec4f(id.xyzz); let x = sum.x; ${body} textureStore(out, id.xy, sum); } ${rest}`,
  };
  using workspace = await Workspace.open(gpu, { image: size, format });
  const work = await countWork(workspace, { ...size, format, passes: [pass] });
  return ARITHMETIC_NAMES.map((name) => work![name]! / 8);
}

Deno.test("weights from a loop count, and constants, moves and swizzles do not", async () => {
  const baked = "let w = exp(-0.5 * K); var copy = -sum.wzyx; sum = w * copy;";
  assert.deepEqual(await countsOf(baked, "const K = 2.0 * 2.0;"), [4, 0, 0, 0]);
  const looped = "for (var i = 0; i < 5; i++) { sum += exp(f32(i -1) * x) * sum; }";
  assert.deepEqual(await countsOf(looped), [6 + 5 + 5 * (2 + 8), 5, 0, 0]);
});

Deno.test("branches and calls count as they ran, by the components of their types", async () => {
  const body = `
    if (id.x == 0u) { sum *= 2.0; } else if (id.x == 1u) { sum.x = turn(Ray(sum.xy)).y; }
    switch (id.y) { case 0u: { sum = sqrt(sum); } default: {} }
    loop { continuing { break if x >= 0.0; } }`;
  const rest = `alias Pair = vec2<f32>; struct Ray { to: Pair }
    fn turn(ray: Ray) -> Pair { return mat2x2f(0, 1, -1, 0) * ray.to + dot(ray.to, ray.to); }`;
  assert.deepEqual(await countsOf(body, rest), [1 + 4 / 4 + 3 / 4 + (6 + 2 + 3) / 4 + 1, 2, 0, 0]);
});

Deno.test("workgroup memory and barriers are counted", async () => {
  const body = `tile[id.y][id.x] = sum; atomicAdd(&seen, 1u); workgroupBarrier();
    let cell = &tile[id.y][id.x]; (*cell).x += x; sum = *cell;`;
  const rest =
    "var<workgroup> tile: array<array<vec4<f32>, 4>, 2>; var<workgroup> seen: atomic<u32>;";
  assert.deepEqual(await countsOf(body, rest), [1, 0, 5, 1]);
});

Deno.test("a tap pass has the counts that running its shader gives", async () => {
  using workspace = await Workspace.open(gpu, { image: size, format });
  const cases = [
    [3, "clamp", {}],
    [2, "transparent", {}],
    [401, "clamp", {}],
    [1, "clamp", { cubic: { across: true, down: true } }],
    [2, "clamp", { cubic: { across: false, down: true } }],
    [1, "clamp", { roundsTo: "rgba16float" }],
  ] as const;
  for (const [count, border, options] of cases) {
    const taps = range(count).map((dx) => ({ source: INPUT, dx, dy: 0, weight: 0.5 }));
    const passes = [{ kind: "taps" as const, label: "", target: OUTPUT, taps, ...options }];
    const plan: TapPlan = { ...size, format, border, passes };
    const ran = await countWork(workspace, lower(plan, false));
    assert.equal(tapWork(plan).simpleOps, ran!.simpleOps);
    if ("cubic" in options) assert.equal(tapWork(plan).samplesPerPixel, ran!.samplesPerPixel);
  }
});
