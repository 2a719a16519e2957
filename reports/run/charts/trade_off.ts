import type { Chart } from "chart.js";
import type { MeasuredRow, SummaryRow } from "../../../bench/results/summary.ts";
import { unique } from "../../../support/numbers.ts";
import { NARROW, themeValue } from "../../page/browser/dom.ts";
import { formatTime, isOneFrame, named } from "../../page/format.ts";
import { unpredictedNotes } from "../../page/predictions.ts";
import type { View } from "../browser/view.ts";
import { psnrAxis, psnrPosition, timeAxis } from "./axes.ts";
import {
  compressionNote,
  type Datum,
  type Plot,
  pointColours,
  showFigure,
  starred,
} from "./chart.ts";
import { familyStyle } from "./families.ts";
import { around, type Box, type Point } from "./label_layout.ts";
import {
  ONE_FRAME_REACH_PX,
  paintCompressedBand,
  paintLabels,
  paintLine,
  paintOpenWhisker,
  paintWhisker,
  pixelOf,
  RING_PX,
} from "./paint.ts";

const MOST_LABELS_WHEN_NARROW = 12;

/** A row with a PSNR, and either a time or a lower bound. */
type DrawnRow = SummaryRow & { psnr: number };

/** Draws time against PSNR at the selected σ. */
export function drawTradeOff(view: View): void {
  const { rows, scope } = view;
  const ranked = rows.filter((row) => row.ranked);
  const drawn = ranked.filter((row): row is DrawnRow =>
    row.psnr !== undefined && positionMs(row) > 0
  );
  const conditions = [scope.sigma, scope.time, scope.quality];
  if (drawn.length === 0) {
    const reason = "No ranked filter has both a time and a PSNR here.";
    return showFigure("trade-off", undefined, [
      reason,
      ...conditions,
      ...unpredictedNotes(rows, named),
    ]);
  }
  const floor = rows.find((row) => !row.ranked && !row.unranked && (row.timeMs?.median ?? 0) > 0);
  const absent = ranked.filter((row) => !drawn.some((other) => other === row));
  const plot = plotOf(view, drawn, floor);
  showFigure("trade-off", plot, [
    ...conditions,
    view.front.length > 0 ? `Bold names are on the Pareto front of ${scope.rivals}.` : "",
    isCrowded(drawn) ? "Tap any other point for its name." : "",
    floorNote(floor),
    scope.caveats,
    compressionNote(plot.y),
    absentNote(absent.filter(({ onlyOn }) => !onlyOn)),
    oneImageNote(absent),
    ...unpredictedNotes(ranked, named),
    unrankedNote(rows),
  ]);
}

function floorNote(floor: SummaryRow | undefined): string {
  if (!floor?.timeMs) return "";
  const time = formatTime(floor.timeMs);
  const basis = floor.timeMs.predictedFor ? "predicted at" : "at";
  return `The upright dashed line is ${floor.filter}, the floor for time, ${basis} ${time} ms.`;
}

function absentNote(absent: SummaryRow[]): string {
  if (absent.length === 0) return "";
  return `Not drawn, for want of a time or a PSNR: ${named(absent.map((row) => row.filter))}.`;
}

/** Says which image to choose to see the filters that were scored on it alone. */
function oneImageNote(absent: SummaryRow[]): string {
  const byImage = Map.groupBy(absent.filter(({ onlyOn }) => onlyOn), ({ onlyOn }) => onlyOn!.image);
  return [...byImage].map(([image, rows]) =>
    `Scored on ${image} alone, so drawn only when the Image menu chooses it: ` +
    `${named(rows.map(({ filter }) => filter))}.`
  ).join(" ");
}

function unrankedNote(rows: SummaryRow[]): string {
  const filters = rows.filter(({ unranked }) => unranked).map(({ filter }) => filter);
  return filters.length > 0 ? `Not drawn, as no rival of these: ${named(filters)}.` : "";
}

function plotOf(view: View, rows: DrawnRow[], floor: SummaryRow | undefined): Plot {
  const { families, ownIds } = view;
  const own = rows.filter(({ filter }) => ownIds.includes(filter));
  const floorMs = floor?.timeMs?.median;
  const timesMs = rows.flatMap((
    row,
  ) => [positionMs(row), row.timeMs?.low ?? 0, row.timeMs?.high ?? 0]);
  const colourOf = (row: SummaryRow): string => familyStyle(row.family, families).borderColor;
  const front = view.front.filter((row) => rows.includes(row));
  return {
    x: timeAxis([...timesMs, floorMs ?? 0], view.predictedFor),
    y: psnrAxis(rows.map((row) => row.psnr)),
    showsTime: true,
    families,
    ownIds,
    heightPx: Math.min(700, 400 + 8 * rows.length),
    datasets: [...Map.groupBy(rows, (row) => row.family)].map(([family, members]) => ({
      ...familyStyle(family, families),
      ...pointColours(members.map(datumOf), familyStyle(family, families)),
      data: members.map(datumOf),
      pointRadius: 4.5,
      pointHoverRadius: 7,
      pointBorderWidth: 1.5,
    })),
    marks: {
      beforeDraw: paintCompressedBand,
      beforeDatasetsDraw(chart): void {
        if (floorMs) paintFloor(chart, floorMs);
        paintFront(chart, front);
        for (const row of rows) {
          const paint = !row.timeMs || isOneFrame(row.timeMs) ? paintOpenWhisker : paintWhisker;
          paint(chart, intervalOf(chart, row), colourOf(row));
        }
      },
      afterDatasetsDraw(chart): void {
        const obstacles = rows.flatMap((row) => boxesCoveredBy(chart, row));
        obstacles.push(...own.map((row) => around(pixelOf(chart, datumOf(row)), RING_PX)));
        const labelled = unique<DrawnRow>([...own, ...front, ...isCrowded(rows) ? [] : rows]);
        const labels = labelled.map((row) => ({
          ...pixelOf(chart, datumOf(row)),
          text: labelOf(row, starred(row.filter, ownIds)),
          colour: colourOf(row),
          bold: front.some((other) => other === row),
        }));
        paintLabels(chart, labels, obstacles);
      },
    },
  };
}

function labelOf({ timeMs }: DrawnRow, name: string): string {
  if (!timeMs) return `≥ ${name}`;
  return isOneFrame(timeMs) ? `≈ ${name}` : name;
}

/** Where a row lies on the time axis, or 0 if it has no place there. */
function positionMs({ timeMs, lowerBoundMs }: SummaryRow): number {
  return timeMs?.median ?? lowerBoundMs ?? 0;
}

/** The room that a row's point and whisker take, which labels keep out of. */
function boxesCoveredBy(chart: Chart, row: DrawnRow): Box[] {
  const [low, high] = intervalOf(chart, row);
  const point = around(pixelOf(chart, datumOf(row)), 5);
  const whisker = { ...around(low, 3), left: low.x, right: high.x };
  return [point, whisker];
}

/** Whether labels would be too dense to match to their points. */
function isCrowded(rows: DrawnRow[]): boolean {
  return rows.length > MOST_LABELS_WHEN_NARROW && matchMedia(NARROW).matches;
}

function datumOf(row: DrawnRow): Datum {
  return { x: positionMs(row), y: psnrPosition(row.psnr), row };
}

/** The ends of a row's whisker. A log axis has no 0, so one that reaches 0 runs to the edge. */
function intervalOf(chart: Chart, row: DrawnRow): [Point, Point] {
  const { timeMs } = row;
  const { x, y } = pixelOf(chart, datumOf(row));
  if (!timeMs) return [{ x, y }, { x: x + ONE_FRAME_REACH_PX, y }];
  if (isOneFrame(timeMs)) {
    return [{ x: x - ONE_FRAME_REACH_PX, y }, { x: x + ONE_FRAME_REACH_PX, y }];
  }
  const axis = chart.scales.x!;
  const pixelAt = (ms: number): Point => ({ x: axis.getPixelForValue(Math.max(ms, axis.min)), y });
  return [pixelAt(timeMs.low), pixelAt(timeMs.high)];
}

/** Draws the Pareto front as steps, not slopes, since nothing was measured between two filters. */
function paintFront(chart: Chart, front: MeasuredRow[]): void {
  const points = front.map((row) => pixelOf(chart, datumOf(row)));
  const steps = points.flatMap((point, index) => [
    point,
    { x: points[index + 1]?.x ?? chart.chartArea.right, y: point.y },
  ]);
  paintLine(chart, steps, { colour: `${themeValue("accent")}55`, width: 3 });
}

function paintFloor(chart: Chart, floorMs: number): void {
  const x = chart.scales.x!.getPixelForValue(floorMs);
  const ends = [{ x, y: chart.chartArea.top }, { x, y: chart.chartArea.bottom }];
  paintLine(chart, ends, { colour: themeValue("muted"), dash: [5, 4] });
}
