/**
 * The report's script: redraws every part when a menu, the width or the colour scheme changes.
 *
 * @module
 */
import type { Results } from "../../bench/results.ts";
import { recallMenus, rememberMenus } from "./address.ts";
import { startCards } from "./cards.ts";
import { element, NARROW, pageData } from "./dom.ts";
import { startDownloads } from "./downloads.ts";
import { drawScaling } from "./scaling.ts";
import { drawTable, recallOrder } from "./table.ts";
import { onThemeChange, startTheme } from "./theme.ts";
import { drawTradeOff } from "./trade_off.ts";
import { viewOf } from "./view.ts";
import { startViewer } from "./viewer.ts";

const results = pageData<Results>();
const menus = element<HTMLFormElement>("#selectors");

function draw(): void {
  const view = viewOf(results, new FormData(menus));
  for (const drawPart of [drawTable, drawTradeOff, drawScaling]) drawPart(view);
}

startTheme();
recallMenus(menus);
draw();
menus.addEventListener("change", () => {
  rememberMenus(menus);
  draw();
});
addEventListener("popstate", () => {
  recallMenus(menus);
  recallOrder();
});
onThemeChange(draw);
matchMedia(NARROW).addEventListener("change", draw);
startDownloads(results);
startViewer();
startCards();
