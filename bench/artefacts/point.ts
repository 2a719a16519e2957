/**
 * What becomes of one bright pixel as it moves. A convolution keeps its light. A threshold takes more
 * from a point that lies between pixels, and a downsample that skips pixels can miss it altogether.
 *
 * @module
 */
import { FORMAT_FACTS } from "../../image/formats.ts";
import { createImage, type Image, type Size } from "../../image/image.ts";
import { range, unique } from "../../support/numbers.ts";
import type { Artefacts } from "./measures.ts";
import type { ProbeRunner } from "./probes/probe_runner.ts";

/** The point's brightness. An effect gets the first of these that makes it glow. */
const LEVELS = [16, 256, 4096];
/** A blur's point lies this far right and down, in red, green and blue, so that one frame has all. */
const BLUR_OFFSETS = [0, 1, 2.5];
/** An effect may mix its channels, so its point is white and takes a frame for each [right, down]. */
const GLOW_OFFSETS = [[0, 0], [0.5, 0], [0.5, 0.5], [1, 1], [2, 1], [1.5, 2.5], [3, 3], [5, 6]];
/** A glow with less than this share of its point's light is lost in the point's rounding. */
const MIN_GLOW = 0.01;

/** A pixel of a frame. */
export interface Site extends Size {
  x: number;
  y: number;
}

/** Adds a square of one pixel, whose light is shared among the pixels that it covers. */
function addPoint(image: Image, x: number, y: number, channel: number, level: number): void {
  for (const row of [Math.floor(y), Math.floor(y) + 1]) {
    for (const column of [Math.floor(x), Math.floor(x) + 1]) {
      const cover = (1 - Math.abs(column - x)) * (1 - Math.abs(row - y));
      image.data[4 * (row * image.width + column) + channel]! += level * cover;
    }
  }
}

function black({ width, height }: Size): Image {
  return createImage({ width, height }, () => [0, 0, 0, 1]);
}

function lightIn({ data }: Image, channel: number): number {
  let light = 0;
  for (let index = channel; index < data.length; index += 4) light += data[index]!;
  return light;
}

function flickerOf(lights: number[]): number | undefined {
  const most = Math.max(...lights);
  return most > 0 ? 1 - Math.max(0, Math.min(...lights)) / most : undefined;
}

/** The levels that the format and the filter hold, or else white. */
function levelsFor(prober: ProbeRunner, size: Size): number[] {
  const { max } = FORMAT_FACTS[prober.subject.format];
  const limit = Math.min(max, prober.plan(size).maxValue ?? Infinity);
  return unique(LEVELS.map((level) => Math.min(level, limit)));
}

/** A blur's point flicker. It has none if it passes through 8 bits, where a point rounds away. */
export async function pointFlicker(prober: ProbeRunner, site: Site): Promise<number | undefined> {
  const precise = prober.inFloat();
  const { textures = {}, external } = precise.plan(site);
  const isCoarse = Object.values(textures)
    .some(({ format, isData }) => !isData && FORMAT_FACTS[format].max <= 1);
  if (isCoarse || external) return undefined;
  const [level] = levelsFor(prober, site);
  const paint = (): Image => {
    const image = black(site);
    for (const [channel, offset] of BLUR_OFFSETS.entries()) {
      addPoint(image, site.x + offset, site.y + offset, channel, level!);
    }
    return image;
  };
  // Only a plug-in may add light to black.
  const painters = prober.subject.filter.plugin ? [paint, () => black(site)] : [paint];
  const [lights, floors] = await precise.blurEach(
    site,
    painters.map((paint) => ({ paint, mayHoldNan: true })),
    (output) => range(3).map((channel) => lightIn(output, channel)),
  );
  return flickerOf(lights!.map((light, channel) => light - (floors?.[channel] ?? 0)));
}

/** The measures of an effect's glow, and the brightness of the point that they were taken at. */
export interface Glow extends Pick<Artefacts, "pointFlicker" | "radialProfile" | "negativeLight"> {
  level: number;
}

/** The glow around a white point, or nothing if no point is bright enough to get one. */
export async function measureGlow(prober: ProbeRunner, site: Site): Promise<Glow | undefined> {
  const precise = prober.inFloat();
  const [floor] = await precise.blurEach(site, [{ paint: () => black(site) }], brightnessOf);
  for (const level of levelsFor(prober, site)) {
    const probes = GLOW_OFFSETS.map(([right, down]) => ({
      paint(): Image {
        const image = black(site);
        for (const channel of range(3)) {
          addPoint(image, site.x + right!, site.y + down!, channel, level);
        }
        return image;
      },
    }));
    const outputs = await precise.blurEach(
      site,
      probes,
      (output) => brightnessOf(output).map((value, pixel) => (value - floor![pixel]!) / level),
    );
    const radialProfile = profileOf(outputs[0]!, site);
    // An effect may lay its glow over the image. The point itself would then hide the glow's flicker.
    const core = Math.max(0, radialProfile[0]!.value - radialProfile[1]!.value);
    const lights = outputs.map((output) => output.reduce((a, b) => a + b) - core);
    if (Math.max(...lights) <= MIN_GLOW * core) continue;
    const troughs = outputs.map((output) =>
      output.reduce((a, b) => Math.max(a, -b), 0) / output.reduce((a, b) => Math.max(a, b))
    );
    const negativeLight = Math.max(0, ...troughs.filter(Number.isFinite));
    return { level, radialProfile, pointFlicker: flickerOf(lights), negativeLight };
  }
}

/** The mean of red, green and blue at each pixel. */
function brightnessOf({ width, height, data }: Image): Float64Array {
  return new Float64Array(width * height).map((_, pixel) =>
    (data[4 * pixel]! + data[4 * pixel + 1]! + data[4 * pixel + 2]!) / 3
  );
}

/** The mean of the pixels that lie within half a pixel of each radius: 0, 1, 2, 3, 4, 6, 8, 11… */
function profileOf(values: Float64Array, site: Site): NonNullable<Artefacts["radialProfile"]> {
  const { x, y, width, height } = site;
  const reach = Math.max(1, Math.min(x, y, width - 1 - x, height - 1 - y));
  const steps = range(Math.floor(2 * Math.log2(reach)) + 1);
  const radii = unique([0, ...steps.map((step) => Math.round(2 ** (step / 2)))]);
  const rings = new Map(radii.map((radius) => [radius, { sum: 0, count: 0 }]));
  values.forEach((value, pixel) => {
    const distance = Math.hypot(pixel % width - x, Math.floor(pixel / width) - y);
    const ring = rings.get(Math.round(distance));
    if (!ring) return;
    ring.sum += value;
    ring.count++;
  });
  return [...rings].map(([radius, { sum, count }]) => (
    { radius, value: Number((sum / count).toPrecision(4)) }
  ));
}
