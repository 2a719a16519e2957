import assert from "node:assert/strict";
import { sum } from "simple-statistics";
import { findFilter } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { tapFileFilter } from "../../plugins/tap_file.ts";
import { planStages } from "../../filters/taps/chain.ts";
import { gaussianRows, gaussianWeights, separable } from "../../filters/taps/patterns.ts";
import { WEIGHT_ERROR } from "../../gpu/testing.ts";
import { BORDERS } from "../../image/border.ts";
import { FORMAT_FACTS } from "../../image/formats.ts";
import { range } from "../../support/numbers.ts";
import { assertNear } from "../../support/testing.ts";
import { halfKernel } from "../reference/gaussian.ts";
import { inspect } from "./inspect.ts";
import { artefactLines } from "./labels.ts";
import type { Artefacts } from "./measures.ts";
import { context, type Faults, gaussianWith, measure } from "./testing.ts";

const SIGMA = 2;
const HALF = [...halfKernel(SIGMA, 5)];

/** Measures a broken Gaussian, and asserts that no measure but these finds fault with it. */
async function broken(faults: Faults, ...blamed: (keyof Artefacts)[]): Promise<Artefacts> {
  const found = await measure(gaussianWith(faults), SIGMA);
  const visible = artefactLines({ ...found, sigma: SIGMA })
    .filter(({ visible }) => visible);
  assert.deepEqual(visible.map(({ key }) => key), blamed, JSON.stringify(found));
  return found;
}

Deno.test("an exact Gaussian has no artefacts", async () => {
  const found = await broken({});
  assertNear(found.measuredSigma, SIGMA, 1e-4);
  assertNear(found.gain, 1, 1e-5);
  assertNear(found.popping, 1, 0.01);
  const { borderError, anisotropy, epsilon, epsilon0, flicker, banding, alphaLeak } = found;
  const zeros = [borderError, anisotropy, epsilon, epsilon0, flicker, banding, alphaLeak];
  for (const zero of [...zeros, ...found.centroidShift!]) assertNear(zero, 0, 1e-4);
  assert.equal(found.nanFootprint, (2 * 5 * SIGMA + 1) ** 2);
});

Deno.test("a blur that is narrower than asked, or far wider, has its own σ", async () => {
  const narrow = await broken({ sigma: "0.6 * blur.sigma" }, "measuredSigma");
  assertNear(narrow.measuredSigma, 0.6 * SIGMA, 1e-3);
  const wide: Filter = {
    ...gaussianWith(),
    plan: (request) =>
      planStages(request, separable(...gaussianRows({ sigma: 5 * request.sigma }))),
  };
  const variance = sum(gaussianWeights(10).map((weight, at) => weight * (at - 30) ** 2));
  assertNear((await measure(wide, SIGMA)).measuredSigma, Math.sqrt(variance), 0.01);
});

Deno.test("a shift has its size and sign, even if only odd sizes have it", async () => {
  const fetch = "mix(mirrored(p), mirrored(p + vec2i(-1, size.y % 2)), 0.5)";
  const [right, down] = (await measure(gaussianWith({ fetch }), SIGMA)).centroidShift!;
  assertNear(right, 0.5, 1e-3);
  assertNear(down, -0.5, 1e-3);
});

Deno.test("lost light is gain and nothing else, and 8 bits do not clip gained light", async () => {
  assertNear((await broken({ finish: "0.9 * mean" }, "gain")).gain, 0.9, 1e-5);
  const doubled = gaussianWith({ finish: "2.0 * mean" });
  assertNear((await measure(doubled, SIGMA, "rgba8unorm")).gain, 2, 0.01);
  assert.deepEqual(await measure(gaussianWith({ finish: "0.0 * mean" }), SIGMA), { gain: 0 });
});

Deno.test("a black border loses the kernel's outer half, and leaves the gain alone", async () => {
  const fetch = "select(vec4f(), mirrored(p), all(p >= vec2i()) && all(p < size))";
  const found = await broken({ fetch }, "borderError");
  assertNear(found.borderError, sum(HALF.slice(1)), 1e-4);
  assertNear(found.measuredSigma, SIGMA, 1e-3);
});

Deno.test("a clamped border adds the tail beyond the mirrored bar, on any side", async () => {
  const fetch = "mirrored(vec2i(p.x, min(p.y, size.y - 1)))";
  const { borderError } = await broken({ fetch }, "borderError");
  assertNear(borderError, sum(HALF.slice(SIGMA + 1)), 1e-4);
});

Deno.test("an ellipse has the ratio of its axes, at any angle", async () => {
  for (const angle of [0, 0.4]) {
    const [c, s] = [Math.cos(angle), Math.sin(angle)].map((part) => part.toFixed(6));
    const turned = `vec2f(dot(d, vec2f(${c}, ${s})) / 1.1, dot(d, vec2f(-${s}, ${c})) / 0.88)`;
    const weight = `exp(-0.5 * dot(${turned}, ${turned}))`;
    assertNear((await broken({ weight }, "anisotropy")).anisotropy, 0.2, 2e-3);
  }
});

Deno.test("a square is not round, though its second moments are", async () => {
  // Seven pixels have σ 2.
  const box = (frequency: number) => Math.sin(3.5 * frequency) / Math.sin(frequency / 2) / 7;
  const ratio = Math.log(box(0.75 / Math.SQRT2) ** 2) / Math.log(box(0.75));
  const found = await measure(gaussianWith({ weight: "f32(all(abs(d) < vec2f(1.6)))" }), SIGMA);
  assertNear(found.anisotropy, 1 - Math.sqrt(ratio), 1e-3);
});

Deno.test("columns weighted ±20% in turn give ε, ε₀ and flicker in closed form", async () => {
  const fetch = "mirrored(p) * (1.2 - 0.4 * f32(p.x & 1))";
  const found = await measure(gaussianWith({ fetch }), SIGMA);
  const kernel = [...HALF.slice(1).reverse(), ...HALF];
  assertNear(found.epsilon, 0.2 * Math.sqrt(SIGMA * sum(kernel.map((w) => w * w))), 1e-4);
  assertNear(found.epsilon0, 0.2 * SIGMA * HALF[0]!, 1e-4);
  const swings = range(kernel.length - 3).map((at) =>
    Math.abs(sum(range(2 * SIGMA).map((step) => (-1) ** step * kernel[at + step]!)))
  );
  assertNear(found.flicker, 0.4 * Math.max(...swings), 1e-4);
});

Deno.test("a jump in σ pops by its size over the sweep's last step", async () => {
  const sigma = "blur.sigma * select(1.0, 1.1, blur.sigma > 2.3)";
  const { popping } = await broken({ sigma }, "popping");
  const expected = 1 + Math.log2(1.1) * 64;
  assertNear(popping, expected, 0.05 * expected);
});

Deno.test("rounding to every fourth level bands by four levels", async () => {
  const finish = "vec4f(round(mean.rgb * 63.75) / 63.75, mean.a)";
  // The ramp climbs 0.2 levels a pixel, which its samples may miss at a step.
  assertNear((await measure(gaussianWith({ finish }), SIGMA)).banding, 3.9, 0.1);
});

Deno.test("alpha that is left sharp, or multiplied in twice, leaks", async () => {
  const finish = "vec4f(mean.rgb, mirrored(vec2i(position.xy)).a)";
  assertNear((await broken({ finish }, "alphaLeak")).alphaLeak, sum(HALF.slice(1)), 1e-4);
  const fetch = "mirrored(p) * vec4f(mirrored(p).aaa, 1.0)";
  assertNear((await broken({ fetch }, "alphaLeak")).alphaLeak, 0.4 - 0.4 ** 2, 1e-4);
});

Deno.test("a NaN that is dropped ruins nothing, and one that is blacked out late does", async () => {
  const finite = (value: string) =>
    `select(vec4f(), ${value}, (bitcast<u32>(${value}.r) & 0x7f800000u) != 0x7f800000u)`;
  assert.equal((await broken({ fetch: finite("mirrored(p)") })).nanFootprint, 0);
  assert.equal((await broken({ finish: finite("mean") })).nanFootprint, 21 ** 2);
});

Deno.test("a filter that blurs less on a thin image is measured on a thick one", async () => {
  const sigma = "min(blur.sigma, f32(min(size.x, size.y)) / 8.0)";
  assertNear((await broken({ sigma })).measuredSigma, SIGMA, 1e-3);
});

Deno.test("a raised black is not taken for a wide blur", async () => {
  const { measuredSigma } = await measure(gaussianWith({ finish: "mean + 0.004" }), SIGMA);
  assertNear(measuredSigma, SIGMA, 1e-3);
});

Deno.test("a filter that clamps its input still has an ε", async () => {
  const found = await broken({ fetch: "saturate(mirrored(p))" }, "pointFlicker");
  assertNear(found.epsilon, 0, 1e-4);
  // A bright point is clamped to 1 on one pixel, and to 4 in all where it lies on four.
  assertNear(found.pointFlicker, 0.75, 1e-3);
});

Deno.test("a filter of one σ has no popping", async () => {
  const taps: [number, number, number][] = [[-1, 0, 0.5], [1, 0, 0.5]];
  const found = await measure(tapFileFilter({ id: "two", sigma: 1, passes: [{ taps }] }), 1);
  assert.ok(!("popping" in found));
  assertNear(found.measuredSigma, Math.SQRT1_2, 1e-3);
  assertNear(found.anisotropy, 1, 0.01);
});

Deno.test("each depth of format gives the σ of the kernel, however faint its impulse response", async () => {
  const filter = findFilter("gaussian-separable");
  for (const sigma of [0.5, 128]) {
    const weights = gaussianWeights(sigma);
    const middle = (weights.length - 1) / 2;
    const exact = Math.sqrt(sum(weights.map((weight, at) => weight * (at - middle) ** 2)));
    // A weight's error moves that share of the light by one texel, from x to x + 1. The variance
    // changes by the share times the mean of 2|x| + 1, which is at most 2σ + 1.
    const weightRoom = WEIGHT_ERROR * (2 * exact + 1) / (2 * exact ** 2);
    for (const format of ["rgba16float", "rgba8unorm", "rgba32float"] as const) {
      // The budget leaves out the squares at σ 128.
      const found = await inspect(context, { filter, sigma, format, budgetMs: 3000 });
      const formatRoom = FORMAT_FACTS[format].isFloat ? 1e-3 : 0.02;
      assertNear(found.measuredSigma! / exact, 1, formatRoom + weightRoom);
      assertNear(Math.hypot(...found.centroidShift!), 0, 0.02);
      assertNear(found.gain, 1, 3e-3);
      assertNear(found.epsilon, 0, 1e-3);
    }
  }
});

Deno.test("Kawase passes and narrow tensor kernels grow without a pop", async () => {
  for (const [id, sigma] of [["kawase", 2.5], ["kawase", 5], ["tensor-grid", 0.7]] as const) {
    const { popping } = await measure(findFilter(id), sigma);
    assert.ok(popping! < 2, `${id} at σ ${sigma}: ${popping}`);
  }
});

Deno.test("each border is named, and has no error against itself", async () => {
  for (const border of BORDERS) {
    const found = await inspect(context, {
      filter: findFilter("dual"),
      sigma: 2,
      format: "rgba32float",
      border,
    });
    assert.equal(found.foundBorder, border);
    assert.ok(found.borderError! < 1e-3, `${border}: ${found.borderError}`);
  }
});

Deno.test("a tint is colour drift, and two σ are each measured", async () => {
  const tinted = await measure(gaussianWith({ finish: "mean * vec4f(1.0, 1.0, 0.97, 1.0)" }), 1);
  assertNear(tinted.colorDrift!, 0.03, 1e-4);
  const { measuredSigmas } = await inspect(context, {
    filter: findFilter("gaussian-separable"),
    sigma: 0,
    sigmaY: 5,
    format: "rgba32float",
  });
  measuredSigmas!.forEach((sigma, axis) => assertNear(sigma, [0, 5][axis]!, 0.06));
});

Deno.test("packed formats band by about one of their own steps", async () => {
  // At the ramp's top, a step is a level in sRGB, a quarter in 10 bits, and under half in 11.
  for (
    const [format, step] of [["rgba8unorm-srgb", 1], ["rgb10a2unorm", 0.25], [
      "rg11b10ufloat",
      0.4,
    ]] as const
  ) {
    const found = await inspect(context, {
      filter: findFilter("gaussian-separable"),
      sigma: 4,
      format,
    });
    assertNear(found.banding!, step, 0.5 * step);
    assertNear(found.measuredSigma!, 4, 0.1);
    assert.ok(found.colorDrift! < (format === "rg11b10ufloat" ? 0.05 : 1e-6), format);
  }
});
