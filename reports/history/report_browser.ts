/**
 * The script of a run's page in the site: puts the run together, and replaces the page with its
 * report, at the same address.
 *
 * @module
 */
import { applyPatch } from "../../bench/history/patch.ts";
import { parseResults } from "../../bench/results/parse.ts";
import { messageOf } from "../../support/errors.ts";
import type { Platform } from "../../support/platform.ts";
import { element } from "../page/browser/dom.ts";
import { renderPage } from "../page/page.ts";
import { reportPage } from "../run/report.ts";
import { loadData, unpack } from "./data_files.ts";
import { type ReportScripts, type ReportStub, ROOT, SCRIPTS_PATH } from "./report_stub.ts";

async function showReport(stub: ReportStub): Promise<void> {
  const [scripts, base, patch] = await Promise.all([
    loadData<ReportScripts>(ROOT + SCRIPTS_PATH),
    loadData(ROOT + stub.base),
    unpack(stub.patch),
  ]);
  const results = parseResults(applyPatch(base, patch), "this run");
  const platform: Pick<Platform, "bundle" | "chartLibrary"> = {
    bundle: () => Promise.resolve(scripts.report),
    chartLibrary: () => Promise.resolve(scripts.chartLibrary),
  };
  const backLink = { href: ROOT + stub.history, label: "History" };
  const text = await renderPage(platform as Platform, reportPage(results, undefined, { backLink }));
  const anchor = location.hash.slice(1);
  document.open();
  addEventListener("load", () => document.getElementById(anchor)?.scrollIntoView());
  document.write(text);
  document.close();
}

showReport(document.body.dataset as unknown as ReportStub).catch((error) => {
  element("#status").textContent = messageOf(error);
});
