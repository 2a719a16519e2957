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
import type { CatalogueFacts } from "../export_advice.ts";
import { startViewer } from "../viewer/browser.ts";
import { recallMenus, rememberMenus } from "./address.ts";
import { startCopyButtons } from "./copy.ts";
import { startDownloads } from "./downloads.ts";
import { startLinePicker } from "./lines.ts";
import { currentChoice, followMenus, showChosenParts } from "./menus.ts";
import { startSigmaButtons, writeSections } from "./sections.ts";
import { fitTables, startStickyHeadings } from "./sticky.ts";
import { drawTable, recallOrder } from "./table.ts";
import { viewOf } from "./view.ts";

const results = pageData<Results>();
const facts: CatalogueFacts = JSON.parse(element("#opening").dataset.facts!);
const menus = element<HTMLFormElement>("#selectors");

function draw(): void {
  const view = viewOf(results, new FormData(menus), facts.ownIds);
  drawTable(view);
  drawTradeOff(view);
  drawScaling(view);
  drawSceneScaling(view, results, currentChoice());
  fitTables();
}

function drawLines(): void {
  drawScaling(viewOf(results, new FormData(menus), facts.ownIds));
}

startTheme();
recallMenus(menus);
followMenus((choice) => writeSections({ results, facts, choice }));
draw();
menus.addEventListener("change", () => {
  rememberMenus(menus);
  draw();
});
addEventListener("popstate", () => {
  recallMenus(menus);
  recallOrder();
  drawLines();
});
onThemeChange(draw);
matchMedia(NARROW).addEventListener("change", draw);
followMenus(showChosenParts);
startCopyButtons();
startDownloads(results);
startSigmaButtons();
startLinePicker(drawLines);
startStickyHeadings();
startViewer();
startCards();
