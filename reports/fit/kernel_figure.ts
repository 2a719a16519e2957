import { createImage, type Rgba } from "../../image/image.ts";
import type { Kernel } from "../../image/kernel.ts";
import { pngDataUrl } from "../../image/png.ts";
import { formatError } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";

/** sRGB colours at even steps from −peak to +peak. */
const STOPS = [[190, 230, 255], [30, 110, 200], [0, 0, 0], [215, 95, 15], [255, 240, 200]];

/** The largest magnitude among the weights of some kernels. */
export function peakWeight(...kernels: Kernel[]): number {
  let peak = 0;
  for (const { weights } of kernels) {
    for (const weight of weights) peak = Math.max(peak, Math.abs(weight));
  }
  return peak;
}

/** A kernel as a picture, over a linear colour scale that spans ±`peak`. */
export function kernelFigure(name: string, kernel: Kernel, peak = peakWeight(kernel)): Markup {
  const side = 2 * kernel.radius + 1;
  const image = createImage(
    { width: side, height: side },
    (x, y) => colorOf(peak > 0 ? kernel.weights[y * side + x]! / peak : 0),
  );
  const gradient = `linear-gradient(to right, ${STOPS.map((rgb) => `rgb(${rgb})`)})`;
  const limit = formatError(peak);
  return html`
    <figure class="kernel">
      <img src="${pngDataUrl(image)}" alt="${name}">
      <div class="ramp" style="background: ${gradient}"></div>
      <div class="limits"><span>−${limit}</span><span>0</span><span>+${limit}</span></div>
      <figcaption>${name}, ${side}×${side} px</figcaption>
    </figure>
  `;
}

/** The colour of a weight that is this share of the peak, from −1 to 1. */
function colorOf(share: number): Rgba {
  const position = (share + 1) / 2 * (STOPS.length - 1);
  const first = Math.min(Math.floor(position), STOPS.length - 2);
  const from = STOPS[first]!;
  const to = STOPS[first + 1]!;
  const fraction = position - first;
  const mix = (channel: number): number =>
    ((1 - fraction) * from[channel]! + fraction * to[channel]!) / 255;
  return [mix(0), mix(1), mix(2), 1];
}
