import { artefactLines } from "../../../bench/artefacts/labels.ts";
import { blurName } from "../../../bench/results/case.ts";
import type { Results } from "../../../bench/results/results.ts";
import type { SceneRow } from "../../../bench/results/scene_rows.ts";
import { sigmaName } from "../../../image/sigma.ts";
import { counted, listed } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { stepsOf } from "../../page/scenes.ts";

/** Names the artefacts of a row that are large enough to see, or says that they were not measured. */
export function artefactLine({ artefacts = [] }: Results, row: SceneRow): Markup {
  if (row.varying) return stepsLine(row);
  const inspected = artefacts.filter((entry) => {
    const { sigma, sigmaY, width, height, status } = entry;
    return status === "ok" &&
      blurName(entry) === blurName({ ...row, sigma, sigmaY, width, height });
  });
  const entry = inspected.find((each) => sigmaName(each) === sigmaName(row));
  if (!entry) {
    const elsewhere = inspected.length > 0 &&
      ` here, only at σ\u00a0${listed(inspected.map(sigmaName))}`;
    return html`<p class="doubt">Artefacts not measured${elsewhere}</p>`;
  }
  const lines = artefactLines(entry);
  const visible = lines.filter((line) => line.visible)
    .map(({ label, value }) => `${label} ${value}`);
  const unmeasuredCount = lines.filter(({ key }) => entry[key] === undefined).length;
  const gaps = unmeasuredCount > 0 && ` (${counted(unmeasuredCount, "measure")} not taken)`;
  if (visible.length === 0) return html`<p class="doubt">No visible artefact${gaps}</p>`;
  return html`<p class="artefacts"><mark>Visible: ${visible.join("; ")}</mark>${gaps}</p>`;
}

function stepsLine(row: SceneRow): Markup {
  const steps = stepsOf(row);
  if (!steps) return html`<p class="doubt">Steps between levels not measured</p>`;
  if (!steps.visible) return html`<p class="doubt">No visible steps</p>`;
  return html`<p class="artefacts"><mark>Visible steps: ${steps.value}</mark></p>`;
}
