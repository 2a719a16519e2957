import assert from "node:assert/strict";
import { difference } from "../bench/metrics/psnr.ts";
import { spreadExactly } from "../bench/reference/blur_map.ts";
import { extend, gaussianReference } from "../bench/reference/gaussian.ts";
import { blurOn, planCase } from "../bench/run/blur.ts";
import { loadScene } from "../fixtures/scenes.ts";
import { isTapPlan } from "../gpu/plan.ts";
import { assertSame, evaluateTaps, gpu, noise } from "../gpu/testing.ts";
import { imageSource } from "../host/images/sources.ts";
import { type Border, BORDERS } from "../image/border.ts";
import { createImage, crop, type Image } from "../image/image.ts";
import { memoised } from "../support/memoise.ts";
import { CATALOGUE, selectFilters } from "./catalogue.ts";
import type { Filter } from "./filter.ts";
import { PRODUCTION } from "./production/model.ts";
import { blurByMap, planOf, render } from "./testing.ts";

const odd = { width: 37, height: 21 };
const isTaps = ({ id, family }: Filter) =>
  family !== PRODUCTION && isTapPlan(planOf(id, odd, { sigma: 5 }));

/** An image inside `margin` pixels of its border. */
function surrounded(image: Image, margin: number, border: Border): Image {
  return createImage(
    { width: image.width + 2 * margin, height: image.height + 2 * margin },
    (x, y) => {
      const across = extend(x - margin, image.width, border);
      const down = extend(y - margin, image.height, border);
      if (across < 0 || down < 0) return [0, 0, 0, 0];
      const red = 4 * (down * image.width + across);
      return [image.data[red]!, image.data[red + 1]!, image.data[red + 2]!, image.data[red + 3]!];
    },
  );
}

/** The sparse filters are all planned alike, so one stands for them. */
const CHAINS = CATALOGUE.filter(isTaps).filter(({ id, family }) =>
  family !== "sparse" || id === "sparse-5x5"
);
const CHAIN_CASES = [
  { size: odd, sigma: 1.3 },
  { size: odd, sigma: 8 },
  { size: { width: 16, height: 8 }, sigma: 8 },
];
/** Further than any of them reaches. */
const MIN_MARGIN = 48;

const GPU_FILTERS = selectFilters([
  "gaussian-2d",
  "gaussian-separable",
  "cascade",
  "pyramid-box4",
  "spread-direct",
  "spread-polynomial2",
  "spread-pyramid",
  "gather-rectangle",
  "tensor-grid",
  "tensor-polynomial",
]);
const PHOTOGRAPH = await imageSource("chelsea").load({ width: 75, height: 51 });
const settingsWith = (border: Border) => ({ sigma: 5, format: "rgba32float", border } as const);
const exactWith = memoised((border: Border) => gaussianReference(PHOTOGRAPH, settingsWith(border)));

async function psnrWith(filter: Filter, border: Border) {
  const output = await blurOn(gpu, filter, { image: PHOTOGRAPH }, settingsWith(border));
  return difference(output, exactWith(border)).psnr;
}

const mirroredPsnr = memoised((filter: Filter) => psnrWith(filter, "mirror"));

for (const border of BORDERS.filter((border) => border !== "mirror")) {
  Deno.test(`with a ${border} border, a chain gives what it gives inside a larger image`, () => {
    for (const { size, sigma } of CHAIN_CASES) {
      const small = noise(size);
      for (const { id } of CHAINS) {
        const plan = planOf(id, size, { sigma, border });
        // With a margin of whole texels, every level's grid lies on the same pixels in both images.
        const texel = Math.max(1, ...Object.values(plan.textures!).map(({ scale }) => scale!));
        const margin = texel * Math.ceil(MIN_MARGIN / texel);
        const large = surrounded(small, margin, border);
        const whole = evaluateTaps(planOf(id, large, { sigma }), large);
        const expected = crop(whole, size, margin, margin);
        const actual = evaluateTaps(plan, small);
        assertSame(actual, expected, 1e-6, `${id} at σ ${sigma}`);
      }
    }
  });

  Deno.test(`on the GPU, each filter that has a ${border} border is as near the exact result with it`, async () => {
    // A transparent border is a hard edge, which any approximation finds harder than a photograph.
    const allowanceDb = border === "clamp" ? 3 : 8;
    for (const filter of GPU_FILTERS) {
      if (filter.borders && !filter.borders.includes(border)) continue;
      const mirrored = await mirroredPsnr(filter);
      const psnr = await psnrWith(filter, border);
      assert.ok(
        psnr > Math.min(mirrored, 100) - allowanceDb,
        `${filter.id}: ${psnr}, and ${mirrored} mirrored`,
      );
    }
  });
}

Deno.test("a clamped blur map is spread as the reference spreads it", async () => {
  const scene = await loadScene("ramp", { width: 48, height: 30 }, 3);
  const output = await blurByMap("spread-direct", scene.image, scene.blurMap, { border: "clamp" });
  assertSame(output, spreadExactly(scene, { border: "clamp" }), 1e-4);
});

Deno.test("two σ, of which one may be 0, are each along their own axis", async () => {
  const image = await imageSource("chelsea").load({ width: 131, height: 87 });
  for (const [sigma, sigmaY] of [[12, 3], [0, 9], [9, 0]] as const) {
    const settings = { sigma, sigmaY, format: "rgba32float", border: "clamp" } as const;
    const exact = gaussianReference(image, settings);
    for (const filter of CATALOGUE.filter(({ takes }) => takes?.includes("sigmaY"))) {
      const plan = planCase(gpu, filter, { ...image, ...settings });
      const { psnr } = difference(await render(plan, { image }, { tapTables: true }), exact);
      assert.ok(psnr > 50, `${filter.id} at ${sigma}x${sigmaY}: ${psnr}`);
    }
  }
});
