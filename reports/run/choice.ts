/**
 * What the report's menus choose, and which cases and which parts of the page go with a choice.
 *
 * @module
 */
import {
  type OwnBorder,
  type SettingName,
  type Settings,
  settingsWith,
  withRequestedBorder,
} from "../../bench/results/case.ts";
import { sigmaName } from "../../image/sigma.ts";
import { html, type Markup } from "../page/markup.ts";

/** The value of each menu, by the menu's name. A menu that is absent or says "all" has none. */
export type Choice = Partial<Record<MenuName, string>>;

/** `size` is as `1920x1080`, and `time` names a profile. `pooling` is `mean` or else the worst. */
export type MenuName = SettingName<"blur"> | "size" | "image" | "pooling" | "family" | "time";

/** The values that the menus have when they select a case's blur, and a row's size. */
export function choiceOf(entry: Settings<"blur"> & OwnBorder & { size?: string }): Choice {
  const requested = withRequestedBorder(entry);
  const choice: Choice = {};
  for (const [name, { menu, omitted }] of settingsWith("blur")) {
    if (menu) choice[name] = `${requested[name] ?? omitted}`;
  }
  return { ...choice, sigma: sigmaName(entry), size: entry.size };
}

/** Whether two choices agree on every menu that both have a value for. */
export function agree(a: Choice, b: Choice): boolean {
  return (Object.keys(a) as MenuName[])
    .every((name) => a[name] === undefined || b[name] === undefined || a[name] === b[name]);
}

/**
 * An attribute that shows its element only while the menus agree with `choice`. Of siblings that
 * have it, if none shows, then one with the attribute `data-otherwise` does.
 */
export function shownFor(choice: Choice): Markup {
  return html`data-choice="${JSON.stringify(choice)}"`;
}

/** The value of the Image menu that pools images by their mean. With no value, the worst counts. */
export const MEAN_OF_IMAGES = "*mean";

/** The choice that the menus' values make. */
export function choiceFrom(menus: FormData): Choice {
  const choice: Choice = Object.fromEntries([...menus].filter(([, value]) => value !== ""));
  if (choice.image !== MEAN_OF_IMAGES) return choice;
  return { ...choice, image: undefined, pooling: "mean" };
}

/** Whether a case has the chosen format, border and rounding. Its σ and size may be any. */
export function hasChosenSettings(entry: Settings<"blur"> & OwnBorder, choice: Choice): boolean {
  return agree({ ...choiceOf(entry), sigma: undefined, size: undefined }, choice);
}
