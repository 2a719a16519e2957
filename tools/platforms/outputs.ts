import { blurOn } from "../../bench/run/blur.ts";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { fixtureSource } from "../../fixtures/standard.ts";
import { Gpu } from "../../gpu/device.ts";
import type { Image } from "../../image/image.ts";
import type { Platform } from "../../support/platform.ts";

/** Every built-in filter's output on a small photograph in `rgba32float`, with a blur map if it takes one. */
export default async function outputs(platform: Platform): Promise<Record<string, Image>> {
  using gpu = await Gpu.open(platform);
  const image = await fixtureSource("astronaut").load({ width: 45, height: 31 });
  const { width, height } = image;
  const sigma = 5;
  const ramp = new Float32Array(width * height).map((_, pixel) =>
    sigma * (pixel % width) / (width - 1)
  );
  const byFilter: Record<string, Image> = {};
  for (const filter of CATALOGUE) {
    const blurMap = filter.takes?.includes("blurMap") ? ramp : undefined;
    byFilter[filter.id] = await blurOn(gpu, filter, { image, blurMap }, {
      sigma,
      format: "rgba32float",
    });
  }
  return byFilter;
}
