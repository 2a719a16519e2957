import { alignRuns, type Rivals } from "../../../bench/results/align.ts";
import { labelsOf } from "../../../bench/results/case.ts";
import { fastestReaching } from "../../../bench/results/fastest.ts";
import type { Results } from "../../../bench/results/results.ts";
import { imageNames, rivalsKey } from "../../../bench/results/summary.ts";
import { sigmaName } from "../../../image/sigma.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { adapterName } from "../../page/environment.ts";
import { formatDb, formatSize, listed, named } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { answerCell } from "./answer_cell.ts";

/** The fastest filter that reaches each quality, at each σ. It needs no script. */
export function answerSection(results: Results): Markup {
  const { quality, timing, timedTogether } = results;
  const settings = alignRuns([{ name: "", results }])
    .filter(({ columns }) => columns[0]!.values().some((row) => row.ranked));
  if (settings.length === 0 || quality.length === 0 || timing.length === 0) return html``;
  const tables = Map.groupBy(
    settings,
    (rivals) => rivalsKey({ ...rivals, sigma: 0, sigmaY: undefined }),
  );
  const shardNotice = html`
    <p class="notice">
      This run was merged from shards, which may have run on different machines. Filters from
      different shards were not timed against one another, so the order may be wrong.
    </p>
  `;
  return html`
    <section id="answer">
      <h2>The fastest filter for each quality</h2>
      ${(timedTogether?.length ?? 0) > 1 && shardNotice}
      ${[...tables.values()].map((group) => tableOf(results, group, tables.size > 1))}
    </section>
  `;
}

function tableOf(results: Results, settings: Rivals[], titled: boolean): Markup {
  const { size = "", format, shape } = settings[0]!;
  const images = imageNames(results);
  const multiples = settings.some(({ columns }) => columns[0]!.get("copy")?.timeMs) &&
    ", and its multiple of a plain copy of the frame";
  const heading = (db: number): Markup =>
    html`
      <th scope="col">
        ${db} dB <span class="muted">RMS error ${Number(
          (100 / 10 ** (db / 20)).toPrecision(2),
        )}%</span>
      </th>
    `;
  const row = (rivals: Rivals): Markup => {
    const rows = [...rivals.columns[0]!.values()];
    const sigma = sigmaName(rivals);
    const cells = DEFAULTS.qualitiesDb.map((db) => answerCell(rows, db, results.filters));
    return html`<tr><th scope="row">σ ${sigma}</th>${cells}</tr>`;
  };
  return html`
    ${titled &&
      html`<h3>${listed([formatSize(size), ...labelsOf(settings[0]!, "blur").slice(1)])}</h3>`}
    <figure>
      <table class="answers">
        <thead>
          <tr><th scope="col">Blur</th>${DEFAULTS.qualitiesDb.map(heading)}</tr>
        </thead>
        <tbody>${settings.map(row)}</tbody>
      </table>
      <figcaption>
        Median time at ${formatSize(
          size,
        )} in ${format}${multiples}.
        PSNR is ${images.length > 1
          ? `that of the worst of ${images.length} images, as in recommend`
          : `for ${images[0]}`}${shape && `, against the exact ${shape}`}.
        ${unscoredNote(settings)} ${ceilingNote(settings)} ${roundingNote(results, format)}
      </figcaption>
    </figure>
  `;
}

/** The filters that might have won, if they had a PSNR. */
function unscoredNote(settings: Rivals[]): string | false {
  const gaps = settings.flatMap((rivals) => {
    const rows = [...rivals.columns[0]!.values()];
    const sigma = sigmaName(rivals);
    const unscored = new Set(
      DEFAULTS.qualitiesDb.flatMap((db) => fastestReaching(rows, db).unscored),
    );
    return unscored.size > 0 ? { sigma, names: named([...unscored].map((row) => row.filter)) } : [];
  });
  const clauses = [...Map.groupBy(gaps, ({ names }) => names)]
    .map(([names, group]) => `${names} at σ ${listed(group.map(({ sigma }) => sigma))}`);
  return clauses.length > 0 && `Not scored, so not ruled out: ${clauses.join("; ")}.`;
}

/** Where the texture format, and not the filter, may be what misses a target. */
function roundingNote({ environment }: Results, format: string): string | false {
  return format === "rgba16float" && /llvmpipe/.test(adapterName(environment)) &&
    "This adapter truncates when it writes rgba16float, so each pass costs some PSNR.";
}

/** The most that the format allows. */
function ceilingNote(settings: Rivals[]): string | false {
  const ceilings = settings.flatMap((rivals) => {
    const ceiling = rivals.columns[0]!.values().find((row) => row.ceilingPsnr)?.ceilingPsnr;
    return ceiling === undefined ? [] : `${formatDb(ceiling)} dB at σ ${sigmaName(rivals)}`;
  });
  return ceilings.length > 0 &&
    `The format's ceiling, which the exact result scores when stored in it, is ${
      listed(ceilings)
    }.`;
}
