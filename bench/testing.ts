import type { Filter } from "../filters/filter.ts";
import { imageSource } from "../host/images/sources.ts";
import { DENO } from "../host/platform.ts";
import { createImage, type Image, mirror } from "../image/image.ts";
import type { Kernel } from "../image/kernel.ts";
import { unique } from "../support/numbers.ts";
import { BenchContext } from "./context.ts";
import type { Suite } from "./run/suite.ts";

/** What the tests of runs and references share. */

/** The real adapter, with predictions of time that do not depend on how busy the machine is. */
export async function contextPredicting(msPerAccess: number): Promise<BenchContext> {
  return Object.assign(await BenchContext.open(DENO), { msPerAccess });
}

/** A suite that takes a moment. */
export function smallSuite(filters: Filter[], overrides: Partial<Suite> = {}): Suite {
  return {
    filters,
    images: [imageSource("chelsea")],
    sigmas: [4],
    sizes: [{ width: 40, height: 24 }],
    format: "rgba16float",
    truncate: 5,
    linear: false,
    // A day, so that what is skipped does not depend on how busy the machine is.
    budgetMs: 864e5,
    ...overrides,
  };
}

/** Each pixel's kernel laid down one weight at a time, or gathered. */
export function bruteForce(
  image: Image,
  sigmas: Float32Array,
  kernelOf: (sigma: number) => Kernel,
  gathers = false,
): Image {
  const { width, height } = image;
  const kernelsBySigma = new Map(unique([...sigmas]).map((sigma) => [sigma, kernelOf(sigma)]));
  const kernels = Array.from(sigmas, (sigma) => kernelsBySigma.get(sigma)!);
  const reach = Math.max(...[...kernelsBySigma.values()].map(({ radius }) => radius));
  return createImage(image, (x, y) => {
    const sums: [number, number, number, number] = [0, 0, 0, 0];
    let totalWeight = 0;
    for (let dy = -reach; dy <= reach; dy++) {
      const row = mirror(y - dy, height) * width;
      for (let dx = -reach; dx <= reach; dx++) {
        const from = row + mirror(x - dx, width);
        const { radius, weights } = kernels[gathers ? y * width + x : from]!;
        if (Math.abs(dx) > radius || Math.abs(dy) > radius) continue;
        const weight = weights[(dy + radius) * (2 * radius + 1) + dx + radius]!;
        for (let channel = 0; channel < 4; channel++) {
          sums[channel]! += weight * image.data[4 * from + channel]!;
        }
        totalWeight += weight;
      }
    }
    const [red, green, blue, alpha] = sums;
    return [red / totalWeight, green / totalWeight, blue / totalWeight, alpha / totalWeight];
  });
}
