/**
 * Builds one frame's plan from a pipeline's passes: sizes their results and binds their shaders.
 *
 * @module
 */
import type { BlurRequest } from "../../filters/filter.ts";
import { texturesUsed } from "../../gpu/check_plan.ts";
import { drawnRect } from "../../gpu/drawn_area.ts";
import {
  type Binding,
  dispatchCovering,
  INPUT,
  OUTPUT,
  type Plan,
  type Rect,
  type ShaderPass,
  textureOf,
  type TextureSpec,
} from "../../gpu/plan.ts";
import { withTexturesRenamed } from "../../gpu/with_formats.ts";
import { FORMAT_FACTS, type TextureFormat } from "../../image/formats.ts";
import type { Size } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";
import { isEqual } from "../../support/json.ts";
import { resultSize, workgroupCount } from "./counts.ts";
import { type DrawnArea, drawnAreaOf } from "./drawn_area.ts";
import { interpolate, type Variables } from "./expression.ts";
import type { PassSpec } from "./file.ts";
import { fedVertexStage } from "./geometry.ts";
import type { GivenSource } from "./given_sources.ts";
import { drawnOverInput } from "./over_input.ts";
import { withOwnSampler } from "./own_sampler.ts";
import { namesOf, requireRunnable } from "./pass_checks.ts";
import { type PassShaders, type Resource, resourcesOf, withStorageFormat } from "./reflect.ts";
import { defaultsOf, packUniforms, requireUniforms } from "./uniforms.ts";
import type { ProbeBindings } from "./vertex_probe.ts";

/** The most passes that a pipeline may unroll to. */
export const MAX_PASSES = 256;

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
  area: DrawnArea;
  /** The pipeline's region, if the target has the image's size. */
  region?: Rect;
}

/** Collects the textures and passes of one frame. */
export class PlanBuilder {
  readonly #plan: Plan & { textures: Record<string, TextureSpec> };
  readonly #shadersFor: ShaderSource;
  /** The texture of each result that has a name. */
  readonly #results = new Map([["input", INPUT], ["previous", INPUT]]);
  readonly #given: ReadonlyMap<string, GivenSource>;
  readonly #region?: Rect;
  /** The index of the pass that began each texture's latest result. */
  readonly #firstPassOf = new Map<string, number>();

  constructor(
    { width, height, format, border, region }: BlurRequest,
    shadersFor: ShaderSource,
    given: ReadonlyMap<string, GivenSource>,
  ) {
    this.#plan = { width, height, format, border, textures: {}, passes: [] };
    this.#shadersFor = shadersFor;
    this.#given = given;
    this.#region = region;
    if (region) this.#results.set("output", OUTPUT);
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
    const source = this.#textureNamed(firstSourceOf(spec, this.#given), loopVariables);
    const withSourceSize = { ...loopVariables, ...this.#sizeOf(source) };
    const earlier = this.#earlierTarget(spec, source, withSourceSize);
    const size = earlier ? this.#sizeOf(earlier) : resultSize(spec, plan, withSourceSize);
    const variables = { ...withSourceSize, targetWidth: size.width, targetHeight: size.height };

    const askedFormat = earlier ? textureOf(plan, earlier).format : spec.format;
    const written = this.#shadersFor(shaderRequest(spec, askedFormat ?? plan.format, variables));
    requireRunnable(spec, written);
    const shaders = spec.format && written.main.stage === "compute"
      ? { ...written, main: withStorageFormat(written.main, spec.format) }
      : written;
    const format = storedFormat(spec, written) ?? askedFormat ?? plan.format;
    if (earlier && format !== askedFormat) {
      throw new InputError(`it stores ${format}, and its "target" is ${askedFormat}`);
    }
    const target = earlier ?? this.#allocate({ ...size, format });
    requireUniforms(shaders, spec.uniforms ?? {});
    const sources = sourcesByTexture(spec);
    requireSources(shaders, sources);

    const area = drawnAreaOf(spec, size, variables);
    const hasImageSize = size.width === plan.width && size.height === plan.height;
    const region = hasImageSize ? this.#region : undefined;
    const pass = { spec, shaders, target, variables, area, region };
    const textureFor = (name: string): string =>
      Object.hasOwn(sources, name) ? this.#textureNamed(sources[name]!, loopVariables) : source;
    const bindings: Record<string, Binding> = {};
    for (const [index, resource] of resourcesOf(shaders).entries()) {
      bindings[`binding${index}`] = bindingOf(resource, pass, textureFor);
    }
    const planned = this.#withOwnSamplers(planPass(pass, bindings, plan), pass);
    plan.passes.push(spec.mipmaps === undefined ? planned : { ...planned, mipmaps: spec.mipmaps });

    this.#results.set("previous", target);
    if (spec.name) this.#results.set(interpolate(spec.name, loopVariables), target);
  }

  /** Throws if the passes so far would leave a part of the output with no image in it. */
  requireWholeResult(): void {
    const last = this.#textureNamed("previous", {});
    const { passes } = this.#plan;
    if (last !== OUTPUT && passes.some((pass) => texturesUsed(pass).writes.includes(OUTPUT))) {
      throw new InputError(
        'an earlier pass draws into "output", so the last must have that "target"',
      );
    }
    const pass = passes.at(-1);
    if (this.#region || pass?.kind !== "fragment" || pass.keepsTarget || pass.blend) return;
    const size = this.#sizeOf(last);
    const drawn = drawnRect(this.#plan, pass);
    if (drawn.width === size.width && drawn.height === size.height) return;
    throw new InputError(
      'it draws only a part of the last result. Declare that part as the file\'s "region"',
    );
  }

  /** The plan, which starts by filling the given sources that it reads. */
  finish(): Plan {
    const texture = this.#textureNamed("previous", {});
    const last = { texture, firstPass: this.#firstPassOf.get(texture) ?? 0 };
    const plan = this.#region ? drawnOverInput(this.#plan, last, this.#region) : this.#drawnWhole();
    const filling = [...this.#given.values()]
      .flatMap(({ name, pass }) => pass && Object.hasOwn(this.#plan.textures, name) ? pass : []);
    return { ...plan, passes: [...filling, ...plan.passes] };
  }

  /** A pass in which each image that says how it is sampled has a sampler of its own. */
  #withOwnSamplers(pass: ShaderPass, { spec, shaders }: ResolvedPass): ShaderPass {
    let { code } = pass;
    const bindings = { ...pass.bindings };
    for (const [binding, { name }] of shaders.main.resources.entries()) {
      const bound = bindings[`binding${binding}`]!;
      if (!("texture" in bound)) continue;
      const sampling = [...this.#given.values()].find((one) => one.name === bound.texture)
        ?.sampling;
      if (!sampling) continue;
      const slot = Object.keys(bindings).length;
      code = withOwnSampler(code, { name, binding }, slot);
      const passFilter = typeof spec.filter === "string" ? spec.filter : "linear";
      bindings[`binding${slot}`] = { sampler: sampling.filter ?? passFilter, wrap: sampling.wrap };
    }
    return { ...pass, code, bindings };
  }

  /** A last result that is not the output's size and format is drawn there, bilinearly. */
  #drawnWhole(): Plan {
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
    const given = this.#given.get(name);
    if (given) {
      this.#plan.textures[given.name] = given.texture;
      return given.name;
    }
    const names = [...this.#results.keys(), ...this.#given.keys()].join(", ");
    throw new InputError(`no earlier pass is named "${name}". There are ${names}`);
  }

  /** The earlier result that a pass draws into, if it names one. */
  #earlierTarget(spec: PassSpec, source: string, variables: Variables): string | undefined {
    if (spec.target) {
      const target = this.#textureNamed(spec.target, variables);
      if (textureOf(this.#plan, target).isData) {
        throw new InputError(`a pass cannot draw into an image or the blur map: "${spec.target}"`);
      }
      if (target !== INPUT && target !== source) return target;
      throw new InputError(
        `a pass cannot draw into the input, or into what it reads: "${spec.target}"`,
      );
    }
    if (spec.blend) {
      throw new InputError('"blend" needs a "target": the name of the result to blend into');
    }
    return undefined;
  }

  /** A texture for a result. One with no name is free again once the next pass has read it. */
  #allocate(wanted: TextureSpec): string {
    const { textures, passes } = this.#plan;
    const inUse = new Set(this.#results.values());
    const free = Object.keys(textures)
      .find((name) => !inUse.has(name) && isEqual(textures[name], wanted));
    const name = free ?? `result ${passes.length + 1}`;
    textures[name] = wanted;
    this.#firstPassOf.set(name, passes.length);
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

/** The result whose size is a pass's `width` and `height`. A given source is the last choice. */
function firstSourceOf(spec: PassSpec, given: ReadonlyMap<string, GivenSource>): string {
  if (typeof spec.sources === "string") return spec.sources;
  const names = Object.values(sourcesByTexture(spec));
  return names.find((name) => !given.has(name)) ?? names[0] ?? "previous";
}

/** The format that a compute pass stores: the one that its shader declares, unless the file sets one. */
function storedFormat(spec: PassSpec, { main }: PassShaders): TextureFormat | undefined {
  const stored = main.resources.find((resource) => resource.kind === "storageTexture");
  if (!stored) return undefined;
  const format = (spec.format ?? stored.format) as TextureFormat;
  if (Object.hasOwn(FORMAT_FACTS, format) && FORMAT_FACTS[format].isStorable) return format;
  throw new InputError(
    `"${stored.name}" cannot be stored as ${format}: set "format" to rgba8unorm, rgba16float or rgba32float`,
  );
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
  const textures = namesOf(shaders, "texture");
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
    case "sampler": {
      const { filter = "linear" } = spec;
      return { sampler: typeof filter === "string" ? filter : filter[resource.name]! };
    }
    case "storageTexture":
      return { storageTexture: target };
  }
}

function planPass(
  { spec, shaders, target, variables, area, region }: ResolvedPass,
  bindings: Record<string, Binding>,
  plan: Plan,
): ShaderPass {
  const { main, vertex, origin } = shaders;
  const { width, height } = textureOf(plan, target);
  const common = {
    label: spec.shader,
    file: main.file,
    code: main.code,
    entryPoint: main.entryPoint,
    declaresBindings: true,
    bindings,
  };
  if (main.stage !== "compute") {
    const viewport = area.viewport ?? { x: 0, y: 0, width, height };
    const needed = area.scissor ?? region;
    const isConfined = Boolean(area.scissor ?? area.viewport);
    return {
      kind: "fragment",
      ...common,
      targets: [target],
      vertex: vertex && fedVertexStage({
        spec,
        shaders,
        variables,
        bindings: probeBindings(plan, bindings),
        viewport: { width: viewport.width, height: viewport.height, origin },
        needed: needed && { ...needed, x: needed.x - viewport.x, y: needed.y - viewport.y },
      }),
      blend: spec.blend && BLENDS[spec.blend],
      ...area,
      ...isConfined && spec.target && { keepsTarget: true },
    };
  }
  const pass = {
    kind: "compute" as const,
    ...common,
    ...dispatchCovering({ width, height }, main.workgroupSize),
  };
  if (!spec.workgroups) return pass;
  const across = workgroupCount(spec.workgroups[0], variables);
  const down = workgroupCount(spec.workgroups[1], variables);
  return { ...pass, workgroups: [across, down] };
}

function probeBindings(plan: Plan, bindings: Record<string, Binding>): ProbeBindings {
  const probed: ProbeBindings = {};
  for (const [index, bound] of Object.values(bindings).entries()) {
    if ("uniform" in bound) probed[index] = bound.uniform.bytes!;
    if ("texture" in bound) probed[index] = textureOf(plan, bound.texture);
  }
  return probed;
}
