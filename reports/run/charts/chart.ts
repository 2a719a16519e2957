import type {
  Chart as ChartJs,
  ChartDataset,
  ChartOptions,
  LegendItem,
  Plugin,
  Scale,
} from "chart.js";
import type { SummaryRow } from "../../../bench/results/summary.ts";
import { element, themeValue } from "../../page/browser/dom.ts";
import { formatDb, formatInterval, formatTime, isOneFrame } from "../../page/format.ts";
import { formatTimeOrBound } from "../../page/predictions.ts";
import { roundingSuffix } from "../../page/rounding.ts";
import { bordersDiffer, interiorPhrase, intermediatesPhrase } from "../../page/scores.ts";
import { type Axis, KNEE_DB } from "./axes.ts";
import { faint, type FamilyStyle, familyStyle } from "./families.ts";
import { ONE_FRAME_DASH, paintRing, pixelOf } from "./paint.ts";

declare const Chart: typeof ChartJs;

/** A row at its axis positions. A `y` of NaN is a gap. */
export interface Datum {
  x: number;
  y: number;
  row: SummaryRow;
}

/** A chart of summary rows. */
export interface Plot {
  x: Axis;
  y: Axis;
  datasets: ChartDataset<"scatter", Datum[]>[];
  /** Every family of the run. Those with data appear in the legend. */
  families: string[];
  /** The user's own filters, whose points are ringed. */
  ownIds: readonly string[];
  heightPx: number;
  /** Whether an axis is time, so that points timed by one frame are drawn faint. */
  showsTime?: boolean;
  /** Room for labels to the right of the plot. */
  gutterPx?: number;
  /** Hooks that draw further marks. */
  marks: Omit<Plugin, "id">;
}

/** Fills a `chartFigure`, replacing what it held. With no plot, only the caption shows. */
export function showFigure(id: string, plot: Plot | undefined, caption: string[]): void {
  const frame = element(`#${id} .plot`);
  const canvas = element<HTMLCanvasElement>(`#${id} canvas`);
  Chart.getChart(canvas)?.destroy();
  element(`#${id} figcaption`).textContent = caption.filter(Boolean).join(" ");
  frame.hidden = !plot;
  if (!plot) return;
  frame.style.height = `${plot.heightPx}px`;
  Chart.defaults.color = themeValue("muted");
  Chart.defaults.font.family = themeValue("sans");
  new Chart(canvas, {
    type: "scatter",
    data: { datasets: plot.datasets },
    options: optionsOf(plot),
    plugins: [{ id: "own", afterDatasetsDraw: (chart) => ringOwnPoints(chart, plot) }, {
      id: "marks",
      ...plot.marks,
    }],
  });
}

/** A filter's name in a chart, after a star if it is the user's own. */
export function starred(filter: string, ownIds: readonly string[]): string {
  return ownIds.includes(filter) ? `★ ${filter}` : filter;
}

function ringOwnPoints(chart: ChartJs, { datasets, ownIds }: Plot): void {
  for (const datum of datasets.flatMap(({ data }) => data)) {
    if (ownIds.includes(datum.row.filter) && !Number.isNaN(datum.y)) {
      paintRing(chart, pixelOf(chart, datum));
    }
  }
}

/** The caption's sentence about a PSNR axis, where part of it is compressed. */
export function compressionNote(axis: Axis): string {
  return axis.max > KNEE_DB ? `The shaded band, above ${KNEE_DB} dB, is compressed.` : "";
}

/** The colours of a dataset's points, which are faint for lower bounds and times of one frame. */
export function pointColours(
  data: Datum[],
  { borderColor, backgroundColor }: FamilyStyle,
): { pointBorderColor: string[]; pointBackgroundColor: string[] } {
  const ofEach = (colour: string): string[] =>
    data.map(({ row }) =>
      isOneFrame(row.timeMs) || row.lowerBoundMs !== undefined ? faint(colour) : colour
    );
  return { pointBorderColor: ofEach(borderColor), pointBackgroundColor: ofEach(backgroundColor) };
}

function rowsOf({ datasets }: Plot): SummaryRow[] {
  return datasets.flatMap(({ data }) => data.map(({ row }) => row));
}

/** An item for each family that has a point in the plot, for the user's own, and for times from one frame. */
function legendOf(plot: Plot): LegendItem[] {
  const rows = rowsOf(plot);
  const items = familyItems(rows, plot.families);
  if (rows.some(({ filter }) => plot.ownIds.includes(filter))) {
    items.push({
      text: "★ yours",
      pointStyle: "circle",
      fillStyle: "transparent",
      strokeStyle: themeValue("ink"),
      lineWidth: 1.5,
      fontColor: themeValue("ink"),
    });
  }
  if (plot.showsTime && rows.some(({ timeMs }) => isOneFrame(timeMs))) {
    items.push({
      text: "≈ one frame: error unknown",
      pointStyle: "line",
      strokeStyle: themeValue("muted"),
      lineDash: ONE_FRAME_DASH,
      lineWidth: 1.5,
      fontColor: themeValue("ink"),
    });
  }
  return items;
}

function familyItems(rows: SummaryRow[], families: string[]): LegendItem[] {
  const drawn = new Set(rows.map(({ family }) => family));
  return families.filter((family) => drawn.has(family)).map((family) => {
    const { backgroundColor, borderColor, pointStyle } = familyStyle(family, families);
    return {
      text: family,
      pointStyle,
      fillStyle: backgroundColor,
      strokeStyle: borderColor,
      lineWidth: 1.5,
      fontColor: themeValue("ink"),
    };
  });
}

function optionsOf(plot: Plot): ChartOptions<"scatter"> {
  const legend = legendOf(plot);
  const withInterior = bordersDiffer(rowsOf(plot));
  return {
    animation: false,
    maintainAspectRatio: false,
    layout: { padding: { right: plot.gutterPx ?? 4 } },
    elements: { point: { hitRadius: 6 } },
    scales: { x: scaleOf(plot.x), y: scaleOf(plot.y) },
    plugins: {
      legend: {
        align: "start",
        onClick: () => {},
        labels: { usePointStyle: true, boxHeight: 7, generateLabels: () => legend },
      },
      tooltip: {
        displayColors: false,
        callbacks: {
          title: () => "",
          label: ({ raw }) => tooltipLines((raw as Datum).row, withInterior),
        },
      },
    },
  };
}

function scaleOf({ title, type, min, max, ticks }: Axis) {
  return {
    type,
    min,
    max,
    title: { display: true, text: title },
    grid: { color: themeValue("rule") },
    border: { color: themeValue("muted") },
    afterBuildTicks: (scale: Scale) => {
      scale.ticks = ticks.map(({ value }) => ({ value }));
    },
    ticks: {
      maxRotation: 0,
      callback: (value: number | string) => ticks.find((tick) => tick.value === value)?.label,
    },
  };
}

function tooltipLines(row: SummaryRow, withInterior: boolean): string[] {
  const { filter, sigma, timeMs, psnr, alphaPsnr, interiorPsnr } = row;
  const lines = [`${filter}, σ ${sigma}${roundingSuffix(row)}`];
  if (row.lowerBoundMs !== undefined) {
    lines.push(`${formatTimeOrBound(row)} ms: a predicted lower bound`);
  } else if (timeMs) {
    const basis = timeMs.predictedFor ? ` predicted for ${timeMs.predictedFor.name}` : "";
    lines.push(`${formatTime(timeMs)} ms${basis} (${formatInterval(timeMs)})`);
  }
  if (psnr !== undefined) lines.push(`${formatDb(psnr)} dB`);
  if (alphaPsnr !== undefined) lines.push(`${formatDb(alphaPsnr)} dB in alpha`);
  if (withInterior && interiorPsnr !== undefined) {
    lines.push(`${interiorPhrase(interiorPsnr)} (${row.border ?? "mirror"} border)`);
  }
  const intermediates = intermediatesPhrase(row);
  if (intermediates) lines.push(intermediates);
  return lines;
}
