import { SETTINGS, settingsWith, withRequestedBorder } from "../../../bench/results/case.ts";
import { predictedSizes, predictingProfiles } from "../../../bench/results/predicted.ts";
import type { Results } from "../../../bench/results/results.ts";
import { imageNames, summarise, type SummaryRow } from "../../../bench/results/summary.ts";
import { distinctSigmas, sigmaName } from "../../../image/sigma.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { unique } from "../../../support/numbers.ts";
import { formatSize, listed } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";

interface MenuOptions {
  name: string;
  values: string[];
  /** Names a first option that selects every value. */
  all?: string;
  initial?: string;
  /** The text of a value's option. */
  show?: (value: string) => string;
}

/** The menus that choose what the charts and the table show. */
export function selectorsSection(results: Results): Markup {
  const rows = summarise(results);
  const sigmas = distinctSigmas(rows).map(sigmaName);
  const sizes = rows.flatMap((row) => row.size ?? []);
  const middleSigma = sigmas[Math.floor(sigmas.length / 2)];
  const initial = sigmas.find((sigma) => sigma === `${DEFAULTS.mainSigma}`) ?? middleSigma;
  // Where some filters were scored on one image alone, that is the view that has them all.
  const commonImage = rows.find(({ onlyOn, timeMs }) => onlyOn && timeMs)?.onlyOn?.image;
  const menus = [
    predictingProfiles(results).length > 0 &&
    html`<label>Time<select name="time">${timeOptions(results)}</select></label>`,
    menu(SETTINGS.sigma.menu, { name: "sigma", values: sigmas, initial }),
    menu("Size", { name: "size", values: sizes, show: formatSize }),
    blurSettingMenus(rows),
    menu("Image", {
      name: "image",
      values: imageNames(results),
      all: "Mean of all",
      initial: commonImage,
    }),
    menu("Family", { name: "family", values: rows.map((row) => row.family), all: "All" }),
  ];
  return html`
    <form id="selectors" aria-label="What to show" autocomplete="off">${menus}</form>
    <noscript><p class="notice">The charts, the results table and the downloads need JavaScript.</p></noscript>
  `;
}

/** The options of the Time menu: the measured time, if the run has any, and then each profile. */
export function timeOptions(results: Results): Markup[] {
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
