/**
 * The figures on a filter's card that come from the results.
 *
 * @module
 */
import { artefactLines } from "../../../bench/artefacts/labels.ts";
import { byNearness } from "../../../bench/results/case.ts";
import type { AnyCase, ArtefactCase, TimingCase } from "../../../bench/results/results.ts";
import { sigmaName } from "../../../image/sigma.ts";
import { definitions } from "../../page/elements.ts";
import { html, type Markup } from "../../page/markup.ts";
import { roundingSuffix } from "../../page/rounding.ts";
import { formatIntermediates } from "../../page/scores.ts";

/** The case at the σ of the card's pictures, or else at the σ nearest the main one. */
function caseFor<Case extends AnyCase>(cases: Case[], sigma?: number): Case | undefined {
  return cases.find((entry) => entry.sigma === sigma) ??
    cases.toSorted((a, b) => byNearness(a.sigma, b.sigma))[0];
}

/** The passes and samples of one frame, from a filter's timing cases. */
export function workLine(cases: TimingCase[], cardSigma?: number): Markup {
  const entry = caseFor(cases.filter(({ work }) => work), cardSigma);
  if (!entry?.work) return html``;
  const { width, height, work } = entry;
  const passes = amount(work.passes, "pass", "passes");
  const reads = amount(work.samplesPerPixel, "read", "reads");
  const writes = work.texelsWritten === undefined ? "" : html`
    and ${amount(work.texelsWritten / (width * height), "write", "writes")}
  `;
  return html`
    <p class="work">
      ${passes}, ${reads}${writes} a pixel
      <span class="muted">at σ&nbsp;${sigmaName(entry)}, ${width}×${height}</span>
    </p>
    ${entry.intermediateFormats && html`<p>Between passes: ${formatIntermediates(entry)}</p>`}
  `;
}

/** A rounded figure in bold, and its noun. */
function amount(value: number, singular: string, plural: string): Markup {
  const text = value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 });
  return html`<b>${text}</b> ${text === "1" ? singular : plural}`;
}

/** A filter's artefact measures, in a list for each rounding that the run set. */
export function artefactLists(cases: ArtefactCase[], cardSigma?: number): Markup[] {
  const byRounding = Map.groupBy(cases, ({ rounding }) => rounding);
  return [...byRounding.values()].map((group) => artefactList(group, cardSigma));
}

/** Artefact measures, folded under the names of those that are large enough to see. */
function artefactList(cases: ArtefactCase[], cardSigma?: number): Markup {
  const measured = cases.filter(({ status }) => status === "ok");
  const entry = caseFor(measured.length > 0 ? measured : cases, cardSigma);
  if (!entry) return html``;
  const setting = `σ ${sigmaName(entry)}${roundingSuffix(entry)}`;
  if (entry.status !== "ok") {
    return html`<p class="muted">Artefacts ${entry.status} at ${setting}: ${entry.reason}.</p>`;
  }
  const lines = artefactLines(entry);
  const flags = lines.filter((line) => line.visible)
    .map(({ label }) => html`<mark>${label}</mark>${" "}`);
  const rows = lines.map(({ label, value, meaning, visible }) =>
    html`
      <tr title="${meaning}">
        <th scope="row">${label}</th>
        <td>${visible ? html`<mark>${value}</mark>` : value}</td>
      </tr>
    `
  );
  return html`
    <details>
      <summary>Artefacts at ${setting}: ${flags.length > 0 ? flags : "none flagged"}</summary>
      <table>
        <tbody>${rows}</tbody>
      </table>
      ${entry.unmeasured && html`<p class="muted">${entry.unmeasured}</p>`}
    </details>
  `;
}

/** What each artefact measure means, once for all the cards. */
export function artefactGlossary(cases: ArtefactCase[]): Markup {
  const lines = cases.filter(({ status }) => status === "ok").flatMap(artefactLines);
  if (lines.length === 0) return html``;
  const meanings = Object.fromEntries(lines.map(({ label, meaning }) => [label, meaning]));
  return html`
    <details class="glossary">
      <summary>What the artefact measures mean. Those large enough to see are <mark>flagged</mark>.</summary>
      ${definitions(meanings)}
    </details>
  `;
}
