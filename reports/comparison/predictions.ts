import { type Check, type ComparedCase, isRegression } from "../../bench/results/comparison.ts";
import { scrollingTable, section } from "../page/elements.ts";
import { formatSize } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";

/** Each predicted time beside the base's or its budget, or nothing if none was judged. */
export function predictionsSection(cases: readonly ComparedCase[]): Markup | undefined {
  const rows = cases.flatMap(({ name, checks }) =>
    checks.filter(({ measure }) => measure === "predicted").map((check) => row(name, check))
  );
  if (rows.length === 0) return undefined;
  const lead = html`<p>These times come from each profile's rates. None was measured.</p>`;
  const table = scrollingTable("Predicted times", ["Case", "Verdict", "Prediction"], rows);
  return section("predicted", "Predicted time", lead, table);
}

function row(name: string, check: Check): Markup {
  return html`
    <tr>
      <th>${name} <span class="muted">${formatSize(check.subject)}</span></th>
      <td class="${isRegression(check) ? "failed" : ""}">${check.verdict}</td>
      <td class="prose">${check.message}</td>
    </tr>
  `;
}
