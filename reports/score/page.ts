/**
 * What `score` finds, in words and as a page.
 *
 * @module
 */
import { heatMap } from "../../bench/pictures/heat_map.ts";
import type { Score, scorePair } from "../../bench/score/score.ts";
import type { Image } from "../../image/image.ts";
import { shrinkToFit } from "../../image/resize.ts";
import { toBytes } from "../../image/samples.ts";
import type { Platform } from "../../support/platform.ts";
import { definitions, picture } from "../page/elements.ts";
import { formatDb, formatSsim } from "../page/format.ts";
import { heatLegend } from "../page/heat_legend.ts";
import { html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";

const MAX_SIDE = 960;

/** Each finding in words, by its name. */
export function scoreFacts(score: Score): Record<string, string> {
  const { sigmaX, sigmaY, border, linear, shift, psnr, interiorPsnr, ssim, ceilingPsnr, depth } =
    score;
  const unclear = "this pair does not show it";
  const pixels = (values: number[]): string =>
    values.map((value) => (Number(value.toFixed(2)) + 0).toFixed(2)).join(", ");
  return {
    "σ across, down": `${pixels([sigmaX, sigmaY])} px`,
    "Border": border ?? "none of the four, or it does not show",
    "Blurred in": linear === null ? unclear : linear ? "linear light" : "the stored values",
    "Shift right, down": `${pixels(shift)} px`,
    "PSNR": `${formatDb(psnr)} dB, of the ${
      formatDb(ceilingPsnr)
    } dB that the exact result scores in ${depth}`,
    "Away from the edges": interiorPsnr === null
      ? "no pixel is 4σ from every edge"
      : `${formatDb(interiorPsnr)} dB`,
    "SSIM": ssim === null ? "the image is too small" : formatSsim(ssim),
  };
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
