/**
 * A comparison as one page that opens offline.
 *
 * @module
 */
import type { Compared, ComparedPictures, Comparison } from "../../bench/results/comparison.ts";
import { definitions, picture, scrollingTable, section } from "../page/elements.ts";
import { adapterName } from "../page/environment.ts";
import { formatError } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";
import type { Page } from "../page/page.ts";
import css from "./comparison.css" with { type: "text" };
import { headline, type Section, sectionsOf, verdictTable } from "./outline.ts";
import { ratiosSection } from "./ratios.ts";

/** The page: the answer, the regressions, and then the evidence. */
export function comparisonPage(
  comparison: Comparison,
  pictures: readonly ComparedPictures[],
): Page {
  const { passed, base, head, notes, cases } = comparison;
  const sections = sectionsOf(comparison);
  const parts = [
    sections.filter(({ fails }) => fails).map(remarksSection),
    notes.map((note) => html`<p class="notice">${note}</p>`),
    picturesSection(pictures),
    sections.filter(({ fails }) => !fails).map(remarksSection),
    ratiosSection(cases),
    casesSection(comparison),
  ];
  const body = html`
    <header>
      <p class="kicker">blurbench · comparison</p>
      <h1 class="${passed ? "" : "failed"}">${headline(comparison)}</h1>
      ${definitions({ Before: side(base), After: side(head) })}
    </header>
    ${parts}
  `;
  return { title: `${passed ? "Passed" : "Failed"} · blurbench`, body, css };
}

function side({ label, environment }: Compared): Markup {
  const software = environment?.software ? " (software)" : "";
  const machine = environment ? `on ${adapterName(environment)}${software}` : "";
  return html`${label} <span class="muted">${machine}</span>`;
}

function remarksSection({ title, remarks }: Section): Markup {
  const items = remarks.map(({ caseName, text }) =>
    html`<li><strong>${caseName}</strong><div class="remark">${text}</div></li>`
  );
  return section(title.toLowerCase(), title, html`<ul class="entries">${items}</ul>`);
}

function picturesSection(pictures: readonly ComparedPictures[]): Markup | undefined {
  if (pictures.length === 0) return undefined;
  return section("pictures", "What changed in the picture", pictures.map(triptych));
}

/** One case's output before and after, and the difference. */
function triptych(pictures: ComparedPictures): Markup {
  const { caseName, image, before, after, difference, differenceScale } = pictures;
  const scale = html`
    <span class="scale">0<span class="ramp"></span>${formatError(differenceScale)}</span>
  `;
  const panel = (title: string, url: string, legend?: Markup): Markup =>
    picture(url, `${title}: ${caseName} on ${image}`, html`${title} ${legend}`);
  const panels = [
    panel("Before", before),
    panel("After", after),
    panel("Largest channel difference", difference, scale),
  ];
  return html`
    <h3>${caseName} on ${image}</h3>
    <div class="gallery triptych">${panels}</div>
  `;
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
