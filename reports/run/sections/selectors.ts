import {
  byNearness,
  SETTINGS,
  settingsWith,
  withRequestedBorder,
} from "../../../bench/results/case.ts";
import { predictedSizes, predictingProfiles } from "../../../bench/results/predicted.ts";
import type { Results } from "../../../bench/results/results.ts";
import { imageNames, summarise, type SummaryRow } from "../../../bench/results/summary.ts";
import { distinctSigmas, sigmaName, widestSigma } from "../../../image/sigma.ts";
import { unique } from "../../../support/numbers.ts";
import { formatSize, listed } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import { hasFigures } from "../../page/standing.ts";
import { MEAN_OF_IMAGES } from "../choice.ts";

interface MenuOptions {
  name: string;
  values: string[];
  /** Names a first option that selects every value. */
  all?: string;
  initial?: string;
  /** The text of a value's option. */
  show?: (value: string) => string;
}

/** The menus that choose what the report shows. */
export function selectorsSection(results: Results, ownIds: readonly string[]): Markup {
  const rows = summarise(results);
  const sigmas = distinctSigmas(rows).map(sigmaName);
  const sizes = rows.flatMap((row) => row.size ?? []);
  const initial = openingSigma(rows, ownIds);
  const images = imageNames(results);
  const menus = [
    menu(SETTINGS.sigma.menu, { name: "sigma", values: sigmas, initial }),
    menu("Size", { name: "size", values: sizes, show: formatSize }),
    blurSettingMenus(rows),
    menu("Image", {
      name: "image",
      values: images.length > 1 ? [MEAN_OF_IMAGES, ...images] : images,
      all: "Worst of all",
      show: (value) => value === MEAN_OF_IMAGES ? "Mean of all" : value,
    }),
    menu("Family", { name: "family", values: rows.map((row) => row.family), all: "All" }),
    predictingProfiles(results).length > 0 &&
    html`<label>Time<select name="time">${timeOptions(results)}</select></label>`,
  ];
  return html`
    <form id="selectors" aria-label="What to show" autocomplete="off">${menus}</form>
    <noscript><p class="notice">The charts, the results table and the downloads need JavaScript.</p></noscript>
  `;
}

/** The σ at which most of the user's filters ran. Of several, it is the nearest to the main one. */
function openingSigma(rows: SummaryRow[], ownIds: readonly string[]): string | undefined {
  const candidates = distinctSigmas(rows).map((sigmas) => {
    const name = sigmaName(sigmas);
    const ran = rows.filter((row) => sigmaName(row) === name && hasFigures(row));
    const ownCount = ownIds.filter((id) => ran.some(({ filter }) => filter === id)).length;
    return { name, widthPx: widestSigma(sigmas), ownCount, isEmpty: ran.length === 0 };
  });
  candidates.sort((a, b) =>
    b.ownCount - a.ownCount || Number(a.isEmpty) - Number(b.isEmpty) ||
    byNearness(a.widthPx, b.widthPx)
  );
  return candidates[0]?.name;
}

/** The options of the Time menu: the measured time, if the run has any, and then each profile. */
function timeOptions(results: Results): Markup[] {
  const options = predictingProfiles(results).map((profile) => {
    const sizes = listed(predictedSizes(results, profile).map(formatSize));
    return html`<option value="${profile.name}">Predicted: ${profile.name}, ${sizes}</option>`;
  });
  if (results.timing.length > 0) options.unshift(html`<option value="">Measured</option>`);
  return options;
}

/** A menu for each setting of the blur, other than σ, that some row has a value for. */
function blurSettingMenus(rows: SummaryRow[]): Markup[] {
  const menus: Markup[] = [];
  for (const [name, { menu: label, omitted }] of settingsWith("blur")) {
    if (!label || name === "sigma") continue;
    const values = rows.map((row) => withRequestedBorder(row)[name]);
    if (values.every((value) => value === undefined)) continue;
    menus.push(menu(label, { name, values: values.map((value) => `${value ?? omitted}`) }));
  }
  return menus;
}

function menu(label: string, { name, values, all, initial, show = String }: MenuOptions): Markup {
  const distinct = unique(values);
  if (distinct.length === 0) return html``;
  const options = distinct.map((value) =>
    html`<option value="${value}" ${value === initial && "selected"}>${show(value)}</option>`
  );
  if (all && distinct.length > 1) options.unshift(html`<option value="">${all}</option>`);
  return html`<label>${label}<select name="${name}">${options}</select></label>`;
}
