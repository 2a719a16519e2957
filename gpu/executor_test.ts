import assert from "node:assert/strict";
import { DENO } from "../host/platform.ts";
import { asUploaded, FORMATS } from "../image/formats.ts";
import { countNonFinite, createImage, grey } from "../image/image.ts";
import { GpuError, UnsupportedError } from "../support/errors.ts";
import { Gpu } from "./device.ts";
import { prepare } from "./executor.ts";
import type { Pass, Plan, Tap } from "./plan.ts";
import { assertSame, evaluateTaps, gpu, noise, TAP_TOLERANCE } from "./testing.ts";
import { countWork } from "./work.ts";
import { Workspace } from "./workspace.ts";

const size = { width: 13, height: 7 };
const format = "rgba32float";
const tap = (dx = 0, dy = 0, weight = 1, source = "input"): Tap => ({ source, dx, dy, weight });
const taps = (list: Tap[], target = "output"): Pass => ({
  kind: "taps",
  label: "t",
  target,
  taps: list,
});
const planOf = (...passes: Pass[]): Plan => ({ ...size, format, passes });
const shader = (code: string): Pass => (
  { kind: "fragment", label: "s", file: "mine.wgsl", targets: ["output"], bindings: {}, code }
);

async function render(plan: Plan, image = noise(size), device = gpu) {
  using workspace = await Workspace.open(device, { image, format: plan.format });
  return await (await prepare(workspace, plan)).render();
}

Deno.test("every format comes back as it was uploaded", async () => {
  for (const format of FORMATS) {
    const output = await render({ ...planOf(taps([tap()])), format });
    assertSame(
      output,
      asUploaded(noise(size), format),
      format === "rgba16float" ? 5e-4 : 1e-5,
      format,
    );
  }
});

Deno.test("a tap reads right and down, and the border repeats the edge pixel", async () => {
  const ramp = createImage(size, (x, y) => grey(x + 100 * y));
  const expected = createImage(
    size,
    (x, y) => grey([...Array(13).keys(), 12, 11][x + 2]! + 100 * Math.max(0, y - 1)),
  );
  const plan = planOf(taps([tap(2, -1)]));
  assertSame(evaluateTaps(plan, ramp), expected, 0);
  assertSame(await render(plan, ramp), expected, 1e-3);
});

Deno.test("a pass too long to unroll matches its float64 evaluation", async () => {
  const plan = planOf(taps(Array.from({ length: 300 }, (_, i) => tap(i / 7, -i / 11, 1 / 300))));
  assertSame(await render(plan), evaluateTaps(plan, noise(size)), TAP_TOLERANCE);
});

Deno.test("a shader that does not compile is reported with its file, line and column", async () => {
  const broken = shader("@fragment\nfn main() -> @location(0) vec4f {\n  return nope;\n}");
  await assert.rejects(render(planOf(broken)), /mine\.wgsl:3:10: .*nope/);
});

Deno.test("a validation error is thrown, and the device still works after it", async () => {
  const unbound = shader(`@group(0) @binding(0) var<uniform> color: vec4f;
    @fragment fn main() -> @location(0) vec4f { return color; }`);
  await assert.rejects(render(planOf(unbound)), GpuError);
  assertSame(await render(planOf(taps([tap()]))), noise(size), 1e-5);
});

Deno.test("a pass that writes nothing does not show the last filter's result", async () => {
  using workspace = await Workspace.open(gpu, { image: noise(size), format });
  const idle: Pass = {
    kind: "compute",
    label: "idle",
    code: "@compute @workgroup_size(1) fn main() {}",
    bindings: { out: { storageTexture: "output" } },
    workgroups: [1, 1],
    workgroupSize: [1, 1],
    writes: 0,
  };
  await (await prepare(workspace, planOf(taps([tap()]), idle))).render();
  assert.equal(countNonFinite(await (await prepare(workspace, planOf(idle))).render()), 13 * 7);
});

Deno.test("a lost device is an error, not a blank image", async () => {
  const doomed = await Gpu.open(DENO);
  using workspace = await Workspace.open(doomed, { image: noise(size), format });
  const program = await prepare(workspace, planOf(taps([tap()])));
  doomed.device.destroy();
  await assert.rejects(program.render(), GpuError);
});

Deno.test("plans that WebGPU would run in silence are refused", async () => {
  const textures = { half: { ...size, format } } as const;
  await assert.rejects(
    render({ ...planOf(taps([tap(0, 0, 1, "half")])), textures }),
    /before any pass/,
  );
  await assert.rejects(render({ ...planOf(taps([tap()], "half")), textures }), /no pass writes/);
  await assert.rejects(render(planOf(taps([tap(NaN)]))), /not a finite number/);
});

Deno.test("what the adapter lacks is a skip with its reason", async () => {
  const plan = planOf(taps([tap()]));
  await assert.rejects(render({ ...plan, buffers: { big: { bytes: 2 ** 45 } } }), UnsupportedError);
  await assert.rejects(render({ ...plan, maxValue: 0.5 }), UnsupportedError);
  using modest = await Gpu.open(DENO, ["float32-filterable"]);
  await assert.rejects(render(plan, noise(size), modest), /cannot filter/);
});

Deno.test("work is counted from the plan", () => {
  assert.deepEqual(
    countWork({
      width: 8,
      height: 4,
      format,
      textures: { half: { width: 4, height: 2, scale: 2, format } },
      passes: [taps([tap(-1), tap(1)], "half"), taps([tap(0, 0, 1, "half")])],
    }),
    { passes: 2, samplesPerPixel: 1.5, texelsWritten: 40, invocations: 40 },
  );
});
