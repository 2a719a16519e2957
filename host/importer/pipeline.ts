/**
 * Reads a pipeline file and its shaders.
 *
 * @module
 */
import type { Filter } from "../../filters/filter.ts";
import { wholeOf } from "../../plugins/declarations.ts";
import {
  type PassSpec,
  PIPELINE_VERSION,
  type PipelineFile,
  pipelineSchema,
} from "../../plugins/pipeline/file.ts";
import { specsOf } from "../../plugins/pipeline/pipeline.ts";
import type { ShaderRequest, ShaderSource } from "../../plugins/pipeline/plan_builder.ts";
import type { PassShaders } from "../../plugins/pipeline/reflect.ts";
import { pipelinePluginFilter } from "../../plugins/plugin.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import type { Rect } from "../../gpu/plan.ts";
import type { Size } from "../../image/image.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError, UnsupportedError } from "../../support/errors.ts";
import { parseStored } from "../../support/json.ts";
import { digestOfFiles } from "./digest.ts";
import { imagePathsOf, readImages } from "./images.ts";
import { languageOf, type ShaderLanguage } from "./languages.ts";
import { type PassSources, sourcesOf } from "./source/dependencies.ts";
import { holdsBothStages, withLibretroDefaults } from "./source/libretro.ts";
import { pathBeside } from "./source/shader_text.ts";
import type { Translator } from "./translator.ts";

/** The σ at which a pipeline is first planned, unless it stands for one of its own. */
const TRIAL_SIGMA = 4;

/** Loads the languages that some passes use, and gives what translates them for the file at `path`. */
export async function shaderSource(
  path: string,
  specs: readonly Pick<PassSpec, "shader" | "language">[],
): Promise<ShaderSource> {
  const translators = new Map<ShaderLanguage, Translator>();
  for (const spec of specs) {
    const language = unlessRefused(() => languageOf(pathBeside(path, spec.shader), spec.language));
    if (language && !translators.has(language)) translators.set(language, await language.load());
  }
  return (request) => {
    const shader = pathBeside(path, request.shader);
    const vertex = request.vertex && pathBeside(path, request.vertex);
    const language = languageOf(shader, request.language);
    const vertexLanguage = vertex ? languageOf(vertex, request.language) : language;
    if (vertexLanguage !== language) {
      throw new InputError(
        `both shaders of a pass must be ${language.name}, or both ${vertexLanguage.name}`,
      );
    }
    const translate = translators.get(language)!;
    const located = { ...request, shader, vertex };
    if (language.id !== "glsl" || !holdsBothStages(located)) return translate(located, path);
    const both = { ...located, vertex: vertex ?? shader };
    return withLibretroDefaults(translate(both, path), both, path);
  };
}

/** What `read` gives, or nothing for bad input: a pass is refused only when a σ reaches it. */
function unlessRefused<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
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
  const images = file.images && await readImages(file, path);
  const plugin = { kind: "pipeline" as const, path, file, shaders, images };
  const filter = pipelinePluginFilter(plugin, recording);
  filter.plan({
    ...DEFAULTS.size,
    sigma: file.sigma ?? TRIAL_SIGMA,
    parameter: Math.min(max, Math.ceil((min + max) / 2)),
    format: DEFAULTS.format,
    capabilities: DESKTOP_GPU,
    // A region that is meant for a larger frame may miss this one.
    region: regionOrWhole(filter, DEFAULTS.size),
  });
  const tried: ShaderRequest[] = Object.keys(shaders).map((key) => JSON.parse(key));
  const specs = specsOf(file);
  const hasLowPrecision = specs.some((spec) => usesLowPrecision(path, spec, tried, recording));
  const sourceDigest = digestOfPipeline(path, file);
  return pipelinePluginFilter({ ...plugin, hasLowPrecision, sourceDigest }, recording);
}

function regionOrWhole(filter: Filter, size: Size): Rect | undefined {
  try {
    return filter.region?.(size);
  } catch (error) {
    if (error instanceof UnsupportedError) return wholeOf(size);
    throw error;
  }
}

/** All that a pass may read, or nothing if that cannot be known. */
function knownSourcesOf(path: string, spec: PassSpec): PassSources | undefined {
  return unlessRefused(() => sourcesOf(spec, path));
}

function digestOfPipeline(path: string, file: PipelineFile): string | undefined {
  const sources = specsOf(file).map((spec) => knownSourcesOf(path, spec));
  if (sources.includes(undefined)) return undefined;
  return digestOfFiles([
    path,
    ...sources.flatMap((source) => source!.files),
    ...imagePathsOf(file, path),
  ]);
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
  const sources = knownSourcesOf(path, spec);
  if (sources && !/\b(mediump|lowp)\b/.test(sources.text)) return false;
  const requests = tried.filter(({ shader, vertex, prelude }) =>
    shader === spec.shader && vertex === spec.vertex && prelude === spec.prelude
  );
  const hasVaryingDefines = Object.values(spec.defines ?? {}).some((value) =>
    `${value}`.includes("{")
  );
  if (requests.length === 0 && !sources) return false;
  if (requests.length === 0 || hasVaryingDefines) return true;
  try {
    return requests.some((request) => shadersFor({ ...request, lowPrecision: true }).isRounded);
  } catch (error) {
    // The ordinary form still runs, and the 16-bit one gives this error when it is planned.
    if (error instanceof InputError) return true;
    throw error;
  }
}
