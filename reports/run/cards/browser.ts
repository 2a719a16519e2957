import { startOffers } from "./offer_browser.ts";

/** Starts the cards, if the page has any. */
export function startCards(): void {
  const section = document.querySelector<HTMLElement>("#filters");
  if (!section) return;
  startOffers(section);
  startDots(section);
}

/** Plays the cards' moving dots, unless the reader asks for less motion or pauses them. */
function startDots(section: HTMLElement): void {
  const button = section.querySelector<HTMLButtonElement>(".play");
  if (!button) return;
  const play = (isPlaying: boolean): void => {
    section.classList.toggle("playing", isPlaying);
    button.textContent = isPlaying ? "Pause the dots" : "Play the dots";
  };
  section.addEventListener("click", ({ target }) => {
    if ((target as Element).closest(".play, .dot")) play(!section.classList.contains("playing"));
  });
  const lessMotion = matchMedia("(prefers-reduced-motion: reduce)");
  lessMotion.addEventListener("change", () => play(!lessMotion.matches));
  play(!lessMotion.matches);
  button.hidden = false;
}
