/**
 * A card holds each of its parts once for every setting that has it. The menus show one.
 *
 * @module
 */
import type { OwnBorder, Settings } from "../../../bench/results/case.ts";
import type { Results } from "../../../bench/results/results.ts";
import { sizeName } from "../../../image/image.ts";
import { sigmaName } from "../../../image/sigma.ts";
import { type Content, html, type Markup } from "../../page/markup.ts";
import { type Choice, choiceOf, type MenuName, shownFor } from "../choice.ts";
import { choiceName } from "./offer.ts";

/** The settings of a part of a card. Only those of a timed frame have a size. */
export type PartSettings = Settings<"blur"> & OwnBorder & { size?: string };

/** How the parts of a run's cards are told apart. */
export class Variants {
  /** The values that each menu has. */
  readonly #menus = new Map<MenuName, Set<string>>();
  readonly #hasManyIntermediates: boolean;

  constructor({ quality, timing }: Results) {
    const choices = [
      ...quality.map(choiceOf),
      ...timing.map((entry) => choiceOf({ ...entry, size: sizeName(entry) })),
    ];
    for (const [name, value] of choices.flatMap(Object.entries)) {
      if (value !== undefined) this.#menus.getOrInsert(name as MenuName, new Set()).add(value);
    }
    const intermediates = [...quality, ...timing].map(({ intermediate }) => intermediate);
    this.#hasManyIntermediates = new Set(intermediates).size > 1;
  }

  /** What the menus must say for a part to show. A value that no menu offers cannot hide it. */
  choiceFor(settings: PartSettings): Choice {
    return Object.fromEntries(
      Object.entries(choiceOf(settings)).filter(([name, value]) => {
        const values = this.#menus.get(name as MenuName);
        return values && values.size > 1 && values.has(value);
      }),
    );
  }

  /** A part's σ, any rounding that was set, and each other setting that varies in the run. */
  nameOf(settings: PartSettings): string {
    const choice = { rounding: settings.rounding, ...this.choiceFor(settings) };
    const name = choiceName({ ...choice, sigma: sigmaName(settings), size: settings.size });
    const { intermediate } = settings;
    const isTold = intermediate && this.#hasManyIntermediates;
    return isTold ? `${name}, ${intermediate} between passes` : name;
  }

  /** Shows each part under its own settings, and `otherwise` where the menus choose none of them. */
  oneOf<Part extends PartSettings>(
    parts: readonly Part[],
    markupOf: (part: Part) => Content,
    otherwise?: Content,
  ): Markup {
    if (parts.length === 0) return html``;
    const variants = parts.map((part) =>
      html`<div ${shownFor(this.choiceFor(part))}>${markupOf(part)}</div>`
    );
    const fallback = otherwise && html`<p class="muted" data-otherwise hidden>${otherwise}</p>`;
    return html`<div>${variants}${fallback}</div>`;
  }
}
