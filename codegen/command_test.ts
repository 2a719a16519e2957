import assert from "node:assert/strict";
import { type ExportSettings, exportWords } from "./command.ts";

const commandFor = (settings: Partial<ExportSettings>) =>
  exportWords({ filter: "dual", sigma: 8, isTapPlan: true, ...settings })?.join(" ");

Deno.test("a tap plan is baked with the settings that it was measured at", () => {
  assert.equal(commandFor({}), "blurbench export --filter dual --sigma 8 --out blur.wgsl");
  assert.equal(
    commandFor({ sigmaY: 2, size: "64x32", plugins: ["a", "b"], float32Filterable: false }),
    "blurbench export --filter dual --sigma 8x2 --size 64x32 --plugin a --plugin b " +
      "--no-float32-filterable --out blur.wgsl",
  );
  assert.equal(commandFor({ isTapPlan: false }), undefined);
});

Deno.test("the progressive cascade is exported with --dynamic, at the borders that that has", () => {
  const progressive = { filter: "cascade-progressive", isTapPlan: false, size: "64x32" };
  assert.equal(
    commandFor({ ...progressive, border: "clamp" }),
    "blurbench export --dynamic --filter cascade-progressive --border clamp --out blur",
  );
  assert.equal(commandFor({ ...progressive, border: "transparent" }), undefined);
});
