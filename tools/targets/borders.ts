import type { BenchContext } from "../../bench/context.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { blurOn } from "../../bench/run/blur.ts";
import { findFilter } from "../../filters/catalogue.ts";
import { PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import { imageSource } from "../../host/images/sources.ts";
import { type Border, BORDERS } from "../../image/border.ts";
import { sizeName } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { planOf, show, timesOf } from "./measure.ts";

const SIZES = [{ width: 512, height: 512 }, { width: 451, height: 301 }];

/** The worst PSNR of a filter over the photographs, at an even size and an odd one. */
async function worstPsnr(
  context: BenchContext,
  id: string,
  blur: Sigmas & { border?: Border },
): Promise<number> {
  const scores: number[] = [];
  for (const name of PHOTOGRAPHS) {
    for (const size of SIZES) {
      const image = await imageSource(name).load(size);
      const output = await blurOn(context.gpu, findFilter(id), { image }, {
        ...blur,
        format: "rgba32float",
      });
      scores.push(difference(output, gaussianReference(image, blur)).psnr);
    }
  }
  return Math.min(...scores);
}

/** What the other borders, and a σ for each axis, cost in quality and time, in `rgba32float`. */
export async function borders(context: BenchContext): Promise<void> {
  for (const sigma of [4, 16]) {
    for (const id of ["gaussian-separable", "cascade"]) {
      const mirrored = await worstPsnr(context, id, { sigma });
      for (const border of BORDERS.slice(1)) {
        const change = await worstPsnr(context, id, { sigma, border }) - mirrored;
        show(`${id}, σ ${sigma}, ${border}: dB over mirror`, change, { least: -3 });
      }
    }
    for (const size of [DEFAULTS.size, { width: 1001, height: 667 }]) {
      const plans = BORDERS.map((border) =>
        planOf(context, "cascade", { ...size, sigma, border, format: "rgba32float" })
      );
      const timesMs = await timesOf(context, plans, 1500);
      const mirroredMs = timesMs[BORDERS.indexOf("mirror")]!;
      for (const [index, border] of BORDERS.entries()) {
        if (border === "mirror") continue;
        const label = `cascade, ${sizeName(size)}, σ ${sigma}, ${border}: time over mirror`;
        show(label, timesMs[index]! / mirroredMs, { most: 1.15 });
      }
    }
  }
  show("cascade, σ 24x6: dB", await worstPsnr(context, "cascade", { sigma: 24, sigmaY: 6 }), {
    least: 62,
  });
}
