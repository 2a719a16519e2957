/** A position, x right and y down. */
export type Point = readonly [x: number, y: number];

/** Closed loops of points: clockwise on screen around a solid, and anticlockwise around a hole. */
export type Outline = readonly (readonly Point[])[];

/** Running sums leave rounding error below this, in pixel areas. */
const RESIDUE = 1e-11;

/** Moves an outline's centroid to the origin, and scales its mean per-axis variance to 1. */
export function standardise(outline: Outline): Outline {
  // Green's theorem: each edge adds the moments of its triangle with the origin.
  let area = 0;
  let sumX = 0;
  let sumY = 0;
  let squares = 0;
  for (const loop of outline) {
    loop.forEach(([x0, y0], index) => {
      const [x1, y1] = loop[(index + 1) % loop.length]!;
      const triangle = (x0 * y1 - x1 * y0) / 2;
      area += triangle;
      sumX += triangle * (x0 + x1) / 3;
      sumY += triangle * (y0 + y1) / 3;
      squares += triangle * (x0 * x0 + x0 * x1 + x1 * x1 + y0 * y0 + y0 * y1 + y1 * y1) / 6;
    });
  }
  const meanX = sumX / area;
  const meanY = sumY / area;
  const sigma = Math.sqrt((squares / area - meanX ** 2 - meanY ** 2) / 2);
  return outline.map((loop) => loop.map(([x, y]) => [(x - meanX) / sigma, (y - meanY) / sigma]));
}

/**
 * The area of each pixel that `scale` times the outline covers, in a square of `2 × radius + 1`
 * pixels around the origin that must hold it. Whole pixels are exactly 0 or 1.
 */
export function coverage(outline: Outline, scale: number, radius: number): Float64Array {
  const side = 2 * radius + 1;
  const areas = new Float64Array(side * side);
  const place = (value: number) => Math.min(side, Math.max(0, value * scale + side / 2));
  for (const loop of outline) {
    loop.forEach(([x0, y0], index) => {
      const [x1, y1] = loop[(index + 1) % loop.length]!;
      depositEdge(areas, side, [place(x0), place(y0)], [place(x1), place(y1)]);
    });
  }
  for (let row = 0; row < areas.length; row += side) {
    for (let at = row, sum = 0; at < row + side; at++) {
      sum += areas[at]!;
      if (sum < RESIDUE) sum = 0;
      if (sum > 1 - RESIDUE) sum = 1;
      areas[at] = sum;
    }
  }
  return areas;
}

/** Adds the change in coverage from each pixel to the next that one edge makes. */
function depositEdge(changes: Float64Array, side: number, [x0, y0]: Point, [x1, y1]: Point): void {
  if (y0 === y1) return;
  const top = Math.min(y0, y1);
  const bottom = Math.max(y0, y1);
  const xAt = (y: number) => Math.max(0, x0 + (x1 - x0) * (y - y0) / (y1 - y0));
  for (let row = Math.floor(top); row < bottom; row++) {
    const from = Math.max(top, row);
    const to = Math.min(bottom, row + 1);
    const left = Math.min(xAt(from), xAt(to));
    const right = Math.max(xAt(from), xAt(to));
    for (let column = Math.floor(left); column <= right && column < side; column++) {
      const start = Math.max(left, column);
      const end = Math.min(right, column + 1);
      const share = right > left ? (end - start) / (right - left) : 1;
      const height = Math.sign(y0 - y1) * (to - from) * share;
      const middle = (start + end) / 2 - column;
      changes[row * side + column]! += height * (1 - middle);
      if (column + 1 < side) changes[row * side + column + 1]! += height * middle;
    }
  }
}
