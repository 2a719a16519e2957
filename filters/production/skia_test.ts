/** The model beside Skia itself, in float32. On such a surface Skia runs the shaders of its GPU blur. */
import assert from "node:assert/strict";
import initCanvasKit from "canvaskit-wasm";
import { difference } from "../../bench/metrics/psnr.ts";
import { imageSource } from "../../host/images/sources.ts";
import { createImage, type Image, type Size } from "../../image/image.ts";
import { planOf, render } from "../testing.ts";

const kit = await initCanvasKit();
const TILE_MODES = { clamp: kit.TileMode.Clamp, mirror: kit.TileMode.Mirror };

/**
 * The canvas is this much larger than the image on each side. At a canvas's edge, Skia on the CPU
 * cannot read the texel of padding that it keeps for the enlargement, as it does on a GPU.
 */
const MARGIN = 12;

const infoOf = ({ width, height }: Size) => ({
  width,
  height,
  colorType: kit.ColorType.RGBA_F32,
  alphaType: kit.AlphaType.Premul,
  colorSpace: kit.ColorSpace.SRGB,
});

function blurInSkia(image: Image, sigma: number, border: keyof typeof TILE_MODES): Image {
  const canvas = { width: image.width + 2 * MARGIN, height: image.height + 2 * MARGIN };
  const pixels = kit.Malloc(Float32Array, 4 * canvas.width * canvas.height);
  const surface = kit.MakeRasterDirectSurface(infoOf(canvas), pixels, 16 * canvas.width);
  const bytes = new Uint8Array(Float32Array.from(image.data).buffer);
  const source = kit.MakeImage(infoOf(image), bytes, 16 * image.width);
  const paint = new kit.Paint();
  paint.setImageFilter(kit.ImageFilter.MakeBlur(sigma, sigma, TILE_MODES[border], null));
  surface.getCanvas().clear(kit.TRANSPARENT);
  surface.getCanvas().drawImage(source, MARGIN, MARGIN, paint);
  const blurred = Float32Array.from(pixels.toTypedArray());
  for (const object of [paint, source, surface]) object.delete();
  kit.Free(pixels);
  return createImage(image, (x, y) => {
    const at = 4 * ((y + MARGIN) * canvas.width + x + MARGIN);
    return [blurred[at]!, blurred[at + 1]!, blurred[at + 2]!, blurred[at + 3]!];
  });
}

for (const border of ["clamp", "mirror"] as const) {
  Deno.test(`skia gives the image of Skia itself to 70 dB, with a ${border} border`, async () => {
    const misses = [];
    for (const size of [{ width: 203, height: 150 }, { width: 128, height: 96 }]) {
      const image = await imageSource("astronaut").load(size);
      for (const sigma of [3, 7, 13, 16, 20, 37]) {
        const plan = planOf("skia", size, { parameter: sigma, border });
        const model = await render(plan, { image }, { tapTables: true });
        const { psnr } = difference(model, blurInSkia(image, sigma, border));
        if (!(psnr >= 70)) misses.push(`${size.width} pixels wide, σ ${sigma}: ${psnr} dB`);
      }
    }
    assert.deepEqual(misses, []);
  });
}
