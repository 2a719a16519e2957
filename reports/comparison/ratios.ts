import { type Check, type ComparedCase, isRegression } from "../../bench/results/comparison.ts";
import { clamp, formatMs } from "../../support/numbers.ts";
import { scrollingTable, section } from "../page/elements.ts";
import { formatSize } from "../page/format.ts";
import { html, type Markup } from "../page/markup.ts";

type Ratio = NonNullable<Check["ratio"]>;

/** The plot runs from the inverse of this to this. */
const WIDEST_RATIO = 2;

/** The interval of each time ratio, or nothing if no case was timed in pairs. */
export function ratiosSection(cases: readonly ComparedCase[]): Markup | undefined {
  const rows = cases.flatMap(({ name, checks }) =>
    checks.flatMap((check) => check.ratio ? [ratioRow(name, check, check.ratio)] : [])
  );
  if (rows.length === 0) return undefined;
  const axis = [1 / WIDEST_RATIO, 1, WIDEST_RATIO].map((ratio) => html`<span>${ratio}×</span>`);
  const numbers = ["Before, ms", "After, ms", "Pairs"].map((name) =>
    html`<th class="number">${name}</th>`
  );
  const header = [
    "Case",
    "Verdict",
    "Ratio (interval)",
    html`
      <th>
        <div class="axis">${axis}</div>
      </th>
    `,
  ];
  const lead =
    html`<p>After over before, from shuffled pairs on one machine. Left of the line is faster.</p>`;
  return section(
    "time",
    "Time",
    lead,
    scrollingTable("Time ratios", [...header, ...numbers], rows),
  );
}

function ratioRow(name: string, check: Check, { median, low, high, pairs }: Ratio): Markup {
  const times = [check.before, check.after].map((ms) => ms === undefined ? "" : formatMs(ms));
  const tone = isRegression(check) ? "failed" : "";
  return html`
    <tr>
      <th>${name} <span class="muted">${formatSize(check.subject)}</span></th>
      <td class="${tone}">${check.verdict}</td>
      <td>${median.toFixed(2)}× (${low.toFixed(2)}–${high.toFixed(2)})</td>
      <td class="${tone}">
        <svg class="interval" aria-hidden="true">
          <line class="unity" x1="50%" x2="50%" y1="0" y2="100%" />
          <line x1="${position(low)}" x2="${position(high)}" y1="50%" y2="50%" />
          <circle cx="${position(median)}" cy="50%" r="4" />
        </svg>
      </td>
      ${[...times, pairs].map((value) => html`<td class="number">${value}</td>`)}
    </tr>
  `;
}

/** A ratio's place along the logarithmic axis, as a percentage. One beyond it stays at the edge. */
function position(ratio: number): string {
  const offset = clamp(Math.log(ratio) / Math.log(WIDEST_RATIO), -1, 1);
  return `${(50 + 50 * offset).toFixed(1)}%`;
}
