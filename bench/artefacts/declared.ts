/**
 * The artefacts of a filter that declares itself no uniform blur. Bars, strips and sweeps would
 * blame it for what it is meant to do, so it gets only the measures that hold for its kind.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { asUploaded, FORMAT_FACTS } from "../../image/formats.ts";
import { createImage, grey, type Image, type Size } from "../../image/image.ts";
import { widestSigma } from "../../image/sigma.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { middleOf } from "../metrics/middle_line.ts";
import { measureEdgeFlicker } from "../panel/edge_flicker.ts";
import { regionIn } from "../panel/region.ts";
import type { Artefacts } from "./measures.ts";
import { nanFootprint } from "./nan_footprint.ts";
import { measureGlow, pointFlicker, type Site } from "./point.ts";
import { layoutFor } from "./probes/layout.ts";
import { overPeriod } from "./probes/positions.ts";
import type { ProbeRunner } from "./probes/probe_runner.ts";
import { Responses } from "./probes/responses.ts";
import { barAt } from "./probes/strip.ts";
import { measureLevelSteps } from "./steps.ts";

/** The brightness of a flat image. */
const FLAT_LEVEL = 0.75;
/** How many positions an effect's bar takes. */
const BAR_POSITIONS = 8;
/** About how many frames an inspection takes. */
const FRAMES = 12;
/** The least side of a region that has room for a moving point. */
const MIN_REGION_SIDE = 16;

/** The first of a size and two larger frames that holds a filter's whole region, if it has one. */
export function frameFor({ region }: Filter, smallest: Size): Size {
  if (!region) return smallest;
  const holdsRegion = (size: Size): boolean => {
    try {
      const { x, y, width, height } = region(size);
      const isInside = x + width <= size.width && y + height <= size.height;
      return isInside && Math.min(width, height) >= MIN_REGION_SIDE;
    } catch {
      return false;
    }
  };
  return [smallest, DEFAULTS.softwareSize].find(holdsRegion) ?? DEFAULTS.size;
}

/** The measures of a filter with a ramp, a region or no target. */
export async function inspectDeclared(prober: ProbeRunner): Promise<Artefacts> {
  const { context, subject } = prober;
  const { filter } = subject;
  // A glow's tail is far longer than a Gaussian's.
  const { side } = layoutFor((filter.target ? 2 : 1) * widestSigma(subject));
  const size = frameFor(filter, { width: side, height: side });
  await prober.requireAffordable(size, FRAMES);
  const area = regionIn(filter, size) ?? { x: 0, y: 0, ...size };
  const site = { ...size, x: area.x + (area.width >> 1), y: area.y + (area.height >> 1) };
  if (filter.target) return await inspectEffect(prober, site);
  return {
    ...await measureOnFlat(prober, site, FLAT_LEVEL),
    pointFlicker: filter.ramp ? undefined : await pointFlicker(prober, site),
    edgeFlicker: filter.region && await measureEdgeFlicker(context, filter, subject),
    levelSteps: filter.ramp && await measureLevelSteps(context, filter, subject),
    unmeasured: filter.ramp
      ? "Its σ follows a ramp, and the other measures need one σ over the whole image."
      : "It blurs a region, and the other measures need a blur of the whole image.",
  };
}

async function inspectEffect(prober: ProbeRunner, site: Site): Promise<Artefacts> {
  const { filter } = prober.subject;
  const unmeasured = "It has no target, and the other measures compare a filter with a Gaussian.";
  const found = await measureGlow(prober, site);
  const { level = FLAT_LEVEL, ...glow } = found ?? {};
  const { nanFootprint } = await measureOnFlat(prober, site, level);
  const isUniform = !filter.region && !filter.ramp;
  return {
    ...glow,
    flicker: isUniform ? await barFlicker(prober, level) : undefined,
    nanFootprint,
    unmeasured: found ? unmeasured : `${unmeasured} No bright pixel made it glow.`,
  };
}

/** The gain at a site of a flat image, and the footprint of a NaN there. */
async function measureOnFlat(
  prober: ProbeRunner,
  site: Site,
  wanted: number,
): Promise<Pick<Artefacts, "gain" | "nanFootprint">> {
  const { format } = prober.subject;
  const { width, height } = site;
  const image = asUploaded(createImage({ width, height }, () => grey(wanted)), format);
  const level = image.data[2]!;
  const [flat] = await prober.blurEach(
    site,
    [{ paint: () => image }],
    ({ data }) => new Float32Array(width * height).map((_, pixel) => data[4 * pixel + 2]!),
  );
  // Dither cancels over a patch.
  const half = MIN_REGION_SIDE / 2;
  let light = 0;
  for (let y = site.y - half; y < site.y + half; y++) {
    for (let x = site.x - half; x < site.x + half; x++) light += flat![y * width + x]!;
  }
  const holdsNan = FORMAT_FACTS[format].isFloat && !prober.plan(site).external;
  return {
    gain: light / MIN_REGION_SIDE ** 2 / level,
    nanFootprint: holdsNan ? await nanFootprint(prober, site, { level, flat: flat! }) : undefined,
  };
}

/** The flicker of a white bar that moves across, less what the effect makes of black. */
async function barFlicker(prober: ProbeRunner, level: number): Promise<number> {
  const { bar, reach, travel, length, side } = layoutFor(widestSigma(prober.subject));
  const size = { width: length, height: side };
  const paintBar = (offset: number, brightness: number): Image => {
    const pattern = barAt(reach + offset, bar, brightness);
    return createImage(size, (x) => grey(pattern(x)));
  };
  const positions = overPeriod(travel, BAR_POSITIONS);
  const probes = positions.map(({ offset }) => ({ paint: () => paintBar(offset, level) }));
  const [floor, ...lines] = await prober.blurEach(
    size,
    [{ paint: () => paintBar(0, 0) }, ...probes],
    (output) => middleOf(output, "x", 1),
  );
  const each = positions.map(({ offset, weight }, index) => ({
    weight,
    values: lines[index]!.map((value, x) => (value - floor![x]!) / level)
      .slice(offset, offset + bar + 2 * reach),
  }));
  return new Responses({ width: bar, reach }, each).flicker;
}
