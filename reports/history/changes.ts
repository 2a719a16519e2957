/**
 * The steps and drifts of an environment, under the commits that may have made them.
 *
 * @module
 */
import { softwareChanges } from "../../bench/history/machine.ts";
import type { Change, Trend } from "../../bench/history/trends.ts";
import { improvement } from "../../bench/results/quality_measures.ts";
import { WORK_NAMES, type WorkName } from "../../bench/results/work_measures.ts";
import { unique } from "../../support/numbers.ts";
import { scrollingTable } from "../page/elements.ts";
import { counted, named } from "../page/format.ts";
import { type Content, html, type Markup } from "../page/markup.ts";
import { LATEST_RUNS } from "./chart_data.ts";
import { commitLink } from "./links.ts";
import { presentationOf } from "./measures.ts";
import type { History, ListedRun } from "./runs.ts";

/** One change in one trend. */
export interface Finding extends Change, Pick<Trend, "filter" | "image" | "setting" | "measure"> {
  /** The change in words. */
  text: string;
  isWorse: boolean;
}

/** The findings that are listed under one range of runs. */
export interface FindingGroup extends Pick<Change, "from" | "to" | "isDrift"> {
  findings: Finding[];
}

/** How much of a group is shown, and where the rest is. */
export interface Excerpt {
  maxRows: number;
  href: string;
}

const MAX_OPEN_ROWS = 12;
/** The most commits that are listed as the possible cause of a change. */
const MAX_SUSPECTS = 6;

/** A trend's changes, in words. */
export function findingsOf(trend: Trend): Finding[] {
  const { filter, image, setting, measure } = trend;
  return trend.changePoints.map((change) => ({
    ...change,
    filter,
    image,
    setting,
    measure,
    ...wordsFor(trend, change),
  }));
}

function wordsFor(trend: Trend, change: Change): Pick<Finding, "text" | "isWorse"> {
  const { from, to, ratio, status, isDrift } = change;
  if (status) {
    return { text: status === "ok" ? "runs again" : "now fails", isWorse: status !== "ok" };
  }
  if (ratio) {
    const percent = `${ratio > 1 ? "+" : "−"}${Math.abs(100 * (ratio - 1)).toFixed(0)}%`;
    const size = isDrift ? `${percent} over ${counted(to - from, "run")},` : `×${ratio.toFixed(2)}`;
    return { text: `${size} relative to other filters`, isWorse: ratio > 1 };
  }
  const before = trend.values[from]!;
  const after = trend.values[to]!;
  const { format, better } = presentationOf(trend.measure);
  const isWorse = improvement(better, before, after) < 0;
  return { text: `${format(before)} → ${format(after)}`, isWorse };
}

/** Groups steps by their range, and a filter's drifts where they overlap. The latest is first. */
export function groupFindings(findings: Finding[]): FindingGroup[] {
  const steps = findings.filter(({ isDrift }) => !isDrift);
  const groups: FindingGroup[] = [...Map.groupBy(steps, ({ from, to }) => `${from} ${to}`).values()]
    .map((findings) => ({ from: findings[0]!.from, to: findings[0]!.to, findings }));
  const latestDrifts = new Map<string, FindingGroup>();
  for (const drift of findings.filter(({ isDrift }) => isDrift).sort((a, b) => a.from - b.from)) {
    const { filter, from, to } = drift;
    const open = latestDrifts.get(filter);
    if (open && from < open.to) {
      open.to = Math.max(open.to, to);
      open.findings.push(drift);
    } else {
      groups.push({ from, to, isDrift: true, findings: [drift] });
      latestDrifts.set(filter, groups.at(-1)!);
    }
  }
  return groups.sort((a, b) => b.to - a.to || b.from - a.from);
}

/** The fragment that leads to a group on its page. */
export function anchorOf({ from, to, isDrift }: FindingGroup): string {
  return `${isDrift ? "drift" : "step"}-${from}-${to}`;
}

/** A group's commits and its table. An excerpt has what got worse first, and links to the charts. */
export function groupMarkup(group: FindingGroup, history: History, excerpt?: Excerpt): Markup {
  const { from, to, isDrift, findings } = group;
  const { runs, commitUrl } = history;
  const before = runs[from]!;
  const after = runs[to]!;
  // A time is only ever compared on one model of CPU, so a change of model is not its cause.
  const isOnlyTime = findings.every(({ ratio }) => ratio !== undefined);
  const cpu = isOnlyTime ? after.environment.cpu : before.environment.cpu;
  const changes = softwareChanges({ ...before.environment, cpu }, after.environment);
  const shown = excerpt && findings.length > excerpt.maxRows
    ? [...findings.filter((f) => f.isWorse), ...findings.filter((f) => !f.isWorse)]
      .slice(0, excerpt.maxRows)
    : findings;
  const rows = shown.map((finding) => findingRow(finding, excerpt && chartLink(finding, history)));
  const label = `${isDrift ? "Drifts" : "Steps"} from run ${from + 1} to run ${to + 1}`;
  const filters = named(unique(findings.map(({ filter }) => filter)));
  return html`
    <article id="${anchorOf(group)}">
      ${headingOf(group, history)}
      <p class="muted">
        ${!isDrift && html`Since ${commitLink(before.environment, commitUrl)}.`} Reports:
        <a href="${before.name}.html">before</a>, <a href="${after.name}.html">after</a>.
      </p>
      ${changes.length > 0 && html`<p class="notice">Also changed: ${changes.join("; ")}.</p>`}
      <details ${findings.length <= MAX_OPEN_ROWS && "open"}>
        <summary>${counted(findings.length, isDrift ? "drift" : "step")} in ${filters}</summary>
        ${scrollingTable(label, ["Filter", "Case", "Measure", "Change"], rows)}
        ${shown !== findings && html`<p><a href="${excerpt!.href}">All ${findings.length}</a></p>`}
      </details>
    </article>
  `;
}

/** Names one commit only if no other was run in the range. */
function headingOf({ from, to, isDrift }: FindingGroup, { runs, commitUrl }: History): Markup {
  const link = ({ environment }: ListedRun): Markup => commitLink(environment, commitUrl);
  if (isDrift) return html`<h3>Drift from about ${link(runs[from]!)} to ${link(runs[to]!)}</h3>`;
  const inRange = runs.slice(from + 1, to + 1);
  const suspects = [...new Map(inRange.map((run) => [run.environment.commit, run])).values()];
  const titled = (run: ListedRun): Markup => html`${link(run)} ${run.subject}`;
  if (suspects.length === 1) return html`<h3>${titled(suspects[0]!)}</h3>`;
  const list = suspects.length <= MAX_SUSPECTS &&
    html`<ul>${suspects.map((run) => html`<li>${titled(run)}</li>`)}</ul>`;
  const ends = html`${link(suspects[0]!)} to ${link(suspects.at(-1)!)}`;
  return html`<h3>One of ${suspects.length} commits, ${ends}</h3>${list}`;
}

/** The address of the chart that shows a finding. */
function chartLink({ filter, image, measure, from }: Finding, { runs }: History): string {
  const isWork = WORK_NAMES.includes(measure as WorkName);
  const choices = new URLSearchParams({ filter });
  if (image !== undefined) choices.set("image", image);
  if (isWork) choices.set("work", measure);
  if (from < runs.length - LATEST_RUNS) choices.set("runs", "all");
  return `?${choices}#${isWork ? "work" : measure}`;
}

function findingRow(finding: Finding, href?: string): Markup {
  const { filter, image, setting, measure, text, isWorse } = finding;
  const name: Content = href ? html`<a href="${href}">${filter}</a>` : filter;
  const cells = [
    html`<td>${image && `${image}, `}${setting}</td>`,
    html`<td>${presentationOf(measure).title}</td>`,
    html`<td class="${isWorse && "failed"}">${text}</td>`,
  ];
  return html`<tr><th>${name}</th>${cells}</tr>`;
}
