/**
 * The history page's script: loads the chosen filter's trends, and draws them.
 *
 * @module
 */
import type { Chart as ChartJs, ChartDataset } from "chart.js";
import type { Measure } from "../../bench/history/trends.ts";
import { MAIN_MEASURE, measuresIn } from "../../bench/results/quality_measures.ts";
import { messageOf } from "../../support/errors.ts";
import { element, pageData, themeValue } from "../page/browser/dom.ts";
import { recallMenus, remember } from "../run/browser/address.ts";
import {
  type ChartRun,
  type ChartTrend,
  type HistoryData,
  LATEST_RUNS,
  valuesOf,
} from "./chart_data.ts";
import { loadData } from "./data_files.ts";
import { presentationOf } from "./measures.ts";

declare const Chart: typeof ChartJs;

/** What the menus have chosen. */
interface View {
  runs: ChartRun[];
  /** The index of the first run that is drawn. */
  first: number;
  trends: ChartTrend[];
}

const COLOURS = 8;
const data = pageData<HistoryData>();
const menus = element<HTMLFormElement>("#selectors");
const loaded = new Map<string, Promise<unknown>>();

function chosen(name: string): string | undefined {
  return menus.querySelector<HTMLSelectElement>(`[name=${name}]`)?.value;
}

/** Loads a data file once, or again after a failure. */
function load<T>(url: string): Promise<T> {
  if (!loaded.has(url)) {
    loaded.set(url, loadData(url));
    loaded.get(url)!.catch(() => loaded.delete(url));
  }
  return loaded.get(url) as Promise<T>;
}

function datasetOf(trend: ChartTrend, index: number, { first }: View): ChartDataset<"line"> {
  const colour = themeValue(`series-${(index + 1) % COLOURS}`);
  const values = valuesOf(trend).slice(first);
  const steps = new Set(trend.changePoints.flatMap(({ to, isDrift }) => isDrift ? [] : to - first));
  const drifts = trend.changePoints.filter(({ isDrift }) => isDrift);
  const isDrifting = (run: number): boolean =>
    drifts.some(({ from, to }) => run > from && run <= to);
  function radiusAt(value: number | null, i: number): number {
    if (steps.has(i)) return 7;
    const isAlone = value !== null && (values[i - 1] ?? values[i + 1] ?? null) === null;
    return isAlone || values.length <= LATEST_RUNS ? 2 : 0;
  }
  return {
    label: trend.setting,
    data: values,
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: 1.5,
    borderDash: index < COLOURS ? [] : [5, 3],
    segment: { borderWidth: ({ p1DataIndex }) => isDrifting(first + p1DataIndex) ? 4 : undefined },
    pointStyle: values.map((_, i) => steps.has(i) ? "rectRot" : "circle"),
    pointRadius: values.map(radiusAt),
    pointHitRadius: 6,
  };
}

function drawFigure(id: string, measure: Measure, caption: string, view: View): void {
  const runs = view.runs.slice(view.first);
  const datasets = view.trends.filter((trend) => trend.measure === measure)
    .map((trend, index) => datasetOf(trend, index, view))
    .filter(({ data }) => data.some((value) => value !== null));
  const canvas = element<HTMLCanvasElement>(`#${id} canvas`);
  Chart.getChart(canvas)?.destroy();
  const absence = measure === "predicted" ? "Not predicted." : "Not measured.";
  const frame = element(`#${id} .plot`);
  frame.hidden = datasets.length === 0;
  element(`#${id} figcaption`).textContent = frame.hidden ? absence : caption;
  if (frame.hidden) return;
  const { axisTitle, format } = presentationOf(measure);
  const grid = { color: themeValue("rule") };
  new Chart(canvas, {
    type: "line",
    data: { labels: runs.map(({ commit }) => commit), datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      onClick: (_, [point]) => {
        if (point) location.assign(runs[point.index]!.report);
      },
      scales: {
        x: { grid, offset: true, ticks: { maxRotation: 0, autoSkipPadding: 20, sampleSize: 20 } },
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
            footer: ([item]) => runs[item!.dataIndex]!.notes,
          },
        },
      },
    },
  });
}

function drawView(view: View): void {
  Chart.defaults.color = themeValue("muted");
  Chart.defaults.font.family = themeValue("sans");
  for (const { name } of measuresIn("history")) {
    const caption = "A diamond marks a step. Click a point to open that run's report.";
    drawFigure(name, name, caption, view);
    // Most images have no alpha, and that needs no remark.
    element(`#${name}`).hidden = name !== MAIN_MEASURE && element(`#${name} .plot`).hidden;
  }
  const timeCaption = "Medians as measured, so they move with the machine's speed. " +
    "A thick line marks a drift.";
  drawFigure("time", "time", timeCaption, view);
  if (document.querySelector("#predicted")) {
    drawFigure("predicted", "predicted", "Predicted from counted work, and not measured.", view);
  }
  const work = chosen("work") as Measure;
  drawFigure("work", work, "Counted, so the machine's speed plays no part.", view);
}

async function draw(): Promise<void> {
  const filter = chosen("filter");
  const url = new Map(data.filters).get(filter ?? "");
  const notice = element("#load-error");
  let runs: ChartRun[] = [];
  let trends: ChartTrend[] = [];
  let problem = "";
  try {
    [runs, trends] = await Promise.all([
      load<ChartRun[]>(data.runs),
      url === undefined ? [] : load<ChartTrend[]>(url),
    ]);
  } catch (error) {
    problem = messageOf(error);
  }
  // The reader may have chosen another filter while this one loaded.
  if (filter !== chosen("filter")) return;
  notice.textContent = problem;
  notice.hidden = problem === "";
  for (const figure of document.querySelectorAll<HTMLElement>("#trends figure")) {
    figure.hidden = !notice.hidden;
  }
  if (!notice.hidden) return;
  drawView({
    runs,
    first: Math.max(0, runs.length - (Number(chosen("runs")) || runs.length)),
    trends: trends.filter(({ image }) => image === undefined || image === chosen("image")),
  });
}

recallMenus(menus);
menus.addEventListener("change", () => {
  // Defaults too: they follow the latest step, so they would differ when the link is opened.
  for (const { name, value } of menus.querySelectorAll("select")) remember(name, value);
  draw();
});
addEventListener("popstate", () => recallMenus(menus));
matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", draw);
// Charts with nothing to draw give up their room, which moves an anchor below them.
draw().then(() => document.getElementById(location.hash.slice(1))?.scrollIntoView());
