/** Plays the cards' moving dots, unless the reader asks for less motion or pauses them. */
export function startCards(): void {
  const button = document.querySelector<HTMLButtonElement>("#filters .play");
  const section = button?.closest("section");
  if (!button || !section) return;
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
