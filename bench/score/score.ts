import { decodeSrgb, encodeSrgb, mapColor } from "../../image/color.ts";
import type { Image } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { alphaPsnr, alphaVaries, difference, interiorPsnr, viewFor } from "../metrics/psnr.ts";
import { ssim } from "../metrics/ssim.ts";
import { gaussianReference } from "../reference/gaussian.ts";
import { type Depth, depthOf, DEPTHS } from "./depth.ts";
import { type Given, type Identified, identify } from "./identify.ts";
import { ALPHA } from "./pair_fit.ts";
import { channelTints, mean, NO_TINT, type Tint, tintedImage } from "./tint.ts";

/** How close an image that something else blurred is to the exact Gaussian, in the file's own values. */
export interface Score extends Omit<Identified, "best"> {
  /** What σ was found from. */
  fittedTo: "colour" | "alpha";
  /** The blurred values were multiplied by this. It is the mean of R, G and B, or that of alpha. */
  gain: number;
  /** What was added after the gain, where white is 1. */
  offset: number;
  /** The tint of R, G, B and alpha, or null if there is none. The scores allow for it. */
  tint: { gains: number[]; offsets: number[]; coloured: boolean; linear: boolean } | null;
  /** The fields that were given, and so not found. */
  given: ("sigmaX" | "sigmaY" | "border" | "linear")[];
  psnr: number;
  /** Only where the input's alpha varies. */
  alphaPsnr?: number;
  /** Null where every pixel is within 4σ of an edge. */
  interiorPsnr: number | null;
  ssim: number | null;
  /** What the exact result scores at the depth of the blurred image. */
  ceilingPsnr: number;
  /** What the exact alpha scores at that depth, where there is an `alphaPsnr`. */
  alphaCeilingPsnr?: number;
  depth: Depth;
}

/** Channels whose gains or offsets are further apart than this have a coloured tint. */
const GREY_TOLERANCE = 0.01;

/** Scores a pair. A shift is not undone, since it is a fault. `exact` and `seen` are as they were scored. */
export function scorePair(
  input: Image,
  blurred: Image,
  given: Given,
): { score: Score; exact: Image; seen: Image } {
  const depth = depthOf(blurred);
  const { best, ...identified } = identify(input, blurred, depth, given);
  const blur = { sigma: identified.sigmaX, sigmaY: identified.sigmaY };
  const { stored, tints } = expectedImage(input, blurred, blur, best);
  const view = viewFor(input);
  const exact = view(stored);
  const seen = view(blurred);
  const rounded = view(mapColor(stored, DEPTHS[depth].quantise));
  const channels = { withAlpha: alphaVaries(input) };
  const score: Score = {
    ...identified,
    fittedTo: best.channel === ALPHA ? "alpha" : "colour",
    ...tintFigures(tints, best),
    given: givenFields(given),
    psnr: difference(seen, exact).psnr,
    ...channels.withAlpha && { alphaPsnr: alphaPsnr(seen, exact) },
    interiorPsnr: interiorPsnr(seen, exact, blur, channels) ?? null,
    ssim: ssim(seen, exact, channels) ?? null,
    ceilingPsnr: difference(rounded, exact).psnr,
    ...channels.withAlpha && { alphaCeilingPsnr: alphaPsnr(withRoundedAlpha(exact, depth), exact) },
    depth,
  };
  return { score, exact, seen };
}

function withRoundedAlpha(image: Image, depth: Depth): Image {
  const { quantise } = DEPTHS[depth];
  return {
    ...image,
    data: image.data.map((value, i) => i % 4 === ALPHA ? quantise(value) : value),
  };
}

/** The exact Gaussian in the file's values, under any tint that the blurred image shows. */
function expectedImage(
  input: Image,
  blurred: Image,
  sigmas: Sigmas,
  { border, linear, tinting, sigmas: fitted, channel, grid }: Identified["best"],
): { stored: Image; tints?: Tint[] } {
  const source = linear ? mapColor(input, decodeSrgb) : input;
  const encode = (image: Image): Image => linear ? mapColor(image, encodeSrgb) : image;
  const tintsLight = tinting === "light";
  function beforeTint(blur: Sigmas): Image {
    const light = gaussianReference(source, { ...blur, border });
    return tintsLight ? light : encode(light);
  }
  const observed = tintsLight ? mapColor(blurred, decodeSrgb) : blurred;
  const tintsOf = (plain: Image): Tint[] | undefined =>
    channelTints(plain, observed, { grid, lead: channel, leadIsTinted: tinting !== "none" });

  const plain = beforeTint(sigmas);
  let tints = tintsOf(plain);
  // A σ that was given may be wrong, and the contrast that it gains or loses is no tint.
  const isFitted = sigmas.sigma === fitted.sigma && sigmas.sigmaY === fitted.sigmaY;
  if (!isFitted && (tints || tinting !== "none")) tints = tintsOf(beforeTint(fitted));
  const result = tints ? tintedImage(plain, tints) : plain;
  return { stored: tintsLight ? encode(result) : result, tints };
}

function tintFigures(
  tints: Tint[] | undefined,
  { channel, tinting }: Identified["best"],
): Pick<Score, "gain" | "offset" | "tint"> {
  if (!tints) return { ...NO_TINT, tint: null };
  const gains = tints.map(({ gain }) => gain);
  const offsets = tints.map(({ offset }) => offset);
  const colourOf = (values: number[]): number[] => values.slice(0, ALPHA);
  const overall = (values: number[]): number =>
    channel === ALPHA ? values[ALPHA]! : mean(colourOf(values));
  const coloured = [gains, offsets].map(colourOf)
    .some((values) => Math.max(...values) - Math.min(...values) > GREY_TOLERANCE);
  return {
    gain: overall(gains),
    offset: overall(offsets),
    tint: { gains, offsets, coloured, linear: tinting === "light" },
  };
}

function givenFields({ sigma, border, linear }: Given): Score["given"] {
  const fields: Score["given"] = [];
  if (sigma !== undefined) fields.push("sigmaX", "sigmaY");
  if (border !== undefined) fields.push("border");
  if (linear !== undefined) fields.push("linear");
  return fields;
}
