import { clamp } from "../../../support/numbers.ts";
import { followDrag } from "./drag.ts";

/** How far each key moves the divider, in percent. */
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -2,
  ArrowDown: -2,
  ArrowRight: 2,
  ArrowUp: 2,
  PageDown: -20,
  PageUp: 20,
  Home: -100,
  End: 100,
};

/** Lets the divider be moved. Until the picture is zoomed, a drag anywhere on it does that too. */
export function startDivider(stage: HTMLElement, divider: HTMLElement): void {
  let percent = 50;
  function moveTo(wanted: number): void {
    percent = clamp(wanted, 0, 100);
    // The error maps beside the stage are split at the same place.
    stage.closest<HTMLElement>(".panes")!.style.setProperty("--split", `${percent}%`);
    divider.ariaValueNow = percent.toFixed(0);
  }
  stage.addEventListener("pointerdown", (event) => {
    if (event.target !== divider && stage.closest(".zoomed")) return;
    followDrag(stage, event, ({ x }) => moveTo(100 * x));
  });
  divider.addEventListener("keydown", (event) => {
    const step = KEY_STEPS[event.key];
    if (step === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    moveTo(percent + step);
  });
}
