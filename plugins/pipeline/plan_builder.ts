/**
 * Builds one frame's plan from a pipeline's passes: sizes their results and binds their shaders.
 *
 * @module
 */
import type { BlurRequest } from "../../filters/filter.ts";
import {
  type Binding,
  dispatchCovering,
  INPUT,
  OUTPUT,
  type Pass,
  type Plan,
  textureOf,
  type TextureSpec,
} from "../../gpu/plan.ts";
import { withTexturesRenamed } from "../../gpu/with_formats.ts";
import type { TextureFormat } from "../../image/formats.ts";
import type { Size } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";
import { isEqual } from "../../support/json.ts";
import { unique } from "../../support/numbers.ts";
import { evaluate, interpolate, type Variables } from "./expression.ts";
import type { PassSpec } from "./file.ts";
import { type PassShaders, type Resource, resourcesOf } from "./reflect.ts";
import { defaultsOf, packUniforms, requireUniforms } from "./uniforms.ts";

/** The most passes that a pipeline may unroll to. */
export const MAX_PASSES = 256;
/** Keeps a size that rounding left just under a whole number from losing a texel. */
const ROUNDING_SLACK = 1e-9;

const BLENDS = {
  add: blendState("one", "one"),
  alpha: blendState("src-alpha", "one-minus-src-alpha"),
  premultiplied: blendState("one", "one-minus-src-alpha"),
};

/** The keys of a pass that its translator is given as they are. */
const CODE_KEYS = [
  "shader",
  "vertex",
  "entry",
  "language",
  "prelude",
  "vertexPrelude",
  "fragmentPrelude",
  "includePaths",
  "includes",
  "attributes",
  "mipmaps",
] as const;

/** What decides a pass's code: its files, the values of its macros, and its result's format. */
export interface ShaderRequest extends Pick<PassSpec, typeof CODE_KEYS[number]> {
  /** The macros that are defined. One that the file sets to `false` is left out. */
  defines: Record<string, string>;
  /** The names that the file sets to `false`, which a WGSL `override` or constant takes as a value. */
  falseDefines?: string[];
  format: TextureFormat;
  /** Asks for `mediump` and `lowp` values at 16 bits. */
  lowPrecision?: boolean;
}

/** Gives a pass's shaders as WGSL. */
export type ShaderSource = (request: ShaderRequest) => PassShaders;

/** One repeat of a pass, with its shaders and its result settled. */
interface ResolvedPass {
  spec: PassSpec;
  shaders: PassShaders;
  /** The texture that it draws into. */
  target: string;
  /** What its arithmetic may use, with the sizes of its source and its result. */
  variables: Variables;
}

/** Collects the textures and passes of one frame. */
export class PlanBuilder {
  readonly #plan: Plan & { textures: Record<string, TextureSpec> };
  readonly #shadersFor: ShaderSource;
  /** The texture of each result that has a name. */
  readonly #results = new Map([["input", INPUT], ["previous", INPUT]]);

  constructor({ width, height, format, border }: BlurRequest, shadersFor: ShaderSource) {
    this.#plan = { width, height, format, border, textures: {}, passes: [] };
    this.#shadersFor = shadersFor;
  }

  /** The size of the latest result, or of the input before any pass. */
  get previousSize(): Size {
    return this.#sizeOf(this.#textureNamed("previous", {}));
  }

  /** Adds one repeat of a pass. */
  add(spec: PassSpec, loopVariables: Variables): void {
    const plan = this.#plan;
    if (plan.passes.length >= MAX_PASSES) {
      throw new InputError(`there are over ${MAX_PASSES} passes`);
    }
    const source = this.#textureNamed(firstSourceOf(spec), loopVariables);
    const withSourceSize = { ...loopVariables, ...this.#sizeOf(source) };
    const target = this.#targetOf(spec, source, withSourceSize);
    const result = textureOf(plan, target);
    const variables = { ...withSourceSize, targetWidth: result.width, targetHeight: result.height };

    const shaders = this.#shadersFor(shaderRequest(spec, result.format, variables));
    requireUniforms(shaders, spec.uniforms ?? {});
    const sources = sourcesByTexture(spec);
    requireSources(shaders, sources);

    const pass = { spec, shaders, target, variables };
    const textureFor = (name: string): string =>
      Object.hasOwn(sources, name) ? this.#textureNamed(sources[name]!, loopVariables) : source;
    const bindings: Record<string, Binding> = {};
    for (const [index, resource] of resourcesOf(shaders).entries()) {
      bindings[`binding${index}`] = bindingOf(resource, pass, textureFor);
    }
    plan.passes.push(planPass(pass, bindings, result));

    this.#results.set("previous", target);
    if (spec.name) this.#results.set(interpolate(spec.name, loopVariables), target);
  }

  /** The plan. A last result that is not the output's size and format is drawn there, bilinearly. */
  finish(): Plan {
    const plan = this.#plan;
    const last = this.#textureNamed("previous", {});
    if (last !== INPUT) {
      const { width, height, format } = textureOf(plan, last);
      if (width === plan.width && height === plan.height && format === plan.format) {
        delete plan.textures[last];
        return { ...plan, passes: withTexturesRenamed(plan.passes, { [last]: OUTPUT }) };
      }
      Object.assign(plan.textures[last]!, {
        scale: plan.width / width,
        scaleY: plan.height / height,
      });
    }
    const taps = [{ source: last, dx: 0, dy: 0, weight: 1 }];
    return {
      ...plan,
      passes: [...plan.passes, { kind: "taps", label: "draw the result", target: OUTPUT, taps }],
    };
  }

  #sizeOf(texture: string): Size {
    const { width, height } = textureOf(this.#plan, texture);
    return { width, height };
  }

  /** The texture of a result, whose name may hold arithmetic. */
  #textureNamed(template: string, variables: Variables): string {
    const name = interpolate(template, variables);
    const texture = this.#results.get(name);
    if (texture) return texture;
    const names = [...this.#results.keys()].join(", ");
    throw new InputError(`no earlier pass is named "${name}". There are ${names}`);
  }

  /** The texture that a pass draws into: the earlier result that it names, or one of its own. */
  #targetOf(spec: PassSpec, source: string, variables: Variables): string {
    if (spec.target) {
      const target = this.#textureNamed(spec.target, variables);
      if (target !== INPUT && target !== source) return target;
      throw new InputError(
        `a pass cannot draw into the input, or into what it reads: "${spec.target}"`,
      );
    }
    if (spec.blend) {
      throw new InputError('"blend" needs a "target": the name of the result to blend into');
    }
    const size = resultSize(spec, this.#plan, variables);
    return this.#allocate({ ...size, format: spec.format ?? this.#plan.format });
  }

  /** A texture for a result. One with no name is free again once the next pass has read it. */
  #allocate(wanted: TextureSpec): string {
    const { textures, passes } = this.#plan;
    const inUse = new Set(this.#results.values());
    const free = Object.keys(textures)
      .find((name) => !inUse.has(name) && isEqual(textures[name], wanted));
    const name = free ?? `result ${passes.length + 1}`;
    textures[name] = wanted;
    return name;
  }
}

function blendState(srcFactor: GPUBlendFactor, dstFactor: GPUBlendFactor): GPUBlendState {
  return { color: { srcFactor, dstFactor }, alpha: { srcFactor: "one", dstFactor } };
}

/** The result that each of a shader's textures reads, if the pass lists them by name. */
function sourcesByTexture({ sources }: PassSpec): Record<string, string> {
  return typeof sources === "object" ? sources : {};
}

/** The result whose size is a pass's `width` and `height`. */
function firstSourceOf(spec: PassSpec): string {
  if (typeof spec.sources === "string") return spec.sources;
  return Object.values(sourcesByTexture(spec))[0] ?? "previous";
}

function resultSize(spec: PassSpec, image: Size, variables: Variables): Size {
  const scale = evaluate(spec.scale ?? 1, variables);
  const width = spec.size ? evaluate(spec.size[0], variables) : image.width * scale;
  const height = spec.size ? evaluate(spec.size[1], variables) : image.height * scale;
  if (scale <= 0) throw new InputError(`its scale comes to ${scale}, and must be above 0`);
  const wholeTexels = (side: number): number => Math.max(1, Math.floor(side + ROUNDING_SLACK));
  return { width: wholeTexels(width), height: wholeTexels(height) };
}

function shaderRequest(spec: PassSpec, format: TextureFormat, variables: Variables): ShaderRequest {
  const given = Object.entries(spec.defines ?? {});
  const falseNames = given.filter(([, value]) => value === false).map(([name]) => name);
  const defines = Object.fromEntries(
    given.filter(([, value]) => value !== false)
      .map(([name, value]) => [name, interpolate(`${value}`, variables)]),
  );
  return {
    ...Object.fromEntries(CODE_KEYS.map((key) => [key, spec[key]])),
    shader: spec.shader,
    defines,
    falseDefines: falseNames.length > 0 ? falseNames : undefined,
    format,
  };
}

/** Throws unless `sources` names only the shader's textures, and all of them if it has several. */
function requireSources(shaders: PassShaders, sources: Record<string, string>): void {
  const textures = unique(
    resourcesOf(shaders).filter(({ kind }) => kind === "texture").map(({ name }) => name),
  );
  const unknown = Object.keys(sources).find((name) => !textures.includes(name));
  const missing = textures.length > 1
    ? textures.find((name) => !Object.hasOwn(sources, name))
    : undefined;
  const culprit = unknown ?? missing;
  if (culprit === undefined) return;
  const names = textures.join(", ") || "none";
  throw new InputError(
    `"sources" must name the shader's textures, which are ${names}; see "${culprit}"`,
  );
}

function bindingOf(
  resource: Resource,
  { spec, shaders, target, variables }: ResolvedPass,
  textureFor: (name: string) => string,
): Binding {
  switch (resource.kind) {
    case "uniform": {
      const values = { ...defaultsOf(shaders), ...spec.uniforms };
      return { uniform: { bytes: packUniforms(resource, values, variables) } };
    }
    case "texture":
      return { texture: textureFor(resource.name) };
    case "sampler":
      return { sampler: spec.filter ?? "linear" };
    case "storageTexture":
      return { storageTexture: target };
  }
}

function planPass(
  { spec, shaders: { main, vertex }, target, variables }: ResolvedPass,
  bindings: Record<string, Binding>,
  targetSize: Size,
): Pass {
  const common = {
    label: spec.shader,
    file: main.file,
    code: main.code,
    entryPoint: main.entryPoint,
    declaresBindings: true,
    bindings,
  };
  if (main.stage !== "compute") {
    return {
      kind: "fragment",
      ...common,
      targets: [target],
      vertex: vertex &&
        { code: vertex.code, entryPoint: vertex.entryPoint, count: vertex.vertices ?? 3 },
      blend: spec.blend && BLENDS[spec.blend],
    };
  }
  const pass = {
    kind: "compute" as const,
    ...common,
    ...dispatchCovering(targetSize, main.workgroupSize),
  };
  if (!spec.workgroups) return pass;
  const across = Math.ceil(evaluate(spec.workgroups[0], variables));
  const down = Math.ceil(evaluate(spec.workgroups[1], variables));
  return { ...pass, workgroups: [across, down] };
}
