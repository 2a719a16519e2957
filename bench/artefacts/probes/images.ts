/**
 * The fixed images that show what kind of filter a plug-in is, and whether it changed. They are small, and differ in shape: odd and
 * even, wide and tall.
 *
 * @module
 */
import { fixtureSource } from "../../../fixtures/standard.ts";
import { decodeSrgb, mapColor } from "../../../image/color.ts";
import { createImage, grey, type Image, type Rgba, type Size } from "../../../image/image.ts";
import { clamp } from "../../../support/numbers.ts";
import { seededRandom } from "../../../support/random.ts";

/** The photograph's size: odd both ways, oblong, and a multiple of no workgroup. */
export const PHOTOGRAPH_SIZE = { width: 163, height: 101 };
/** The brightest light in any probe. */
export const BRIGHTEST = 10_000;
/** The brightest value in the bright photograph. */
const BRIGHT_EXPOSURE = 16;
/** The side of a square in a mosaic, in pixels. */
const TILE = 7;

/** A photograph. Every page carries this one. */
export function photograph(size: Size = PHOTOGRAPH_SIZE): Promise<Image> {
  return fixtureSource("astronaut").load(size);
}

/** A photograph in linear light, with much of it on either side of any likely bloom threshold. */
export async function brightPhotograph(): Promise<Image> {
  const image = await photograph({ width: 90, height: 131 });
  return mapColor(image, (value) => BRIGHT_EXPOSURE * decodeSrgb(value));
}

/** Coloured lights at night, from single pixels to a lamp so wide that its blur stays bright. */
export function lights(): Image {
  const lamps = [
    { x: 52, y: 48, radius: 4, colour: [BRIGHTEST, BRIGHTEST, BRIGHTEST] },
    { x: 113, y: 33, radius: 0, colour: [BRIGHTEST, 4000, 1000] },
    { x: 126, y: 70, radius: 1, colour: [100, 400, 1000] },
    { x: 87, y: 75, radius: 2, colour: [30, 100, 30] },
    { x: 22, y: 20, radius: 3, colour: [10, 3, 10] },
  ];
  return createImage({ width: 150, height: 99 }, (x, y) => {
    const lamp = lamps.find((lamp) => Math.hypot(x - lamp.x, y - lamp.y) <= lamp.radius);
    return lamp ? [...lamp.colour, 1] as unknown as Rgba : grey(0.02);
  });
}

/** An opaque image times a mask, which has a solid disc, a clear ground and a ramp. */
export function masked(image: Image): Image {
  const { width, height } = image;
  const data = image.data.map((value, index) => {
    const pixel = index >> 2;
    const u = pixel % width / width;
    const v = Math.floor(pixel / width) / height;
    const isInDisc = Math.hypot(u - 0.33, v - 0.45) < 0.27;
    return isInDisc ? value : value * clamp(4 * (u - 0.7), 0, 1);
  });
  return { width, height, data };
}

/** A photograph whose alpha varies. */
export async function cutOut(): Promise<Image> {
  return masked(await photograph({ width: 128, height: 96 }));
}

/** Squares of saturated colours, whose edges show a tap that is off by part of a pixel. */
export function mosaic(size: Size): Image {
  const random = seededRandom(5);
  const columns = Math.ceil(size.width / TILE);
  const level = (): number => random() < 0.5 ? 0.05 : 0.95;
  const tiles = Array.from(
    { length: columns * Math.ceil(size.height / TILE) },
    (): Rgba => [level(), level(), level(), 1],
  );
  return createImage(size, (x, y) => tiles[Math.floor(y / TILE) * columns + Math.floor(x / TILE)]!);
}

/** A ramp from black to a dark grey, on which steps show. */
export function darkRamp(): Image {
  return createImage(PHOTOGRAPH_SIZE, (x) => grey(0.1 * x / PHOTOGRAPH_SIZE.width));
}

/** A flat grey, with a NaN in its middle or without. */
export function flatGrey(level: number, { withNan }: { withNan: boolean }): Image {
  const image = createImage(PHOTOGRAPH_SIZE, () => grey(level));
  const middle = (image.width * image.height) >> 1;
  if (withNan) image.data.set(grey(NaN), 4 * middle);
  return image;
}
