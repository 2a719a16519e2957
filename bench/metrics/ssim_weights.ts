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
  const map = (of: Image, change: (value: number, at: number) => number): Image => ({
    ...of,
    data: Float64Array.from(of.data).map(change),
  });
  const mean = gaussianReference(blurred, WINDOW_SIGMA);
  const square = gaussianReference(map(blurred, (value) => value * value), WINDOW_SIGMA);
  const level = gaussianReference(image, 2 * sigma);
  const weights = [
    map(mean, (value) => 1 / (2 * value ** 2 + C1)),
    map(square, (value, at) => 1 / (2 * (value - mean.data[at]! ** 2) + C2)),
  ];
  const [means, details] = weights.map((own) =>
    map(
      gaussianReference(own, sigma),
      (weight, at) => Math.sqrt(weight) * (image.data[at]! - level.data[at]!),
    )
  );
  return { means: means!, details: details!, window: WINDOW_SIGMA };
}
