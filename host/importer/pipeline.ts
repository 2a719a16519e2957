/**
 * Reads a pipeline file and its shaders.
 *
 * @module
 */
import { dirname, isAbsolute, join } from "node:path";
import type { Filter } from "../../filters/filter.ts";
import { type PassSpec, PIPELINE_VERSION, pipelineSchema } from "../../plugins/pipeline/file.ts";
import { specsOf } from "../../plugins/pipeline/pipeline.ts";
import type { ShaderRequest, ShaderSource } from "../../plugins/pipeline/plan_builder.ts";
import type { PassShaders } from "../../plugins/pipeline/reflect.ts";
import { pipelinePluginFilter } from "../../plugins/plugin.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { parseStored } from "../../support/json.ts";
import { digestOfFiles } from "./digest.ts";
import { readWithIncludes } from "./includes.ts";
import { languageOf, SHADER_LANGUAGES, type ShaderLanguage } from "./languages.ts";
import type { Translator } from "./translator.ts";

/** The σ at which a pipeline is first planned, unless it stands for one of its own. */
const TRIAL_SIGMA = 4;

/** Loads the languages that some passes use, and gives what translates them for the file at `path`. */
export async function shaderSource(
  path: string,
  specs: readonly Pick<PassSpec, "shader">[],
): Promise<ShaderSource> {
  const translators = new Map<ShaderLanguage, Translator>();
  for (const { shader } of specs) {
    const language = languageOf(shader);
    if (!translators.has(language)) translators.set(language, await language.load());
  }
  return (request) => {
    const { shader, vertex } = request;
    const language = languageOf(shader);
    if (vertex && languageOf(vertex) !== language) {
      const choices = SHADER_LANGUAGES.map(({ name }) => name).join(", or both ");
      throw new InputError(`both shaders of a pass must be ${choices}`);
    }
    const translate = translators.get(language)!;
    const paths = {
      shader: pathBeside(path, shader),
      vertex: vertex ? pathBeside(path, vertex) : undefined,
    };
    return translate({ ...request, ...paths }, path);
  };
}

/** The filter of a pipeline file. It is planned once, so that a mistake shows before any long work. */
export async function loadPipeline(path: string, value: unknown): Promise<Filter> {
  const file = parseStored(value, pipelineSchema, {
    path,
    kind: "pipeline file",
    version: PIPELINE_VERSION,
  });
  const source = await shaderSource(path, specsOf(file));
  // A page has no compiler, so it carries each translation that was asked for.
  const shaders: Record<string, PassShaders> = {};
  const recording: ShaderSource = (request) => {
    const key = JSON.stringify(request);
    shaders[key] ??= source(request);
    return shaders[key];
  };
  const { min = 0, max = 0 } = file.parameter ?? {};
  const plugin = { kind: "pipeline" as const, path, file, shaders };
  pipelinePluginFilter(plugin, recording).plan({
    ...DEFAULTS.size,
    sigma: file.sigma ?? TRIAL_SIGMA,
    parameter: Math.min(max, Math.ceil((min + max) / 2)),
    format: DEFAULTS.format,
    capabilities: DESKTOP_GPU,
  });
  const tried: ShaderRequest[] = Object.keys(shaders).map((key) => JSON.parse(key));
  const specs = specsOf(file);
  const hasLowPrecision = specs.some((spec) => usesLowPrecision(path, spec, tried, recording));
  const sourceDigest = digestOfPipeline(path, specs);
  return pipelinePluginFilter({ ...plugin, hasLowPrecision, sourceDigest }, recording);
}

/** Where a file that the pipeline file at `path` names is. */
function pathBeside(path: string, file: string): string {
  return isAbsolute(file) ? file : join(dirname(path), file);
}

/** A pass's text and every file that it came from, or nothing if one cannot be read. */
function sourcesOf(path: string, spec: PassSpec): { text: string; files: string[] } | undefined {
  const texts = [spec.prelude ?? "", JSON.stringify(spec.defines ?? {})];
  const files: string[] = [];
  try {
    for (const shader of spec.vertex ? [spec.shader, spec.vertex] : [spec.shader]) {
      const seen = new Set<string>();
      texts.push(
        readWithIncludes(pathBeside(path, shader), seen).map(({ text }) => text).join("\n"),
      );
      files.push(...seen);
    }
  } catch (error) {
    // A pass that only some σ reach is refused when it is planned.
    if (error instanceof InputError) return undefined;
    throw error;
  }
  return { text: texts.join("\n"), files };
}

function digestOfPipeline(path: string, specs: readonly PassSpec[]): string | undefined {
  const sources = specs.map((spec) => sourcesOf(path, spec));
  if (sources.includes(undefined)) return undefined;
  return digestOfFiles([path, ...sources.flatMap((source) => source!.files)]);
}

/**
 * Whether a pass may round a value to 16 bits. One that names such a precision does, unless the
 * `tried` requests show that it does not, as when the name is in a branch of `#if` that is not taken.
 */
function usesLowPrecision(
  path: string,
  spec: PassSpec,
  tried: readonly ShaderRequest[],
  shadersFor: ShaderSource,
): boolean {
  if (!/\b(mediump|lowp)\b/.test(sourcesOf(path, spec)?.text ?? "")) return false;
  const requests = tried.filter(({ shader, vertex, prelude }) =>
    shader === spec.shader && vertex === spec.vertex && prelude === spec.prelude
  );
  const hasVaryingDefines = Object.values(spec.defines ?? {}).some((value) =>
    `${value}`.includes("{")
  );
  if (requests.length === 0 || hasVaryingDefines) return true;
  try {
    return requests.some((request) => shadersFor({ ...request, lowPrecision: true }).isRounded);
  } catch (error) {
    // The ordinary form still runs, and the 16-bit one gives this error when it is planned.
    if (error instanceof InputError) return true;
    throw error;
  }
}
