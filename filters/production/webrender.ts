/**
 * A model of Firefox's WebRender, from `render_task.rs` and `cs_blur.glsl`. It works in 8 bits, which
 * `--intermediate rgba8unorm` gives. That it enlarges by one bilinear read is unconfirmed.
 *
 * @module
 */
import { range } from "../../support/numbers.ts";
import type { Filter } from "../filter.ts";
import { centre, halfGaussian } from "../taps/patterns.ts";
import {
  along,
  centreAndPairs,
  type Draw,
  enlargement,
  governingSide,
  type Level,
  levelOf,
} from "./draws.ts";
import { modelFilter } from "./model.ts";

const MAX_SIGMA_IN_TEXELS = 4;
const MIN_TEXELS = 8;

/**
 * Firefox's renderer. Its own border is the mirror of `backdrop-filter`. Its shader can also clamp,
 * but `filter: blur()` first adds a transparent margin, so Firefox does not clamp at a picture's edge.
 */
export const webrender: Filter = modelFilter({
  id: "webrender",
  summary:
    "A model of Firefox's WebRender: halves until σ is at most 4, blurs, and enlarges in one step.",
  source: "Firefox, gfx/wr/webrender",
  borders: ["mirror", "clamp"],
  parameter: { name: "sigma", min: 0.2, max: 100, isSigma: true },
  draws(sigma, frame) {
    const side = governingSide(Math.min(frame.width, frame.height), frame);
    let scale = 1;
    while (
      sigma / scale > MAX_SIGMA_IN_TEXELS &&
      side / scale >= MIN_TEXELS
    ) scale *= 2;
    // The image is first grown, so that every halving is exact.
    const levelAt = (levelScale: number): Level =>
      levelOf(
        frame,
        (pixels) => ({ texels: Math.ceil(pixels / scale) * scale / levelScale, scale: levelScale }),
      );
    const row = centreAndPairs(halfGaussian(sigma / scale, 2 * Math.ceil(1.5 * sigma / scale)));
    const draws = range(Math.log2(scale)).map((step): Draw => ({
      label: "halve",
      level: levelAt(2 << step),
      taps: centre(),
    }));
    draws.push(along("y", levelAt(scale), row), along("x", levelAt(scale), row));
    if (scale > 1) draws.push(enlargement(frame));
    return draws;
  },
});
