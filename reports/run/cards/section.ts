import { blurName, settingsOf } from "../../../bench/results/case.ts";
import { ownFilterIds } from "../../../bench/results/own_filters.ts";
import type { CardPictures, Pictures } from "../../../bench/results/pictures.ts";
import type { AnyCase, FilterInfo, Results } from "../../../bench/results/results.ts";
import { UNRANKED, type UnrankedCause, unrankedCause } from "../../../bench/results/unranked.ts";
import { sizeName } from "../../../image/image.ts";
import { parameterLines } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { shownFor } from "../choice.ts";
import { exportLine } from "../export_line.ts";
import { artefactGlossary, artefactLists, workLines } from "./facts.ts";
import { cardFigures } from "./figures.ts";
import { offerButtons } from "./offer.ts";
import { radialFigure } from "./radial_figure.ts";
import { type PartSettings, Variants } from "./variants.ts";

/** What every card is made from. */
interface CardSources {
  results: Results;
  cards: CardPictures[];
  variants: Variants;
  ownIds: string[];
}

/** A card for each filter, by family. Families with the user's own filters come first. */
export function cardsSection(results: Results, pictures?: Pictures): Markup {
  const { filters, artefacts = [] } = results;
  if (filters.length === 0) return html``;
  const { cards = [], failures = [] } = pictures ?? {};
  const ownIds = ownFilterIds(results);
  const sources = { results, cards, variants: new Variants(results), ownIds };
  const ownFirst = filters.toSorted((a, b) =>
    Number(ownIds.includes(b.id)) - Number(ownIds.includes(a.id))
  );
  const families = [...Map.groupBy(ownFirst, (info) => info.family)].map(([family, members]) =>
    html`
      <div class="family" ${shownFor({ family })}>
        <h3>${family}</h3>
        <div class="cards">${members.map((info) => card(info, sources))}</div>
      </div>
    `
  );
  return html`
    <section id="filters">
      <h2>The filters</h2>
      ${cards.length > 0 && guide(cards)} ${artefactGlossary(artefacts)}
      ${artefacts.length === 0 && html`<p class="muted">This run measured no artefacts.</p>`}
      ${families}
      ${failures.length > 0 && html`
        <details>
          <summary>Pictures that could not be made</summary>
          <ul>${failures.map((failure) => html`<li>${failure}</li>`)}</ul>
        </details>
      `}
    </section>
  `;
}

function guide(cards: CardPictures[]): Markup {
  const dots = cards.flatMap(({ dot }) => "url" in dot ? dot : []);
  const formats = new Set(cards.flatMap(({ impulse }) => "url" in impulse ? impulse.format : []));
  const inFormats = formats.size > 0 ? ` in ${[...formats].join(" or ")}` : "";
  const isWide = dots.some(({ diameterPx }) => diameterPx > 1);
  return html`
    <p>
      The <b>impulse</b> is what a filter makes of one lit pixel${inFormats}, out to 3σ, on one scale
      of brightness. The <b>profile</b> is the row through that pixel, over the shaded Gaussian,
      with a tick at each σ.
      The <b>moving dot</b> goes to and fro and the picture follows it, so a true convolution stands
      still: whatever moves is shimmer.
      ${isWide && "The dot is about σ wide, since 8 bits cannot hold the blur of one pixel."}
    </p>
    ${dots.length > 0 && html`<p><button type="button" class="play" hidden></button></p>`}
  `;
}

/** The figures are drawn for one σ all over the frame, so one that would mislead is left out. */
function figuresFor(pictures: CardPictures, unranked?: UnrankedCause): Markup {
  if (unranked !== "region") return cardFigures(pictures);
  return cardFigures({ ...pictures, dot: { reason: "its path leaves the region" } });
}

/** A card's figures for each setting that they were drawn at. A filter with a ramp has none. */
function drawnFigures(id: string, sources: CardSources, unranked?: UnrankedCause): Markup {
  if (unranked === "ramp" || unranked === "ramp-in-region") return html``;
  const { results, cards, variants } = sources;
  const drawn = cards.filter(({ filter }) => filter === id).flatMap((pictures) => {
    const settings = settingsDrawnAt(pictures, results);
    return settings ? [{ ...settings, pictures }] : [];
  });
  const offers = offerButtons(
    drawn.filter(({ pictures: { impulse, dot } }) => "url" in impulse || "url" in dot)
      .map((part) => variants.choiceFor(part)),
  );
  const elsewhere = offers.length > 0 && html`There are some at ${offers}`;
  return variants.oneOf(
    drawn,
    ({ pictures }) => figuresFor(pictures, unranked),
    html`No figures were drawn for this choice. ${elsewhere}`,
  );
}

/** The case that figures were drawn for. Those that do not say are of the first scored at their σ. */
function settingsDrawnAt(
  { filter, sigma, settings }: CardPictures,
  { quality }: Results,
): PartSettings | undefined {
  const name = settings && JSON.stringify(settingsOf({ ...settings, sigma }, "blur"));
  return quality.find((entry) =>
    entry.filter === filter && entry.sigma === sigma && entry.status === "ok" &&
    (!name || JSON.stringify(settingsOf(entry, "blur")) === name)
  );
}

/** How to export a filter, for each blur that it was asked for and each size that the user named. */
function exportLines(cases: AnyCase[], { results, variants }: CardSources): Markup {
  const { settings } = results;
  const subjects = [...Map.groupBy(cases, blurName).values()].flatMap((ofBlur) => {
    const bySize = Map.groupBy(ofBlur, (entry) => settings?.size?.length ? sizeName(entry) : "");
    return [...bySize].map(([size, group]) => ({
      ...group[0]!,
      border: settingsOf(group[0]!, "blur").border,
      size: size || undefined,
      isRefused: group.every(({ status, reasonCode }) =>
        status === "failed" || reasonCode === "unsupported"
      ),
    }));
  });
  return variants.oneOf(subjects, (subject) => {
    if (!subject.isRefused) return exportLine(results, subject);
    const why = `It does not run at ${variants.nameOf(subject)}: ${subject.reason}.`;
    return html`<p class="muted">No export. ${why}</p>`;
  }, "No export, since it was not run with this choice.");
}

function card(info: FilterInfo, sources: CardSources): Markup {
  const { id, summary, source } = info;
  const { results, variants, ownIds } = sources;
  const isOfFilter = ({ filter }: { filter: string }): boolean => filter === id;
  const cases = [...results.quality, ...results.timing].filter(isOfFilter);
  const artefacts = results.artefacts?.filter(isOfFilter) ?? [];
  const parameter = parameterLines(cases).get(id);
  const unranked = unrankedCause(info, cases);
  const radialProfiles = variants.oneOf(
    artefacts.filter(({ radialProfile }) => radialProfile),
    ({ radialProfile }) => radialFigure(radialProfile!),
  );
  const facts = [
    parameter && html`<p>${parameter}.</p>`,
    workLines(results.timing.filter(isOfFilter), variants),
    artefactLists(artefacts, variants),
  ];
  const badge = ownIds.includes(id) && html`
    <span class="badge">Your filter</span>
  `;
  return html`
    <article class="card" id="filter-${results.filters.indexOf(info)}" tabindex="-1">
      <header>
        <h4><code>${id}</code>${badge}</h4>
        <p>${summary} ${source && html`<cite>${source}</cite>`}</p>
        ${unranked &&
          html`<p><mark>Not ranked.</mark> ${
            info.undeclared?.message ?? `${UNRANKED[unranked].reason}.`
          }</p>`}
      </header>
      <div>${drawnFigures(id, sources, unranked)}${radialProfiles}</div>
      <div>${facts}</div>
      <div>${exportLines(cases, sources)}</div>
    </article>
  `;
}
