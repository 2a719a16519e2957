import { InputError, UnsupportedError } from "../support/errors.ts";
import { didYouMean } from "../support/suggest.ts";
import type { Image } from "./image.ts";
import type { Kernel } from "./kernel.ts";
import { maskOf, resampleMask } from "./mask.ts";
import { coverage, type Outline, type Point, standardise } from "./outline.ts";

/**
 * What a point of light spreads into, upright on screen. It is centred on its centroid, and scaled
 * so that the mean variance of its two axes is σ²: a disc has radius 2σ.
 */
export interface Shape {
  /** Its name in results. */
  name: string;
  /** The mask that it was read from, if any. */
  file?: string;
  /** Half the side of the square that holds it, in σ. */
  extent: number;
  /** The share of its light that lands on each pixel. A flat part has exactly equal weights. */
  kernel(sigma: number): Kernel;
}

/** A circle drawn with this many sides is true to 2 parts in 10⁷ of its radius. */
const CURVE_SIDES = 4096;
const MAX_POLYGON_SIDES = 64;
/** A kernel of this radius takes 128 MiB. Only a mask with faint, far pixels needs more. */
const MAX_RADIUS = 2048;
const RING_HOLE = 0.7;
/** Where the lines of a pentagram cross, as a share of its radius. */
const STAR_WAIST = (3 - Math.sqrt(5)) / 2;

const POLYGONS = new Map([
  [4, "box"],
  [6, "hexagon"],
  [3, "triangle"],
  [5, "pentagon"],
  [8, "octagon"],
]);

const OUTLINES = new Map<string, () => Outline>([
  ["disc", () => [polygon(CURVE_SIDES)]],
  ...[...POLYGONS].map(([sides, name]) => [name, () => [polygon(sides)]] as const),
  ["ring", () => [polygon(CURVE_SIDES), polygon(CURVE_SIDES, RING_HOLE).reverse()]],
  ["star", () => [loop(10, (angle, index) => polar(angle, index % 2 ? STAR_WAIST : 1))]],
  ["heart", () => [loop(CURVE_SIDES, heart)]],
]);

/** The shapes that have a name. `polygon-3` to `polygon-64` are known too. */
export const SHAPE_NAMES: readonly string[] = [...OUTLINES.keys()];

const shapesByName = new Map<string, Shape>();

/** The shape of that name, in any letter case, if there is one. `polygon-6` is the `hexagon`. */
export function findShape(typed: string): Shape | undefined {
  const sides = Number(/^polygon-(\d+)$/i.exec(typed)?.[1]);
  if (sides >= 3 && sides <= MAX_POLYGON_SIDES) {
    return drawnOnce(POLYGONS.get(sides) ?? `polygon-${sides}`, () => [polygon(sides)]);
  }
  const name = typed.toLowerCase();
  const draw = OUTLINES.get(name);
  return draw ? drawnOnce(name, draw) : undefined;
}

function drawnOnce(name: string, draw: () => Outline): Shape {
  if (!shapesByName.has(name)) shapesByName.set(name, shapeOfOutline(name, draw()));
  return shapesByName.get(name)!;
}

/** The shape of that name, in any letter case. An unknown name is an error. */
export function shapeNamed(name: string): Shape {
  const shape = findShape(name);
  if (shape) return shape;
  throw new InputError(
    `Unknown shape "${name}".${didYouMean(name, SHAPE_NAMES)} The shapes are ` +
      `${SHAPE_NAMES.join(", ")}, polygon-3 to polygon-${MAX_POLYGON_SIDES}, or a mask image.`,
  );
}

/** The shape of an image's brightness, grey levels included. At `sigma` it has the image's scale. */
export function shapeOfMask(name: string, image: Image): Shape & { sigma: number } {
  const mask = maskOf(name, image);
  const draw = (sigma: number, radius: number) => resampleMask(mask, sigma / mask.sigma, radius);
  return { ...shapeOf(name, mask.reach / mask.sigma, draw), sigma: mask.sigma };
}

function shapeOfOutline(name: string, drawing: Outline): Shape {
  const outline = standardise(drawing);
  const extent = outline.flat(2).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return shapeOf(name, extent, (sigma, radius) => coverage(outline, sigma, radius));
}

function shapeOf(
  name: string,
  extent: number,
  draw: (sigma: number, radius: number) => Float64Array,
): Shape {
  const kernel = (sigma: number): Kernel => {
    const radius = Math.ceil(extent * sigma - 0.5 - 1e-9);
    if (radius <= 0) return { radius: 0, weights: Float64Array.of(1) };
    if (radius > MAX_RADIUS) {
      throw new UnsupportedError(
        `at σ ${sigma} the shape "${name}" reaches ${radius} pixels, and the limit is ${MAX_RADIUS}`,
      );
    }
    const weights = draw(sigma, radius);
    let total = 0;
    for (let at = 0; at < weights.length; at++) total += weights[at]!;
    for (let at = 0; at < weights.length; at++) weights[at]! /= total;
    return { radius, weights };
  };
  return { name, extent, kernel };
}

function loop(count: number, point: (angle: number, index: number) => Point): Point[] {
  return Array.from({ length: count }, (_, index) => point(2 * Math.PI * index / count, index));
}

/** Angles run clockwise from the top. */
function polar(angle: number, radius: number): Point {
  return [radius * Math.sin(angle), -radius * Math.cos(angle)];
}

/** A regular polygon that stands on a side. */
function polygon(sides: number, radius = 1): Point[] {
  return loop(sides, (angle) => polar(angle + Math.PI + Math.PI / sides, radius));
}

function heart(angle: number): Point {
  const cos = (multiple: number) => Math.cos(multiple * angle);
  return [16 * Math.sin(angle) ** 3, -13 * cos(1) + 5 * cos(2) + 2 * cos(3) + cos(4)];
}
