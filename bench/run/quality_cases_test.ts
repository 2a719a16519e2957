import assert from "node:assert/strict";
import { findFilter } from "../../filters/catalogue.ts";
import type { Filter } from "../../filters/filter.ts";
import { fixtureSource } from "../../fixtures/standard.ts";
import { DENO } from "../../host/platform.ts";
import { createImage, grey } from "../../image/image.ts";
import { BenchContext } from "../context.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import { smallSuite } from "../testing.ts";
import { planRun } from "./run.ts";
import type { Suite } from "./suite.ts";

const SIZE = { width: 64, height: 48 };
const context = await BenchContext.open(DENO);
const shadow = fixtureSource("shadow");
const copy = findFilter("copy");
const gaussian = findFilter("gaussian-separable");

async function casesOf(filters: Filter[], overrides: Partial<Suite> = {}) {
  const suite = smallSuite(filters, { images: [shadow], sizes: [SIZE], ...overrides });
  const run = await planRun(context, suite, { qualityOnly: true });
  return (await run.measure()).quality;
}

/** The PSNR of some alpha values against the shadow's exact blur. */
async function expectedPsnr(alphaOf: (input: number) => number) {
  const input = await shadow.load(SIZE);
  const exact = gaussianReference(input, 4);
  let squares = 0;
  for (let i = 3; i < input.data.length; i += 4) {
    squares += (alphaOf(input.data[i]!) - exact.data[i]!) ** 2;
  }
  return 10 * Math.log10(SIZE.width * SIZE.height / squares);
}

Deno.test("on a shadow, only its colour makes copy look perfect", async () => {
  const [copied, blurred] = await casesOf([copy, gaussian]);
  assert.equal(copied!.psnr, 200);
  assert.ok(Math.abs(copied!.alphaPsnr! - await expectedPsnr((alpha) => alpha)) < 0.01);
  assert.ok(copied!.interiorPsnr! < 20 && copied!.ssim! < 0.7 && copied!.maxError! > 0.4);
  assert.ok(blurred!.alphaPsnr! > 55 && blurred!.alphaPsnr! <= blurred!.ceilingPsnr!);
  assert.ok(blurred!.ceilingPsnr! < 100);
});

Deno.test("a filter that writes opaque pixels gets the PSNR of that alpha", async () => {
  const code = "@fragment fn main() -> @location(0) vec4f { return vec4f(0, 0, 0, 1); }";
  const opaque: Filter = {
    ...copy,
    id: "opaque",
    plan: ({ width, height, format }) => ({
      width,
      height,
      format,
      passes: [{ kind: "fragment", label: "opaque", targets: ["output"], bindings: {}, code }],
    }),
  };
  const [entry] = await casesOf([opaque]);
  assert.ok(Math.abs(entry!.alphaPsnr! - await expectedPsnr(() => 1)) < 0.01, entry!.reason);
});

Deno.test("a resized opaque image has no alpha PSNR, even in float32", async () => {
  const [entry] = await casesOf([copy], {
    images: [fixtureSource("chelsea")],
    format: "rgba32float",
  });
  assert.deepEqual([entry!.status, entry!.alphaPsnr], ["ok", undefined]);
});

Deno.test("two bits of alpha set a low ceiling, and a shape that they lose is not scored", async () => {
  const faint = createImage(SIZE, (x) => x < 20 ? [0, 0, 0, 0.1] : [0, 0, 0, 0]);
  const flat = createImage(SIZE, () => grey(0.5));
  const source = (name: string, image: typeof flat) => ({
    name,
    load: () => Promise.resolve(image),
  });
  const images = [shadow, source("faint", faint)];
  const [coarse, lost] = await casesOf([copy], { images, format: "rgb10a2unorm" });
  assert.ok(coarse!.ceilingPsnr! < 30);
  assert.equal(lost!.status, "skipped");
  assert.match(lost!.reason!, /one flat colour in rgb10a2unorm, which has only 2 bits of alpha/);
  assert.equal((await casesOf([copy], { images: [source("flat", flat)] }))[0]!.status, "ok");
});

Deno.test("a plug-in's other border is found from alpha", async () => {
  const edge = createImage(SIZE, (x) => [0, 0, 0, x < 2 ? 1 : 0]);
  const clamping = {
    ...gaussian,
    plugin: { kind: "module", path: "mine.ts" },
    plan: (request) => gaussian.plan({ ...request, border: "clamp" }),
  } as Filter;
  const images = [{ name: "edge", load: () => Promise.resolve(edge) }];
  const [entry] = await casesOf([clamping], { images });
  assert.equal(entry!.betterBorder?.border, "clamp");
});
