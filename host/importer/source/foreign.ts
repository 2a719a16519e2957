/**
 * Shader languages that cannot be loaded, and what to do with a blur that is written in one.
 *
 * @module
 */
import { InputError } from "../../../support/errors.ts";

/** A language that is recognised only so that it can be named. */
export interface ForeignLanguage {
  name: string;
  /** How its files' names end, in lower case. */
  extensions: readonly string[];
  /** What only its text has. */
  mark: RegExp;
  /** What can draw a frame with it. */
  renderer: string;
  /** A way to load it, if there is one. */
  conversion?: string;
}

const SKIA_MARK =
  /\buniform\s+shader\s+\w|\b(half4|float4|vec4)\s+main\s*\(\s*(in\s+)?(float2|vec2|half2)\s+\w+\s*\)\s*\{/;
const TO_HLSL = "Or put its pixel shader in a plain .hlsl file, which does load.";

const FOREIGN_LANGUAGES: readonly ForeignLanguage[] = [
  {
    name: "Metal",
    extensions: [".metal", ".msl"],
    mark: /<metal_stdlib>|\busing\s+namespace\s+metal\b|\[\[\s*(stage_in|stitchable|texture\s*\()/,
    renderer: "Metal",
  },
  {
    name: "Godot's shading language",
    extensions: [".gdshader", ".gdshaderinc"],
    mark: /^\s*shader_type\s+\w+\s*;/m,
    renderer: "Godot",
  },
  {
    name: "Unity's ShaderLab",
    extensions: [],
    mark: /^\s*Shader\s+"[^"]*"\s*\{/m,
    renderer: "Unity",
    conversion: TO_HLSL,
  },
  {
    name: "ReShade FX",
    extensions: [],
    mark: /"ReShade\w*\.fxh"|\bReShade::|\bui_type\s*=/,
    renderer: "ReShade",
    conversion: TO_HLSL,
  },
  {
    name: "OBS's effect language",
    extensions: [".effect"],
    mark: /\buniform\s+texture2d\s+\w|\bpixel_shader\s*=/,
    renderer: "OBS",
    conversion: TO_HLSL,
  },
  {
    name: "a Direct3D effect",
    extensions: [],
    mark: /^\s*technique\d*\s+\w+\s*(<[^>]*>\s*)?\{/m,
    renderer: "its engine",
    conversion: TO_HLSL,
  },
  { name: "SkSL or AGSL", extensions: [], mark: SKIA_MARK, renderer: "Skia or Android" },
  { name: "AGSL", extensions: [".agsl"], mark: SKIA_MARK, renderer: "Android's RuntimeShader" },
  { name: "SkSL", extensions: [".sksl", ".rts"], mark: SKIA_MARK, renderer: "Skia or CanvasKit" },
];

/** The language that lists a file's extension, if any does. */
export function foreignByName(path: string): ForeignLanguage | undefined {
  const name = path.toLowerCase();
  return FOREIGN_LANGUAGES.find(({ extensions }) => extensions.some((end) => name.endsWith(end)));
}

/** The language that some code, without its comments, is written in, if it is one of these. */
export function foreignByContent(code: string): ForeignLanguage | undefined {
  return FOREIGN_LANGUAGES.find(({ mark }) => mark.test(code));
}

/** The error for a shader in such a language. */
export function foreignError(path: string, language: ForeignLanguage): InputError {
  const { name, renderer, conversion } = language;
  return new InputError(
    `${path}: this is ${name}, which blurbench cannot load. Blur an image with it in ${renderer}, ` +
      "and give both images to `blurbench score`; or, for a whole run, write a command plug-in " +
      `that does so.${conversion ? ` ${conversion}` : ""}`,
  );
}
