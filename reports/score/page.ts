/**
 * What `score` finds, in words and as a page.
 *
 * @module
 */
import { heatMap } from "../../bench/pictures/heat_map.ts";
import { QUALITY_MEASURES } from "../../bench/results/quality_measures.ts";
import type { Score, scorePair } from "../../bench/score/score.ts";
import type { Image } from "../../image/image.ts";
import { shrinkToFit } from "../../image/resize.ts";
import { toBytes } from "../../image/samples.ts";
import type { Platform } from "../../support/platform.ts";
import { definitions, picture } from "../page/elements.ts";
import { formatDb } from "../page/format.ts";
import { heatLegend } from "../page/heat_legend.ts";
import { html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";

const MAX_SIDE = 960;

/** Each finding in words, by its name. */
export function scoreFacts(score: Score): Record<string, string> {
  const { sigmaX, sigmaY, border, linear, shift, interiorPsnr, ssim, depth } = score;
  const psnr = formatDb(score.psnr);
  const ceiling = formatDb(score.ceilingPsnr);
  const similarity = QUALITY_MEASURES.ssim;
  return {
    "σ across, down": formatPixels([sigmaX, sigmaY]),
    "Border": border ?? "none of the four, or it does not show",
    "Blurred in": colourSpaceName(linear),
    "Shift right, down": formatPixels(shift),
    "PSNR": `${psnr} dB, of the ${ceiling} dB that the exact result scores in ${depth}`,
    "Away from the edges": interiorPsnr === null
      ? "no pixel is 4σ from every edge"
      : `${formatDb(interiorPsnr)} dB`,
    [similarity.title]: ssim === null ? "the image is too small" : similarity.format(ssim),
  };
}

function formatPixels(lengths: number[]): string {
  // Rounded first, so that a tiny negative length is not written as -0.00.
  const rounded = lengths.map((length) => Number(length.toFixed(2)));
  return `${rounded.map((length) => length.toFixed(2)).join(", ")} px`;
}

function colourSpaceName(linear: Score["linear"]): string {
  if (linear === null) return "this pair does not show it";
  return linear ? "linear light" : "the stored values";
}

/** The findings, both images, and a map of their difference. */
export async function scorePage(
  platform: Platform,
  name: string,
  { score, exact, seen }: ReturnType<typeof scorePair>,
): Promise<Page> {
  const shown = async (caption: string, image: Image): Promise<Markup> => {
    const small = shrinkToFit(image, MAX_SIDE);
    return picture(await platform.pictureUrl(toBytes(small), small), caption, caption);
  };
  const heat = await platform.pictureUrl(heatMap(seen, exact), seen);
  const body = html`
    <p class="kicker">blurbench score</p>
    <h1>${name}</h1>
    ${definitions(scoreFacts(score))}
    <div class="gallery" style="--across: 2">
      ${await shown("As it was blurred", seen)} ${await shown("The exact Gaussian", exact)}
    </div>
    <div class="gallery" style="--across: 1">${picture(
      heat,
      "Where the two differ",
      heatLegend(),
    )}</div>
  `;
  return { title: `${name} · blurbench score`, body };
}
