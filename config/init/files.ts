/**
 * Sorts the files that `init` is given into passes, and finds the vertex shader of each.
 *
 * @module
 */
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { readText } from "../../host/text.ts";
import { InputError } from "../../support/errors.ts";

const VERTEX_FILE = /\.(vert|vs|vsh|vertex)(\.\w+)?$|[._-](vert|vs|vertex)\.\w+$|^vert(ex)?\.\w+$/i;
/** The words for a fragment stage in names, and what the vertex stage's name has there. */
const COUNTERPARTS = [
  ["fragment", "vertex"],
  ["Fragment", "Vertex"],
  ["FRAGMENT", "VERTEX"],
  ["frag", "vert"],
  ["Frag", "Vert"],
  ["fs", "vs"],
] as const;

/** A pass's shader, and the vertex shaders to try with it, the likeliest first. */
export interface PassFiles {
  shader: string;
  /** `undefined` stands for none, or for one in the same file. */
  vertices: (string | undefined)[];
}

/** The file and the export of `module.js#Export.path`. A plain file has no export. */
export function partsOf(reference: string): { file: string; member?: string } {
  const [, file, member] = /^(.*\.[cm]?[jt]sx?)#(.*)$/.exec(reference) ?? [];
  return file ? { file, member } : { file: reference };
}

/** A shader's text as it is written, or nothing if it has none that can be read. */
export function textOf(reference: string): string | undefined {
  try {
    return readText(reference);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A file's name, up to its first dot. */
export function stemOf(reference: string): string {
  return basename(partsOf(reference).file).replace(/(?<=.)\..*/, "");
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
  const { file, member } = partsOf(shader);
  if (member !== undefined) {
    return COUNTERPARTS.filter(([fragment]) => member.includes(fragment))
      .map(([fragment, vertex]) => `${file}#${member.replace(fragment, vertex)}`)
      .filter((reference) => textOf(reference) !== undefined).slice(0, 1);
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
    basename(reference).replace(/[._-]?(frag(ment)?|vert(ex)?|[fvp]sh?)(?![a-z])|\.\w+$/gi, "");
  const match = vertices.find((vertex) => withoutStage(vertex) === withoutStage(shader));
  return match === undefined ? undefined : [match];
}

/** Each pass's files. A vertex shader that is named is always used, and one that is found is tried. */
export function passFilesOf(references: readonly string[]): PassFiles[] {
  for (const reference of references) {
    const { file } = partsOf(reference);
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      throw new InputError(`Cannot read "${file}": there is no such file.`);
    }
  }
  const named = references.filter(isVertexShader);
  const shaders = references.filter((reference) => !named.includes(reference));
  if (shaders.length === 0) {
    throw new InputError(`"${named[0]}" is a vertex shader. Name its fragment shader too.`);
  }
  return shaders.map((shader, index) => {
    if (named.length > 0) {
      return { shader, vertices: matching(shader, named) ?? [named[index] ?? named[0]] };
    }
    const beside = verticesBeside(shader);
    const hasOwn = /\bgl_Position\b|@vertex/.test(textOf(shader) ?? "");
    const isOwnName = partsOf(shader).member !== undefined || matching(shader, beside);
    if (hasOwn) return { shader, vertices: [undefined, shader] };
    return { shader, vertices: isOwnName ? [...beside, undefined] : [undefined, ...beside] };
  });
}
