import type { CardPictures } from "../../../bench/results/pictures.ts";
import { html, type Markup } from "../../page/markup.ts";
import { profileFigure } from "./profile_figure.ts";

/** A card's three figures, and why any is missing. */
export function cardFigures({ sigma, impulse, dot }: CardPictures): Markup {
  const figure = (content: Markup, caption: string): Markup =>
    html`<figure>${content}<figcaption>${caption}</figcaption></figure>`;
  const figures = [
    "url" in impulse && figure(
      html`<img class="impulse" src="${impulse.url}" alt="One lit pixel, blurred">`,
      "Impulse",
    ),
    "url" in dot && figure(
      html`
        <div class="dot" style="--frames: ${dot.frames}">
          <img src="${dot.url}" alt="A blurred dot, followed as it moves ${dot.stepPx} px a frame">
        </div>
      `,
      "Moving dot",
    ),
    "url" in impulse && figure(profileFigure(impulse.profile, sigma), `Profile, σ ${sigma}`),
  ];
  return html`
    <div class="figures">${figures}</div>
    ${"reason" in impulse &&
      html`<p class="muted">No impulse at σ ${sigma}: ${impulse.reason}.</p>`}
    ${"reason" in dot && html`<p class="muted">No moving dot at σ ${sigma}: ${dot.reason}.</p>`}
  `;
}
