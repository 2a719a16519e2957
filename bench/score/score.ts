import { decodeSrgb, encodeSrgb, mapColor } from "../../image/color.ts";
import type { Image } from "../../image/image.ts";
import { clamp } from "../../support/numbers.ts";
import { difference, interiorPsnr, viewFor } from "../metrics/psnr.ts";
import { ssim } from "../metrics/ssim.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import { type Given, type Identified, identify } from "./identify.ts";

/** How close an image that something else blurred is to the exact Gaussian, in the file's own values. */
export interface Score extends Omit<Identified, "best"> {
  psnr: number;
  /** Null where every pixel is within 4σ of an edge. */
  interiorPsnr: number | null;
  ssim: number | null;
  /** What the exact result scores at the depth of the blurred image. */
  ceilingPsnr: number;
  depth: keyof typeof DEPTHS;
}

/** What each depth keeps of a value, from the coarsest. */
const DEPTHS = {
  "8 bits": (value: number): number => Math.round(255 * clamp(value, 0, 1)) / 255,
  "16 bits": (value: number): number => Math.round(65535 * clamp(value, 0, 1)) / 65535,
  "float16": Math.f16round,
  "float32": Math.fround,
};

/** A value within this share of itself from a level is on it, but for float32 rounding. */
const LEVEL_TOLERANCE = 3e-7;

/** The coarsest depth that holds an image's values, since a deep file may hold a shallow image. */
function depthOf(image: Image): Score["depth"] {
  const values = unpremultiplied(image);
  const holdsAll = (depth: Score["depth"]): boolean => {
    const quantise = DEPTHS[depth];
    return values.every((value) =>
      Math.abs(quantise(value) - value) <= LEVEL_TOLERANCE * Math.abs(value)
    );
  };
  return (Object.keys(DEPTHS) as Score["depth"][]).find(holdsAll) ?? "float32";
}

function unpremultiplied({ data }: Image): Image["data"] {
  return data.map((value, index) => {
    const alphaIndex = index - index % 4 + 3;
    const alpha = data[alphaIndex]!;
    return index === alphaIndex || alpha === 0 ? value : value / alpha;
  });
}

/** Scores a pair. A shift is not undone, since it is a fault. `exact` and `seen` are as they were scored. */
export function scorePair(
  input: Image,
  blurred: Image,
  given: Given,
): { score: Score; exact: Image; seen: Image } {
  const { best: { border, linear }, ...identified } = identify(input, blurred, given);
  const blur = { sigma: identified.sigmaX, sigmaY: identified.sigmaY, border };
  const light = gaussianReference(linear ? mapColor(input, decodeSrgb) : input, blur);
  const stored = linear ? mapColor(light, encodeSrgb) : light;
  const depth = depthOf(blurred);
  const view = viewFor(input);
  const exact = view(stored);
  const seen = view(blurred);
  const score = {
    ...identified,
    psnr: difference(seen, exact).psnr,
    interiorPsnr: interiorPsnr(seen, exact, blur) ?? null,
    ssim: ssim(seen, exact) ?? null,
    ceilingPsnr: difference(view(mapColor(stored, DEPTHS[depth])), exact).psnr,
    depth,
  };
  return { score, exact, seen };
}
