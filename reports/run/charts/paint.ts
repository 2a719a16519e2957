/**
 * The marks that Chart.js does not draw: labels, whiskers and the compressed band.
 *
 * @module
 */
import type { Chart } from "chart.js";
import { themeValue } from "../../page/browser/dom.ts";
import { KNEE_DB } from "./axes.ts";
import { faint } from "./families.ts";
import { type Box, nearestOn, placeLabels, type Point } from "./label_layout.ts";

/** Text that names a point. */
export interface Label extends Point {
  text: string;
  colour: string;
  bold?: boolean;
}

const LONGEST_LABEL = 24;
const WHISKER_CAP_PX = 3;
/** A leader line starts this far from the middle of its point. */
const LEADER_GAP_PX = 5;

/** Where a pair of axis positions falls on the canvas. */
export function pixelOf({ scales }: Chart, { x, y }: Point): Point {
  return { x: scales.x!.getPixelForValue(x), y: scales.y!.getPixelForValue(y) };
}

/** Draws a line through points on the canvas. */
export function paintLine(
  { ctx }: Chart,
  points: readonly Point[],
  { colour, width = 1, dash = [] }: { colour: string; width?: number; dash?: number[] },
): void {
  ctx.save();
  ctx.strokeStyle = colour;
  ctx.lineWidth = width;
  ctx.setLineDash(dash);
  ctx.beginPath();
  for (const { x, y } of points) ctx.lineTo(x, y);
  ctx.stroke();
  ctx.restore();
}

/** Draws a horizontal or vertical interval with a cap at each end. */
export function paintWhisker(chart: Chart, [from, to]: [Point, Point], colour: string): void {
  const isHorizontal = from.y === to.y;
  const dx = isHorizontal ? 0 : WHISKER_CAP_PX;
  const dy = isHorizontal ? WHISKER_CAP_PX : 0;
  paintLine(chart, [from, to], { colour });
  for (const { x, y } of [from, to]) {
    paintLine(chart, [{ x: x - dx, y: y - dy }, { x: x + dx, y: y + dy }], { colour });
  }
}

/** The radius of the ring around a point of the user's own filter. */
export const RING_PX = 9;

/** Draws the ring that marks a point as the user's own. */
export function paintRing({ ctx }: Chart, { x, y }: Point): void {
  ctx.save();
  ctx.strokeStyle = themeValue("ink");
  ctx.lineWidth = 1.5;
  ctx.beginPath();
  ctx.arc(x, y, RING_PX, 0, 2 * Math.PI);
  ctx.stroke();
  ctx.restore();
}

/** The dashes of the line through a point that was timed by one frame. */
export const ONE_FRAME_DASH: number[] = [3, 3];

/** How far that line runs each way. It has no caps, since its length is no measurement. */
export const ONE_FRAME_REACH_PX = 22;

/** Draws the open-ended line that stands for the whisker of a time with no interval. */
export function paintOpenWhisker(chart: Chart, ends: [Point, Point], colour: string): void {
  paintLine(chart, ends, { colour: faint(colour), width: 1.5, dash: ONE_FRAME_DASH });
}

/** The width that {@linkcode paintText} takes for a label. */
export function textWidth(ctx: CanvasRenderingContext2D, label: Partial<Label>): number {
  ctx.save();
  ctx.font = fontOf(label);
  const { width } = ctx.measureText(shortened(label.text ?? ""));
  ctx.restore();
  return width + 4;
}

/** Draws text rightwards from a point, with a halo that keeps it clear of lines. */
export function paintText({ ctx }: Chart, label: Label): void {
  ctx.save();
  ctx.font = fontOf(label);
  ctx.textAlign = "left";
  ctx.textBaseline = "middle";
  ctx.strokeStyle = themeValue("paper");
  ctx.lineWidth = 3;
  ctx.lineJoin = "round";
  ctx.fillStyle = themeValue(label.bold ? "ink" : "muted");
  ctx.strokeText(shortened(label.text), label.x + 2, label.y);
  ctx.fillText(shortened(label.text), label.x + 2, label.y);
  ctx.restore();
}

/** Draws each label near its point, earlier ones first. One that finds no room is left out. */
export function paintLabels(chart: Chart, labels: Label[], obstacles: Box[]): void {
  const anchors = labels.map((label) => ({ ...label, width: textWidth(chart.ctx, label) }));
  placeLabels(anchors, chart.chartArea, obstacles).forEach((box, index) => {
    if (!box) return;
    const label = labels[index]!;
    const end = nearestOn(box, label);
    const length = Math.hypot(end.x - label.x, end.y - label.y);
    const start = {
      x: label.x + (end.x - label.x) * LEADER_GAP_PX / length,
      y: label.y + (end.y - label.y) * LEADER_GAP_PX / length,
    };
    // Dotted, so that a level leader is not read as a confidence interval.
    paintLine(chart, [start, end], { colour: label.colour, dash: [1.5, 2] });
    paintText(chart, { ...label, x: box.left, y: (box.top + box.bottom) / 2 });
  });
}

/** Shades the compressed part of a vertical PSNR axis. */
export function paintCompressedBand({ ctx, chartArea, scales }: Chart): void {
  const bottom = Math.min(scales.y!.getPixelForValue(KNEE_DB), chartArea.bottom);
  if (bottom <= chartArea.top) return;
  ctx.save();
  ctx.fillStyle = themeValue("wash");
  ctx.fillRect(chartArea.left, chartArea.top, chartArea.width, bottom - chartArea.top);
  ctx.restore();
}

function fontOf({ bold }: Partial<Label>): string {
  return `${bold ? 700 : 400} 11px ${themeValue("sans")}`;
}

/** Cuts the middle out of a long label, since related ids tend to differ at their ends. */
function shortened(text: string): string {
  const half = LONGEST_LABEL / 2;
  return text.length > LONGEST_LABEL ? `${text.slice(0, half - 1)}…${text.slice(-half)}` : text;
}
