/**
 * Reads a pipeline file and its shaders.
 *
 * @module
 */
import { dirname, isAbsolute, join } from "node:path";
import type { Filter } from "../../filters/filter.ts";
import { type PassSpec, PIPELINE_VERSION, pipelineSchema } from "../../plugins/pipeline/file.ts";
import { pipelineFilter, specsOf } from "../../plugins/pipeline/pipeline.ts";
import type { ShaderSource } from "../../plugins/pipeline/plan_builder.ts";
import type { PassShaders } from "../../plugins/pipeline/reflect.ts";
import { validatedFilter } from "../../plugins/plugin.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { parseStored } from "../../support/json.ts";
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
  const beside = (file: string): string => isAbsolute(file) ? file : join(dirname(path), file);
  return (request) => {
    const { shader, vertex } = request;
    const language = languageOf(shader);
    if (vertex && languageOf(vertex) !== language) {
      const choices = SHADER_LANGUAGES.map(({ name }) => name).join(", or both ");
      throw new InputError(`both shaders of a pass must be ${choices}`);
    }
    const translate = translators.get(language)!;
    const paths = { shader: beside(shader), vertex: vertex ? beside(vertex) : undefined };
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
  const filter = validatedFilter(pipelineFilter(file, path, recording), {
    kind: "pipeline",
    path,
    file,
    shaders,
  });
  const { min = 0, max = 0 } = file.parameter ?? {};
  filter.plan({
    ...DEFAULTS.size,
    sigma: file.sigma ?? TRIAL_SIGMA,
    parameter: Math.min(max, Math.ceil((min + max) / 2)),
    format: DEFAULTS.format,
    capabilities: DESKTOP_GPU,
  });
  return filter;
}
