/**
 * The page that `fit` writes beside a filter. All but the loss is measured from the filter's taps.
 *
 * @module
 */
import type { Milestone } from "../../fitter/search/search.ts";
import { responsesOf } from "../../filters/sparse/response.ts";
import type { TapFile } from "../../plugins/tap_file.ts";
import { type Kernel, sigmaOf } from "../../image/kernel.ts";
import { definitions } from "../page/elements.ts";
import { formatError } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import { curveFigure } from "./curve_figure.ts";
import css from "./fit.css" with { type: "text" };
import { kernelFigure, peakWeight } from "./kernel_figure.ts";
import { tapsFigure, tapsTable } from "./taps_figure.ts";

/** A finished fit. */
export interface FitReport {
  file: TapFile;
  target: Kernel;
  targetName: string;
  lossName: string;
  command: string;
  /** In order of time. The last loss is shown as the filter's. */
  curve: Milestone[];
}

/** A whole HTML document, which needs no script. */
export function fitPage(fit: FitReport): Page {
  const { file } = fit;
  const responses = responsesOf(file.passes);
  const radius = Math.max(fit.target.radius, responses.at(-1)!.radius);
  const target = padded(fit.target, radius);
  const result = padded(responses.at(-1)!, radius);
  const differences = result.weights.map((weight, index) => weight - target.weights[index]!);
  const error = { radius, weights: differences };
  const peak = peakWeight(target, result);
  const passes = file.passes.map(({ taps }, index) =>
    html`
      <section>
        <h3>Pass ${index + 1}</h3>
        <div class="pair">
          ${tapsFigure(taps)} ${kernelFigure(`After pass ${index + 1}`, responses[index]!)}
        </div>
        ${tapsTable(taps)}
      </section>
    `
  );
  const body = html`
    <p class="kicker">blurbench fit</p>
    <h1>${file.id}</h1>
    ${summary(fit, result, error)}
    <h2>Impulse response</h2>
    <p>The target and the result share a linear scale. The error has its own.</p>
    <div class="trio">
      ${kernelFigure("Target", target, peak)} ${kernelFigure("Result", result, peak)}
      ${kernelFigure("Result − target", error)}
    </div>
    <h2>Passes</h2>
    <p>
      A tap's area shows its weight within the pass, and a hollow tap is negative. x runs right and y
      down. A tap gathers, so it moves light the opposite way.
    </p>
    <div class="passes">${passes}</div>
    <h2>Convergence</h2>
    ${curveFigure(fit.curve)}
  `;
  return { title: `${file.id} · blurbench fit`, body, css };
}

function summary(fit: FitReport, result: Kernel, error: Kernel): Markup {
  const counts = fit.file.passes.map(({ taps }) => taps.length);
  const total = counts.reduce((a, b) => a + b);
  const gain = ({ weights }: Kernel): string => weights.reduce((a, b) => a + b).toFixed(6);
  const sigma = (kernel: Kernel): string =>
    Number.isFinite(sigmaOf(kernel)) ? `${sigmaOf(kernel).toFixed(2)} px` : "none";
  // As in the `rmse` loss, empty pixels around the target do not thin the error out.
  const nonZeroCount = fit.target.weights.filter((weight) => weight !== 0).length;
  const squaredError = error.weights.reduce((sum, value) => sum + value * value, 0);
  const rmse = Math.sqrt(squaredError / nonZeroCount);
  const loss = fit.curve.at(-1)?.loss;
  return definitions({
    "Target": fit.targetName,
    "Passes": counts.length,
    "Taps": counts.length > 1 ? `${total} (${counts.join(" + ")})` : total,
    "Brightness gain": `${gain(result)} (target ${gain(fit.target)})`,
    "Measured σ": `${sigma(result)} (target ${sigma(fit.target)})`,
    "RMSE": `${formatError(rmse)} (all error, over the target's ${nonZeroCount} non-zero px)`,
    "Loss": loss === undefined ? fit.lossName : `${formatError(loss)} (${fit.lossName})`,
    "Command": html`<code>${fit.command}</code>`,
  });
}

/** A kernel with zeros around it, out to `radius`. */
function padded(kernel: Kernel, radius: number): Kernel {
  const side = 2 * radius + 1;
  const innerSide = 2 * kernel.radius + 1;
  const margin = radius - kernel.radius;
  const weights = new Float64Array(side * side);
  for (let y = 0; y < innerSide; y++) {
    weights.set(
      kernel.weights.subarray(y * innerSide, (y + 1) * innerSide),
      (y + margin) * side + margin,
    );
  }
  return { radius, weights };
}
