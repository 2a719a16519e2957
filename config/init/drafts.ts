/**
 * Gets a pass to compile, by supplying what an engine would: a declaration, a define or an include.
 * Each is a guess from the compiler's error, and is reported as one.
 *
 * @module
 */
import { readFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { splitReference } from "../../host/importer/source/shader_text.ts";
import type { PassSpec } from "../../plugins/pipeline/file.ts";
import type { ShaderSource } from "../../plugins/pipeline/plan_builder.ts";
import { defaultsOf, uniformsOf } from "../../plugins/pipeline/uniforms.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import type { Draft } from "./candidate.ts";
import { textOf } from "./files.ts";

/** The most times that one pass is compiled. */
const MAX_ATTEMPTS = 24;
/** A define that has no value anywhere is most often a count of taps. */
const GUESSED_COUNT = 5;

const UNDECLARED = /'(\w+)' : undeclared identifier/;
const MISSING_INCLUDE = /there is no "([^"]+)" to (?:include|import)/;
const ANGLED_INCLUDE = /#\s*include\s*<([^>]+)>/g;

/** Where shaders are compiled from. */
export interface Project {
  /** The pipeline file, which need not exist yet. */
  path: string;
  shadersFor: ShaderSource;
}

/** A pass with one more thing supplied. */
interface Repair {
  spec: PassSpec;
  doubt?: string;
}

/** How the pipeline file at `path` names a file. */
export function relativeTo(path: string, reference: string): string {
  return relative(dirname(path), reference).replaceAll(sep, "/");
}

/** What an engine most likely declares for a name that a vertex shader uses. */
function declarationOf(name: string): string | undefined {
  if (/matrix|mvp|proj/i.test(name)) return `uniform mat4 ${name};`;
  if (/pos|vert/i.test(name)) return `attribute vec3 ${name};`;
  return /uv|coord/i.test(name) ? `attribute vec2 ${name};` : undefined;
}

function repairsOfName(name: string, spec: PassSpec, path: string): Repair[] {
  const textBeside = (file: string): string => textOf(resolve(dirname(path), file)) ?? "";
  if (name === name.toUpperCase()) {
    if (spec.defines && name in spec.defines) return [];
    // A JavaScript module may list its defines beside its shaders.
    const { file, member } = splitReference(spec.shader);
    const module = member === undefined ? "" : readFileSync(resolve(dirname(path), file), "utf8");
    const stated = new RegExp(`\\b${name}["']?\\s*:\\s*["']?([\\d.]+)`).exec(module)?.[1];
    const values = stated ? [stated] : [GUESSED_COUNT, GUESSED_COUNT.toFixed(1)];
    return values.map((value) => ({
      spec: { ...spec, defines: { ...spec.defines, [name]: value } },
      doubt: stated ? undefined : `${name} is defined as ${value}: put in your engine's value.`,
    }));
  }
  const declaration = declarationOf(name);
  const isInVertex = spec.vertex && new RegExp(`\\b${name}\\b`).test(textBeside(spec.vertex));
  if (!declaration || !isInVertex || spec.vertexPrelude?.includes(declaration)) return [];
  const vertexPrelude = `${spec.vertexPrelude ?? ""} ${declaration}`.trim();
  return [{ spec: { ...spec, vertexPrelude } }];
}

function repairsOfInclude(include: string, spec: PassSpec): Repair[] {
  if (spec.includes && include in spec.includes) return [];
  return [{
    spec: { ...spec, includes: { ...spec.includes, [include]: false } },
    doubt:
      `"${include}" is skipped, as it is missing or does not compile. If it does anything, give its file in "includes".`,
  }];
}

function repairsOf({ message }: InputError, spec: PassSpec, path: string): Repair[] {
  const name = UNDECLARED.exec(message)?.[1];
  const missing = MISSING_INCLUDE.exec(message)?.[1];
  // An engine's own chunk may call what only the engine defines.
  const text = textOf(resolve(dirname(path), spec.shader)) ?? "";
  const broken = [...text.matchAll(ANGLED_INCLUDE)].map((match) => match[1]!)
    .find((include) => message.includes(`/${include}.`));
  const include = missing ?? broken;
  return [
    ...name ? repairsOfName(name, spec, path) : [],
    ...include ? repairsOfInclude(include, spec) : [],
  ];
}

function compiled({ shadersFor }: Project, spec: PassSpec, assumed: string[]): Draft {
  const defines = Object.entries(spec.defines ?? {}).filter(([, value]) => value !== false)
    .map(([name, value]) => [name, `${value}`]);
  const request = { ...spec, defines: Object.fromEntries(defines), format: DEFAULTS.format };
  const shaders = shadersFor(request);
  const defaults = defaultsOf(shaders);
  // A matrix's default is itself a guess.
  const uniforms = uniformsOf(shaders).filter(({ name, isUsed }) =>
    isUsed && (!Object.hasOwn(defaults, name) || defaults[name] === "identity")
  );
  const kept = uniformsOf(shaders)
    .filter(({ name, isUsed }) => isUsed && typeof defaults[name] === "number")
    .map(({ name }) => `${name} ${defaults[name]}`);
  const doubts = kept.length > 0
    ? [...assumed, `It keeps its own ${unique(kept).join(", ")}: set "uniforms" to vary that.`]
    : assumed;
  const textures = unique(
    shaders.main.resources.filter(({ kind }) => kind === "texture").map(({ name }) => name),
  );
  const [across, down] = shaders.main.workgroupSize ?? [];
  const draft = { spec, uniforms, doubts, threadsInRow: down === 1 ? across : undefined };
  if (textures.length < 2) return draft;
  const sources = Object.fromEntries(textures.map((name) => [name, "previous"]));
  const doubt = `${textures.join(", ")} all read the pass before: set "sources" if they differ.`;
  return { ...draft, spec: { ...spec, sources }, doubts: [...doubts, doubt] };
}

/** A pass that does not compile, as far as it could be repaired. */
export interface Failure {
  spec: PassSpec;
  error: InputError;
}

/** Compiles a pass, with whatever repairs that takes. */
export function draftOf(project: Project, first: PassSpec): Draft | Failure {
  const stack = [{ spec: first, doubts: [] as string[], depth: 0 }];
  let furthest: Failure & { depth: number } | undefined;
  for (let attempts = 0; attempts < MAX_ATTEMPTS && stack.length > 0; attempts++) {
    const { spec, doubts, depth } = stack.shift()!;
    try {
      return compiled(project, spec, doubts);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!furthest || depth > furthest.depth) furthest = { spec, error, depth };
      stack.unshift(
        ...repairsOf(error, spec, project.path).map(({ spec, doubt }) => ({
          spec,
          doubts: doubt ? [...doubts, doubt] : doubts,
          depth: depth + 1,
        })),
      );
    }
  }
  return furthest!;
}
