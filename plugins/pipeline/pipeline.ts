/**
 * From a pipeline file to a filter: unrolls its passes, sizes their results and sets their uniforms.
 *
 * @module
 */
import {
  type Binding,
  covering,
  INPUT,
  OUTPUT,
  type Plan,
  textureOf,
  type TextureSpec,
} from "../../gpu/plan.ts";
import { renamed } from "../../gpu/with_formats.ts";
import type { TextureFormat } from "../../image/formats.ts";
import type { Size } from "../../image/image.ts";
import { InputError, UnsupportedError } from "../../support/errors.ts";
import { isEqual } from "../../support/json.ts";
import { range, unique } from "../../support/numbers.ts";
import { type BlurRequest, type Filter, OWN_FAMILY } from "../../filters/filter.ts";
import { evaluate, type Expression, interpolate, type Variables } from "./expression.ts";
import type { PassSpec, PipelineFile } from "./file.ts";
import type { PassShaders } from "./reflect.ts";
import { packUniforms, requireUniforms } from "./uniforms.ts";

const MAX_PASSES = 256;

const over = (srcFactor: GPUBlendFactor, dstFactor: GPUBlendFactor): GPUBlendState => (
  { color: { srcFactor, dstFactor }, alpha: { srcFactor: "one", dstFactor } }
);
const BLENDS = {
  add: over("one", "one"),
  alpha: over("src-alpha", "one-minus-src-alpha"),
  premultiplied: over("one", "one-minus-src-alpha"),
};

/** What decides a pass's code: its files, the values of its macros, and its result's format. */
export interface ShaderRequest
  extends Pick<PassSpec, "shader" | "vertex" | "entry" | "prelude" | "attributes"> {
  defines: Record<string, string>;
  format: TextureFormat;
}

/** Gives a pass's shaders as WGSL. */
export type ShaderSource = (request: ShaderRequest) => PassShaders;

/** The filter that a pipeline file describes. `path` names the file in errors. */
export function pipelineFilter(file: PipelineFile, path: string, shadersFor: ShaderSource): Filter {
  const { id, border, parameter } = file;
  return {
    id,
    family: OWN_FAMILY,
    summary: file.summary ??
      `The pipeline of ${unique(specsOf(file).map(({ shader }) => shader)).join(", ")}.`,
    sigma: file.sigma,
    borders: border && [border],
    takes: !parameter && /\bsigmaY\b/.test(JSON.stringify(file.passes)) ? ["sigmaY"] : undefined,
    parameter: parameter && { ...parameter, found: new Map() },
    plan(request) {
      if (file.sigma !== undefined && request.sigma !== file.sigma) {
        throw new UnsupportedError(`it stands for σ ${file.sigma} only`);
      }
      const builder = new Builder(request, shadersFor);
      const { sigma, sigmaY = sigma, width: imageWidth, height: imageHeight } = request;
      const variables = {
        sigma,
        sigmaX: sigma,
        sigmaY,
        imageWidth,
        imageHeight,
        ...parameter && { [parameter.name]: request.parameter! },
      };
      file.passes.forEach((step, index) => {
        try {
          for (const outer of indices(step.repeat, { ...variables, ...builder.previousSize })) {
            for (const spec of step.passes ?? [{ ...step, repeat: undefined } as PassSpec]) {
              for (
                const inner of indices(spec.repeat, {
                  ...variables,
                  ...builder.previousSize,
                  i: outer,
                })
              ) {
                builder.add(spec, { ...variables, i: outer, j: inner });
              }
            }
          }
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          throw new InputError(
            `${path}, pass ${index + 1}: ${error.message.replace(/[^.?]$/, "$&.")}`,
          );
        }
      });
      return builder.finish();
    },
  };
}

/** Each pass that a file describes, once. */
export function specsOf({ passes }: PipelineFile): PassSpec[] {
  return passes.flatMap((step) => step.passes ?? [step as PassSpec]);
}

function indices(repeat: Expression | undefined, variables: Variables): number[] {
  const count = Math.round(evaluate(repeat ?? 1, variables));
  if (count <= MAX_PASSES) return range(Math.max(0, count));
  throw new InputError(`it repeats ${count} times, and the limit is ${MAX_PASSES}`);
}

/** Collects the textures and passes of one frame. */
class Builder {
  readonly #plan: Plan & { textures: Record<string, TextureSpec> };
  /** The texture of each result that has a name. */
  readonly #named = new Map([["input", INPUT], ["previous", INPUT]]);

  constructor({ width, height, format, border }: BlurRequest, readonly shadersFor: ShaderSource) {
    this.#plan = { width, height, format, border, textures: {}, passes: [] };
  }

  get previousSize(): Size {
    const { width, height } = textureOf(this.#plan, this.#texture("previous", {}));
    return { width, height };
  }

  add(spec: PassSpec, given: Variables): void {
    const plan = this.#plan;
    if (plan.passes.length >= MAX_PASSES) {
      throw new InputError(`there are over ${MAX_PASSES} passes`);
    }
    const sources = typeof spec.sources === "object" ? spec.sources : {};
    const first = this.#texture(
      typeof spec.sources === "string" ? spec.sources : Object.values(sources)[0] ?? "previous",
      given,
    );
    const { width, height } = textureOf(plan, first);
    const target = this.#targetOf(spec, first, { ...given, width, height });
    const result = textureOf(plan, target);
    const variables = {
      ...given,
      width,
      height,
      targetWidth: result.width,
      targetHeight: result.height,
    };

    const { shader, vertex: vertexFile, entry, prelude, attributes, uniforms = {} } = spec;
    const defines = Object.fromEntries(
      Object.entries(spec.defines ?? {}).map((
        [name, value],
      ) => [name, interpolate(`${value}`, variables)]),
    );
    const shaders = this.shadersFor({
      shader,
      vertex: vertexFile,
      entry,
      prelude,
      attributes,
      defines,
      format: result.format,
    });
    const { main, vertex } = shaders;
    requireUniforms(shaders, uniforms);
    const resources = [...main.resources, ...vertex?.resources ?? []];
    const textures = unique(
      resources.filter(({ kind }) => kind === "texture").map(({ name }) => name),
    );
    const odd = Object.keys(sources).find((name) => !textures.includes(name)) ??
      (textures.length > 1 ? textures.find((name) => !Object.hasOwn(sources, name)) : undefined);
    if (odd !== undefined) {
      throw new InputError(
        `"sources" must name the shader's textures, which are ${
          textures.join(", ") || "none"
        }; see "${odd}"`,
      );
    }

    const bindings = Object.fromEntries(resources.map((resource, index): [string, Binding] => [
      `binding${index}`,
      resource.kind === "uniform"
        ? {
          uniform: {
            bytes: packUniforms(
              resource,
              { ...vertex?.defaults, ...main.defaults, ...uniforms },
              variables,
            ),
          },
        }
        : resource.kind === "texture"
        ? {
          texture: Object.hasOwn(sources, resource.name)
            ? this.#texture(sources[resource.name]!, given)
            : first,
        }
        : resource.kind === "sampler"
        ? { sampler: spec.filter ?? "linear" }
        : { storageTexture: target },
    ]));
    const common = {
      label: shader,
      file: main.file,
      code: main.code,
      entryPoint: main.entryPoint,
      declaresBindings: true,
      bindings,
    };
    if (main.stage === "compute") {
      const workgroups = spec.workgroups?.map((count) => Math.ceil(evaluate(count, variables))) as [
        number,
        number,
      ] | undefined;
      plan.passes.push({
        kind: "compute",
        ...common,
        ...covering(result, main.workgroupSize),
        ...workgroups && { workgroups },
      });
    } else {
      plan.passes.push({
        kind: "fragment",
        ...common,
        targets: [target],
        vertex: vertex &&
          { code: vertex.code, entryPoint: vertex.entryPoint, count: vertex.vertices ?? 3 },
        blend: spec.blend && BLENDS[spec.blend],
      });
    }
    this.#named.set("previous", target);
    if (spec.name) this.#named.set(interpolate(spec.name, given), target);
  }

  /** The plan. A last result that is not the output's size and format is drawn there, bilinearly. */
  finish(): Plan {
    const plan = this.#plan;
    const last = this.#texture("previous", {});
    const { width, height, format } = textureOf(plan, last);
    if (
      last !== INPUT && width === plan.width && height === plan.height && format === plan.format
    ) {
      delete plan.textures[last];
      return { ...plan, passes: renamed(plan.passes, { [last]: OUTPUT }) };
    }
    if (last !== INPUT) {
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

  #texture(name: string, variables: Variables): string {
    const wanted = interpolate(name, variables);
    const texture = this.#named.get(wanted);
    if (texture) return texture;
    throw new InputError(
      `no earlier pass is named "${wanted}". There are ${[...this.#named.keys()].join(", ")}`,
    );
  }

  #targetOf(spec: PassSpec, source: string, variables: Variables): string {
    const plan = this.#plan;
    if (spec.blend && !spec.target) {
      throw new InputError('"blend" needs a "target": the name of the result to blend into');
    }
    if (spec.target) {
      const target = this.#texture(spec.target, variables);
      if (target !== INPUT && target !== source) return target;
      throw new InputError(
        `a pass cannot draw into the input, or into what it reads: "${spec.target}"`,
      );
    }
    const scale = evaluate(spec.scale ?? 1, variables);
    const [width, height] = (spec.size?.map((side) => evaluate(side, variables)) ??
      [plan.width * scale, plan.height * scale])
      .map((side) => Math.max(1, Math.floor(side + 1e-9))) as [number, number];
    if (!(scale > 0)) throw new InputError(`its scale comes to ${scale}, and must be above 0`);
    const wanted = { width, height, format: spec.format ?? plan.format };
    // A result that has no name is spent once the next pass has read it.
    const held = new Set(this.#named.values());
    const name =
      Object.keys(plan.textures).find((name) =>
        !held.has(name) && isEqual(plan.textures[name], wanted)
      ) ??
        `result ${plan.passes.length + 1}`;
    plan.textures[name] = wanted;
    return name;
  }
}
