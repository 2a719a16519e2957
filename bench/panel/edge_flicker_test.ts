import assert from "node:assert/strict";
import { gpu } from "../../gpu/testing.ts";
import { measureEdgeFlicker } from "./edge_flicker.ts";
import { gaussianPlan, paddedPanel, testFilter } from "./testing.ts";

const BLUR = { sigma: 2, format: "rgba16float" } as const;
const region = () => ({ x: 8, y: 8, width: 16, height: 16 });

Deno.test("a panel flickers with too little padding, and not at all with enough", async () => {
  assert.equal(await measureEdgeFlicker({ gpu }, paddedPanel(region, 9), BLUR), 0);
  // The row that leaves the padding has a Gaussian's weight at 3 pixels, over nearly white.
  const weight = Math.exp(-9 / 8) / (2 * Math.sqrt(2 * Math.PI));
  const flicker = (await measureEdgeFlicker({ gpu }, paddedPanel(region, 2), BLUR))!;
  assert.ok(Math.abs(flicker / weight - 1) < 0.05, `${flicker}`);
});

Deno.test("a panel flickers if its grid moves with it, and not if the grid is fixed", async () => {
  const coarse = (movesGrid: boolean) =>
    testFilter({
      region,
      plan(request) {
        const scissor = request.region!;
        const phase = movesGrid ? scissor.x % 2 : 0;
        const result = `textureLoad(image, (at + ${phase}) / 2 * 2 - ${phase}, 0)`;
        return { ...gaussianPlan(request, {}, { scissor, result }), drawsOverInput: true };
      },
    });
  assert.equal(await measureEdgeFlicker({ gpu }, coarse(false), BLUR), 0);
  assert.ok((await measureEdgeFlicker({ gpu }, coarse(true), BLUR))! > 0.1);
});

Deno.test("a panel that does not follow its region has no figure", async () => {
  const fixed = testFilter({ region, plan: (request) => gaussianPlan(request) });
  assert.equal(await measureEdgeFlicker({ gpu }, fixed, BLUR), undefined);
});
