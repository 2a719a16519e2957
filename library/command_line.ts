import { isAbsolute, relative } from "node:path";
import type { Config } from "../config/config.ts";
import type { Filter } from "../filters/filter.ts";
import { statOf } from "../host/files.ts";
import { sizeName } from "../image/image.ts";
import { unique } from "../support/numbers.ts";
import { isFromFile } from "./filters.ts";

/**
 * The arguments of the `blurbench run` that measures the same cases, for a report to show. There
 * are none if a filter was given as an object, which no command can name.
 */
export function commandFor(filters: readonly Filter[], settings: Config): string[] {
  const plugins = filters.filter(({ plugin }) => plugin);
  if (!plugins.every(isFromFile)) return [];
  const paths = unique(plugins.map(({ plugin }) => fromWorkingFolder(plugin!.path)));
  return [
    "run",
    ...paths.flatMap((path) => ["--plugin", path]),
    "--filters",
    filters.map(({ id }) => id).join(),
    ...Object.entries(settings).flatMap(([key, value]) => flagsFor(key, value)),
  ];
}

/** A published report should not show where the author's files lie. */
function fromWorkingFolder(text: string): string {
  return isAbsolute(text) && statOf(text) ? relative(".", text) : text;
}

function flagsFor(key: string, value: unknown): string[] {
  const flag = `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  if (value === undefined) return [];
  if (value === true) return [flag];
  if (value === false) return key === "artefacts" ? ["--no-artefacts"] : [];
  const items = [value].flat().map((item) => {
    if (Array.isArray(item)) return item.join("x");
    return key === "size" ? sizeName(Object(item)) : fromWorkingFolder(String(item));
  });
  // Only the scenes may be an empty list.
  if (items.length === 0) return [flag, "none"];
  const hasComma = items.some((item) => item.includes(","));
  return hasComma ? items.flatMap((item) => [flag, item]) : [flag, items.join()];
}
