/**
 * Loads users' filters: a tap, pipeline or command file, a module, or a bare fragment shader.
 *
 * @module
 */
import { basename, extname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { z } from "zod";
import { type Filter, OWN_FAMILY } from "../filters/filter.ts";
import { borderSchema, idSchema, tapFileFilter } from "../filters/tap_file.ts";
import { INPUT, OUTPUT, type Pass, type ShaderPass } from "../gpu/plan.ts";
import type { Border } from "../image/border.ts";
import { InputError, messageOf, UnsupportedError } from "../support/errors.ts";
import { parseStored } from "../support/json.ts";
import { commandFilter } from "./command_filter.ts";
import { readJson } from "./json.ts";
import { MAX_SOURCE_BYTES } from "./shaders/includes.ts";
import { readTapFile } from "./stored.ts";
import { readText } from "./text.ts";

const filterSchema = z.looseObject({
  id: idSchema,
  family: z.string().default(OWN_FAMILY),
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

/** How each kind of plug-in is loaded, by its file's extension. */
const KINDS: Record<string, (path: string) => Filter[] | Promise<Filter[]>> = {
  ".json": async (path) => [await jsonFilter(path)],
  ".wgsl": (path) => [checked(shaderFilter(path), path)],
  ...{ ".ts": moduleFilters, ".js": moduleFilters, ".mts": moduleFilters, ".mjs": moduleFilters },
};

/** The extensions of plug-ins, in words. */
export const PLUGIN_FILES: string = new Intl.ListFormat("en-GB", { type: "disjunction" })
  .format(Object.keys(KINDS).filter((extension) => !extension.startsWith(".m")));

/** The filters in one plug-in file. */
export async function loadPlugin(path: string): Promise<Filter[]> {
  const load = KINDS[extname(path).toLowerCase()];
  const advice = /\.(frag|glsl|fs|fsh)$/i.test(path)
    ? ` For GLSL, \`blurbench init ${path}\` writes a pipeline file.`
    : "";
  if (!load) {
    throw new InputError(`Cannot load "${path}": a plug-in is a ${PLUGIN_FILES} file.${advice}`);
  }
  return await load(path);
}

/** Which kind of plug-in some JSON is. */
export function jsonKind(value: unknown): "command" | "pipeline" | "taps" {
  const { command, passes, parameter } = Object(value);
  if (command !== undefined) return "command";
  const hasShaders = Array.isArray(passes) &&
    passes.some((pass) =>
      !("taps" in Object(pass)) &&
      ["shader", "passes", "uniforms"].some((key) => key in Object(pass))
    );
  return hasShaders || parameter ? "pipeline" : "taps";
}

async function jsonFilter(path: string): Promise<Filter> {
  const value = readJson(path);
  const kind = jsonKind(value);
  if (kind === "command") return commandFilter(path, value);
  if (kind === "taps") return { ...tapFileFilter(readTapFile(path)), isPlugin: true };
  const { loadPipeline } = await import("./shaders/pipeline.ts");
  const filter = await loadPipeline(path, value);
  return { ...checked(filter, path), parameter: filter.parameter };
}

async function moduleFilters(path: string): Promise<Filter[]> {
  readText(path, MAX_SOURCE_BYTES);
  const module = await import(pathToFileURL(resolve(path)).href).catch((error) => {
    throw new InputError(`Cannot load "${path}": ${messageOf(error)}`);
  });
  const exported: unknown[] = [module.default ?? []].flat();
  if (exported.length === 0) {
    throw new InputError(`Cannot load "${path}": export a filter, or a list of them, as default.`);
  }
  return exported.map((filter) => checked(filter, path));
}

/** `known`, followed by `added`. No two may share an id. */
export function withFilters(known: readonly Filter[], added: readonly Filter[]): Filter[] {
  const all = [...known, ...added];
  const taken = new Set(["reference"]);
  for (const { id } of all) {
    if (taken.has(id.toLowerCase())) {
      throw new InputError(`The filter id "${id}" is taken. Give the plug-in another.`);
    }
    taken.add(id.toLowerCase());
  }
  return all;
}

/** A user's filter, held to the size and format that it was asked for. */
export function checked(candidate: unknown, path: string): Filter {
  const filter = parseStored(candidate, filterSchema, { path, kind: "plug-in", version: Infinity });
  return {
    ...filter as Filter,
    isPlugin: true,
    parameter: undefined,
    plan(request) {
      const plan = filter.plan.call(candidate, request);
      const keeps = (["width", "height", "format"] as const).every((key) =>
        plan?.[key] === request[key]
      );
      if (!keeps || !Array.isArray(plan.passes)) {
        throw new InputError(
          `${path}: a plan needs passes, and the request's width, height and format`,
        );
      }
      const samples = (pass: Pass): boolean =>
        "bindings" in Object(pass) &&
        Object.values((pass as ShaderPass).bindings).some((bound) => "sampler" in bound);
      if (request.border === "transparent" && !filter.borders && plan.passes.some(samples)) {
        throw new UnsupportedError(
          "no sampler has a transparent border: if its shader fades the edge itself, declare that border",
        );
      }
      // A plug-in's own estimates may be wrong, so its shaders are always tried.
      const passes = plan.passes.map((pass) =>
        pass?.kind === "taps" ? pass : { ...pass, samples: undefined }
      );
      return { ...plan, passes };
    },
  };
}

function shaderFilter(path: string): Filter {
  const code = readText(path, MAX_SOURCE_BYTES);
  const declared = /^\s*\/\/\s*borders?\s*:(.*)$/im.exec(code)?.[1];
  return {
    borders: declared?.toLowerCase().split(/[\s,]+/).filter(Boolean) as Border[] | undefined,
    takes: /\bsigmaY\s*:/.test(code) ? ["sigmaY"] : undefined,
    id: basename(path, extname(path)),
    family: OWN_FAMILY,
    summary: `The fragment shader ${basename(path)}, in one pass.`,
    plan: ({ width, height, format, sigma, sigmaY = sigma }) => ({
      width,
      height,
      format,
      passes: [{
        kind: "fragment",
        label: basename(path),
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
