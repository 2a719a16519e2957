/**
 * The report's script: redraws every part when a menu, the width or the colour scheme changes.
 *
 * @module
 */
import type { Measurements } from "../../bench/summary.ts";
import { element, NARROW, pageData } from "./dom.ts";
import { drawScaling } from "./scaling.ts";
import { drawTable } from "./table.ts";
import { drawTradeOff } from "./trade_off.ts";
import { viewOf } from "./view.ts";

const results = pageData<Measurements>();
const menus = element<HTMLFormElement>("#selectors");

function draw(): void {
  const view = viewOf(results, new FormData(menus));
  for (const drawPart of [drawTable, drawTradeOff, drawScaling]) drawPart(view);
}

menus.addEventListener("change", draw);
for (const query of ["screen and (prefers-color-scheme: dark)", NARROW]) {
  matchMedia(query).addEventListener("change", draw);
}
draw();
