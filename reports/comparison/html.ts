/**
 * A comparison as one page that opens offline.
 *
 * @module
 */
import {
  type Check,
  type Compared,
  type ComparedPictures,
  type Comparison,
  isRegression,
} from "../../bench/results/comparison.ts";
import { definitions, picture, scrollingTable, section } from "../page/elements.ts";
import { adapterName } from "../page/environment.ts";
import { formatError } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import { type Advice, ADVICE_TITLE, adviceOn } from "./advice.ts";
import css from "./comparison.css" with { type: "text" };
import {
  headline,
  type Remark,
  type Section,
  sectionsOf,
  verdictTable,
  warningsOf,
} from "./outline.ts";
import { predictionsSection } from "./predictions.ts";
import { ratiosSection } from "./ratios.ts";

/** The page: the answer, what to do, each failure with its pictures, and then the rest. */
export function comparisonPage(
  comparison: Comparison,
  pictures: readonly ComparedPictures[],
): Page {
  const { passed, base, head, date, notes, cases } = comparison;
  const sections = sectionsOf(comparison);
  const allRemarks = sections.flatMap(({ remarks }) => remarks);
  const picturesByRemark = Map.groupBy(pictures, (shown) => remarkFor(shown, allRemarks));
  const illustrated = (part: Section): Markup => remarksSection(part, picturesByRemark);
  const parts = [
    warningsOf(comparison).map((text) =>
      html`<p class="notice"><strong>Warning:</strong> ${text}</p>`
    ),
    adviceSection(adviceOn(comparison)),
    sections.map(illustrated),
    picturesSection(picturesByRemark.get(undefined)),
    ratiosSection(cases),
    predictionsSection(cases),
    casesSection(comparison),
    notes.map((note) => html`<p class="muted">Note: ${note}</p>`),
  ];
  const body = html`
    <header>
      <p class="kicker">blurbench · comparison</p>
      <h1 class="verdict ${passed ? "green" : "red"}">${headline(comparison)}</h1>
      ${definitions({ Before: side(base), After: side(head), Date: date && dateOf(date) })}
    </header>
    ${parts}
  `;
  return { title: `${passed ? "Passed" : "Failed"} · blurbench`, body, css };
}

/** An ISO 8601 date in UTC, to the minute. */
function dateOf(date: string): Markup {
  const text = date.replace(/T(\d\d:\d\d).*Z$/, " $1 UTC");
  return html`<time datetime="${date}">${text}</time>`;
}

function side({ label, commit, environment }: Compared): Markup {
  const shortCommit = commit?.slice(0, 10);
  const at = shortCommit && !label.includes(shortCommit) ? ` at ${shortCommit}` : "";
  const software = environment?.software ? " (software)" : "";
  const machine = environment ? `on ${adapterName(environment)}${software}` : "";
  return html`${label}${at} <span class="muted">${machine}</span>`;
}

function adviceSection(advice: readonly Advice[]): Markup | undefined {
  if (advice.length === 0) return undefined;
  const paragraphs = advice.map(({ text, json }) => [
    html`<p>${text}</p>`,
    json && html`<pre><code>${json}</code></pre>`,
  ]);
  return section("advice", ADVICE_TITLE, paragraphs);
}

/** The remark that pictures follow: the last one on their check, among those that fail if any does. */
function remarkFor(pictures: ComparedPictures, remarks: readonly Remark[]): Remark | undefined {
  const isShown = ({ measure, subject }: Check): boolean =>
    measure === pictures.measure && subject === pictures.subject;
  const related = remarks.filter(({ caseName, checks }) =>
    caseName === pictures.caseName && checks.some(isShown)
  );
  return related.findLast(({ checks }) => checks.some(isRegression)) ?? related[0];
}

function remarksSection(
  { title, remarks }: Section,
  picturesByRemark: ReadonlyMap<Remark | undefined, ComparedPictures[]>,
): Markup {
  const items = remarks.map((remark) =>
    html`
      <li>
        <strong>${remark.caseName}</strong>
        <div class="remark">${remark.text}</div>
        ${picturesByRemark.get(remark)?.map(triptych)}
      </li>
    `
  );
  const id = title.toLowerCase().replaceAll(" ", "-");
  return section(id, title, html`<ul class="entries">${items}</ul>`);
}

/** Pictures that belong to no remark. */
function picturesSection(pictures?: readonly ComparedPictures[]): Markup | undefined {
  if (!pictures) return undefined;
  const titled = pictures.map((shown) => html`<h3>${shown.caseName}</h3>${triptych(shown)}`);
  return section("pictures", "What changed in the picture", titled);
}

/** One case's output before and after, and the difference. */
function triptych(pictures: ComparedPictures): Markup {
  const { caseName, image, before, after, difference, differenceScale } = pictures;
  const scale = html`
    <span class="scale">0<span class="ramp"></span>${formatError(differenceScale)}</span>
  `;
  const panel = (title: string, url: string, legend?: Markup): Markup =>
    picture(url, `${caseName}: ${title}`, html`${title} ${legend}`);
  const panels = [
    panel(`Before, on ${image}`, before),
    panel("After", after),
    panel("Largest channel difference", difference, scale),
  ];
  return html`<div class="gallery triptych">${panels}</div>`;
}

function casesSection(comparison: Comparison): Markup {
  const { header, rows } = verdictTable(comparison);
  const lines = rows.map(({ name, cells }) =>
    html`
      <tr>
        <th>${name}</th>
        ${cells.map(({ text, fails }) => html`<td class="${fails ? "failed" : ""}">${text}</td>`)}
      </tr>
    `
  );
  const lead = html`<p>Each cell holds the gravest verdict among the case's images and sizes.</p>`;
  return section("cases", "Every case", lead, scrollingTable("Verdicts", header, lines));
}
