import type { Entry } from "../../../bench/results/align.ts";
import type { Profile } from "../../../bench/predict/profile.ts";
import { labelsOf } from "../../../bench/results/case.ts";
import { fastestReaching } from "../../../bench/results/fastest.ts";
import { imageNames, rivalsKey, summarise } from "../../../bench/results/summary.ts";
import { sigmaName } from "../../../image/sigma.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { unique } from "../../../support/numbers.ts";
import {
  formatDb,
  formatSize,
  isOneFrame,
  listed,
  named,
  ONE_FRAME_NOTE,
} from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { scoresRounding } from "../../page/rounding.ts";
import {
  BORDERS_NOTE,
  bordersDiffer,
  ceilingRow,
  float32Note,
  hasFloat32Advantage,
} from "../../page/scores.ts";
import { chosenRun, inChosenFamily, psnrRule } from "../chosen_rows.ts";
import { answerCell } from "./answer_cell.ts";
import type { Shown } from "./shown.ts";

/** The fastest filter that reaches each quality, at each σ, and how to ship it. */
export function answerSection(shown: Shown): Markup {
  const { quality, timing, timedTogether } = shown.results;
  if (quality.length === 0 || timing.length === 0) return html``;
  if (!summarise(shown.results).some(({ ranked }) => ranked)) return html``;
  const isSharded = timedTogether !== undefined && timedTogether.length > 1;
  const shardNotice = html`
    <p class="notice">
      This run was merged from shards, which may have run on different machines. Filters from
      different shards were not timed against one another, so the order may be wrong.
    </p>
  `;
  return html`
    <section id="answer">
      <h2>The fastest filter for each quality</h2>
      ${isSharded && shardNotice}
      ${answerTables(shown)}
    </section>
  `;
}

/** The answer's tables for the chosen settings, by a profile's times or else the measured ones. */
export function answerTables(shown: Shown, profile?: Profile): Markup {
  const { choice, facts } = shown;
  const { results, groups } = chosenRun(shown.results, choice, profile);
  const contested = groups.map((rows) => inChosenFamily(rows, choice))
    .filter((rows) => rows.some(({ ranked }) => ranked));
  if (contested.length === 0 || results.quality.length === 0) {
    return html`<p>No ranked filter was scored with this choice.</p>`;
  }
  // Settings that differ only in σ are the rows of one table.
  const tables = Map.groupBy(
    contested,
    ([first]) => rivalsKey({ ...first!, sigma: 0, sigmaY: undefined }),
  );
  const chosen = { results, facts, choice };
  return html`${[...tables.values()].map((table) => tableOf(chosen, table, tables.size > 1))}`;
}

/** A table with a row for each group of rivals. */
function tableOf(shown: Shown, groups: Entry[][], hasTitle: boolean): Markup {
  const first = groups[0]![0]!;
  const labelsButSigma = labelsOf(first, "blur").slice(1);
  const title = listed([formatSize(first.size ?? ""), ...labelsButSigma]);
  const rows = groups.map((rivals) => answerRow(shown, rivals));
  return html`
    ${hasTitle && html`<h3>${title}</h3>`}
    <figure>
      <table class="answers">
        <thead>
          <tr><th scope="col">Blur</th>${DEFAULTS.qualitiesDb.map(qualityHeading)}</tr>
        </thead>
        <tbody>${rows}</tbody>
      </table>
      ${captionOf(shown, groups)}
    </figure>
  `;
}

/** The heading of a column of answers: its PSNR, and the error that this allows. */
export function qualityHeading(db: number): Markup {
  const rmsErrorPercent = Number((100 / 10 ** (db / 20)).toPrecision(2));
  return html`
    <th scope="col">
      ${db} dB <span class="muted">RMS error ${rmsErrorPercent}%</span>
    </th>
  `;
}

function answerRow(shown: Shown, rivals: Entry[]): Markup {
  const sigma = sigmaName(rivals[0]!);
  const cells = DEFAULTS.qualitiesDb.map((db) => answerCell(rivals, db, shown));
  const isChosen = sigma === shown.choice.sigma;
  return html`<tr aria-current="${String(isChosen)}"><th scope="row">σ ${sigma}</th>${cells}</tr>`;
}

function captionOf({ results, choice }: Shown, groups: Entry[][]): Markup {
  const first = groups[0]![0]!;
  const { size = "", format, shape } = first;
  const hasMultiples = groups.flat().some(({ timesCopy }) => timesCopy !== undefined);
  const multiples = hasMultiples ? ", and its multiple of a plain copy of the frame" : "";
  const against = shape ? `, against the exact ${shape}` : "";
  const winners = groups.flatMap(winnersOf);
  const basis = results.predictedFor ? "Predicted" : "Median";
  const sentences = [
    choice.family && `Of the ${choice.family} family alone.`,
    `${basis} time at ${formatSize(size)} in ${format}${multiples}.`,
    `PSNR is ${psnrRule(results, choice)}${against}.`,
    choice.sigma && groups.length > 1 && "The marked row is the σ that the menu chooses.",
    unscoredNote(groups),
    ceilingNote(groups, imageNames(results).length > 1 && (choice.pooling ?? "worst")),
    scoresRounding(first, results.environment),
    groups.some(bordersDiffer) && BORDERS_NOTE,
    float32Note(float32Winners(groups)),
    winners.some(({ timeMs }) => isOneFrame(timeMs)) && ONE_FRAME_NOTE,
  ];
  return html`<figcaption>${sentences.filter(Boolean).join(" ")}</figcaption>`;
}

/** Names the filters that might have won, if they had a PSNR. Empty if there are none. */
function unscoredNote(groups: Entry[][]): string {
  const gaps: { sigma: string; names: string }[] = [];
  for (const rows of groups) {
    const unscored = DEFAULTS.qualitiesDb.flatMap((db) => fastestReaching(rows, db).unscored);
    if (unscored.length === 0) continue;
    const names = named(unique(unscored).map((row) => row.filter));
    gaps.push({ sigma: sigmaName(rows[0]!), names });
  }
  if (gaps.length === 0) return "";
  const clauses = [...Map.groupBy(gaps, ({ names }) => names)]
    .map(([names, group]) => `${names} at σ ${listed(group.map(({ sigma }) => sigma))}`);
  return `Not scored, so not ruled out: ${clauses.join("; ")}.`;
}

/** The winners that keep float32 between passes, where a rival does not. */
function float32Winners(groups: Entry[][]): Entry[] {
  return groups.flatMap((rows) =>
    winnersOf(rows).filter((winner) => hasFloat32Advantage(winner, rows))
  );
}

function winnersOf(rows: Entry[]): Entry[] {
  return DEFAULTS.qualitiesDb.flatMap((db) => fastestReaching(rows, db).winner ?? []);
}

/** Gives the highest PSNR that the format allows at each σ, pooled over any images as scores are. */
function ceilingNote(groups: Entry[][], pooling: string | false): string {
  const ceilings = groups.flatMap((rows) => {
    const row = ceilingRow(rows);
    return row ? `${formatDb(row.ceilingPsnr!)} dB at σ ${sigmaName(row)}` : [];
  });
  if (ceilings.length === 0) return "";
  let scope = "";
  if (pooling) scope = pooling === "mean" ? " as a mean" : " on its worst image";
  return `The format's ceiling${scope}, which the exact result scores when stored in it, is ` +
    `${listed(ceilings)}.`;
}
