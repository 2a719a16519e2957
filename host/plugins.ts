/**
 * Loads users' filters: a tap, pipeline or command file, a module, or a bare fragment shader.
 *
 * @module
 */
import { extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Filter } from "../filters/filter.ts";
import { shaderFilter, tapPluginFilter, validatedFilter } from "../plugins/plugin.ts";
import { InputError, messageOf } from "../support/errors.ts";
import { commandFilter } from "./command_filter.ts";
import { readJson } from "./json.ts";
import { digestOfFiles } from "./importer/digest.ts";
import { MAX_SOURCE_BYTES } from "./importer/source/lines.ts";
import { findLanguage } from "./importer/languages.ts";
import { readTapFile } from "./stored.ts";
import { readText } from "./text.ts";

/** How each kind of plug-in is loaded, by its file's extension. */
const KINDS: Record<string, (path: string) => Filter[] | Promise<Filter[]>> = {
  ".json": async (path) => [await jsonFilter(path)],
  ".wgsl"(path) {
    const code = readText(path, MAX_SOURCE_BYTES);
    const sourceDigest = digestOfFiles([path]);
    return [
      validatedFilter(shaderFilter(path, code), { kind: "shader", path, code, sourceDigest }),
    ];
  },
  ".ts": moduleFilters,
  ".js": moduleFilters,
  ".mts": moduleFilters,
  ".mjs": moduleFilters,
};

/** The extensions of plug-ins, in words. */
export const PLUGIN_FILES: string = new Intl.ListFormat("en-GB", { type: "disjunction" })
  .format(Object.keys(KINDS).filter((extension) => !extension.startsWith(".m")));

/** The filters in one plug-in file. */
export async function loadPlugin(path: string): Promise<Filter[]> {
  const load = KINDS[extname(path).toLowerCase()];
  if (load) return await load(path);
  const language = findLanguage(path);
  const advice = language
    ? ` For ${language.name}, \`blurbench init ${path}\` writes a pipeline file.`
    : "";
  throw new InputError(`Cannot load "${path}": a plug-in is a ${PLUGIN_FILES} file.${advice}`);
}

function isPipelinePass(value: unknown): boolean {
  const pass = Object(value);
  return !("taps" in pass) && ["shader", "passes", "uniforms"].some((key) => key in pass);
}

/** Which kind of plug-in some JSON is. */
export function jsonKind(value: unknown): "command" | "pipeline" | "taps" {
  const { command, passes, parameter } = Object(value);
  if (command !== undefined) return "command";
  const hasShaders = Array.isArray(passes) && passes.some(isPipelinePass);
  return hasShaders || parameter ? "pipeline" : "taps";
}

/** The image files that a plug-in names. One that does not load names none. */
export async function imagesOfPlugin(path: string): Promise<string[]> {
  if (extname(path).toLowerCase() !== ".json") return [];
  const { imagePathsOf } = await import("./importer/images.ts");
  try {
    return imagePathsOf({ images: Object(readJson(path)).images }, path);
  } catch {
    // Loading it says what is wrong.
    return [];
  }
}

async function jsonFilter(path: string): Promise<Filter> {
  const value = readJson(path);
  const kind = jsonKind(value);
  if (kind === "command") return commandFilter(path, value);
  if (kind === "pipeline") {
    const { loadPipeline } = await import("./importer/pipeline.ts");
    return await loadPipeline(path, value);
  }
  const file = readTapFile(path);
  return tapPluginFilter({ kind, path, file, sourceDigest: digestOfFiles([path]) });
}

async function moduleFilters(path: string): Promise<Filter[]> {
  // A file that cannot be read gets our own message, which is plainer than that of `import`.
  readText(path, MAX_SOURCE_BYTES);
  const module = await import(pathToFileURL(resolve(path)).href).catch((error) => {
    throw new InputError(`Cannot load "${path}": ${messageOf(error)}`);
  });
  const exported: unknown[] = [module.default ?? []].flat();
  if (exported.length === 0) {
    throw new InputError(`Cannot load "${path}": export a filter, or a list of them, as default.`);
  }
  return exported.map((filter) => validatedFilter(filter, { kind: "module", path }));
}

/** `known`, followed by `added`. No two may share an id. */
export function joinFilters(known: readonly Filter[], added: readonly Filter[]): Filter[] {
  const all = [...known, ...added];
  const taken = new Set(["reference"]);
  for (const { id } of all) {
    if (taken.has(id.toLowerCase())) {
      throw new InputError(`The filter id "${id}" is taken. Give the plug-in another.`);
    }
    taken.add(id.toLowerCase());
  }
  return all;
}
