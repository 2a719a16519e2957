import assert from "node:assert/strict";
import { asUploaded } from "../image/formats.ts";
import { prepare } from "./executor.ts";
import { INPUT, OUTPUT, type Plan, type TapPass } from "./plan.ts";
import { lowerTapPass } from "./tap_shader.ts";
import { assertSame, evaluateTaps, gpu, noise, TAP_TOLERANCE } from "./testing.ts";
import { Workspace } from "./workspace.ts";

const size = { width: 21, height: 13 };
const format = "rgba32float";

function pass(target: string, ...sources: string[]): TapPass {
  const taps = sources.map((source, n) => ({ source, dx: 1.3 * n, dy: -0.6, weight: 0.1 + n / 7 }));
  return { kind: "taps", label: target, target, taps };
}

const plan: Plan = {
  ...size,
  format,
  textures: { half: { width: 11, height: 7, format, scale: 2 } },
  passes: [pass("half", INPUT, INPUT), pass(OUTPUT, "half", INPUT, "half")],
};

Deno.test("taps read from a table give the same image, from one source or two", async () => {
  const image = noise(size);
  using workspace = await Workspace.open(gpu, { image, format });
  const output = await (await prepare(workspace, plan, { tapTables: true })).render();
  assertSame(output, evaluateTaps(plan, image), TAP_TOLERANCE);
});

Deno.test("with a table, passes of any length share one shader", () => {
  const codeOf = (taps: TapPass): string => lowerTapPass(plan, taps, "table", true).pass.code;
  assert.equal(codeOf(pass(OUTPUT, INPUT)), codeOf(pass(OUTPUT, INPUT, INPUT, INPUT)));
});

Deno.test("cubic taps are the B-spline, along either axis or both", async () => {
  const image = noise(size);
  using workspace = await Workspace.open(gpu, { image, format });
  for (const [across, down] of [[true, true], [true, false], [false, true]]) {
    const enlarging = { ...pass(OUTPUT, "half"), cubic: { across: across!, down: down! } };
    const cubic = { ...plan, passes: [plan.passes[0]!, enlarging] };
    const output = await (await prepare(workspace, cubic)).render();
    assertSame(output, evaluateTaps(cubic, image), TAP_TOLERANCE);
  }
});

Deno.test("a pass that rounds its own sum stores the nearest value", async () => {
  const image = noise(size);
  using workspace = await Workspace.open(gpu, { image, format });
  for (const small of ["rgba16float", "rg11b10ufloat"] as const) {
    const taps = [{ source: INPUT, dx: 0, dy: 0, weight: 1 }];
    const plain: TapPass = { kind: "taps", label: "", target: OUTPUT, taps };
    const render = async (each: TapPass) =>
      await (await prepare(workspace, { ...size, format, passes: [each] })).render();
    const expected = asUploaded(await render(plain), small);
    const { data } = await render({ ...plain, roundsTo: small });
    // Alpha is not stored in every format, and subnormal values are left to the GPU.
    const compared = [...data.keys()].filter((at) => at % 4 < 3 && data[at]! > 2 ** -14);
    assert.deepEqual(compared.map((at) => data[at]), compared.map((at) => expected.data[at]));
  }
});
