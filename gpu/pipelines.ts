import { FORMAT_FACTS } from "../image/formats.ts";
import { GpuError } from "../support/errors.ts";
import { completeShader } from "./declarations.ts";
import type { Gpu } from "./device.ts";
import fullscreen from "./fullscreen.wgsl" with { type: "text" };
import { type Binding, type FragmentPass, type Plan, type ShaderPass, textureOf } from "./plan.ts";

/** WGSL that does not compile. The message begins with its file, line and column. */
class ShaderError extends GpuError {
  override name = "ShaderError";
}

/** A compiled pass. */
export interface Pipeline {
  layout: GPUBindGroupLayout;
  pipeline: GPURenderPipeline | GPUComputePipeline;
}

/** Compiling takes up to seconds, so the pipelines used last are kept; more would only hold memory. */
const CACHE_SIZE = 160;
const caches = new WeakMap<Gpu, Map<string, Pipeline>>();

const usedLately = new WeakSet<Pipeline>();

/** Drops the pipelines not used since the last call. On lavapipe, each holds about 2 MB. */
export function forgetIdlePipelines(gpu: Gpu): void {
  caches.get(gpu)?.forEach((pipeline, key, cache) =>
    usedLately.delete(pipeline) || cache.delete(key)
  );
}

/** Compiles a pass, or finds it compiled. */
export async function pipelineFor(
  gpu: Gpu,
  plan: Plan,
  pass: ShaderPass,
): Promise<Pipeline> {
  const code = completeShader(plan, pass);
  const visibility = pass.kind === "compute" ? GPUShaderStage.COMPUTE : GPUShaderStage.FRAGMENT;
  const { vertex, blend } = pass as Partial<FragmentPass>;
  const entries = Object.values(pass.bindings).map((bound, binding) => {
    const inVertex = vertex && !("buffer" in bound || "storageTexture" in bound)
      ? GPUShaderStage.VERTEX
      : 0;
    return { binding, visibility: visibility | inVertex, ...layoutOf(gpu, plan, bound) };
  });
  const targets = pass.kind === "fragment"
    ? pass.targets.map((name) => ({ format: textureOf(plan, name).format, blend }))
    : undefined;

  const cache = caches.get(gpu) ?? caches.set(gpu, new Map()).get(gpu)!;
  const key = JSON.stringify([code, pass.entryPoint, vertex, entries, targets]);
  const compiled = cache.get(key) ?? await gpu.guard(async () => {
    const { device } = gpu;
    const module = await compile(gpu, plan, pass);
    const layout = device.createBindGroupLayout({ entries });
    const common = {
      label: pass.label,
      layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    };
    const pipeline = targets
      ? device.createRenderPipeline({
        ...common,
        vertex: {
          module: device.createShaderModule({ code: vertex?.code ?? fullscreen }),
          entryPoint: vertex?.entryPoint,
        },
        fragment: { module, targets, entryPoint: pass.entryPoint },
      })
      : device.createComputePipeline({
        ...common,
        compute: { module, entryPoint: pass.entryPoint },
      });
    return { layout, pipeline };
  });
  usedLately.add(compiled);
  cache.delete(key);
  cache.set(key, compiled);
  if (cache.size > CACHE_SIZE) cache.delete(cache.keys().next().value!);
  return compiled;
}

/**
 * JavaScript cannot tell 4 from 4.0, and as an integer `SIGMA / 8` would be 0. So whole constants
 * are floats, but for those that the code needs as integers, such as the bounds of loops.
 */
async function compile(gpu: Gpu, plan: Plan, pass: ShaderPass): Promise<GPUShaderModule> {
  async function attempt(whole: [string, unknown][]) {
    const integers = { ...Object.fromEntries(whole) as Record<string, number>, ...pass.integers };
    gpu.device.pushErrorScope("validation");
    const code = completeShader(plan, { ...pass, integers });
    const module = gpu.device.createShaderModule({ code });
    const [info] = await Promise.all([module.getCompilationInfo(), gpu.device.popErrorScope()]);
    return { module, error: info.messages.find(({ type }) => type === "error") };
  }

  const asFloats = await attempt([]);
  if (!asFloats.error) return asFloats.module;
  let whole = Object.entries(pass.constants ?? {}).filter(([, value]) => Number.isInteger(value));
  let { module, error } = await attempt(whole);
  if (!error) {
    for (const constant of whole) {
      const fewer = whole.filter((other) => other !== constant);
      const tried = await attempt(fewer);
      if (!tried.error) [whole, module] = [fewer, tried.module];
    }
    return module;
  }
  // naga draws the offending lines under its message; one line must do for a table or a log.
  const lines = error.message.split("\n").map((line) => line.trim());
  const headline = lines.find((line) => line)!.replace(/^Shader .*?error:\s*/, "");
  const notes = lines.filter((line) => line.startsWith("= ")).map((line) => line.slice(2));
  const place = `${pass.file ?? `pass "${pass.label}"`}:${error.lineNum}:${error.linePos}`;
  throw new ShaderError(`${place}: ${[headline, ...notes].join("; ")}`);
}

function layoutOf(gpu: Gpu, plan: Plan, binding: Binding): Partial<GPUBindGroupLayoutEntry> {
  if ("texture" in binding) {
    const filterable = gpu.capabilities.float32Filterable ||
      !FORMAT_FACTS[textureOf(plan, binding.texture).format].isFloat32;
    return { texture: { sampleType: filterable ? "float" : "unfilterable-float" } };
  }
  if ("sampler" in binding) return { sampler: { type: "filtering" } };
  if ("uniform" in binding) return { buffer: { type: "uniform" } };
  if ("buffer" in binding) {
    return { buffer: { type: binding.writable ? "storage" : "read-only-storage" } };
  }
  const { format } = textureOf(plan, binding.storageTexture);
  return { storageTexture: { access: "write-only", format } };
}
