/**
 * Finds the file of a module that WGSL imports.
 *
 * @module
 */
import { dirname, join } from "node:path";
import { statOf } from "../../../files.ts";
import type { IncludeOptions } from "../include_paths.ts";
import { pathBeside, readShaderText } from "../shader_text.ts";

const IMPORT_PATH = /^[ \t]*#[ \t]*define_import_path\s+([\w:]+)/m;
const PASSED_OVER = /^(\.|node_modules$|target$)/;

/** What Bevy's full-screen vertex stage hands on, which is what ours does. */
const FULLSCREEN_OUTPUT = `struct FullscreenVertexOutput {
  @builtin(position) position: vec4<f32>,
  @location(0) uv: vec2<f32>,
}`;

/** The text of modules that need no file, by path. */
export const BUILT_IN_MODULES: ReadonlyMap<string, string> = new Map([
  ["bevy_core_pipeline::fullscreen_vertex_shader", FULLSCREEN_OUTPUT],
]);

/** The file of each `#define_import_path` beside a shader, or anywhere under `includePaths`. */
export function filesByImportPath(
  shaderFile: string,
  { includePaths = [] }: IncludeOptions,
  pipelinePath: string,
): Map<string, string> {
  const files = [
    ...wgslFilesIn(dirname(shaderFile), false),
    ...includePaths.flatMap((folder) => wgslFilesIn(pathBeside(pipelinePath, folder), true)),
  ];
  const byPath = new Map<string, string>();
  for (const file of files) {
    const path = IMPORT_PATH.exec(readShaderText(file))?.[1];
    if (path && !byPath.has(path)) byPath.set(path, file);
  }
  return byPath;
}

function wgslFilesIn(folder: string, goesDeeper: boolean): string[] {
  if (!statOf(folder)?.isDirectory) return [];
  const entries = [...Deno.readDirSync(folder)].sort((a, b) => a.name < b.name ? -1 : 1);
  return entries.flatMap(({ name, isDirectory }) => {
    const path = join(folder, name);
    if (!isDirectory) return name.endsWith(".wgsl") && statOf(path)?.isFile ? [path] : [];
    return goesDeeper && !PASSED_OVER.test(name) ? wgslFilesIn(path, true) : [];
  });
}
