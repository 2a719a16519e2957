import assert from "node:assert/strict";
import { createImage, grey, type Image } from "../image/image.ts";
import { type Kernel, sigmaOf } from "../image/kernel.ts";
import { InputError } from "../support/errors.ts";
import { seededRandom } from "../support/random.ts";
import { responsesOf } from "../filters/sparse/response.ts";
import { estimateSigma, kernelBetween } from "./pair.ts";

const LOPSIDED = responsesOf([
  { taps: [[1.5, -0.25, 0.6], [-2, 1.75, 0.5], [0, 0, -0.1]] },
  { taps: [[0.5, 2, 0.3], [-1.25, -0.5, 0.7]] },
]).at(-1)!;

/** Coloured noise in which, as in a photograph, neighbours are alike. */
function scene(width: number, height: number): Image {
  const random = seededRandom(1);
  const image = createImage({ width, height }, () => [random(), random(), random(), 1]);
  const { data } = image;
  for (let at = 4 * width; at < data.length; at++) {
    data[at] = 0.3 * data[at]! + 0.35 * (data[at - 4]! + data[at - 4 * width]!);
  }
  return image;
}

/** Scatters each pixel's light. The border, which must not count, is white. */
function spread({ width, height, data }: Image, { radius, weights }: Kernel): Image {
  const side = 2 * radius + 1;
  return createImage({ width, height }, (x, y) => {
    if (Math.min(x, y, width - 1 - x, height - 1 - y) < radius) return grey(1);
    let r = 0;
    let g = 0;
    let b = 0;
    weights.forEach((weight, at) => {
      const from = 4 * ((y + radius - Math.floor(at / side)) * width + x + radius - at % side);
      r += weight * data[from]!;
      g += weight * data[from + 1]!;
      b += weight * data[from + 2]!;
    });
    return [r, g, b, 1];
  });
}

function assertClose(found: Kernel, known: Kernel, tolerance: number): void {
  assert.equal(found.radius, known.radius);
  const error = Math.max(...found.weights.map((value, at) => Math.abs(value - known.weights[at]!)));
  assert(error < tolerance, `a weight is off by ${error}`);
}

Deno.test("a lopsided kernel is recovered, whatever the border holds", () => {
  const before = scene(100, 64);
  assertClose(kernelBetween(before, spread(before, LOPSIDED), LOPSIDED.radius), LOPSIDED, 1e-5);
});

Deno.test("after 8-bit rounding, the kernel is close and fits better than the true one", () => {
  const before = scene(100, 64);
  const exact = spread(before, LOPSIDED);
  const after = { ...exact, data: exact.data.map((value) => Math.round(255 * value) / 255) };
  const found = kernelBetween(before, after, LOPSIDED.radius);
  assertClose(found, LOPSIDED, 1e-3);
  const errorOf = (kernel: Kernel): number =>
    [...spread(before, kernel).data].reduce((sum, x, at) => sum + (x - after.data[at]!) ** 2, 0);
  assert(errorOf(found) < errorOf(LOPSIDED));
});

Deno.test("only the middle of a large pair is used", () => {
  const before = scene(600, 12);
  const kernel = responsesOf([{ taps: [[0.25, -0.5, 0.9]] }])[0]!;
  const after = spread(before, kernel);
  after.data.fill(9, 4 * 600 * 6, 4 * (600 * 6 + 40));
  assertClose(kernelBetween(before, after, 1), kernel, 1e-5);
});

Deno.test("σ is estimated within a tenth, at any gain", () => {
  const before = scene(128, 100);
  for (const sigma of [1, 3]) {
    const radius = 3 * sigma;
    const side = 6 * sigma + 1;
    const weights = Float64Array.from({ length: side * side }, (_, at) => {
      const distance = Math.hypot(at % side - radius, Math.floor(at / side) - radius);
      return Math.exp(-0.5 * (distance / sigma) ** 2) / (7 * sigma ** 2);
    });
    const inner = ({ width, height, data }: Image): Image =>
      createImage({ width: width - 2 * radius, height: height - 2 * radius }, (x, y) => {
        return grey(data[4 * ((y + radius) * width + x + radius)]!);
      });
    const estimate = estimateSigma(inner(before), inner(spread(before, { radius, weights })));
    assert(Math.abs(estimate / sigmaOf({ radius, weights }) - 1) < 0.1, `${estimate} for ${sigma}`);
  }
});

Deno.test("a pair that cannot show a blur is refused", () => {
  const good = scene(20, 20);
  const broken = scene(20, 20);
  broken.data[5] = NaN;
  const flat = createImage(good, () => [0.1, 0.5, 0.9, 1]);
  const saying = (text: RegExp) => (error: unknown): boolean =>
    error instanceof InputError && text.test(error.message);
  const cases: [Image, Image, RegExp][] = [
    [good, scene(20, 21), /before is 20x20 and after is 20x21/],
    [broken, good, /before has NaN/],
    [good, broken, /after has NaN/],
    [flat, good, /before is flat/],
    [good, flat, /after is flat/],
  ];
  for (const [before, after, text] of cases) {
    assert.throws(() => kernelBetween(before, after, 2), saying(text));
    assert.throws(() => estimateSigma(before, after), saying(text));
  }
  assert.throws(() => kernelBetween(good, good, 4), saying(/needs 22x22/));
});
