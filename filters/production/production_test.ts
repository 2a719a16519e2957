import assert from "node:assert/strict";
import { measureWidth } from "../../bench/calibration/width.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { blurOn } from "../../bench/run/blur.ts";
import type { TapPass } from "../../gpu/plan.ts";
import { assertSame, evaluateTaps, gpu } from "../../gpu/testing.ts";
import { imageSource } from "../../host/images/sources.ts";
import type { Border } from "../../image/border.ts";
import { createImage, type Image, type Size } from "../../image/image.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { memoised } from "../../support/memoise.ts";
import { assertNear } from "../../support/testing.ts";
import { CATALOGUE } from "../catalogue.ts";
import { borderOf, type Calibrated } from "../filter.ts";
import { planOf, render } from "../testing.ts";
import { PRODUCTION } from "./model.ts";

const MODELS = CATALOGUE.filter(({ family }) => family === PRODUCTION);
const widthAt = (id: string, parameter: number) =>
  measureWidth(gpu, (size) => planOf(id, size, { parameter, border: "clamp" }), parameter);

/** The width of a plan of tap passes, run in float64 so that no shader is compiled. */
function idealWidthAt(id: string, parameter: number) {
  const planAt = (size: Size) => {
    const plan = planOf(id, size, { parameter, border: "clamp" });
    return { ...plan, external: (image: Image) => Promise.resolve(evaluateTaps(plan, image)) };
  };
  return measureWidth(gpu, planAt, parameter);
}

const PHOTOGRAPH = await imageSource("astronaut").load({ width: 301, height: 203 });
const settingsWith = (border: Border) => ({ sigma: 16, format: "rgba32float", border } as const);
const exactWith = memoised((border: Border) => gaussianReference(PHOTOGRAPH, settingsWith(border)));

Deno.test("Impeller's widths are those that were derived from its source", async () => {
  const sigmaByAsked = new Map([[2, 1.64], [4, 3.12], [8, 6.28], [16, 12.43], [32, 24.31], [
    64,
    42.71,
  ], [128, 63.23]]);
  for (const [asked, sigma] of sigmaByAsked) {
    assertNear(await idealWidthAt("impeller", asked), sigma, 0.015 * sigma);
  }
});

Deno.test("KWin, PixiJS and Smol Gaussian have the widths of their closed forms", async () => {
  assertNear(await idealWidthAt("kwin", 7), Math.sqrt(21 * (35 * 3.8 ** 2 / 24 + 0.9)), 0.4);
  assertNear(await idealWidthAt("pixi", 20), 1.29 * 20, 0.15);
  for (const sigma of [3, 8, 40]) {
    assertNear(await widthAt("smol-gaussian", 3 * sigma), sigma, 0.006 * sigma);
  }
});

Deno.test("Skia takes the steps and the reads that its source gives", () => {
  const passesAt = (parameter: number) =>
    planOf("skia", DEFAULTS.size, { parameter, border: "clamp" }).passes as TapPass[];
  assert.deepEqual([6, 16, 17, 20].map((sigma) => passesAt(sigma).length - 3), [1, 2, 2, 3]);
  assert.deepEqual(passesAt(16).map(({ taps }) => taps.length), [1, 1, 16, 16, 1]);
});

for (const filter of MODELS) {
  Deno.test(`${filter.id} keeps a flat image at any size, and is the width that it says`, async () => {
    for (const [width, height] of [[1, 1], [37, 21], [3, 50]] as const) {
      const image = createImage({ width, height }, () => [0.2, 0.4, 0.6, 0.8]);
      const plan = planOf(filter.id, image, { sigma: 9, border: "clamp" });
      assertSame(await render(plan, { image }, { tapTables: true }), image, 2e-4);
    }
    const border = borderOf(filter);
    const output = await blurOn(gpu, filter, { image: PHOTOGRAPH }, settingsWith(border));
    assert.ok(difference(output, exactWith(border)).psnr > 33);
    const { value, sigma } = filter.parameter!.solve!(16) as Calibrated;
    assertNear(await widthAt(filter.id, value), sigma, 0.02 * sigma);
  });
}

Deno.test("a σ that a model cannot reach is skipped with its range", () => {
  assert.throws(
    () => planOf("impeller", DEFAULTS.size, { sigma: 128 }),
    /out of its reach: sigma from 0.6 to 219 gives σ/,
  );
});
