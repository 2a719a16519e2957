/**
 * Finds a plug-in that is scored as a uniform Gaussian, and is plainly something else. The limits
 * are far above what a pyramid's grid, 8 bits, a border or dither can do.
 *
 * @module
 */
import { borderOf, type Filter } from "../../filters/filter.ts";
import { requireWholeLoops } from "../../gpu/counting/count.ts";
import { prepare } from "../../gpu/executor.ts";
import { isTapPlan } from "../../gpu/plan.ts";
import { Workspace } from "../../gpu/workspace.ts";
import { floatFormat } from "../../image/formats.ts";
import type { Image } from "../../image/image.ts";
import { widestSigma } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { calibrate } from "../calibration/calibrate.ts";
import type { BenchContext } from "../context.ts";
import type { Settings } from "../results/case.ts";
import { requireBudget, unmeasuredBy } from "../results/outcome.ts";
import { planCase, renderFinite } from "../run/blur.ts";
import { PHOTOGRAPH_SIZE } from "./probes/images.ts";
import { changeBetween } from "./probes/rounding.ts";
import { measureLinearity } from "./traits/linearity.ts";
import type { Specimen } from "./traits/specimen.ts";
import { DIRECTIONS, Waves } from "./traits/waves.ts";

/** A σ that is wide enough to tell a blur from a copy, and that needs only small images. */
const CHEAP_SIGMA = 4;
/** The most that one frame may be predicted to take. */
const FRAME_BUDGET_MS = 1000 * DEFAULTS.budgetSeconds / 8;
/** The brightness of the bright photograph, which passes any likely threshold. */
const EXPOSURE = 16;
/** How far a value may be from linear beyond rounding, and in what share of the pixels. */
const MAX_NON_LINEARITY = { value: 0.02, share: 0.02 };
/** How far the share of a wave that is left may differ between tiles. At σ 0 it is 1, and at σ 0.61. */
const MAX_RESPONSE_RANGE = 0.15;
/** A pixel that keeps its value to within this was not blurred. */
const UNTOUCHED = 0.02;

/** A way in which a plug-in is no uniform blur, though its file does not say so. */
export interface Undeclared {
  kind: "non-linear" | "varies";
  /** What was measured, and the key to add. */
  message: string;
}

/** What a plug-in should declare. Nothing for any other filter, or one that cannot run. */
export async function findUndeclared(
  context: BenchContext,
  filter: Filter,
  blur: Settings<"blur">,
): Promise<Undeclared | undefined> {
  const declares = filter.target || filter.ramp || filter.region ||
    filter.takes?.includes("blurMap");
  if (!filter.plugin || declares) return undefined;
  for (const settings of blursToTry(filter, blur)) {
    try {
      await context.recover();
      await calibrate(context.gpu, filter, settings);
      const plan = planCase(context.gpu, filter, { ...settings, ...PHOTOGRAPH_SIZE });
      if (isTapPlan(plan)) return undefined;
      const specimen = specimenOf(context, filter, settings);
      return await findNonLinearity(specimen) ?? await findVariation(specimen);
    } catch (error) {
      // The filter's own cases report why it cannot run.
      await context.recover();
      if (unmeasuredBy(error).status === "failed") return undefined;
    }
  }
}

function blursToTry(filter: Filter, blur: Settings<"blur">): Settings<"blur">[] {
  const { sigma, sigmaY } = filter.sigma === undefined ? blur : filter;
  const asked = { sigma: sigma!, sigmaY, format: floatFormat(blur.format), border: blur.border };
  const suits = widestSigma(asked) >= CHEAP_SIGMA / 2 && widestSigma(asked) <= CHEAP_SIGMA;
  if (suits || filter.sigma !== undefined) return [asked];
  return [{ ...asked, sigma: CHEAP_SIGMA, sigmaY: undefined }, asked];
}

function specimenOf(context: BenchContext, filter: Filter, blur: Settings<"blur">): Specimen {
  const { gpu } = context;
  const checkedWidths = new Set<number>();
  return {
    ...blur,
    border: borderOf(filter, blur.border),
    isSoftware: gpu.capabilities.software,
    async render(image) {
      const plan = planCase(gpu, filter, { ...blur, width: image.width, height: image.height });
      using workspace = await Workspace.open(gpu, { image, format: blur.format });
      if (!checkedWidths.has(image.width)) {
        requireBudget(await context.predictMs(plan), FRAME_BUDGET_MS);
        await requireWholeLoops(workspace, plan);
        checkedWidths.add(image.width);
      }
      return { image: await renderFinite(await prepare(workspace, plan)), plan };
    },
  };
}

async function findNonLinearity(specimen: Specimen): Promise<Undeclared | undefined> {
  const options = { exposure: EXPOSURE, isLenient: true };
  const { whole, summed, dimmed, allowance } = await measureLinearity(specimen, options)
    .catch((error) => {
      if (unmeasuredBy(error).reasonCode !== "unsupported") throw error;
      // A filter is free to refuse HDR.
      return measureLinearity(specimen, { ...options, exposure: 1 });
    });
  const absolute = allowance.absolute + MAX_NON_LINEARITY.value;
  const nonLinear = (other: Image, what: string): Undeclared | undefined => {
    const { changed } = changeBetween(whole, other, { ...allowance, absolute });
    const share = changed / (whole.width * whole.height);
    if (share <= MAX_NON_LINEARITY.share) return undefined;
    return {
      kind: "non-linear",
      message: `It is not linear: ${what}, in ${Math.round(100 * share)}% of the pixels. ` +
        `If it is an effect such as bloom, add "target": "none".`,
    };
  };
  const inParts = nonLinear(summed, "the blurs of an image's two parts do not add up to its own");
  if (inParts || !dimmed) return inParts;
  // A blur that only clamps its highlights is still scored fairly below them.
  const data = dimmed.data.map((value, index) => Math.max(value, whole.data[index]!));
  return nonLinear(
    { ...dimmed, data },
    `${EXPOSURE} times the light in gives more than ${EXPOSURE} times the light out`,
  );
}

async function findVariation(specimen: Specimen): Promise<Undeclared | undefined> {
  for (const direction of DIRECTIONS) {
    const waves = new Waves(specimen, direction);
    const input = waves.paint(waves.tiledSize);
    const { image: output } = await specimen.render(input);
    const responses = waves.readTiles(output).map(({ response }) => response);
    const least = Math.min(...responses);
    const most = Math.max(...responses);
    if (!(most - least > MAX_RESPONSE_RANGE)) continue;
    const [narrowest, widest] = [most, least].map((response) => waves.sigmaOf(response).toFixed(1));
    const message = describePanel(waves, input, output, 1 - least) ??
      `Its blur varies over the image: asked for σ ${waves.sigma}, it runs from σ ${narrowest} to ` +
        `${widest}. If it is a progressive blur, add "ramp", such as "sigma * v", or read σ from ` +
        `the source "blurMap".`;
    return { kind: "varies", message };
  }
}

/**
 * The message for a blur that ends at a sharp edge, beyond which the image is untouched. `fullLoss`
 * is the share of a wave that it takes away where it is strongest.
 */
function describePanel(
  waves: Waves,
  input: Image,
  output: Image,
  fullLoss: number,
): string | undefined {
  const { width, height } = input;
  const isTouched = (x: number, y: number): boolean =>
    [0, 1, 2].some((channel) => {
      const index = 4 * (y * width + x) + channel;
      return Math.abs(output.data[index]! - input.data[index]!) > UNTOUCHED;
    });
  const columns = new Set<number>();
  const rows = new Set<number>();
  let edgePixels = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (!isTouched(x, y)) continue;
      columns.add(x);
      rows.add(y);
      const isOnEdge = (x > 0 && !isTouched(x - 1, y)) || (y > 0 && !isTouched(x, y - 1)) ||
        (x + 1 < width && !isTouched(x + 1, y)) || (y + 1 < height && !isTouched(x, y + 1));
      if (isOnEdge && 1 - waves.readAt(output, x, y).response > fullLoss / 2.5) edgePixels++;
    }
  }
  if (edgePixels < waves.tile) return undefined;
  const span = (places: Set<number>, side: number): string =>
    [Math.min(...places), Math.max(...places) + 1]
      .map((place) => `${Math.round(100 * place / side)}%`).join(" to ");
  return `It blurs only a part of the image: at ${width}×${height}, ${span(columns, width)} ` +
    `across and ${span(rows, height)} down. If it is a panel, add "region": [x, y, width, height].`;
}
