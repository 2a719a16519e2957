import assert from "node:assert/strict";
import { psnrAxis, psnrPosition, timeAxis } from "./axes.ts";

Deno.test("200 dB leaves most of the axis to 30 to 80 dB, and ticks name true decibels", () => {
  const { min, max, ticks } = psnrAxis([30, 80, 200]);
  assert.ok(50 / (max - min) > 0.7);
  for (const { value, label } of ticks) assert.equal(psnrPosition(Number(label)), value);
});

Deno.test("a time axis ignores zero and has a tick however narrow its range", () => {
  for (let timeMs = 0.001; timeMs < 1e4; timeMs *= 1.1) {
    const { min, ticks } = timeAxis([0, timeMs]);
    assert.ok(min > 0 && ticks.length > 0);
  }
});
