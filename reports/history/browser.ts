/**
 * The history page's script: draws the chosen filter's trends.
 *
 * @module
 */
import type { Chart as ChartJs, ChartDataset } from "chart.js";
import type { Measure, Trend } from "../../bench/history/trends.ts";
import { WORK_NAMES } from "../../bench/results/work_measures.ts";
import { unique } from "../../support/numbers.ts";
import { element, pageData, themeValue } from "../page/browser/dom.ts";
import { wordingOf } from "./measures.ts";
import type { HistoryData } from "./page.ts";

declare const Chart: typeof ChartJs;

const COLOURS = 8;
const { runs, trends } = pageData<HistoryData>();

function menu(name: string, values: string[], show: (value: string) => string = String) {
  const select = element<HTMLSelectElement>(`select[name=${name}]`);
  select.append(...unique(values).map((value) => new Option(show(value), value)));
  select.addEventListener("change", draw);
  return select;
}

function datasetOf({ setting, values, changePoints }: Trend, index: number): ChartDataset<"line"> {
  const colour = themeValue(`series-${(index + 1) % COLOURS}`);
  const stepped = values.map((_, run) => changePoints.some(({ to }) => to === run));
  return {
    label: setting,
    data: values,
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: 1.5,
    borderDash: index < COLOURS ? [] : [5, 3],
    pointStyle: stepped.map((step) => step ? "rectRot" : "circle"),
    pointRadius: stepped.map((step) => step ? 7 : 2),
    pointHitRadius: 6,
  };
}

function drawFigure(id: string, measure: Measure, caption: string): void {
  const shown = trends.filter((trend) =>
    trend.measure === measure && trend.filter === filter.value &&
    (trend.image ?? image.value) === image.value && trend.values.some((value) => value !== null)
  );
  const canvas = element<HTMLCanvasElement>(`#${id} canvas`);
  Chart.getChart(canvas)?.destroy();
  const frame = element(`#${id} .plot`);
  frame.hidden = shown.length === 0;
  frame.style.height = "19rem";
  element(`#${id} figcaption`).textContent = frame.hidden ? "Not measured." : caption;
  if (frame.hidden) return;
  const { title, show } = wordingOf(measure);
  const grid = { color: themeValue("rule") };
  const unit = measure === "psnr" ? " (dB)" : measure === "time" ? " (ms, log scale)" : "";
  new Chart(canvas, {
    type: "line",
    data: { labels: runs.map(({ commit }) => commit), datasets: shown.map(datasetOf) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      onClick: (_, [point]) => point && location.assign(runs[point.index]!.report),
      scales: {
        x: { grid, offset: true, ticks: { maxRotation: 0, autoSkipPadding: 20 } },
        y: {
          grid,
          type: measure === "time" ? "logarithmic" : "linear",
          title: { display: true, text: title + unit },
        },
      },
      plugins: {
        legend: { align: "start", labels: { boxWidth: 16, boxHeight: 1 } },
        tooltip: {
          callbacks: {
            label: ({ dataset, raw }) => `${dataset.label}: ${show(raw as number)}`,
            footer: ([item]) => {
              const { date, changes } = runs[item!.dataIndex]!;
              return [date, ...changes];
            },
          },
        },
      },
    },
  });
}

function draw(): void {
  Chart.defaults.color = themeValue("muted");
  Chart.defaults.font.family = themeValue("sans");
  drawFigure("psnr", "psnr", "A diamond marks a step. Click a point to open that run's report.");
  drawFigure("time", "time", "Medians as measured, so they move with the machine's speed.");
  drawFigure("work", work.value as Measure, "Counted, so the machine's speed plays no part.");
}

const filter = menu("filter", trends.map((trend) => trend.filter));
const image = menu("image", trends.flatMap((trend) => trend.image ?? []));
const work = menu("work", WORK_NAMES, (name) => wordingOf(name as Measure).title);
const latestStep = ({ changePoints }: Trend): number =>
  Math.max(0, ...changePoints.map(({ to }) => to));
const opening = trends.filter((trend) => trend.filter !== "copy")
  .sort((a, b) => latestStep(b) - latestStep(a))[0];
if (opening) filter.value = opening.filter;
if (opening?.image) image.value = opening.image;
matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", draw);
draw();
