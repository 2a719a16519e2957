/**
 * What `score` finds, in words and as a page.
 *
 * @module
 */
import { heatMap } from "../../bench/pictures/heat_map.ts";
import { QUALITY_MEASURES } from "../../bench/results/quality_measures.ts";
import type { Score, scorePair } from "../../bench/score/score.ts";
import { describeVariation } from "../../bench/score/variation.ts";
import { createImage, grey, type Image } from "../../image/image.ts";
import { shrinkToFit } from "../../image/resize.ts";
import { toBytes } from "../../image/samples.ts";
import type { Platform } from "../../support/platform.ts";
import { definitions, picture } from "../page/elements.ts";
import { formatDb } from "../page/format.ts";
import { heatLegend } from "../page/heat_legend.ts";
import { html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";

const MAX_SIDE = 960;
/** A σ that was given is questioned if the best fit is further from it than this share. */
const SIGMA_TOLERANCE = 0.05;

/** Each finding in words, by its name. */
export function scoreFacts(score: Score): Record<string, string> {
  const { sigmaX, sigmaY, border, linear, shift, interiorPsnr, ssim, depth } = score;
  const outOf = (psnr: number, ceiling: number): string =>
    `${formatDb(psnr)} dB, of the ${formatDb(ceiling)} dB that the exact result scores in ${depth}`;
  const similarity = QUALITY_MEASURES.ssim;
  const marked = (name: Score["given"][number], text: string): string =>
    score.given.includes(name) ? `${text} (given)` : text;
  return {
    "σ across, down": marked("sigmaX", formatPixels([sigmaX, sigmaY])),
    "Border": marked("border", border ?? "none of the four, or it does not show"),
    "Blurred in": marked("linear", colourSpaceName(linear)),
    "Shift right, down": formatPixels(shift),
    "Tint": tintName(score),
    "PSNR": score.fittedTo === "alpha" && score.psnr === score.ceilingPsnr
      ? "colour says nothing here: the shape is in alpha"
      : outOf(score.psnr, score.ceilingPsnr),
    ...score.alphaPsnr !== undefined &&
      { "PSNR of alpha": outOf(score.alphaPsnr, score.alphaCeilingPsnr!) },
    "Away from the edges": interiorPsnr === null
      ? "no pixel is 4σ from every edge"
      : `${formatDb(interiorPsnr)} dB`,
    [similarity.title]: ssim === null ? "the image is too small" : similarity.format(ssim),
  };
}

/** The warning for two files with these colour profiles. */
export function profileWarning([input, blurred]: [string, string]): string {
  return `The colour profiles differ: the input has ${input}, and the blurred image has ` +
    `${blurred}. Values are compared as stored, so a conversion reads as a tint or as error. ` +
    "Save both with one profile.";
}

/** What a reader must know before trusting a score. */
export function scoreWarnings(score: Score): string[] {
  const { sigmaX, sigmaY, fittedSigma, sigmaVaries } = score;
  const warnings: string[] = [];
  const isFar = (given: number, axis: number): boolean =>
    Math.abs(fittedSigma![axis]! - given) > SIGMA_TOLERANCE * Math.max(1, given);
  if (sigmaVaries) {
    warnings.push(
      `${describeVariation(sigmaVaries)}. These figures are for one σ throughout. ` +
        "Crop both images to a part with one σ.",
    );
  } else if (fittedSigma && [sigmaX, sigmaY].some(isFar)) {
    warnings.push(`The σ that fits best is ${formatPixels(fittedSigma)}, not the one given.`);
  }
  return warnings;
}

function formatNumbers(values: number[], digits: number): string {
  // Rounded first, so that a tiny negative value is not written as -0.00.
  return values.map((value) => Number(value.toFixed(digits)).toFixed(digits)).join(", ");
}

function formatPixels(lengths: number[]): string {
  return `${formatNumbers(lengths, 2)} px`;
}

function tintName({ gain, offset, tint, fittedTo }: Score): string {
  const figures = (gains: number[], offsets: number[]): string =>
    `gain ${formatNumbers(gains, 3)}, offset ${formatNumbers(offsets, 3)}`;
  if (!tint) return `none: ${figures([gain], [offset])}`;
  const parts: string[] = [];
  if (tint.coloured) {
    parts.push(`${figures(tint.gains.slice(0, 3), tint.offsets.slice(0, 3))} in R, G, B`);
  } else if (fittedTo === "colour") parts.push(figures([gain], [offset]));
  if (fittedTo === "alpha" || tint.gains[3] !== 1) {
    parts.push(`${figures(tint.gains.slice(3), tint.offsets.slice(3))} in alpha`);
  }
  return `${parts.join("; ")}${tint.linear ? ", in linear light" : ""} (the scores allow for it)`;
}

function colourSpaceName(linear: Score["linear"]): string {
  if (linear === null) return "this pair does not show it";
  return linear ? "linear light" : "the stored values";
}

/** Alpha as a shadow on white, which shows on a page of any colour. */
function alphaAsGrey(image: Image): Image {
  return createImage(image, (x, y) => grey(1 - image.data[4 * (y * image.width + x) + 3]!));
}

/** The findings, both images, and a map of their difference. */
export async function scorePage(
  platform: Platform,
  name: string,
  { score, exact, seen }: ReturnType<typeof scorePair>,
  warnings: string[],
): Promise<Page> {
  const visible = score.fittedTo === "alpha" ? alphaAsGrey : (image: Image): Image => image;
  const shown = async (caption: string, image: Image): Promise<Markup> => {
    const small = shrinkToFit(visible(image), MAX_SIDE);
    return picture(await platform.pictureUrl(toBytes(small), small), caption, caption);
  };
  const exactCaption = score.tint ? "The exact Gaussian, tinted" : "The exact Gaussian";
  const heat = await platform.pictureUrl(heatMap(visible(seen), visible(exact)), seen);
  const body = html`
    <p class="kicker">blurbench score</p>
    <h1>${name}</h1>
    ${warnings.map((warning) => html`<p class="notice">${warning}</p>`)}
    ${definitions(scoreFacts(score))}
    <div class="gallery" style="--across: 2">
      ${await shown("As it was blurred", seen)} ${await shown(exactCaption, exact)}
    </div>
    <div class="gallery" style="--across: 1">${picture(
      heat,
      "Where the two differ",
      heatLegend(),
    )}</div>
  `;
  return { title: `${name} · blurbench score`, body };
}
