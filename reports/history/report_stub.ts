/**
 * A run's page in the site. It holds only what is the run's own, and `report_browser.ts` makes the
 * report from that and from files that runs share.
 *
 * @module
 */
import type { Platform } from "../../support/platform.ts";
import { html } from "../page/markup.ts";
import type { DataFile } from "./data_files.ts";

/** What a run's page holds. Paths are from the site's root. */
export interface ReportStub {
  /** The data file that `patch` applies to. */
  base: string;
  /** The page to link back to. */
  history: string;
  /** Gzipped JSON, in base64. */
  patch: string;
}

/** The scripts that a report has inline. */
export interface ReportScripts {
  report: string;
  chartLibrary: string;
}

/** The way from a run's page to the site's root. */
export const ROOT = "../../";
/** The data file of the {@linkcode ReportScripts}. */
export const SCRIPTS_PATH = "assets/report_scripts.js";
const LOADER_PATH = "assets/report.js";

/** The files that every run's page loads. */
export async function reportAssets(
  platform: Platform,
): Promise<{ loader: { path: string; text: string }; scripts: DataFile }> {
  const [text, report, chartLibrary] = await Promise.all([
    platform.bundle(new URL("./report_browser.ts", import.meta.url)),
    platform.bundle(new URL("../run/browser/main.ts", import.meta.url)),
    platform.chartLibrary(),
  ]);
  const data: ReportScripts = { report, chartLibrary };
  return { loader: { path: LOADER_PATH, text }, scripts: { path: SCRIPTS_PATH, data } };
}

/** A run's page, as a whole HTML document. */
export function reportStub({ base, history, patch }: ReportStub): string {
  const document = html`
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="generator" content="blurbench">
        <meta name="color-scheme" content="light dark">
        <link rel="icon" href="data:,">
        <title>GPU blur benchmark · blurbench</title>
      </head>
      <body data-base="${base}" data-history="${history}" data-patch="${patch}">
        <p><a href="${ROOT}${history}">← History</a></p>
        <p id="status">Loading the report. It needs JavaScript, and the rest of its site.</p>
        <script src="${ROOT}${LOADER_PATH}" defer></script>
      </body>
    </html>
  `;
  return `<!DOCTYPE html>\n${document.source.trim()}\n`;
}
