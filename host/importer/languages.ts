/**
 * The shader languages that a pipeline file may use.
 *
 * @module
 */
import type { Translator } from "./translator.ts";

/** A language that shaders are imported from. */
export interface ShaderLanguage {
  /** What messages call it. */
  name: string;
  /** How its files' names end, in lower case. */
  extensions: readonly string[];
  /** Loads its translator and any compiler. Only a pipeline that uses the language pays for it. */
  load(): Promise<Translator>;
}

/** Each language. Engines give GLSL files any name, so the first row also takes unlisted ones. */
export const SHADER_LANGUAGES: readonly ShaderLanguage[] = [
  {
    name: "GLSL",
    extensions: [".frag", ".glsl", ".fs", ".fsh"],
    load: async () => (await import("./glsl.ts")).loadGlslTranslator(),
  },
  {
    name: "WGSL",
    extensions: [".wgsl"],
    load: async () => (await import("./wgsl.ts")).readWgsl,
  },
];

/** The language that lists a file's extension, if any does. */
export function findLanguage(path: string): ShaderLanguage | undefined {
  const name = path.toLowerCase();
  return SHADER_LANGUAGES.find(({ extensions }) => extensions.some((end) => name.endsWith(end)));
}

/** The language that a shader file is read as. */
export function languageOf(path: string): ShaderLanguage {
  return findLanguage(path) ?? SHADER_LANGUAGES[0]!;
}
