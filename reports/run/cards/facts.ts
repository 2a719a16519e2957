/**
 * The figures on a filter's card that come from the results.
 *
 * @module
 */
import { artefactLines } from "../../../bench/artefacts/labels.ts";
import type { ArtefactCase, TimingCase } from "../../../bench/results/results.ts";
import { sizeName } from "../../../image/image.ts";
import { definitions, tableRow } from "../../page/elements.ts";
import { html, type Markup } from "../../page/markup.ts";
import { formatIntermediates } from "../../page/scores.ts";
import { offerButtons } from "./offer.ts";
import type { Variants } from "./variants.ts";

/** The passes and samples of one frame, for each of a filter's timing cases. */
export function workLines(cases: TimingCase[], variants: Variants): Markup {
  const counted = cases.filter(({ work }) => work)
    .map((entry) => ({ ...entry, size: sizeName(entry) }));
  return variants.oneOf(
    counted,
    (entry) => workLine(entry, variants.nameOf(entry)),
    html`Work was counted only at ${offerButtons(counted.map((part) => variants.choiceFor(part)))}`,
  );
}

function workLine(entry: TimingCase, setting: string): Markup {
  const { passes, samplesPerPixel, texelsWritten } = entry.work!;
  const reads = amount(samplesPerPixel, "read", "reads");
  const writes = texelsWritten !== undefined &&
    html`
      and ${amount(texelsWritten / (entry.width * entry.height), "write", "writes")}
    `;
  const work = html`${amount(passes, "pass", "passes")}, ${reads}${writes} a pixel`;
  const formats = entry.intermediateFormats &&
    html`<p>Between passes: ${formatIntermediates(entry)}</p>`;
  return html`<p class="work">${work} <span class="muted">at ${setting}</span></p>${formats}`;
}

/** A rounded figure in bold, and its noun. */
function amount(value: number, singular: string, plural: string): Markup {
  const text = value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 1 : 0 });
  return html`<b>${text}</b> ${text === "1" ? singular : plural}`;
}

/** A filter's artefact measures for each setting that has them, and where to find them otherwise. */
export function artefactLists(cases: ArtefactCase[], variants: Variants): Markup {
  const measured = cases.filter(({ status }) => status === "ok");
  const offers = offerButtons(measured.map((entry) => variants.choiceFor(entry)));
  const whyNone = (entry: ArtefactCase): string =>
    `Artefacts ${entry.status} at ${variants.nameOf(entry)}: ${entry.reason}.`;
  if (measured.length === 0) {
    const otherwise = cases[0] && whyNone(cases[0]);
    return variants.oneOf(
      cases,
      (entry) => html`<p class="muted">${whyNone(entry)}</p>`,
      otherwise,
    );
  }
  const elsewhere = html`They were measured at ${offers}`;
  return variants.oneOf(cases, (entry) => {
    if (entry.status === "ok") return artefactList(entry, variants.nameOf(entry));
    return html`<p class="muted">${whyNone(entry)} ${elsewhere}</p>`;
  }, html`Artefacts were not measured for this choice. ${elsewhere}`);
}

/** Artefact measures, folded under the names of those that are large enough to see. */
function artefactList(entry: ArtefactCase, setting: string): Markup {
  const lines = artefactLines(entry);
  const flags = lines.filter((line) => line.visible)
    .map(({ label }) => html`<mark>${label}</mark>${" "}`);
  const gapCount = lines.filter(({ key }) => entry[key] === undefined).length;
  const verdict = [
    flags.length > 0 ? flags : "none flagged ",
    gapCount > 0 && `(${gapCount} of ${lines.length} not measured)`,
  ];
  const rows = lines.map(({ label, value, visible }) =>
    tableRow(label, [visible ? html`<mark>${value}</mark>` : value])
  );
  return html`
    <details>
      <summary>Artefacts at ${setting}: ${verdict}</summary>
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
