/**
 * Finds the file that an `#include` names.
 *
 * @module
 */
import { dirname, isAbsolute, join, resolve } from "node:path";
import { foldersAbove, statOf } from "../../files.ts";
import { errorAt, type SourceLine } from "./lines.ts";
import { pathBeside, splitReference } from "./shader_text.ts";

/** Where a pipeline file says that includes are. Its paths are relative to that file. */
export interface IncludeOptions {
  includePaths?: readonly string[];
  includes?: Readonly<Record<string, string | false>>;
}

/** An `#include`, and the file that it is in. */
export interface Include {
  name: string;
  isAngled: boolean;
  from: string;
  line: SourceLine;
}

/** Engines that name a chunk without its extension keep it in one of these. */
const CHUNK_ENDINGS = ["", ".glsl", ".glsl.js"];
const THREE_CHUNKS = "src/renderers/shaders/ShaderChunk";

/** What `includes` maps a name to: a path that can be opened, `false` to skip it, or nothing. */
export function mappedInclude(
  name: string,
  { includes = {} }: IncludeOptions,
  pipelinePath: string,
): string | false | undefined {
  return Object.hasOwn(includes, name)
    ? includes[name] && pathBeside(pipelinePath, includes[name])
    : undefined;
}

/** The file to include, or `false` if the pipeline file skips it. */
export function findInclude(
  { name, isAngled, from, line }: Include,
  options: IncludeOptions,
  pipelinePath: string,
): string | false {
  const mapped = mappedInclude(name, options, pipelinePath);
  if (mapped === false) return false;
  if (mapped !== undefined) {
    if (statOf(splitReference(mapped).file)?.isFile) return mapped;
    throw errorAt(line, `"includes" maps "${name}" to "${mapped}", and there is no such file.`);
  }
  const { file } = splitReference(from);
  const listed = (options.includePaths ?? []).map((folder) => pathBeside(pipelinePath, folder));
  const above = [file, pipelinePath].flatMap((path) => foldersAbove(resolve(path)));
  const packages = above.map((folder) => join(folder, "node_modules"));
  const threeRoots = [...above, ...packages.map((folder) => join(folder, "three"))];
  const folders = [
    ...isAngled ? [...listed, dirname(file)] : [dirname(file), ...listed],
    ...packages,
    ...isAngled ? threeRoots.map((root) => join(root, THREE_CHUNKS)) : [],
  ];
  const found = (isAbsolute(name) ? [name] : [])
    .concat(folders.flatMap((folder) => CHUNK_ENDINGS.map((end) => join(folder, name + end))))
    .find((path) => statOf(path)?.isFile);
  if (found) return found;
  throw errorAt(
    line,
    `there is no "${name}" to include, beside it or in node_modules. Add its folder to ` +
      `"includePaths", or give it in "includes" as a file, or as false to skip it.`,
  );
}
