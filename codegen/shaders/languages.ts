/**
 * The languages that shaders are exported in. `export`, `export --dynamic`, their flags and their
 * help all follow from this table.
 *
 * @module
 */
import { glsl, glslEs } from "./glsl.ts";
import { hlsl } from "./hlsl.ts";
import type { Language } from "./language.ts";
import { wgsl } from "./wgsl.ts";

/** What a shader can be exported as. */
export const LANGUAGES: readonly Language[] = [wgsl, glsl, glslEs, hlsl];

/** The language where neither a flag nor a file's name says. */
export const DEFAULT_LANGUAGE: Language = wgsl;

/** The language that has a name on the command line. */
export function languageNamed(name: string): Language {
  const language = LANGUAGES.find((other) => other.name === name);
  if (!language) throw new Error(`"${name}" is not in the table of languages`);
  return language;
}

/** Whether a path ends in a language's extension, or in its name. */
export function isFileOf({ extension, name }: Language, path: string): boolean {
  return [extension, name].some((ending) => path.toLowerCase().endsWith(`.${ending}`));
}
