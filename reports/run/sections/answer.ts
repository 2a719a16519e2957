import { alignRuns, type Entry, type Rivals } from "../../../bench/results/align.ts";
import { labelsOf } from "../../../bench/results/case.ts";
import { fastestReaching } from "../../../bench/results/fastest.ts";
import type { ShownResults } from "../../../bench/results/predicted.ts";
import type { Results } from "../../../bench/results/results.ts";
import { imageNames, rivalsKey } from "../../../bench/results/summary.ts";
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
import { answerCell } from "./answer_cell.ts";

/** The fastest filter that reaches each quality, at each σ. It needs no script. */
export function answerSection(results: Results): Markup {
  const { timedTogether } = results;
  const tables = answerTables(results);
  if (tables.length === 0) return html``;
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
      ${tables}
    </section>
  `;
}

/** The answer's tables, by measured or predicted time. None if the run lacks times or scores. */
export function answerTables(results: ShownResults): Markup[] {
  if (results.quality.length === 0 || results.timing.length === 0) return [];
  const settings = alignRuns([{ name: "", results }])
    .filter((rivals) => rowsOf(rivals).some((row) => row.ranked));
  // Settings that differ only in σ are the rows of one table.
  const tables = Map.groupBy(
    settings,
    (rivals) => rivalsKey({ ...rivals, sigma: 0, sigmaY: undefined }),
  );
  return [...tables.values()].map((group) => tableOf(results, group, tables.size > 1));
}

/** Each filter's row at one setting. Only one run was aligned, so there is only one column. */
function rowsOf(rivals: Rivals): Entry[] {
  return [...rivals.columns[0]!.values()];
}

function tableOf(results: ShownResults, settings: Rivals[], hasTitle: boolean): Markup {
  const first = settings[0]!;
  const labelsButSigma = labelsOf(first, "blur").slice(1);
  const title = listed([formatSize(first.size ?? ""), ...labelsButSigma]);
  const rows = settings.map((rivals) => answerRow(results, rivals));
  return html`
    ${hasTitle && html`<h3>${title}</h3>`}
    <figure>
      <table class="answers">
        <thead>
          <tr><th scope="col">Blur</th>${DEFAULTS.qualitiesDb.map(qualityHeading)}</tr>
        </thead>
        <tbody>${rows}</tbody>
      </table>
      ${captionOf(results, settings)}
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

function answerRow(results: ShownResults, rivals: Rivals): Markup {
  const rows = rowsOf(rivals);
  const cells = DEFAULTS.qualitiesDb.map((db) => answerCell(rows, db, results));
  return html`<tr><th scope="row">σ ${sigmaName(rivals)}</th>${cells}</tr>`;
}

function captionOf(results: ShownResults, settings: Rivals[]): Markup {
  const { size = "", format, shape } = settings[0]!;
  const isCopyTimed = settings.flatMap(rowsOf).some((row) => row.filter === "copy" && row.timeMs);
  const multiples = isCopyTimed ? ", and its multiple of a plain copy of the frame" : "";
  const images = imageNames(results);
  const scoredOn = images.length > 1
    ? `that of the worst of ${images.length} images, as in recommend`
    : `for ${images[0]}`;
  const against = shape ? `, against the exact ${shape}` : "";
  const groups = settings.map(rowsOf);
  const hasOneFrame = groups.flatMap(winnersOf).some(({ timeMs }) => isOneFrame(timeMs));
  return html`
    <figcaption>
      ${results.predictedFor ? "Predicted" : "Median"} time at ${formatSize(
        size,
      )} in ${format}${multiples}.
      PSNR is ${scoredOn}${against}.
      ${unscoredNote(settings)} ${ceilingNote(settings, images.length)}
      ${scoresRounding(settings[0]!, results.environment)} ${groups.some(bordersDiffer) &&
        BORDERS_NOTE}
      ${float32Note(float32Winners(settings))} ${hasOneFrame && ONE_FRAME_NOTE}
    </figcaption>
  `;
}

/** Names the filters that might have won, if they had a PSNR. Empty if there are none. */
function unscoredNote(settings: Rivals[]): string {
  const gaps: { sigma: string; names: string }[] = [];
  for (const rivals of settings) {
    const rows = rowsOf(rivals);
    const unscored = DEFAULTS.qualitiesDb.flatMap((db) => fastestReaching(rows, db).unscored);
    if (unscored.length === 0) continue;
    const names = named(unique(unscored).map((row) => row.filter));
    gaps.push({ sigma: sigmaName(rivals), names });
  }
  if (gaps.length === 0) return "";
  const clauses = [...Map.groupBy(gaps, ({ names }) => names)]
    .map(([names, group]) => `${names} at σ ${listed(group.map(({ sigma }) => sigma))}`);
  return `Not scored, so not ruled out: ${clauses.join("; ")}.`;
}

/** The winners that keep float32 between passes, where a rival does not. */
function float32Winners(settings: Rivals[]): Entry[] {
  return settings.map(rowsOf).flatMap((rows) =>
    winnersOf(rows).filter((winner) => hasFloat32Advantage(winner, rows))
  );
}

function winnersOf(rows: Entry[]): Entry[] {
  return DEFAULTS.qualitiesDb.flatMap((db) => fastestReaching(rows, db).winner ?? []);
}

/** Gives the highest PSNR that the format allows at each σ. Like the scores, it is the worst image's. */
function ceilingNote(settings: Rivals[], imageCount: number): string {
  const ceilings: string[] = [];
  for (const rivals of settings) {
    const ceiling = ceilingRow(rowsOf(rivals))?.worstCeilingPsnr;
    if (ceiling !== undefined) ceilings.push(`${formatDb(ceiling)} dB at σ ${sigmaName(rivals)}`);
  }
  if (ceilings.length === 0) return "";
  const scope = imageCount > 1 ? " on its worst image" : "";
  return `The format's ceiling${scope}, which the exact result scores when stored in it, is ` +
    `${listed(ceilings)}.`;
}
