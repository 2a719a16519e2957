/**
 * The report's script: redraws every part when a menu, the width or the colour scheme changes.
 *
 * @module
 */
import type { Results } from "../../../bench/results/results.ts";
import { element, NARROW, pageData } from "../../page/browser/dom.ts";
import { onThemeChange, startTheme } from "../../page/browser/theme.ts";
import { startCards } from "../cards/browser.ts";
import { drawScaling, drawSceneScaling } from "../charts/scaling.ts";
import { drawTradeOff } from "../charts/trade_off.ts";
import { startViewer } from "../viewer/browser.ts";
import { recallMenus, rememberMenus } from "./address.ts";
import { startCopyButtons } from "./copy.ts";
import { startDownloads } from "./downloads.ts";
import { followMenus, showChosenParts } from "./menus.ts";
import { drawTable, recallOrder } from "./table.ts";
import { showChosenTime, startTimeMenu } from "./time_menu.ts";
import { viewOf } from "./view.ts";

const results = pageData<Results>();
const menus = element<HTMLFormElement>("#selectors");

function draw(): void {
  const view = viewOf(results, new FormData(menus));
  showChosenTime(view, results);
  drawTable(view);
  drawTradeOff(view);
  drawScaling(view);
  drawSceneScaling(view, results);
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
followMenus(showChosenParts);
startCopyButtons();
startDownloads(results);
startTimeMenu();
startViewer();
startCards();
