/**
 * What a visitor calls their device, and the names of the files that they download.
 *
 * @module
 */
import type { Results } from "../bench/results/results.ts";
import { missingCases } from "../reports/page/stopped.ts";

const STORAGE_KEY = "blurbench device name";

/** The name that was last typed in this browser, or an empty one. */
export function recallDeviceName(): string {
  try {
    return localStorage.getItem(STORAGE_KEY) ?? "";
  } catch {
    return "";
  }
}

/** Keeps a name for the next visit. */
export function rememberDeviceName(name: string): void {
  try {
    localStorage.setItem(STORAGE_KEY, name);
  } catch {
    // Where storage is refused or full, the name is still in the results.
  }
}

/** Results with a typed name as their device's. A blank one leaves the device unnamed. */
export function withDeviceName(results: Results, typed: string): Results {
  const deviceName = typed.replace(/[\s\p{Cc}]+/gu, " ").trim() || undefined;
  return { ...results, environment: { ...results.environment, deviceName } };
}

/** A download's name, such as `results-pixel-8.json`, with `.partial` if the run stopped early. */
export function downloadName(results: Results, stem: string, extension: string): string {
  const words = results.environment.deviceName?.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return `${[stem, ...words].join("-")}${missingCases(results) ? ".partial" : ""}.${extension}`;
}
