import assert from "node:assert/strict";
import { difference } from "../bench/metrics/psnr.ts";
import { spreadExactly } from "../bench/reference/blur_map.ts";
import { extend, gaussianReference } from "../bench/reference/gaussian.ts";
import { blurOn } from "../bench/run/blur.ts";
import { loadScene } from "../fixtures/scenes.ts";
import { isTapPlan } from "../gpu/plan.ts";
import { assertSame, evaluateTaps, gpu, noise } from "../gpu/testing.ts";
import { imageSource } from "../host/images/sources.ts";
import { type Border, BORDERS } from "../image/border.ts";
import { createImage, crop, type Image, type Rgba } from "../image/image.ts";
import { CATALOGUE, selectFilters } from "./catalogue.ts";
import type { Filter } from "./filter.ts";
import { PRODUCTION } from "./production/model.ts";
import { blurByMap, planOf } from "./testing.ts";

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
      const at = 4 * (down * image.width + across);
      return across < 0 || down < 0
        ? [0, 0, 0, 0]
        : [...image.data.subarray(at, at + 4)] as unknown as Rgba;
    },
  );
}

for (const border of BORDERS.slice(1)) {
  Deno.test(`with a ${border} border, a chain gives what it gives inside a larger image`, () => {
    for (const { id } of CATALOGUE.filter(isTaps).filter(({ id }) => !/sparse-[^5]/.test(id))) {
      for (const [size, sigma] of [[odd, 1.3], [odd, 8], [{ width: 16, height: 8 }, 8]] as const) {
        // The margin is whole texels of every level.
        const small = noise(size);
        const large = surrounded(noise(size), 48, border);
        const expected = crop(evaluateTaps(planOf(id, large, { sigma }), large), size, 48, 48);
        assertSame(
          evaluateTaps(planOf(id, size, { sigma, border }), small),
          expected,
          1e-6,
          `${id} at σ ${sigma}`,
        );
      }
    }
  });

  Deno.test(`on the GPU, each filter that has a ${border} border is as near the exact result with it`, async () => {
    const image = await imageSource("chelsea").load({ width: 75, height: 51 });
    const ids =
      "gaussian-2d,gaussian-separable,cascade,pyramid-box4,spread-direct,spread-polynomial2,spread-pyramid,gather-rectangle,tensor-grid,tensor-polynomial";
    for (
      const filter of selectFilters(ids.split(",")).filter(({ borders }) =>
        borders?.includes(border) ?? true
      )
    ) {
      const psnrAt = async (border: Border) => {
        const settings = { sigma: 5, format: "rgba32float", border } as const;
        return difference(
          await blurOn(gpu, filter, { image }, settings),
          gaussianReference(image, settings),
        ).psnr;
      };
      // A transparent border is a hard edge, which any approximation finds harder than a photograph.
      const mirrored = await psnrAt("mirror");
      const found = await psnrAt(border);
      assert.ok(
        found > Math.min(mirrored, 100) - (border === "clamp" ? 3 : 8),
        `${filter.id}: ${found}, and ${mirrored} mirrored`,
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
  for (const filter of CATALOGUE.filter(({ takes }) => takes?.includes("sigmaY"))) {
    for (const [sigma, sigmaY] of [[12, 3], [0, 9], [9, 0]] as const) {
      const settings = { sigma, sigmaY, format: "rgba32float", border: "clamp" } as const;
      const { psnr } = difference(
        await blurOn(gpu, filter, { image }, settings),
        gaussianReference(image, settings),
      );
      assert.ok(psnr > 50, `${filter.id} at ${sigma}x${sigmaY}: ${psnr}`);
    }
  }
});
