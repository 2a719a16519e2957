import { softwareChanges } from "../../bench/history/machine.ts";
import type { HistoryRun, Trend } from "../../bench/history/trends.ts";
import { improvement } from "../../bench/results/quality_measures.ts";
import { scrollingTable } from "../page/elements.ts";
import { counted, listed } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";
import { commitLink } from "./links.ts";
import { presentationOf } from "./measures.ts";

interface TrendStep {
  trend: Trend;
  step: Trend["changePoints"][number];
}

const MAX_OPEN_ROWS = 12;

/** The steps, under the run at which each appeared, latest first. */
export function stepsSection(runs: HistoryRun[], trends: Trend[], commitUrl?: string): Markup {
  const steps = trends.flatMap((trend) => trend.changePoints.map((step) => ({ trend, step })))
    .sort((a, b) => b.step.to - a.step.to || b.step.from - a.step.from);
  const groups = Map.groupBy(steps, ({ step }) => `${step.from} ${step.to}`);
  return html`
    <section id="steps">
      <h2>Steps</h2>
      <p>
        Every change in quality or work is a step. A step in time is a change of 10% or more that has
        lasted three runs, relative to most of the filters timed beside it. It takes at least seven
        runs and three filters to find one, and a change that slows all filters alike is
        not found.
      </p>
      ${steps.length === 0 && html`<p class="muted">No steps were found.</p>`}
      ${[...groups.values()].map((group) => stepTable(group, runs, commitUrl))}
    </section>
  `;
}

function stepTable(group: TrendStep[], runs: HistoryRun[], commitUrl?: string): Markup {
  const { from, to } = group[0]!.step;
  const before = runs[from]!.results.environment;
  const after = runs[to]!.results.environment;
  const changes = softwareChanges(before, after);
  const filters = listed(group.map(({ trend }) => trend.filter));
  const heads = ["Filter", "Case", "Measure", "Change"];
  return html`
    <h3>
      ${commitLink(after, commitUrl)}
      <span class="muted">since ${commitLink(before, commitUrl)}</span>
      · <a href="${runs[to]!.name}.html">report</a>
    </h3>
    ${changes.length > 0 && html`<p class="notice">Also changed: ${changes.join("; ")}.</p>`}
    <details ${group.length <= MAX_OPEN_ROWS && "open"}>
      <summary>${counted(group.length, "step")} in ${filters}</summary>
      ${scrollingTable(`Steps at ${runs[to]!.name}`, heads, group.map(stepRow))}
    </details>
  `;
}

function stepRow(trendStep: TrendStep): Markup {
  const { filter, image, setting, measure } = trendStep.trend;
  const { text, worse } = changeOf(trendStep);
  return html`
    <tr>
      <th>${filter}</th>
      <td>${image && `${image}, `}${setting}</td>
      <td>${presentationOf(measure).title}</td>
      <td class="${worse && "failed"}">${text}</td>
    </tr>
  `;
}

function changeOf({ trend, step }: TrendStep): { text: string; worse: boolean } {
  const { from, to, ratio, status } = step;
  if (status) return { text: status === "ok" ? "runs again" : "now fails", worse: status !== "ok" };
  if (ratio) return { text: `×${ratio.toFixed(2)} relative to other filters`, worse: ratio > 1 };
  const before = trend.values[from]!;
  const after = trend.values[to]!;
  const { format, better } = presentationOf(trend.measure);
  const worse = improvement(better, before, after) < 0;
  return { text: `${format(before)} → ${format(after)}`, worse };
}
