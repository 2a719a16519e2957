import { clamp } from "../../../support/numbers.ts";
import { followDrag, type Place, placeIn } from "./drag.ts";

const MIDDLE: Place = { x: 0.5, y: 0.5 };
/** How many levels each key zooms in by. */
const ZOOM_KEYS: Record<string, number> = { "+": 1, "=": 1, "-": -1 };
/** How far each key moves the picture, as shares of its stage. */
const PAN_KEYS: Record<string, [dx: number, dy: number]> = {
  ArrowLeft: [0.1, 0],
  ArrowRight: [-0.1, 0],
  ArrowUp: [0, 0.1],
  ArrowDown: [0, -0.1],
};

/** Zooms and pans every stage in `panes` together. The menu holds the levels of zoom. */
export function startZoom(panes: HTMLElement, menu: HTMLSelectElement): void {
  let zoom = 1;
  // The picture's offset from the stage's top left corner, as shares of the stage's size.
  let left = 0;
  let top = 0;

  function pan(dx: number, dy: number): void {
    left = clamp(left + dx, 1 - zoom, 0);
    top = clamp(top + dy, 1 - zoom, 0);
    panes.style.setProperty("--view", `translate(${100 * left}%, ${100 * top}%) scale(${zoom})`);
    panes.classList.toggle("zoomed", zoom > 1);
  }

  /** Goes to one of the menu's levels, keeping what is at `pivot` in its place. */
  function zoomTo(level: number, pivot: Place): void {
    menu.selectedIndex = clamp(level, 0, menu.length - 1);
    const growth = Number(menu.value) / zoom;
    zoom = Number(menu.value);
    pan((left - pivot.x) * (growth - 1), (top - pivot.y) * (growth - 1));
  }

  menu.addEventListener("change", () => zoomTo(menu.selectedIndex, MIDDLE));
  for (const stage of panes.querySelectorAll<HTMLElement>(".stage")) {
    stage.addEventListener("dblclick", (event) => {
      zoomTo((menu.selectedIndex + 1) % menu.length, placeIn(stage, event));
    });
    stage.addEventListener("pointerdown", (event) => {
      if (zoom === 1 || (event.target as Element).matches(".divider")) return;
      followDrag(stage, event, (now, before) => pan(now.x - before.x, now.y - before.y));
    });
    stage.addEventListener("keydown", (event) => {
      if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
      const levels = ZOOM_KEYS[event.key];
      const move = PAN_KEYS[event.key];
      if (levels) zoomTo(menu.selectedIndex + levels, MIDDLE);
      else if (move && zoom > 1) pan(...move);
      else return;
      event.preventDefault();
    });
  }
}
