import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { CATALOGUE, ON_DEMAND, selectFilters } from "../filters/catalogue.ts";
import type { Filter } from "../filters/filter.ts";
import { joinFilters, loadPlugin } from "../host/plugins.ts";
import { validatedFilter } from "../plugins/plugin.ts";
import { InputError } from "../support/errors.ts";
import { unique } from "../support/numbers.ts";
import { type Need, requirePermissions, toRead } from "./permissions.ts";

const WANTED = "a filter, a built-in id, or a plug-in's path or file URL";

/** A plug-in that is a command is handed its image as a temporary file. */
const COMMAND_NEEDS: Need[] = [
  { permission: { name: "run" }, purpose: "run a plug-in's command" },
  { permission: { name: "write" }, purpose: "hand it the image" },
  { permission: { name: "env" }, purpose: "find the temporary folder" },
];

/** A path, from itself or from its file URL. Any other value is given back as it is. */
export function pathFrom<T>(given: T): string | Exclude<T, URL> {
  const isUrl = given instanceof URL || (typeof given === "string" && /^\w{2,}:\/\//.test(given));
  if (!isUrl) return given as Exclude<T, URL>;
  if (String(given).startsWith("file:")) return fileURLToPath(String(given));
  throw new InputError(`Cannot read "${given}": it is not a file. Save a copy, and name that.`);
}

/** The filters of a suite: those that `given` names, if their ids are distinct and they may run. */
export async function suiteFilters(caller: string, given: unknown): Promise<Filter[]> {
  const filters = await filtersOf(caller, given);
  if (filters.some(({ plugin }) => plugin?.kind === "command")) {
    requirePermissions(caller, COMMAND_NEEDS);
  }
  const builtIn = [...CATALOGUE, ...filters.filter((filter) => ON_DEMAND.includes(filter))];
  // It throws if an id is taken.
  joinFilters(builtIn, filters.filter(({ plugin }) => plugin));
  return filters;
}

/** The filters that an argument of `caller` names, each once and in order. */
export async function filtersOf(caller: string, given: unknown): Promise<Filter[]> {
  const items = [given].flat().map(pathFrom);
  if (items.length === 0) throw new InputError(`${caller}(): "filters" is empty. List ${WANTED}.`);
  const loaded = new Map<unknown, Filter[]>();
  for (const [index, item] of items.entries()) {
    const key = isPath(item) ? resolve(item) : item;
    const label = Array.isArray(given) ? `filters[${index}]` : "the filter";
    if (!loaded.has(key)) loaded.set(key, await load(caller, item, label));
  }
  return unique([...loaded.values()].flat());
}

/** Whether a plug-in's `path` is that of a file, and not the name of an argument. */
export function isFromFile({ plugin }: Filter): boolean {
  return isPath(plugin?.path);
}

function isPath(item: unknown): item is string {
  return typeof item === "string" && /\.\w+$|[/\\]/.test(item);
}

async function load(caller: string, item: unknown, label: string): Promise<Filter[]> {
  if (isPath(item)) {
    requirePermissions(caller, [toRead(item)]);
    return await loadPlugin(item);
  }
  if (typeof item === "string") return selectFilters([item]);
  if (typeof item !== "object" || item === null) {
    const found = typeof item === "function" ? "a function" : String(item);
    throw new InputError(`${caller}(): ${label} is ${found}, and must be ${WANTED}.`);
  }
  return [validatedFilter(item, { kind: "module", path: label })];
}
