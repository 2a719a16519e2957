import assert from "node:assert/strict";
import { planCase } from "../bench/run/blur.ts";
import { findFilter } from "../filters/catalogue.ts";
import { DENO } from "../host/platform.ts";
import { asUploaded, FORMATS } from "../image/formats.ts";
import { countNonFinite, createImage, grey } from "../image/image.ts";
import { GpuError, UnsupportedError } from "../support/errors.ts";
import { Gpu } from "./device.ts";
import { prepare } from "./executor.ts";
import { dispatchCovering, type Pass, type Plan, type Tap } from "./plan.ts";
import { assertSame, evaluateTaps, gpu, noise, TAP_TOLERANCE } from "./testing.ts";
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
      // An adapter that truncates may turn the last bit of a bilinear sample into one step.
      { rgba16float: 5e-4, rg11b10ufloat: 2 ** -6 }[format as string] ?? 1e-5,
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

Deno.test("texels of a scratch texture that were never written do not pass for black", async () => {
  const half: Pass = {
    kind: "compute",
    label: "half",
    code: `@compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      textureStore(out, id.xy, vec4f(1));
    }`,
    bindings: { out: { storageTexture: "scratch" } },
    ...dispatchCovering({ width: 6, height: 7 }, [1, 1]),
  };
  const plan = {
    ...planOf(half, taps([tap(0, 0, 1, "scratch")])),
    textures: { scratch: { ...size, format } },
  } as Plan;
  assert.ok(countNonFinite(await render(plan)) >= 7 * 7);
});

Deno.test("a whole constant is a float, unless the code needs an integer", async () => {
  const pass = shader(`@fragment fn main() -> @location(0) vec4f {
    var count = 0;
    for (var i = 0; i < TAPS; i++) { count++; }
    return vec4f(SIGMA / 8, f32(count), f32(HALVES / 2), 1);
  }`);
  const { data } = await render(
    planOf({ ...pass, constants: { SIGMA: 4, TAPS: 3 }, integers: { HALVES: 5 } } as Pass),
  );
  assert.deepEqual([...data.slice(0, 3)], [0.5, 3, 2]);
});

Deno.test("on a slow GPU a long pass is drawn in bands, and a long dispatch is refused", async () => {
  using slow = await Gpu.open(DENO);
  slow.accessesPerSubmit = 100;
  slow.capabilities.software = false;
  const plan = planOf(taps([tap(-1), tap(1), tap(0, 2)]));
  using workspace = await Workspace.open(slow, { image: noise(size), format });
  const program = await prepare(workspace, plan);
  assert.equal([...program.encode(1)].length, Math.ceil(13 * 7 * 4 / 100));
  assertSame(await program.render(), evaluateTaps(plan, noise(size)), TAP_TOLERANCE);
  const direct = planCase(slow, findFilter("gaussian-2d"), { ...size, sigma: 2, format });
  await assert.rejects(prepare(workspace, direct), /split the dispatch/);
});

Deno.test("a frame larger than one transfer comes back whole", async () => {
  const large = { width: 1500, height: 1500 };
  const image = createImage(large);
  image.data.forEach((_, at) => image.data[at] = at % 4093);
  const code =
    `@fragment fn main(@builtin(position) at: vec4f) -> @location(0) vec4f { return textureLoad(image, vec2i(at.xy), 0); }`;
  const pass = { ...shader(code), bindings: { image: { texture: "input" } } } as Pass;
  assertSame(await render({ ...large, format, passes: [pass] }, image), image, 0);
});

Deno.test("an internal error with no message is still given a cause", async () => {
  using faulty = await Gpu.open(DENO);
  const pop = faulty.device.popErrorScope.bind(faulty.device);
  let popped = 0;
  faulty.device.popErrorScope = async () => {
    const isFirst = popped++ === 0;
    const error = await pop();
    return isFirst ? {} as GPUError : error;
  };
  await assert.rejects(faulty.guard(() => {}), /internal error in the driver/);
});
