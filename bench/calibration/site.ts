/**
 * Where to measure a blur's width. A uniform blur needs only a thin strip. A panel needs a frame in
 * which its region has room, and a ramp needs one in which it changes slowly.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { intersection } from "../../gpu/drawn_area.ts";
import type { Rect } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import { UnsupportedError } from "../../support/errors.ts";

/** The thickness of a strip. */
const THICKNESS = 8;
const MAX_SIDE = 8192;
const MAX_PIXELS = 2 ** 22;
/** A frame grows until the ramp at the site is this share of its widest. */
const MIN_RAMP_SHARE = 0.75;

/** The direction in which a width is measured. */
export type Axis = "x" | "y";

/** What a filter declares about itself, and the σ that its ramp is given. */
export interface Declared extends Pick<Filter, "region" | "ramp" | "target"> {
  sigma: number;
}

/** A frame, and the place in it that is measured. */
export interface Site {
  axis: Axis;
  size: Size;
  /** The row or column of pixels that is read. The bar crosses its middle. */
  line: Rect;
  /** For a panel whose own region has too little room: one that has enough. */
  movedRegion?: Rect;
  /** For a ramp: its σ at a position along the axis, as a share of the σ that it is given. */
  rampAt?(position: number): number;
}

/** The room that a measurement needs along its axis and across it, in pixels. */
export interface Room {
  along: number;
  across: number;
}

interface Pixel {
  x: number;
  y: number;
}

/** A site with `room`, or with as much as can be had. `canMove` says whether the plan follows a region. */
export function findSite(
  axis: Axis,
  room: Room,
  declared: Declared,
  canMove: (size: Size, region: Rect) => boolean,
): Site {
  const oriented = (along: number, across: number): Size =>
    axis === "x" ? { width: along, height: across } : { width: across, height: along };
  if (!declared.region && !declared.ramp) {
    const size = oriented(room.along, THICKNESS);
    return { axis, size, line: lineThrough(middleOf(whole(size)), axis, room.along, whole(size)) };
  }

  const needed = oriented(room.along, room.across);
  const size = frameWithRoom(needed, declared);
  const area = areaIn(size, declared);
  if (area.width < needed.width || area.height < needed.height) {
    const movedRegion = whole(needed);
    if (!declared.ramp && canMove(needed, movedRegion)) {
      const line = lineThrough(middleOf(movedRegion), axis, room.along, movedRegion);
      return { axis, size: needed, line, movedRegion };
    }
    if (area.width === 0 || area.height === 0) {
      throw new UnsupportedError("its region is empty, so its width cannot be measured");
    }
  }
  if (!declared.ramp) {
    return { axis, size, line: lineThrough(middleOf(area), axis, room.along, area) };
  }
  return rampSite({ axis, needed, size }, declared);
}

/** The least frame, by doubling each side, in which the region is as large as needed or grows no more. */
function frameWithRoom(needed: Size, declared: Declared): Size {
  let size = needed;
  for (const side of ["width", "height"] as const) {
    const most = areaIn({ ...size, [side]: MAX_SIDE }, declared)[side];
    while (areaIn(size, declared)[side] < Math.min(needed[side], most)) {
      const doubled = { ...size, [side]: 2 * size[side] };
      if (!isAffordable(doubled)) break;
      size = doubled;
    }
  }
  return size;
}

/** The widest place on a ramp that has room around it, in a frame grown until that is near its widest. */
function rampSite(
  { axis, needed, size }: { axis: Axis; needed: Size; size: Size },
  declared: Declared,
): Site {
  const ramp = declared.ramp!(size, declared.sigma);
  const sigmaAt = ({ x, y }: Pixel): number => ramp[y * size.width + x]!;
  const area = areaIn(size, declared);
  const roomy = centresWithRoom(area, needed);
  const widest = widestIn(area, sigmaAt);
  const centre = widestIn(roomy, sigmaAt);
  if (sigmaAt(centre) < MIN_RAMP_SHARE * sigmaAt(widest)) {
    const isPastSide = sigmaAt({ x: centre.x, y: widest.y }) < sigmaAt(widest);
    const isPastEnd = sigmaAt({ x: widest.x, y: centre.y }) < sigmaAt(widest);
    const grown = {
      width: isPastSide || !isPastEnd ? 2 * size.width : size.width,
      height: isPastEnd || !isPastSide ? 2 * size.height : size.height,
    };
    if (isAffordable(grown)) return rampSite({ axis, needed, size: grown }, declared);
  }
  if (!(sigmaAt(centre) > 0)) {
    throw new UnsupportedError("its ramp is 0 wherever its width could be measured");
  }
  return {
    axis,
    size,
    line: lineThrough(centre, axis, axis === "x" ? needed.width : needed.height, area),
    rampAt: (position) => sigmaAt({ ...centre, [axis]: position }) / declared.sigma,
  };
}

/** The pixels of an area on which a rectangle can be centred and stay inside, or else its middle. */
function centresWithRoom(area: Rect, needed: Size): Rect {
  const left = Math.min(needed.width, area.width) >> 1;
  const top = Math.min(needed.height, area.height) >> 1;
  const width = Math.max(1, area.width - 2 * left);
  const height = Math.max(1, area.height - 2 * top);
  return { x: area.x + left, y: area.y + top, width, height };
}

/** The pixel of an area with the largest σ. On a plateau, it is one in the middle. */
function widestIn(area: Rect, sigmaAt: (pixel: Pixel) => number): Pixel {
  let first = { x: area.x, y: area.y };
  let last = first;
  for (let y = area.y; y < area.y + area.height; y++) {
    for (let x = area.x; x < area.x + area.width; x++) {
      const pixel = { x, y };
      if (sigmaAt(pixel) > sigmaAt(first)) first = pixel;
      if (sigmaAt(pixel) === sigmaAt(first)) last = pixel;
    }
  }
  const between = { x: (first.x + last.x) >> 1, y: (first.y + last.y) >> 1 };
  const choices = [between, { ...first, x: between.x }, { ...first, y: between.y }];
  return choices.find((pixel) => sigmaAt(pixel) === sigmaAt(first)) ?? first;
}

function lineThrough({ x, y }: Pixel, axis: Axis, length: number, area: Rect): Rect {
  const line = axis === "x"
    ? { x: x - length / 2, y, width: length, height: 1 }
    : { x, y: y - length / 2, width: 1, height: length };
  return intersection(line, area);
}

function areaIn(size: Size, declared: Declared): Rect {
  return intersection(declared.region?.(size) ?? whole(size), whole(size));
}

function whole({ width, height }: Size): Rect {
  return { x: 0, y: 0, width, height };
}

function middleOf({ x, y, width, height }: Rect): Pixel {
  return { x: x + (width >> 1), y: y + (height >> 1) };
}

function isAffordable({ width, height }: Size): boolean {
  return Math.max(width, height) <= MAX_SIDE && width * height <= MAX_PIXELS;
}
