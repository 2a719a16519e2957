/**
 * Finds what a candidate reads beyond the image's edge.
 *
 * @module
 */
import { sum } from "simple-statistics";
import type { Border } from "../../image/border.ts";
import { createImage, grey, type Image } from "../../image/image.ts";
import { range } from "../../support/numbers.ts";
import { isPyramid, passesOf } from "./candidate.ts";
import type { Verdict } from "./judge.ts";
import type { Renderer } from "./renderer.ts";

const FRAME = { width: 160, height: 112 };
/** Amounts of light that differ by less than this share are the same. */
const TOLERANCE = 0.03;

function middleRow({ width, height, data }: Image): number[] {
  return range(width).map((x) => data[4 * (width * height / 2 + x)]!);
}

/** The border that the shaders make themselves, or nothing if they leave it to the sampler. */
export async function ownBorder(renderer: Renderer, verdict: Verdict): Promise<Border | undefined> {
  const { candidate, radius } = verdict;
  const trial = { passes: passesOf(candidate), value: radius };
  const rowOf = async (isLit: (x: number) => boolean, border: Border): Promise<number[]> => {
    const image = createImage(FRAME, (x) => grey(isLit(x) ? 1 : 0));
    return middleRow(await renderer.render({ ...trial, border }, image));
  };
  const flat = await rowOf(() => true, "clamp");
  const gain = flat[FRAME.width / 2]!;
  if (flat[0]! < (1 - TOLERANCE) * gain) return "transparent";

  const wrapsAround = (row: number[]): boolean =>
    sum(row.slice(FRAME.width / 2)) > TOLERANCE * sum(row);
  const edge = await rowOf((x) => x === 0, "clamp");
  if (wrapsAround(edge)) return "repeat";
  if (wrapsAround(await rowOf((x) => x === 0, "repeat"))) return undefined;
  // A mirror keeps the edge's light and a clamp adds to it, except in a pyramid's coarse texels.
  const keepsLight = Math.abs(sum(edge) / gain - 1) < TOLERANCE;
  return keepsLight && !isPyramid(candidate.layout) ? "mirror" : "clamp";
}
