import type { CardPictures, Pictures } from "../../../bench/results/pictures.ts";
import type { FilterInfo, Results } from "../../../bench/results/results.ts";
import { UNRANKED, type UnrankedCause, unrankedCause } from "../../../bench/results/unranked.ts";
import { parameterLines } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { roundingSuffix } from "../../page/rounding.ts";
import { artefactGlossary, artefactLists, workLine } from "./facts.ts";
import { cardFigures } from "./figures.ts";
import { radialFigure } from "./radial_figure.ts";

/** A card for each filter, by family. */
export function cardsSection(results: Results, pictures?: Pictures): Markup {
  const { filters, artefacts = [] } = results;
  if (filters.length === 0) return html``;
  const { cards = [], failures = [] } = pictures ?? {};
  const families = [...Map.groupBy(filters, (info) => info.family)].map(([family, members]) =>
    html`
      <h3>${family}</h3>
      <div class="cards">
        ${members.map((info) =>
          card(results, info, cards.find(({ filter }) => filter === info.id))
        )}
      </div>
    `
  );
  return html`
    <section id="filters">
      <h2>The filters</h2>
      ${cards.length > 0 && guide(cards, results)} ${artefactGlossary(artefacts)} ${families}
      ${failures.length > 0 && html`
        <details>
          <summary>Pictures that could not be made</summary>
          <ul>${failures.map((failure) => html`<li>${failure}</li>`)}</ul>
        </details>
      `}
    </section>
  `;
}

function guide(cards: CardPictures[], { quality }: Results): Markup {
  const dots = cards.flatMap(({ dot }) => "url" in dot ? dot : []);
  const formats = new Set(cards.flatMap(({ impulse }) => "url" in impulse ? impulse.format : []));
  const inFormats = formats.size > 0 ? ` in ${[...formats].join(" or ")}` : "";
  const rounding = roundingSuffix(quality[0] ?? {});
  const isWide = dots.some(({ diameterPx }) => diameterPx > 1);
  return html`
    <p>
      The <b>impulse</b> is what a filter makes of one lit pixel${inFormats}${rounding}, out to 3σ, on one scale
      of brightness. The <b>profile</b> is the row through that pixel, over the shaded Gaussian,
      with a tick at each σ.
      The <b>moving dot</b> goes to and fro and the picture follows it, so a true convolution stands
      still: whatever moves is shimmer.
      ${isWide && "The dot is about σ wide, since 8 bits cannot hold the blur of one pixel."}
    </p>
    ${dots.length > 0 && html`<p><button type="button" class="play" hidden></button></p>`}
  `;
}

/** The figures are drawn for one σ all over the frame, so those that would mislead are left out. */
function figuresFor(pictures: CardPictures, unranked?: UnrankedCause): Markup {
  if (unranked === "ramp" || unranked === "ramp-in-region") return html``;
  if (unranked !== "region") return cardFigures(pictures);
  return cardFigures({ ...pictures, dot: { reason: "its path leaves the region" } });
}

function card(results: Results, info: FilterInfo, pictures?: CardPictures): Markup {
  const { id, summary, source } = info;
  const parameter = parameterLines([...results.quality, ...results.timing]).get(id);
  const isOfFilter = ({ filter }: { filter: string }): boolean => filter === id;
  const unranked = unrankedCause(info, [...results.quality, ...results.timing].filter(isOfFilter));
  const profile = results.artefacts?.find(isOfFilter)?.radialProfile;
  return html`
    <article class="card" id="filter-${results.filters.indexOf(info)}">
      <header>
        <h4><code>${id}</code></h4>
        <p>${summary} ${source && html`<cite>${source}</cite>`}</p>
        ${unranked &&
          html`<p><mark>Not ranked.</mark> ${
            info.undeclared?.message ?? `${UNRANKED[unranked].reason}.`
          }</p>`}
      </header>
      <div>${pictures && figuresFor(pictures, unranked)}${profile && radialFigure(profile)}</div>
      <div>
        ${parameter && html`<p>${parameter}.</p>`}
        ${workLine(results.timing.filter(isOfFilter), pictures?.sigma)}
        ${artefactLists(results.artefacts?.filter(isOfFilter) ?? [], pictures?.sigma)}
      </div>
    </article>
  `;
}
