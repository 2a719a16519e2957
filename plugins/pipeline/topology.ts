/**
 * How vertices make triangles, and whether those fill the target.
 *
 * @module
 */
import { InputError } from "../../support/errors.ts";
import { range } from "../../support/numbers.ts";
import type { PassSpec } from "./file.ts";
import type { Point } from "./vertex_probe.ts";

/** How many vertices an engine draws, and how it joins them. */
export type Draw = Required<Pick<PassSpec, "vertices" | "topology">>;

const TRIANGLE: Draw = { vertices: 3, topology: "triangle-list" };
const QUAD: Draw = { vertices: 6, topology: "triangle-list" };
const STRIP: Draw = { vertices: 4, topology: "triangle-strip" };
const FAN: Draw = { vertices: 4, topology: "triangle-fan" };

/** Places along each axis of clip space at which cover is tried: near the edges, and off centre. */
const SAMPLES = [-0.999, -0.6, -0.1, 0.3, 0.7, 0.998];

/** The draws that agree with a pass's keys, likeliest first. Fed corners are a quad by default. */
export function drawsFor({ vertices, topology }: PassSpec, isFed: boolean): Draw[] {
  const usual = isFed ? [QUAD, STRIP, FAN, TRIANGLE] : [TRIANGLE, QUAD, STRIP, FAN];
  const draws = usual.filter((draw) =>
    draw.vertices === (vertices ?? draw.vertices) && draw.topology === (topology ?? draw.topology)
  );
  if (draws.length > 0) return draws;
  const draw = { vertices: vertices!, topology: topology ?? "triangle-list" };
  if (draw.topology !== "triangle-list" || draw.vertices % 3 === 0) return [draw];
  throw new InputError(`${vertices} "vertices" make no list of triangles: set "topology"`);
}

/** The vertices of each triangle of a draw. */
export function trianglesOf({ vertices, topology }: Draw): number[][] {
  if (topology === "triangle-list") {
    return range(vertices / 3).map((n) => [3 * n, 3 * n + 1, 3 * n + 2]);
  }
  return range(vertices - 2).map((n) => {
    if (topology === "triangle-fan") return [0, n + 1, n + 2];
    return n % 2 === 0 ? [n, n + 1, n + 2] : [n, n + 2, n + 1];
  });
}

/** Where each vertex of a draw lies, if the target runs from 0 to 1. */
export function cornersOf({ vertices, topology }: Draw): Point[] {
  if (vertices === 3) return [[0, 0], [2, 0], [0, 2]];
  if (vertices === 4 && topology === "triangle-fan") return [[0, 0], [1, 0], [1, 1], [0, 1]];
  if (vertices === 4) return [[0, 0], [1, 0], [0, 1], [1, 1]];
  if (vertices === 6 && topology === "triangle-list") {
    return [[0, 0], [1, 0], [0, 1], [0, 1], [1, 0], [1, 1]];
  }
  throw new InputError(
    `a ${topology} of ${vertices} has no known corners: set "vertices" to 3, 4, or 6 for a list`,
  );
}

/** Whether a draw seems to fill clip space, given each vertex's position. The GPU has the last word. */
export function seemsToCover(
  draw: Draw,
  positionOf: (index: number) => Point | undefined,
): boolean {
  const positions = range(draw.vertices).map(positionOf);
  if (positions.includes(undefined)) return false;
  const triangles = trianglesOf(draw).map((triangle) => triangle.map((n) => positions[n]!));
  return SAMPLES.every((y) =>
    SAMPLES.every((x) => triangles.some((triangle) => holds(triangle, [x, y])))
  );
}

function holds(triangle: Point[], [x, y]: Point): boolean {
  const sides = triangle.map(([fromX, fromY], n) => {
    const [toX, toY] = triangle[(n + 1) % 3]!;
    return (toX - fromX) * (y - fromY) - (toY - fromY) * (x - fromX);
  });
  return sides.some((side) => side > 0) !== sides.some((side) => side < 0);
}
