import assert from "node:assert/strict";
import { evaluateTaps } from "../../gpu/testing.ts";
import { createImage, grey } from "../../image/image.ts";
import { type FullSizePass, stagesOf } from "../taps/full_size.ts";
import { planStages } from "../taps/chain.ts";
import { responsesOf } from "./response.ts";

Deno.test("a tap at +d moves light to −d", () => {
  assert.deepEqual(responsesOf([{ taps: [[1, 0.25, 2]] }]), [
    { radius: 1, weights: Float64Array.of(0.5, 0, 0, 1.5, 0, 0, 0, 0, 0) },
  ]);
});

Deno.test("each response is all that the passes so far make of an impulse", () => {
  const passes: FullSizePass[] = [
    { taps: [[0, 0, 1.5]] },
    { taps: [[2.3, -0.6, 0.7], [-1, 3, 0.5], [0.1, 0.9, -0.2]] },
    { taps: [[-4, 4, 0.4], [1.75, -3.5, 0.6]] },
  ];
  const middle = 10;
  const size = { width: 21, height: 21 };
  const impulse = createImage(size, (x, y) => grey(x === middle && y === middle ? 1 : 0));
  const responses = responsesOf(passes);
  assert.deepEqual(responses.map(({ radius }) => radius), [0, 3, 7]);
  responses.forEach(({ radius, weights }, index) => {
    const stages = stagesOf(passes.slice(0, index + 1));
    const { data } = evaluateTaps(planStages({ ...size, format: "rgba32float" }, stages), impulse);
    for (let at = 0; at < size.width * size.height; at++) {
      const x = at % size.width - middle;
      const y = Math.floor(at / size.width) - middle;
      const inside = Math.max(Math.abs(x), Math.abs(y)) <= radius;
      const weight = inside ? weights[(y + radius) * (2 * radius + 1) + x + radius]! : 0;
      assert(Math.abs(weight - data[4 * at]!) < 1e-13, `pass ${index + 1} at ${x}, ${y}`);
    }
  });
});
