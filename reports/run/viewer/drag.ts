/** Where a pointer is, as shares of an element's width and height. */
export interface Place {
  x: number;
  y: number;
}

/** Where an event happened within an element. */
export function placeIn(frame: HTMLElement, { clientX, clientY }: MouseEvent): Place {
  const { left, top, width, height } = frame.getBoundingClientRect();
  return { x: (clientX - left) / width, y: (clientY - top) / height };
}

/** Follows a mouse, pen or finger from the press that `start` reports until it lets go. */
export function followDrag(
  frame: HTMLElement,
  start: PointerEvent,
  onMove: (now: Place, before: Place) => void,
): void {
  if (!start.isPrimary || start.button !== 0) return;
  const drag = new AbortController();
  let before = placeIn(frame, start);
  frame.setPointerCapture(start.pointerId);
  frame.addEventListener("pointermove", (event) => {
    if (event.pointerId !== start.pointerId) return;
    const now = placeIn(frame, event);
    onMove(now, before);
    before = now;
  }, { signal: drag.signal });
  for (const end of ["pointerup", "pointercancel"]) {
    frame.addEventListener(end, () => drag.abort(), { signal: drag.signal });
  }
}
