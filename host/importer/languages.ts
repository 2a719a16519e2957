/**
 * The shader languages that a pipeline file may use.
 *
 * @module
 */
import { foreignByContent, foreignByName, foreignError } from "./source/foreign.ts";
import { readShaderLines } from "./source/shader_text.ts";
import { spelling, tokenRows } from "./source/tokens.ts";
import type { Translator } from "./translator.ts";

/** A language that shaders are imported from. */
export interface ShaderLanguage {
  /** What a pipeline file's `language` calls it. */
  id: string;
  /** What messages call it. */
  name: string;
  /** How its files' names end, in lower case. */
  extensions: readonly string[];
  /** What only its text has, for a file whose name does not say. */
  mark?: RegExp;
  /** Loads its translator and any compiler. Only a pipeline that uses the language pays for it. */
  load(): Promise<Translator>;
}

/** Each language. Engines give GLSL files any name, so the first row also takes unlisted ones. */
export const SHADER_LANGUAGES: readonly ShaderLanguage[] = [
  {
    id: "glsl",
    name: "GLSL",
    extensions: [".frag", ".glsl", ".fs", ".fsh", ".vert", ".vs", ".vsh", ".comp"],
    mark: /^\s*#\s*version\b|\bvoid\s+main\s*\(\s*(void\s*)?\)|\bvoid\s+mainImage\b/m,
    load: async () => (await import("./glsl.ts")).loadGlslTranslator(),
  },
  {
    id: "wgsl",
    name: "WGSL",
    extensions: [".wgsl"],
    mark: /@(fragment|compute|vertex)\b/,
    load: async () => (await import("./wgsl.ts")).readWgsl,
  },
  {
    id: "hlsl",
    name: "HLSL",
    extensions: [".hlsl", ".hlsli"],
    mark: /:\s*SV_\w+|\[\s*numthreads\b|\bSamplerState\s+\w|\)\s*:\s*COLOR0?\b/i,
    load: async () => (await import("./hlsl.ts")).loadHlslTranslator(),
  },
  {
    id: "spirv",
    name: "SPIR-V",
    extensions: [".spv"],
    load: async () => (await import("./spv.ts")).loadSpvTranslator(),
  },
];

/** The language that lists a file's extension, if any does. */
export function findLanguage(path: string): ShaderLanguage | undefined {
  const name = path.toLowerCase();
  return SHADER_LANGUAGES.find(({ extensions }) => extensions.some((end) => name.endsWith(end)));
}

/**
 * The language that a shader is read as: the one that is `stated`, or else the one that its name or
 * its text shows. It throws for a language that cannot be loaded, and says what to do.
 */
export function languageOf(reference: string, stated?: string): ShaderLanguage {
  const chosen = SHADER_LANGUAGES.find(({ id }) => id === stated);
  if (chosen) return chosen;
  const foreign = foreignByName(reference);
  if (foreign) throw foreignError(reference, foreign);
  const glsl = SHADER_LANGUAGES[0]!;
  const named = findLanguage(reference);
  if (named && named !== glsl) return named;
  const code = tokenRows(readShaderLines(reference), "glsl").map(spelling).join("\n");
  const shown = SHADER_LANGUAGES.find(({ mark }) => mark?.test(code));
  // Effects hold HLSL, so they are looked for before it is believed.
  const disguised = shown === glsl ? undefined : foreignByContent(code);
  if (disguised) throw foreignError(reference, disguised);
  return shown ?? glsl;
}
