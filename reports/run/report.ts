import type { Pictures } from "../../bench/results/pictures.ts";
import type { Results } from "../../bench/results/results.ts";
import { environmentSection } from "../page/environment.ts";
import { html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import paperCss from "../paper/paper.css" with { type: "text" };
import { paperSection } from "../paper/section.ts";
import answerCss from "./answer.css" with { type: "text" };
import cardsCss from "./cards/cards.css" with { type: "text" };
import { cardsSection } from "./cards/section.ts";
import { catalogueFacts } from "./export_line.ts";
import css from "./report.css" with { type: "text" };
import { scalingSection, tableSection, tradeOffSection } from "./sections/figures.ts";
import { type BackLink, headerSection } from "./sections/header.ts";
import { methodSection } from "./sections/method.ts";
import { openingSections } from "./sections/opening.ts";
import { predictionCheckSection } from "./sections/predictions.ts";
import { problemsSection } from "./sections/problems.ts";
import { reproduceSection } from "./sections/reproduce.ts";
import { scenesSection } from "./sections/scenes.ts";
import { selectorsSection } from "./sections/selectors.ts";
import tablesCss from "./tables.css" with { type: "text" };
import { viewerSection } from "./viewer/section.ts";
import viewerCss from "./viewer/viewer.css" with { type: "text" };

/** What a report may have besides its run. */
export interface ReportOptions {
  /** A link at the top, to the page that lists the report. */
  backLink?: BackLink;
}

/** The report of a run, as one HTML file that opens offline. */
export function reportPage(
  results: Results,
  pictures?: Pictures,
  { backLink }: ReportOptions = {},
): Page {
  const facts = catalogueFacts(results);
  const wholeRun = { results, facts, choice: {} };
  // The menus choose what these sections show.
  const selectable: Part[] = [
    { id: "cost", name: "What quality costs", markup: tradeOffSection() },
    { id: "numbers", name: "The numbers", markup: tableSection() },
    { id: "scaling", name: "As the blur grows", markup: scalingSection(results) },
    {
      id: "prediction-check",
      name: "Predicted against measured",
      markup: predictionCheckSection(wholeRun),
    },
    { id: "viewer", name: "Images and errors", markup: viewerSection(results, pictures) },
    { id: "scenes", name: "Varying blur", markup: scenesSection(wholeRun, pictures) },
    { id: "filters", name: "The filters", markup: cardsSection(results, pictures) },
  ];
  const rest: Part[] = [
    { id: "paper", name: "Against the papers", markup: paperSection(results) },
    { id: "problems", name: "What did not run", markup: problemsSection(results) },
    { id: "method", name: "Method", markup: methodSection(results) },
    { id: "environment", name: "Environment", markup: environmentSection(results) },
    { id: "reproduce", name: "Reproduce and download", markup: reproduceSection(results) },
  ];
  const sectionsOf = (parts: Part[]): Markup[] => parts.map(({ markup }) => markup);
  return {
    title: "GPU blur benchmark · blurbench",
    body: [
      headerSection(results, backLink),
      html`
        <div id="selectable">
          ${selectorsSection(results, facts.ownIds)}
          <div id="opening" data-facts="${JSON.stringify(facts)}">${openingSections(wholeRun)}</div>
          ${contentsSection([...selectable, ...rest])} ${sectionsOf(selectable)}
        </div>
      `,
      sectionsOf(rest),
    ],
    css: css + tablesCss + answerCss + viewerCss + cardsCss + paperCss,
    script: new URL("./browser/main.ts", import.meta.url),
    data: results,
    charts: true,
  };
}

/** A section of the report. */
interface Part {
  id: string;
  /** Its name in the contents. */
  name: string;
  /** Empty if the run has nothing for the section. */
  markup: Markup;
}

/** Links to the sections that are present. */
function contentsSection(parts: Part[]): Markup {
  const links = parts.filter(({ markup }) => markup.source.trim() !== "")
    .map(({ id, name }) => html`<li><a href="#${id}">${name}</a></li>`);
  return html`
    <nav id="contents" aria-label="Contents">
      <h2>Contents</h2>
      <ol>${links}</ol>
    </nav>
  `;
}
