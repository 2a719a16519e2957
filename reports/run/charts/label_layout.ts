/**
 * Places labels so that they do not overlap. All in CSS pixels, with y down.
 *
 * @module
 */

/** A place on the canvas. */
export interface Point {
  x: number;
  y: number;
}

/** A rectangle on the canvas. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A point to be labelled, with the width of its label. */
export interface Anchor extends Point {
  width: number;
}

/** The height of one line of label text. */
export const LABEL_HEIGHT = 14;

/** How far from its anchor a label may be, nearest first. */
const DISTANCES = [8, 14, 22, 32, 44, 58, 74, 92, 112, 136];
/** Where a label may be around its anchor, in degrees clockwise from the right, best first. */
const ANGLES = [0, 180, -40, -140, 40, 140, -90, 90, -20, -160, 20, 160, -65, -115, 65, 115];

/**
 * For each anchor in turn, the nearest box inside `area` that covers no obstacle and no earlier
 * label, or undefined where there is no room. Boxes whose leader line crosses no label come first,
 * and of those, ones that are no nearer to another anchor.
 */
export function placeLabels(
  anchors: readonly Anchor[],
  area: Box,
  obstacles: readonly Box[],
): (Box | undefined)[] {
  const placed: Box[] = [];
  const leaders: Box[] = [];
  return anchors.map((anchor) => {
    const free = candidateBoxes(anchor)
      .filter((box) => contains(area, box) && !hits(box, obstacles) && !hits(box, placed));
    const isClear = (box: Box): boolean =>
      !hits(box, leaders) && !leaderDots(anchor, box).some((dot) => hits(dot, placed));
    const isNearestToAnchor = (box: Box): boolean =>
      anchors.every((other) => gapBetween(box, other) >= gapBetween(box, anchor));
    const box = free.find((box) => isNearestToAnchor(box) && isClear(box)) ?? free.find(isClear) ??
      free[0];
    if (box) {
      placed.push(box);
      leaders.push(...leaderDots(anchor, box));
    }
    return box;
  });
}

/** Labels that touch, one under another. `start` is the height of the first. */
interface Run {
  start: number;
  count: number;
}

/** Moves ascending heights apart, each run about its own centre, until a label fits at each. */
export function stackLabels(heights: readonly number[], area: Box): number[] {
  const runWithinArea = (start: number, count: number): Run => {
    const lowestStart = area.bottom - (count - 1) * LABEL_HEIGHT;
    return { start: Math.max(area.top, Math.min(start, lowestStart)), count };
  };
  const runs: Run[] = [];
  for (const height of heights) {
    let run = runWithinArea(height, 1);
    // Merge with each run above that it overlaps.
    while (runs.length > 0) {
      const above = runs.at(-1)!;
      const overlap = above.start + above.count * LABEL_HEIGHT - run.start;
      if (overlap <= 0) break;
      const count = above.count + run.count;
      run = runWithinArea(above.start - overlap * run.count / count, count);
      runs.pop();
    }
    runs.push(run);
  }
  return runs.flatMap(({ start, count }) =>
    Array.from({ length: count }, (_, index) => start + index * LABEL_HEIGHT)
  );
}

/** The square that reaches `radius` from a point. */
export function around({ x, y }: Point, radius: number): Box {
  return { left: x - radius, top: y - radius, right: x + radius, bottom: y + radius };
}

/** The point of a box that is closest to `point`. */
export function nearestOn(box: Box, point: Point): Point {
  return {
    x: Math.max(box.left, Math.min(point.x, box.right)),
    y: Math.max(box.top, Math.min(point.y, box.bottom)),
  };
}

/** Whether a box overlaps any of the others. */
export function hits(box: Box, others: readonly Box[]): boolean {
  return others.some(({ left, top, right, bottom }) =>
    box.left < right && left < box.right && box.top < bottom && top < box.bottom
  );
}

/** Every place that an anchor's label may take, best first. */
function candidateBoxes(anchor: Anchor): Box[] {
  return DISTANCES.flatMap((distance) => ANGLES.map((angle) => beside(anchor, distance, angle)));
}

function beside(anchor: Anchor, distance: number, degrees: number): Box {
  const dx = Math.cos(degrees * Math.PI / 180);
  const dy = Math.sin(degrees * Math.PI / 180);
  const side = (direction: number): number => Math.abs(direction) < 0.1 ? 0 : Math.sign(direction);
  const left = anchor.x + dx * distance + (side(dx) - 1) * anchor.width / 2;
  const top = anchor.y + dy * distance + (side(dy) - 1) * LABEL_HEIGHT / 2;
  return { left, top, right: left + anchor.width, bottom: top + LABEL_HEIGHT };
}

function gapBetween(box: Box, point: Point): number {
  const { x, y } = nearestOn(box, point);
  return Math.hypot(x - point.x, y - point.y);
}

/** Small boxes along the leader line from a point to its label, to test for crossings. */
function leaderDots(from: Point, box: Box): Box[] {
  const to = nearestOn(box, from);
  const count = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 5);
  return Array.from({ length: count }, (_, index) => {
    const share = index / count;
    return around({ x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share }, 1);
  });
}

function contains(outer: Box, inner: Box): boolean {
  return inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top &&
    inner.bottom <= outer.bottom;
}
