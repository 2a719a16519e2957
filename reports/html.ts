import type { Pictures } from "../bench/pictures.ts";
import type { Results } from "../bench/results.ts";
import type { Measurements } from "../bench/summary.ts";
import { html, type Markup, renderPage } from "./page.ts";
import css from "./report.css" with { type: "text" };
import { environmentSection } from "./sections/environment.ts";
import { filtersSection } from "./sections/filters.ts";
import { headerSection } from "./sections/header.ts";
import { methodSection } from "./sections/method.ts";
import { problemsSection } from "./sections/problems.ts";
import { scalingSection } from "./sections/scaling.ts";
import { scenesSection } from "./sections/scenes.ts";
import { selectorsSection } from "./sections/selectors.ts";
import { tableSection } from "./sections/table.ts";
import { tradeOffSection } from "./sections/trade_off.ts";

type Section = (results: Results) => Markup;

const SELECTABLE: Section[] = [selectorsSection, tradeOffSection, tableSection, scalingSection];
const CLOSING: Section[] = [problemsSection, environmentSection, methodSection, filtersSection];

/** The report of a run, as one HTML file that opens offline. */
export function renderReport(results: Results, pictures?: Pictures): Promise<string> {
  const render = (section: Section): Markup => section(results);
  return renderPage({
    title: "GPU blur benchmark · blurbench",
    body: [
      headerSection(results),
      html`<div>${SELECTABLE.map(render)}</div>`,
      scenesSection(results, pictures?.scene),
      CLOSING.map(render),
    ],
    css,
    script: new URL("./browser/report.ts", import.meta.url),
    data: chartData(results),
    charts: true,
  });
}

/** The measurements without the raw time samples, which the page does not use. */
function chartData({ filters, quality, timing }: Results): Measurements {
  return {
    filters,
    quality,
    timing: timing.map((entry) => ({
      ...entry,
      timeMs: entry.timeMs && { ...entry.timeMs, samples: [] },
    })),
  };
}
