import assert from "node:assert/strict";
import { join } from "node:path";
import { imageSource } from "../host/images/sources.ts";
import { writeImage } from "../host/images/write.ts";
import { runProgram } from "../host/programs.ts";
import type { Border } from "../image/border.ts";
import { encodePng, pngDataUrl } from "../image/png.ts";
import { assertAccessible, withPage } from "../reports/testing.ts";
import { assertNear } from "../support/testing.ts";
import { inFolder, succeeds } from "./testing.ts";

/** Blurs that others wrote, from their own packages, as `score` finds them. */

/** Large enough for `score` to find a σ under 10. */
const PHOTOGRAPH = await imageSource("chelsea").load({ width: 225, height: 150 });

/** Asserts what `score` finds from `sharp.png` and `blurred.png` in a folder. */
async function assertFound(
  folder: string,
  sigma: number,
  within: number,
  border: Border,
): Promise<void> {
  const found = JSON.parse(await succeeds(folder, "score sharp.png blurred.png --json --out page"));
  for (const axis of [found.sigmaX, found.sigmaY]) assertNear(axis, sigma, within * sigma);
  assert.deepEqual([found.border, found.linear, found.depth], [border, false, "8 bits"]);
  assert.ok(found.psnr > 40 && found.psnr <= found.ceilingPsnr + 0.1, `${found.psnr} dB`);
}

inFolder("score finds ImageMagick's blur, and writes a page", async (folder) => {
  writeImage(join(folder, "sharp.png"), await imageSource("chelsea").load());
  assert.equal(
    await runProgram(["convert", "sharp.png", "-blur", "0x16", "blurred.png"], { cwd: folder }),
    undefined,
  );
  await assertFound(folder, 16, 0.02, "clamp");
  await withPage(Deno.readTextFileSync(join(folder, "page/index.html")), assertAccessible);
});

inFolder("score finds Skia's blur", async (folder) => {
  writeImage(join(folder, "sharp.png"), PHOTOGRAPH);
  const { default: start } = await import("canvaskit-wasm");
  const skia = await start();
  const image = skia.MakeImageFromEncoded(encodePng(PHOTOGRAPH))!;
  const surface = skia.MakeSurface(image.width(), image.height())!;
  const paint = new skia.Paint();
  paint.setImageFilter(skia.ImageFilter.MakeBlur(9, 9, skia.TileMode.Clamp, null));
  surface.getCanvas().drawImage(image, 0, 0, paint);
  Deno.writeFileSync(join(folder, "blurred.png"), surface.makeImageSnapshot().encodeToBytes()!);
  // On the CPU it is three boxes of whole widths.
  await assertFound(folder, 9, 0.05, "clamp");
});

inFolder("score finds CSS blur()", async (folder) => {
  writeImage(join(folder, "sharp.png"), PHOTOGRAPH);
  const document =
    `<body style="margin: 0; background: black"><img style="filter: blur(6px)" src="${
      pngDataUrl(PHOTOGRAPH)
    }">`;
  await withPage(
    document,
    async (page) => void await page.screenshot({ path: join(folder, "blurred.png") }),
    { viewport: { width: PHOTOGRAPH.width, height: PHOTOGRAPH.height } },
  );
  await assertFound(folder, 6, 0.08, "transparent");
});
