import { blurOn, type BlurSettings } from "../../bench/run/blur.ts";
import { CATALOGUE } from "../../filters/catalogue.ts";
import { fixtureSource } from "../../fixtures/standard.ts";
import { Gpu } from "../../gpu/device.ts";
import { measureRounding } from "../../gpu/rounding/probe.ts";
import type { Frame } from "../../gpu/workspace.ts";
import type { Image } from "../../image/image.ts";
import type { Rounding } from "../../image/rounding.ts";
import type { Platform } from "../../support/platform.ts";

/** The blur that every filter is asked for, and the largest in the blur map. */
export const SIGMA = 5;

const STORAGE = {
  float32: { format: "rgba32float" },
  nearest: { format: "rgba16float", rounding: "nearest" },
  truncate: { format: "rgba16float", rounding: "truncate" },
} as const satisfies Record<string, Partial<BlurSettings>>;

/** What one adapter gives. */
export interface Outputs {
  /** The adapter's own. */
  rounding?: Rounding;
  /** Each filter's image by its id, in `rgba32float` and in `rgba16float` under each rounding. */
  images: Record<keyof typeof STORAGE, Record<string, Image>>;
}

/** A small photograph, and a blur map that rises from left to right. */
export async function smallFrame(): Promise<Required<Omit<Frame, "format">>> {
  const image = await fixtureSource("astronaut").load({ width: 45, height: 31 });
  const { width, height } = image;
  const blurMap = new Float32Array(width * height).map((_, pixel) =>
    SIGMA * (pixel % width) / (width - 1)
  );
  return { image, blurMap };
}

/** Every built-in filter's output on the small frame, with its blur map if the filter takes one. */
export default async function outputs(platform: Platform): Promise<Outputs> {
  using gpu = await Gpu.open(platform);
  const { image, blurMap } = await smallFrame();
  const images: Outputs["images"] = { float32: {}, nearest: {}, truncate: {} };
  for (const filter of CATALOGUE) {
    const frame = filter.takes?.includes("blurMap") ? { image, blurMap } : { image };
    for (const name of Object.keys(STORAGE) as (keyof typeof STORAGE)[]) {
      const settings = { sigma: SIGMA, ...STORAGE[name] };
      images[name][filter.id] = await blurOn(gpu, filter, frame, settings);
    }
  }
  return { rounding: await measureRounding(gpu), images };
}
