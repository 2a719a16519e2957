/**
 * The flicker of a panel that is dragged over a still backdrop. A true blur of the backdrop does not
 * depend on where the panel lies, so any change in a pixel that stays inside it is a fault: too
 * little padding shows near the edge, and a grid that moves with the region shows all over.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { intersection } from "../../gpu/drawn_area.ts";
import { prepare } from "../../gpu/executor.ts";
import type { Rect } from "../../gpu/plan.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { createImage, type Image, type Size } from "../../image/image.ts";
import { widestSigma } from "../../image/sigma.ts";
import { clamp } from "../../support/numbers.ts";
import { seededRandom } from "../../support/random.ts";
import type { BenchContext } from "../context.ts";
import { difference } from "../metrics/psnr.ts";
import { type BlurSettings, calibrateCovered, planCase, renderFinite } from "../run/blur.ts";
import { cropTo } from "./region.ts";

/** How many times the region moves, each time by a pixel right and a pixel down. */
const STEPS = 4;
/** The least space between the region and the frame's edge, in σ. Its own side is twice that. */
const MARGIN_IN_SIGMAS = 4;
const MARGIN_RANGE = { min: 32, max: 256 };

/**
 * The most that a pixel inside a panel changes as its region moves by a pixel, as a share of the
 * backdrop's contrast. Nothing for a filter with no region, or whose plan does not follow it.
 */
export async function measureEdgeFlicker(
  { gpu }: Pick<BenchContext, "gpu">,
  filter: Filter,
  settings: BlurSettings,
): Promise<number | undefined> {
  // A ramp may move with the region, and then the picture is meant to change.
  if (!filter.region || filter.ramp) return undefined;
  const sigma = widestSigma(settings);
  const margin = clamp(Math.ceil(MARGIN_IN_SIGMAS * sigma), MARGIN_RANGE.min, MARGIN_RANGE.max);
  const size = { width: 4 * margin, height: 4 * margin };
  const frame = { ...settings, ...size };
  if (!settings.parameter) await calibrateCovered(gpu, filter, frame);
  const image = backdrop(size, sigma);
  using workspace = await Workspace.open(gpu, { image, format: settings.format });

  let flicker = 0;
  let hasFollowed = false;
  let previous: { region: Rect; output: Image } | undefined;
  for (let step = 0; step <= STEPS; step++) {
    const region = { x: margin + step, y: margin + step, width: 2 * margin, height: 2 * margin };
    const plan = planCase(gpu, filter, { ...frame, movedRegion: region });
    const output = await renderFinite(await prepare(workspace, plan));
    if (previous) {
      const shared = intersection(region, previous.region);
      const change = difference(cropTo(output, shared), cropTo(previous.output, shared));
      flicker = Math.max(flicker, change.maxError);
      hasFollowed ||= difference(output, previous.output).maxError > 0;
    }
    previous = { region, output };
  }
  return hasFollowed ? flicker : undefined;
}

/** Squares about 2σ wide, each channel at random on or off. Their edges cross any grid's phases. */
function backdrop(size: Size, sigma: number): Image {
  const side = 2 * Math.ceil(sigma) + 1;
  const columns = Math.ceil(size.width / side);
  const random = seededRandom(1);
  const bits = Array.from({ length: 3 * columns * Math.ceil(size.height / side) }, random)
    .map(Math.round);
  return createImage(size, (x, y) => {
    const first = 3 * (Math.floor(y / side) * columns + Math.floor(x / side));
    return [bits[first]!, bits[first + 1]!, bits[first + 2]!, 1];
  });
}
