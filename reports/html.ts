import type { Pictures } from "../bench/pictures.ts";
import type { Results } from "../bench/results.ts";
import answerCss from "./answer.css" with { type: "text" };
import cardsCss from "./cards.css" with { type: "text" };
import { html, type Markup, renderPage } from "./page.ts";
import paperCss from "./paper.css" with { type: "text" };
import css from "./report.css" with { type: "text" };
import { answerSection } from "./sections/answer.ts";
import { cardsSection } from "./sections/cards.ts";
import { contentsSection, type Part } from "./sections/contents.ts";
import { environmentSection } from "./sections/environment.ts";
import { headerSection } from "./sections/header.ts";
import { methodSection } from "./sections/method.ts";
import { paperSection } from "./sections/paper.ts";
import { problemsSection } from "./sections/problems.ts";
import { reproduceSection } from "./sections/reproduce.ts";
import { scalingSection } from "./sections/scaling.ts";
import { scenesSection } from "./sections/scenes.ts";
import { selectorsSection } from "./sections/selectors.ts";
import { tableSection } from "./sections/table.ts";
import { tradeOffSection } from "./sections/trade_off.ts";
import { viewerSection } from "./sections/viewer.ts";
import viewerCss from "./viewer.css" with { type: "text" };

/** The report of a run, as one HTML file that opens offline. */
export function renderReport(results: Results, pictures?: Pictures): Promise<string> {
  const selectable: Part[] = [
    ["cost", "What quality costs", tradeOffSection()],
    ["numbers", "The numbers", tableSection()],
    ["scaling", "As the blur grows", scalingSection(results)],
  ];
  const rest: Part[] = [
    ["viewer", "Images and errors", viewerSection(results, pictures)],
    ["scenes", "Varying blur", scenesSection(results, pictures?.scene)],
    ["filters", "The filters", cardsSection(results, pictures)],
    ["paper", "Against the papers", paperSection(results)],
    ["problems", "What did not run", problemsSection(results)],
    ["method", "Method", methodSection(results)],
    ["environment", "Environment", environmentSection(results)],
    ["reproduce", "Reproduce and download", reproduceSection(results)],
  ];
  const sectionsOf = (parts: Part[]): Markup[] => parts.map(([, , section]) => section);
  return renderPage({
    title: "GPU blur benchmark · blurbench",
    body: [
      headerSection(results),
      answerSection(results),
      contentsSection([...selectable, ...rest]),
      html`<div id="selectable">${selectorsSection(results)}${sectionsOf(selectable)}</div>`,
      sectionsOf(rest),
    ],
    css: css + answerCss + viewerCss + cardsCss + paperCss,
    script: new URL("./browser/report.ts", import.meta.url),
    data: results,
    charts: true,
  });
}
