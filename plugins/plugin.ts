/**
 * Makes filters of what users' files hold, wherever those were read.
 *
 * @module
 */
import { z } from "zod";
import { withMipmaps } from "../gpu/mipmaps/with_mipmaps.ts";
import { INPUT, OUTPUT, type Pass } from "../gpu/plan.ts";
import type { Border } from "../image/border.ts";
import { sizeName } from "../image/image.ts";
import { InputError, UnsupportedError } from "../support/errors.ts";
import { parseStored } from "../support/json.ts";
import { CUSTOM_FAMILY, type Filter, MAX_SIGMA } from "../filters/filter.ts";
import { DECLARATION_KEYS } from "./declarations.ts";
import type { PipelineFile } from "./pipeline/file.ts";
import type { StoredImage } from "./pipeline/given_sources.ts";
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
  /** The image files that its passes read, by name. */
  images?: Record<string, StoredImage>;
  /** Whether its shaders have `mediump` or `lowp` floats. */
  hasLowPrecision?: boolean;
}

function functionSchema<Member>(): z.ZodType<Member> {
  return z.custom<Member>((value) => typeof value === "function", "expected a function");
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
  varying: DECLARATION_KEYS.varying,
  ramp: functionSchema<Filter["ramp"]>().optional(),
  region: functionSchema<Filter["region"]>().optional(),
  target: DECLARATION_KEYS.target,
  plan: functionSchema<Filter["plan"]>(),
});

/** A filter's `ramp` and `region`, which throw if the user's own give what no frame can have. */
function checkedDeclarations(filter: Filter, path: string): Partial<Filter> {
  const checked: Partial<Filter> = {};
  if (filter.target) checked.ranked = false;
  if (filter.ramp) {
    checked.varying = filter.varying ?? "gather";
    checked.ramp = (size, sigma) => {
      const sigmas = filter.ramp!(size, sigma);
      const isMap = sigmas instanceof Float32Array && sigmas.length === size.width * size.height;
      if (isMap && sigmas.every((value) => value >= 0 && value <= MAX_SIGMA)) return sigmas;
      throw new InputError(
        `${path}: ramp() must give a Float32Array with a σ from 0 to ${MAX_SIGMA} for each pixel.`,
      );
    };
  }
  if (filter.region) {
    checked.region = (size) => {
      const { x, y, width, height } = Object(filter.region!(size));
      const isInside = x >= 0 && y >= 0 && x + width <= size.width && y + height <= size.height;
      const isWhole = [x, y, width, height].every(Number.isInteger);
      if (isWhole && isInside && width > 0 && height > 0) return { x, y, width, height };
      throw new InputError(
        `${path}: region() must give { x, y, width, height } in whole pixels, inside the ` +
          `${sizeName(size)} image.`,
      );
    };
  }
  return checked;
}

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
    ...checkedDeclarations(candidate as Filter, path),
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
      inPixels(pipelineFilter(plugin.file, plugin.path, source, plugin.images), plugin.file),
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
    target: /^\s*\/\/\s*target\s*:\s*"?none\b/im.test(code) ? "none" : undefined,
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
