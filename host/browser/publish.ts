/**
 * Takes the author's folders out of a page that others will open.
 *
 * @module
 */
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { Shader } from "../../plugins/pipeline/reflect.ts";
import type { PipelineSource } from "../../plugins/plugin.ts";
import type { PackedSuite } from "../../web/packed.ts";
import { statOf } from "../files.ts";

/** The keys of a pipeline file, and of a request for its shaders, under which paths stand. */
const PATH_KEYS = ["shader", "vertex", "includePaths", "includes", "images"];

/** Whether a path as it is written may name folders above the one that it starts from. */
function leadsOutside(path: string): boolean {
  return isAbsolute(path) || path.split(/[/\\]/).includes("..");
}

/** The way from the working folder to a path inside it, unless that would tell where home is. */
function pathInProject(path: string): string | undefined {
  const inside = relative(".", path);
  if (leadsOutside(inside)) return undefined;
  const toHome = relative(".", homedir());
  const isAboveHome = toHome !== "" && !leadsOutside(toHome);
  return isAboveHome && leadsOutside(path) ? undefined : inside.replaceAll(sep, "/") || ".";
}

/** What one page calls each file: its path from the working folder or, outside that, its name. */
export class PublishedPaths {
  readonly #names = new Map<string, string>();

  /** A file's published path. No two files share one: a second `blur.js` is `2/blur.js`. */
  of(path: string): string {
    return this.#names.getOrInsertComputed(resolve(path), () => {
      const wanted = pathInProject(path) ?? basename(path);
      const taken = new Set(this.#names.values());
      let name = wanted;
      for (let count = 2; taken.has(name); count++) name = `${count}/${wanted}`;
      return name;
    });
  }
}

/** The arguments of `blurbench page` with their paths published, and without `--out`. */
export function publishedCommand(words: readonly string[], paths: PublishedPaths): string[] {
  function published(text: string): string {
    if (!leadsOutside(text)) return text;
    // The files of a folder outside the project go by their names alone.
    return statOf(text)?.isDirectory ? pathInProject(text) ?? "." : paths.of(text);
  }
  return words
    .filter((word, index) => !/^--out(=|$)/.test(word) && words[index - 1] !== "--out")
    .map((word) => {
      const flag = /^--[\w-]+=/.exec(word)?.[0] ?? "";
      const value = word.slice(flag.length);
      // A path may have a comma in it.
      const items = statOf(value) ? [value] : value.split(",").map((item) => item.trim());
      return flag + items.map(published).join(",");
    });
}

/** A suite in which every path is a published one. */
export function publishedSuite(suite: PackedSuite, paths: PublishedPaths): PackedSuite {
  const { filters, images, shape, scenes } = suite;
  return {
    ...suite,
    filters: filters.map(({ plugin, ...filter }) => ({
      ...filter,
      plugin: plugin && {
        ...plugin,
        ...plugin.kind === "pipeline" && publishedPipeline(plugin, paths),
        path: paths.of(plugin.path),
      } as typeof plugin,
    })),
    images: images.map((image) => {
      if (image.file === undefined) return image;
      const file = paths.of(image.file);
      // Files of one name are told apart by their folders, which may be above the project.
      const showsOtherFolder = image.name.includes("/") && !`/${file}`.endsWith(`/${image.name}`);
      return { ...image, file, name: showsOtherFolder ? file : image.name };
    }),
    shape: shape && { ...shape, file: shape.file && paths.of(shape.file) },
    scenes: scenes &&
      { ...scenes, maps: scenes.maps?.map((map) => ({ ...map, file: paths.of(map.file) })) },
  };
}

/** A page finds a translation by its request, so the file and the requests are changed alike. */
function publishedPipeline(
  { path, file, shaders }: PipelineSource & { path: string },
  paths: PublishedPaths,
): Pick<PipelineSource, "file" | "shaders"> {
  function published<Value>(value: Value, holdsPaths = false): Value {
    if (typeof value === "string") {
      const isPrivate = holdsPaths && leadsOutside(value);
      return isPrivate ? paths.of(resolve(dirname(path), value)) as Value : value;
    }
    if (Array.isArray(value)) return value.map((item) => published(item, holdsPaths)) as Value;
    if (typeof value !== "object" || value === null) return value;
    const entries = Object.entries(value)
      .map(([key, item]) => [key, published(item, holdsPaths || PATH_KEYS.includes(key))]);
    return Object.fromEntries(entries);
  }
  const withFile = (shader: Shader): Shader => ({
    ...shader,
    file: shader.file && paths.of(shader.file),
  });
  const translations = Object.entries(shaders).map(([request, pass]) => [
    JSON.stringify(published(JSON.parse(request))),
    { ...pass, main: withFile(pass.main), vertex: pass.vertex && withFile(pass.vertex) },
  ]);
  // An editor's schema is of no use to a page, and its address is often a path.
  const { $schema: _, ...contents } = file;
  return { file: published(contents), shaders: Object.fromEntries(translations) };
}

/** The working folder or the home folder, if a page names it, as a user's own source text may. */
export function privateFolderIn(page: string): string | undefined {
  return [Deno.cwd(), homedir()]
    .filter((folder) => folder !== dirname(folder))
    .find((folder) => page.includes(JSON.stringify(folder + sep).slice(1, -1)));
}
