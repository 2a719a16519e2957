/**
 * Makes filters of what users' files hold, wherever those were read.
 *
 * @module
 */
import { z } from "zod";
import { withMipmaps } from "../gpu/mipmaps/with_mipmaps.ts";
import { INPUT, OUTPUT, type Pass } from "../gpu/plan.ts";
import type { Border } from "../image/border.ts";
import { InputError, UnsupportedError } from "../support/errors.ts";
import { parseStored } from "../support/json.ts";
import { CUSTOM_FAMILY, type Filter } from "../filters/filter.ts";
import type { PipelineFile } from "./pipeline/file.ts";
import { pipelineFilter } from "./pipeline/pipeline.ts";
import type { ShaderSource } from "./pipeline/plan_builder.ts";
import type { PassShaders } from "./pipeline/reflect.ts";
import { borderSchema, idSchema, type TapFile, tapFileFilter } from "./tap_file.ts";

/** A plug-in as plain data, from which a page can make its filters again. */
export type PluginSource =
  & { path: string; sourceDigest?: string }
  & (
    | { kind: "module" | "command" }
    | { kind: "taps"; file: TapFile }
    | { kind: "shader"; code: string }
    | PipelineSource
  );

/** A pipeline file, with its shaders as WGSL. */
export interface PipelineSource {
  kind: "pipeline";
  file: PipelineFile;
  /** Each translation that has been asked for, by the JSON of its request. */
  shaders: Record<string, PassShaders>;
  /** Whether its shaders have `mediump` or `lowp` floats. */
  hasLowPrecision?: boolean;
}

const filterSchema = z.looseObject({
  id: idSchema,
  family: z.string().default(CUSTOM_FAMILY),
  summary: z.string().default("A plug-in."),
  source: z.string().optional(),
  ranked: z.boolean().optional(),
  sigma: z.number().positive().optional(),
  sigmaY: z.number().nonnegative().optional(),
  borders: z.array(borderSchema).min(1).optional(),
  shape: z.string().optional(),
  takes: z.array(z.string()).optional(),
  plan: z.custom<Filter["plan"]>((value) => typeof value === "function", "expected a function"),
});

function bindsSampler(pass: Pass): boolean {
  // A plug-in's pass has not been checked yet, and may be anything.
  if (typeof pass !== "object" || pass === null || !("bindings" in pass)) return false;
  return Object.values(pass.bindings).some((binding) => "sampler" in binding);
}

/** A user's filter, validated. Each of its plans must have the size and format that were asked for. */
export function validatedFilter(candidate: unknown, plugin: PluginSource): Filter {
  const { path } = plugin;
  const filter = parseStored(candidate, filterSchema, { path, kind: "plug-in", version: Infinity });
  return {
    ...filter as Filter,
    plugin,
    sourceDigest: plugin.sourceDigest,
    lowPrecision: undefined,
    parameter: plugin.kind === "pipeline" ? (candidate as Filter).parameter : undefined,
    plan(request) {
      const plan = filter.plan.call(candidate, request);
      const matchesRequest = (["width", "height", "format"] as const).every((key) =>
        plan?.[key] === request[key]
      );
      if (!matchesRequest || !Array.isArray(plan.passes)) {
        throw new InputError(
          `${path}: a plan needs passes, and the request's width, height and format`,
        );
      }
      if (request.border === "transparent" && !filter.borders && plan.passes.some(bindsSampler)) {
        throw new UnsupportedError(
          "no sampler has a transparent border: if its shader fades the edge itself, declare that border",
        );
      }
      // A plug-in's own estimates may be wrong, so its shaders are always tried.
      const passes = plan.passes.map((pass) =>
        pass?.kind === "taps" ? pass : { ...pass, samples: undefined }
      );
      return withMipmaps({ ...plan, passes });
    },
  };
}

/** A tap file's filter. */
export function tapPluginFilter(plugin: PluginSource & { kind: "taps" }): Filter {
  return { ...tapFileFilter(plugin.file), plugin, sourceDigest: plugin.sourceDigest };
}

/** A pipeline file's filter, validated, with its 16-bit form if it has one. */
export function pipelinePluginFilter(
  plugin: PluginSource & PipelineSource,
  shadersFor: ShaderSource,
): Filter {
  const filterOf = (source: ShaderSource): Filter =>
    validatedFilter(
      inPixels(pipelineFilter(plugin.file, plugin.path, source), plugin.file),
      plugin,
    );
  const filter = filterOf(shadersFor);
  if (!plugin.hasLowPrecision) return filter;
  const rounded = filterOf((request) => shadersFor({ ...request, lowPrecision: true }));
  return { ...filter, lowPrecision: { ...rounded, parameter: filter.parameter } };
}

/** A filter whose parameter is in pixels, even if its passes take it as a share of the image's width. */
function inPixels(filter: Filter, { parameter }: PipelineFile): Filter {
  if (parameter?.units !== "uv") return filter;
  return {
    ...filter,
    plan: (request) => filter.plan({ ...request, parameter: request.parameter! / request.width }),
  };
}

/** A bare fragment shader as a filter. */
export function shaderFilter(path: string, code: string): Filter {
  const name = path.split(/[/\\]/).at(-1)!;
  const declaredBorders = /^\s*\/\/\s*borders?\s*:(.*)$/im.exec(code)?.[1];
  return {
    borders: declaredBorders?.toLowerCase().split(/[\s,]+/).filter(Boolean) as Border[] | undefined,
    takes: /\bsigmaY\s*:/.test(code) ? ["sigmaY"] : undefined,
    id: name.replace(/\.\w+$/, ""),
    family: CUSTOM_FAMILY,
    summary: `The fragment shader ${name}, in one pass.`,
    plan: ({ width, height, format, sigma, sigmaY = sigma }) => ({
      width,
      height,
      format,
      passes: [{
        kind: "fragment",
        label: name,
        targets: [OUTPUT],
        code,
        file: path,
        declaresBindings: true,
        bindings: {
          image: { texture: INPUT },
          bilinear: { sampler: "linear" },
          blur: { uniform: { f32: { texelX: 1 / width, texelY: 1 / height, sigma, sigmaY } } },
        },
      }],
    }),
  };
}
