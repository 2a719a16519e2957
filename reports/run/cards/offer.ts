/**
 * Buttons that set the page's menus, to lead from a choice that has nothing to one that has.
 *
 * @module
 */
import { SETTINGS } from "../../../bench/results/case.ts";
import type { Rounding } from "../../../image/rounding.ts";
import { formatSize } from "../../page/format.ts";
import { html, type Markup } from "../../page/markup.ts";
import type { Choice } from "../choice.ts";

/** A choice in words, such as `σ 16, clamp border`. */
export function choiceName({ image, size, sigma, format, border, rounding }: Choice): string {
  const roundingName = rounding === "adapter"
    ? "the adapter’s rounding"
    : rounding && SETTINGS.rounding.label(rounding as Rounding);
  return [
    image,
    sigma && `σ ${sigma}`,
    size && formatSize(size),
    format,
    border && `${border} border`,
    roundingName,
  ].filter(Boolean).join(", ");
}

/** A button for each distinct choice. `offer_browser.ts` makes them work. */
export function offerButtons(choices: readonly Choice[]): Markup[] {
  const byName = new Map(choices.map((choice) => [choiceName(choice), JSON.stringify(choice)]));
  return [...byName].map(([name, json]) =>
    html`<button type="button" class="offer" value="${json}">${name}</button>${" "}`
  );
}
