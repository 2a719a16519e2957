import type { Results } from "../../../bench/results/results.ts";
import { resultsCsv } from "../../exports/csv.ts";
import { element } from "../../page/browser/dom.ts";

/** Makes the download buttons save the whole run. */
export function startDownloads(results: Results): void {
  offer("csv", "text/csv", () => resultsCsv([results]));
  offer("json", "application/json", () => `${JSON.stringify(results, null, 2)}\n`);
}

function offer(extension: string, type: string, write: () => string): void {
  let href: string | undefined;
  element(`#download-${extension}`).addEventListener("click", () => {
    href ??= URL.createObjectURL(new Blob([write()], { type }));
    const link = document.createElement("a");
    link.href = href;
    link.download = `results.${extension}`;
    link.click();
  });
}
