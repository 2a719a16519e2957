import type { Chart } from "chart.js";
import { predictedSceneTiming } from "../../../bench/results/predicted.ts";
import type { Results } from "../../../bench/results/results.ts";
import type { SummaryRow } from "../../../bench/results/summary.ts";
import { sizeName } from "../../../image/image.ts";
import { unique } from "../../../support/numbers.ts";
import { formatSize, isOneFrame, named } from "../../page/format.ts";
import { unpredictedNotes } from "../../page/predictions.ts";
import { chosenLines, drawLinePicker } from "../browser/lines.ts";
import type { View } from "../browser/view.ts";
import { type Choice, hasChosenSettings } from "../choice.ts";
import { inChosenFamily } from "../chosen_rows.ts";
import { type Axis, psnrAxis, psnrPosition, sigmaAxis, timeAxis } from "./axes.ts";
import {
  compressionNote,
  type Datum,
  type Plot,
  pointColours,
  showFigure,
  starred,
} from "./chart.ts";
import { familyStyle } from "./families.ts";
import { around, LABEL_HEIGHT, stackLabels } from "./label_layout.ts";
import {
  ONE_FRAME_REACH_PX,
  paintCompressedBand,
  paintLabels,
  paintLine,
  paintOpenWhisker,
  paintText,
  paintWhisker,
  pixelOf,
  textWidth,
} from "./paint.ts";

const LEADER_PX = 16;
const MOST_FILTERS_WITH_LONE_POINTS = 12;

/** Draws time and PSNR against σ, if the page has a place for them. */
export function drawScaling(view: View): void {
  if (!document.querySelector("#scaling")) return;
  drawLinePicker(view);
  const lines = chosenLines(view);
  const drawn = { ...view, sweep: view.sweep.filter(({ filter }) => lines.includes(filter)) };
  drawTime("time-by-sigma", drawn);
  drawPsnr(drawn);
}

/** Draws time against the largest σ of the scene that is timed at several, if the run has it. */
export function drawSceneScaling(view: View, results: Results, choice: Choice): void {
  if (!document.querySelector("#scene-time-by-sigma")) return;
  const { predictedFor } = view;
  const cases = predictedFor ? predictedSceneTiming(results, predictedFor) : results.sceneTiming!;
  const street = inChosenFamily(cases, choice)
    .filter((entry) => entry.scene === "full-hd" && hasChosenSettings(entry, choice))
    .map((entry) => ({ ...entry, size: sizeName(entry), ranked: true }));
  const sizes = street.map(({ size }) => size);
  const size = sizes.find((each) => each === choice.size) ?? sizes[0] ?? "";
  const basis = predictedFor ? `, predicted for ${predictedFor.name}` : "";
  const time = `The street at ${formatSize(size)}${basis}. A level line is a constant cost; ` +
    "a gap is a case that was skipped.";
  const sweep = street.filter((row) => row.size === size);
  drawTime("scene-time-by-sigma", { ...view, sweep, scope: { ...view.scope, time } });
}

function drawTime(id: string, view: View): void {
  const { rows, note } = withoutLonePoints(
    view.sweep.filter((row) => (row.timeMs?.median ?? 0) > 0),
    view,
  );
  const unpredicted = unpredictedNotes(view.sweep, named);
  if (rows.length === 0) return showFigure(id, undefined, ["No times to draw.", ...unpredicted]);
  const timesMs = rows.flatMap(({ timeMs }) => [timeMs!.low, timeMs!.median, timeMs!.high]);
  const axis = timeAxis(timesMs, view.predictedFor);
  const plot = linePlot(view, rows, { axis, positionOf: (row) => row.timeMs!.median });
  plot.showsTime = true;
  for (const dataset of plot.datasets) {
    const style = familyStyle(dataset.data[0]!.row.family, view.families);
    Object.assign(dataset, pointColours(dataset.data, style));
  }
  plot.marks.beforeDatasetsDraw = (chart): void => {
    for (const { sigma, timeMs, family } of rows) {
      const pixelAt = (ms: number) => pixelOf(chart, { x: sigma, y: Math.max(ms, axis.min) });
      const colour = familyStyle(family, view.families).borderColor;
      if (isOneFrame(timeMs)) {
        const { x, y } = pixelAt(timeMs!.median);
        const reach = ONE_FRAME_REACH_PX;
        paintOpenWhisker(chart, [{ x, y: y - reach }, { x, y: y + reach }], colour);
      } else {
        paintWhisker(chart, [pixelAt(timeMs!.low), pixelAt(timeMs!.high)], colour);
      }
    }
  };
  showFigure(id, plot, [
    view.scope.time,
    `Whiskers are ${view.predictedFor ? "the median error" : "95% confidence intervals"}.`,
    ...unpredicted,
    note,
  ]);
}

function drawPsnr(view: View): void {
  const { rows, note } = withoutLonePoints(
    view.sweep.filter((row) => row.ranked && row.psnr !== undefined),
    view,
  );
  if (rows.length === 0) return showFigure("psnr-by-sigma", undefined, ["No PSNR to draw."]);
  const axis = psnrAxis(rows.map((row) => row.psnr!));
  const plot = linePlot(view, rows, { axis, positionOf: (row) => psnrPosition(row.psnr!) });
  plot.marks.beforeDraw = paintCompressedBand;
  showFigure("psnr-by-sigma", plot, [view.scope.quality, compressionNote(axis), note]);
}

/** A crowded chart leaves out filters with one σ: they show no trend, and their names hide lines. */
function withoutLonePoints(
  all: SummaryRow[],
  { ownIds, front }: View,
): { rows: SummaryRow[]; note: string } {
  const byFilter = [...Map.groupBy(all, (row) => row.filter).values()];
  const lone = byFilter.filter((filterRows) => filterRows.length === 1).flat()
    .filter((row) => !ownIds.includes(row.filter) && !front.some((other) => other === row));
  const keepsAll = byFilter.length <= MOST_FILTERS_WITH_LONE_POINTS ||
    lone.length === 0 || lone.length === byFilter.length;
  if (keepsAll) return { rows: all, note: "" };
  return {
    rows: all.filter((row) => !lone.includes(row)),
    note: `Left out, with a number at only one σ: ${named(lone.map((row) => row.filter))}.`,
  };
}

function linePlot(
  { sweep, families, ownIds }: View,
  rows: SummaryRow[],
  { axis, positionOf }: { axis: Axis; positionOf: (row: SummaryRow) => number },
): Plot {
  const sigmas = unique(sweep.map((row) => row.sigma)).sort((a, b) => a - b);
  const lines = [...Map.groupBy(rows, (row) => row.filter).values()].map((members) =>
    sigmas.map((x): Datum => {
      const row = members.find((member) => member.sigma === x);
      return { x, y: row ? positionOf(row) : NaN, row: row ?? members[0]! };
    })
  );
  const measuringContext = document.createElement("canvas").getContext("2d")!;
  const widths = rows.map((row) =>
    textWidth(measuringContext, { text: starred(row.filter, ownIds), bold: true })
  );
  return {
    x: sigmaAxis(sigmas),
    y: axis,
    families,
    ownIds,
    heightPx: Math.max(380, 190 + LABEL_HEIGHT * lines.length),
    gutterPx: LEADER_PX + Math.max(...widths),
    datasets: lines.map((data, index) => {
      const style = familyStyle(data[0]!.row.family, families);
      const widthPx = ownIds.includes(data[0]!.row.filter) ? 2.5 : 1.25;
      const isActive = (chart: Chart): boolean => activeLine(chart) === index;
      return {
        ...style,
        data,
        showLine: true,
        borderWidth: ({ chart }) => isActive(chart) ? 3.5 : widthPx,
        borderDash: data[0]!.row.ranked ? [] : [5, 4],
        pointRadius: 3,
        pointBorderWidth: 1.25,
      };
    }),
    marks: {
      afterDatasetsDraw: (chart) => paintNames(chart, lines, { families, ownIds }),
      afterEvent(chart, { changed, replay }): void {
        if (changed && !replay) chart.update();
      },
    },
  };
}

function activeLine(chart: Chart): number | undefined {
  return chart.getActiveElements()[0]?.datasetIndex;
}

/** Names lines in the gutter. One that stops early is named where it stops. */
function paintNames(
  chart: Chart,
  lines: Datum[][],
  { families, ownIds }: Pick<View, "families" | "ownIds">,
): void {
  const hasValue = (datum: Datum): boolean => !Number.isNaN(datum.y);
  const labels = lines.map((line, index) => {
    const end = line.findLast(hasValue)!;
    return {
      ...pixelOf(chart, end),
      text: starred(end.row.filter, ownIds),
      colour: familyStyle(end.row.family, families).borderColor,
      bold: activeLine(chart) === index || ownIds.includes(end.row.filter),
      stopsEarly: end !== line.at(-1),
    };
  });
  const points = lines.flat().filter(hasValue).map((datum) => around(pixelOf(chart, datum), 3));
  paintLabels(chart, labels.filter((label) => label.stopsEarly), points);

  const stacked = labels.filter((label) => !label.stopsEarly).sort((a, b) => a.y - b.y);
  stackLabels(stacked.map((label) => label.y), chart.chartArea).forEach((y, index) => {
    const label = stacked[index]!;
    const end = { x: chart.chartArea.right + LEADER_PX, y };
    const start = { x: label.x + 4, y: label.y };
    paintLine(chart, [start, end], { colour: label.colour, dash: [1.5, 2] });
    paintText(chart, { ...label, ...end });
  });
}
