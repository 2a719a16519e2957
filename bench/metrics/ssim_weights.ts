import type { WeightedImages } from "../../fitter/loss/objective.ts";
import type { Image } from "../../image/image.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import { C1, C2, WINDOW_SIGMA } from "./ssim.ts";

/**
 * The image twice over, weighted by what an error costs in a window's mean, and in its detail.
 *
 * For a small error e in a blur, 1 − SSIM is the mean of μₑ² / (2μ² + C₁) + σₑ² / (2σ² + C₂), where μ
 * and σ are those of `blurred`. An error in the kernel draws e from the image within about `sigma`.
 */
export function ssimWeighted(image: Image, blurred: Image, sigma: number): WeightedImages {
  const mean = gaussianReference(blurred, WINDOW_SIGMA);
  const meanSquare = gaussianReference(mapValues(blurred, (value) => value * value), WINDOW_SIGMA);
  const costInMean = mapValues(mean, (value) => 1 / (2 * value ** 2 + C1));
  const costInDetail = mapValues(meanSquare, (value, index) => {
    const variance = value - mean.data[index]! ** 2;
    return 1 / (2 * variance + C2);
  });
  const localLevel = gaussianReference(image, 2 * sigma);
  const weightedBy = (cost: Image): Image =>
    mapValues(
      gaussianReference(cost, sigma),
      (weight, index) => Math.sqrt(weight) * (image.data[index]! - localLevel.data[index]!),
    );
  return { means: weightedBy(costInMean), details: weightedBy(costInDetail), window: WINDOW_SIGMA };
}

/** An image with every value changed, alpha too, in float64. */
function mapValues(image: Image, change: (value: number, index: number) => number): Image {
  return { ...image, data: Float64Array.from(image.data).map(change) };
}
