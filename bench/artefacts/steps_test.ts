import assert from "node:assert/strict";
import { findFilter } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { WEIGHT_ERROR } from "../../gpu/testing.ts";
import { assertNear } from "../../support/testing.ts";
import { measureLevelSteps } from "./steps.ts";
import { context, type Faults, gaussianWith } from "./testing.ts";

const stepsOf = (filter: Filter, format: "rgba32float" | "rgba8unorm" = "rgba32float") =>
  measureLevelSteps(context, filter, { sigma: 6, format });

/** A Gaussian that works out its own ramp along an axis. `fault` makes its faults from that σ. */
function ramped(axis: "x" | "y", fault: (sigma: string) => Faults): Filter {
  return {
    ...gaussianWith(fault(`(blur.sigma * position.${axis} / f32(size.${axis}))`)),
    ramp: ({ width, height }, sigma) =>
      Float32Array.from({ length: width * height }, (_, pixel) => {
        if (axis === "x") return sigma * (pixel % width + 0.5) / width;
        return sigma * (Math.floor(pixel / width) + 0.5) / height;
      }),
  };
}

Deno.test("exact gathering and exact spreading have no steps, in floats or in 8 bits", async () => {
  // The weights of a paired tap are rounded anew on each line, which moves its contrast by as much.
  const tolerance = 1 + 255 * WEIGHT_ERROR;
  for (const id of ["variable-separable", "spread-direct"]) {
    for (const format of ["rgba32float", "rgba8unorm"] as const) {
      assertNear(await stepsOf(findFilter(id), format), 0, tolerance, `${id} in ${format}`);
    }
  }
});

Deno.test("a blur of the wrong size has no steps", async () => {
  assertNear(await stepsOf(ramped("y", (sigma) => ({ sigma: `1.4 * ${sigma}` }))), 0, 1);
});

Deno.test("a jump scores its height", async () => {
  // From σ 3 on, ten levels of the sharp stripes show through.
  const jump = (sigma: string) => ({
    sigma,
    finish: "mean + step(3.0, sigma) * 10.0 / 255.0 * (mirrored(vec2i(position.xy)) - 0.5)",
  });
  assertNear(await stepsOf(ramped("y", jump)), 10, 0.3);
});

Deno.test("a switch between octaves scores what the Gaussians differ by, on a ramp across", async () => {
  // The contrasts c and c⁴ of σ and 2σ differ most where c³ is 1/4.
  const most = 255 * (4 ** (-1 / 3) - 4 ** (-4 / 3));
  const switched = ramped("x", (sigma) => ({ sigma: `exp2(round(log2(${sigma})))` }));
  assertNear(await stepsOf(switched), most, 0.1 * most);
});

Deno.test("a cross-fade of octaves lies between, whatever the format", async () => {
  const steps = (await stepsOf(findFilter("masked-stack")))!;
  assert.ok(steps > 3 && steps < 20, `${steps}`);
  assertNear(await stepsOf(findFilter("masked-stack"), "rgba8unorm"), steps, 0.5);
});

Deno.test("the edge of a panel is no step", async () => {
  const panel = ramped("y", (sigma) => ({ sigma: `select(0.01, ${sigma}, position.y < 100.0)` }));
  assert.ok((await stepsOf(panel))! > 100);
  const region = ({ width }: { width: number }) => ({ x: 0, y: 0, width, height: 100 });
  assertNear(await stepsOf({ ...panel, region }), 0, 1);
});

Deno.test("steps are unknown for a blur of one σ, and for a ramp that is all but sharp", async () => {
  assert.equal(await stepsOf(findFilter("dual")), undefined);
  const faint = { sigma: 0.8, format: "rgba16float" } as const;
  assert.equal(await measureLevelSteps(context, findFilter("masked-stack"), faint), undefined);
});
