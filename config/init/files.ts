/**
 * Sorts the files that `init` is given into passes, and finds the vertex shader of each.
 *
 * @module
 */
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { shadersInModule } from "../../host/importer/source/javascript/strings.ts";
import { readShaderText, splitReference } from "../../host/importer/source/shader_text.ts";
import { InputError } from "../../support/errors.ts";

const VERTEX_FILE = /\.(vert|vs|vsh|vertex)(\.\w+)?$|[._-](vert|vs|vertex)\.\w+$|^vert(ex)?\.\w+$/i;

/** A pass's shader, and the vertex shaders to try with it, the likeliest first. */
export interface PassFiles {
  shader: string;
  /** `undefined` stands for none, or for one in the same file. */
  vertices: (string | undefined)[];
}

/** A shader's text as it is written, or nothing if it has none that can be read. */
export function textOf(reference: string): string | undefined {
  try {
    return readShaderText(reference);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The references to each shader in a JavaScript module. */
function shadersIn(module: string): string[] {
  return shadersInModule(module).map((member) => `${module}#${member}`);
}

/** What a reference stands for. A module with no `#` stands for its shaders, if they are few. */
function expanded(reference: string): string[] {
  const { file, member } = splitReference(reference);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError(`Cannot read "${file}": there is no such file.`);
  }
  if (member !== "") return [reference];
  const found = shadersIn(file);
  const shaders = found.filter((each) => !isVertexShader(each));
  const meant = shaders.length > 0 ? shaders : found;
  return meant.length === 1 ? meant : [reference];
}

function isVertexShader(reference: string): boolean {
  const text = textOf(reference) ?? "";
  if (/@fragment|@compute|gl_Frag(Color|Data)|SV_Target|#pragma\s+stage\s+fragment/i.test(text)) {
    return false;
  }
  if (/#\s*(el)?if.*\bFRAGMENT/.test(text)) return false;
  return /\bgl_Position\b|@vertex/.test(text) || VERTEX_FILE.test(basename(reference));
}

/** The vertex shaders that lie beside a shader, and may be its own. */
function verticesBeside(shader: string): string[] {
  const { file, member } = splitReference(shader);
  if (member !== undefined) {
    const found = shadersIn(file).filter(isVertexShader);
    return matching(shader, found) ?? (found.length === 1 ? found : []);
  }
  const isWgsl = (name: string): boolean => extname(name) === ".wgsl";
  const found = readdirSync(dirname(file)).toSorted()
    .filter((name) => VERTEX_FILE.test(name) && isWgsl(name) === isWgsl(file))
    .map((name) => join(dirname(file), name));
  return matching(shader, found) ?? (found.length === 1 ? found : []);
}

/** The vertex shader whose name is a shader's but for the words that name a stage. */
function matching(shader: string, vertices: readonly string[]): string[] | undefined {
  const withoutStage = (reference: string): string =>
    (splitReference(reference).member ?? basename(reference, extname(reference)))
      .replace(/[._-]?(fragment|frag|vertex|vert(?!ical))|[._-][fvp]s$/gi, "");
  const match = vertices.find((vertex) => withoutStage(vertex) === withoutStage(shader));
  return match === undefined ? undefined : [match];
}

/** Each pass's files. A vertex shader that is named is always used, and one that is found is tried. */
export function passFilesOf(given: readonly string[]): PassFiles[] {
  const references = given.flatMap(expanded);
  const named = references.filter(isVertexShader);
  const shaders = references.filter((reference) => !named.includes(reference));
  if (shaders.length === 0) {
    throw new InputError(`"${named[0]}" is a vertex shader. Name its fragment shader too.`);
  }
  if (shaders.length === 1 && named.length > 1) {
    return named.map((vertex) => ({ shader: shaders[0]!, vertices: [vertex] }));
  }
  return shaders.map((shader, index) => {
    if (named.length > 0) {
      return { shader, vertices: matching(shader, named) ?? [named[index] ?? named[0]] };
    }
    const beside = verticesBeside(shader);
    const hasOwn = /\bgl_Position\b|@vertex/.test(textOf(shader) ?? "");
    const isOwnName = splitReference(shader).member !== undefined || matching(shader, beside);
    if (hasOwn) return { shader, vertices: [undefined] };
    return { shader, vertices: isOwnName ? [...beside, undefined] : [undefined, ...beside] };
  });
}
