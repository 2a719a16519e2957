import type {
  Chart as ChartJs,
  ChartDataset,
  ChartOptions,
  LegendItem,
  Plugin,
  Scale,
} from "chart.js";
import type { SummaryRow } from "../../../bench/results/summary.ts";
import { formatMs } from "../../../support/numbers.ts";
import { element, themeValue } from "../../page/browser/dom.ts";
import { formatDb, formatInterval } from "../../page/format.ts";
import { type Axis, KNEE_DB } from "./axes.ts";
import { familyStyle } from "./families.ts";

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
  heightPx: number;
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
    plugins: [{ id: "marks", ...plot.marks }],
  });
}

/** The caption's sentence about a PSNR axis, where part of it is compressed. */
export function compressionNote(axis: Axis): string {
  return axis.max > KNEE_DB ? `The shaded band, above ${KNEE_DB} dB, is compressed.` : "";
}

/** An item for each family that has a point in the plot. */
function legendOf({ datasets, families }: Plot): LegendItem[] {
  const drawn = new Set(datasets.flatMap(({ data }) => data.map(({ row }) => row.family)));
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
        callbacks: { title: () => "", label: ({ raw }) => tooltipLines((raw as Datum).row) },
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

function tooltipLines({ filter, sigma, timeMs, psnr }: SummaryRow): string[] {
  const lines = [`${filter}, σ ${sigma}`];
  if (timeMs) lines.push(`${formatMs(timeMs.median)} ms (${formatInterval(timeMs)})`);
  if (psnr !== undefined) lines.push(`${formatDb(psnr)} dB`);
  return lines;
}
