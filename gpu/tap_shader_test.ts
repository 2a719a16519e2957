import assert from "node:assert/strict";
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
