/**
 * The history page's script: draws the chosen filter's trends.
 *
 * @module
 */
import type { Chart as ChartJs, ChartDataset } from "chart.js";
import type { Measure, Trend } from "../../bench/history/trends.ts";
import { measuresIn } from "../../bench/results/quality_measures.ts";
import { WORK_NAMES } from "../../bench/results/work_measures.ts";
import { unique } from "../../support/numbers.ts";
import { element, pageData, themeValue } from "../page/browser/dom.ts";
import { presentationOf } from "./measures.ts";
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

/** Whether a trend is of the filter and image in the menus, and has something to draw. */
function isChosen({ filter, image, values }: Trend): boolean {
  if (filter !== filterMenu.value) return false;
  if (image !== undefined && image !== imageMenu.value) return false;
  return values.some((value) => value !== null);
}

function drawFigure(id: string, measure: Measure, caption: string): void {
  const shown = trends.filter((trend) => trend.measure === measure && isChosen(trend));
  const canvas = element<HTMLCanvasElement>(`#${id} canvas`);
  Chart.getChart(canvas)?.destroy();
  const absence = measure === "predicted" ? "Not predicted." : "Not measured.";
  const frame = element(`#${id} .plot`);
  frame.hidden = shown.length === 0;
  frame.style.height = "19rem";
  element(`#${id} figcaption`).textContent = frame.hidden ? absence : caption;
  if (frame.hidden) return;
  const { axisTitle, format } = presentationOf(measure);
  const grid = { color: themeValue("rule") };
  new Chart(canvas, {
    type: "line",
    data: { labels: runs.map(({ commit }) => commit), datasets: shown.map(datasetOf) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      onClick: (_, [point]) => {
        if (point) location.assign(runs[point.index]!.report);
      },
      scales: {
        x: { grid, offset: true, ticks: { maxRotation: 0, autoSkipPadding: 20 } },
        y: {
          grid,
          type: measure === "time" || measure === "predicted" ? "logarithmic" : "linear",
          title: { display: true, text: axisTitle },
        },
      },
      plugins: {
        legend: { align: "start", labels: { boxWidth: 16, boxHeight: 1 } },
        tooltip: {
          callbacks: {
            label: ({ dataset, raw }) => `${dataset.label}: ${format(raw as number)}`,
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
  for (const { name } of measuresIn("history")) {
    drawFigure(name, name, "A diamond marks a step. Click a point to open that run's report.");
  }
  drawFigure("time", "time", "Medians as measured, so they move with the machine's speed.");
  if (document.querySelector("#predicted")) {
    drawFigure("predicted", "predicted", "Predicted from counted work, and not measured.");
  }
  drawFigure("work", workMenu.value as Measure, "Counted, so the machine's speed plays no part.");
}

function latestStep({ changePoints }: Trend): number {
  return Math.max(0, ...changePoints.map(({ to }) => to));
}

/** Sets the menus to the blur that changed last. */
function chooseLatestChange(): void {
  const [latest] = trends.filter((trend) => trend.filter !== "copy")
    .sort((a, b) => latestStep(b) - latestStep(a));
  if (!latest) return;
  filterMenu.value = latest.filter;
  if (latest.image) imageMenu.value = latest.image;
}

const filterMenu = menu("filter", trends.map((trend) => trend.filter));
const imageMenu = menu("image", trends.flatMap((trend) => trend.image ?? []));
const workMenu = menu("work", WORK_NAMES, (name) => presentationOf(name as Measure).title);
chooseLatestChange();
matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", draw);
draw();
