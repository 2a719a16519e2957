import assert from "node:assert/strict";
import type { TapPass } from "../../gpu/plan.ts";
import { gaussianKernel, type Kernel } from "../../image/kernel.ts";
import { shapeNamed } from "../../image/shapes.ts";
import { range } from "../../support/numbers.ts";
import { assertNear } from "../../support/testing.ts";
import { tapFileSchema } from "../../plugins/tap_file.ts";
import { planOf } from "../testing.ts";
import { sparsePresets } from "./presets.ts";
import { responsesOf } from "./response.ts";

function responseOf(id: string, sigma: number) {
  const passes = (planOf(id, { width: 8, height: 8 }, { sigma }).passes as TapPass[])
    .map(({ taps }) => ({
      taps: taps.map(({ dx, dy, weight }) => [dx, dy, weight] as [number, number, number]),
    }));
  return responsesOf(passes).at(-1)!;
}

/** The largest error on a step edge, across or down. */
function edgeError(a: Kernel, b: Kernel) {
  const reach = Math.max(a.radius, b.radius);
  const lines = [range(2 * reach + 1).fill(0), range(2 * reach + 1).fill(0)] as const;
  for (const [{ radius, weights }, sign] of [[a, 1], [b, -1]] as const) {
    weights.forEach((weight, at) => {
      lines[0][at % (2 * radius + 1) + reach - radius]! += sign * weight;
      lines[1][Math.floor(at / (2 * radius + 1)) + reach - radius]! += sign * weight;
    });
  }
  return Math.max(...lines.flatMap((line) => {
    let sum = 0;
    return line.map((value) => {
      sum += value;
      return Math.abs(sum);
    });
  }));
}

for (const { id, shape } of sparsePresets) {
  Deno.test(`${id} keeps brightness and its shape on and between its fitted σ`, () => {
    for (const sigma of range(25).map((step) => 0.5 * 2 ** (step / 4))) {
      const response = responseOf(id, sigma);
      const wanted = shape ? shapeNamed(shape).kernel(sigma) : gaussianKernel(sigma, 5);
      assertNear(response.weights.reduce((a, b) => a + b), 1, 1e-5);
      assertNear(edgeError(response, wanted), 0, 0.03, `σ ${sigma}`);
    }
  });

  Deno.test(`each fit of ${id} is a tap filter file that records its command`, () => {
    const path = new URL(`./presets/${id.replace("sparse-", "")}.json`, import.meta.url);
    for (const file of JSON.parse(Deno.readTextFileSync(path))) {
      assert.equal(tapFileSchema.parse(file).fit!.command[0], "fit");
    }
  });
}
