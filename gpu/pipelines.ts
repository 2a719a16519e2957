import { FORMAT_FACTS } from "../image/formats.ts";
import { GpuError } from "../support/errors.ts";
import { completeShader } from "./declarations.ts";
import type { Gpu } from "./device.ts";
import fullscreen from "./fullscreen.wgsl" with { type: "text" };
import { type Binding, type Plan, type ShaderPass, textureOf } from "./plan.ts";

/** WGSL that does not compile. The message begins with its file, line and column. */
class ShaderError extends GpuError {
  override name = "ShaderError";
}

/** A compiled pass. */
export interface Pipeline {
  layout: GPUBindGroupLayout;
  pipeline: GPURenderPipeline | GPUComputePipeline;
}

/**
 * Compiling takes up to seconds, so the pipelines used last are kept. The catalogue needs about 200
 * at one blur, and with room for fewer, each would be dropped just before its next use.
 */
const CACHE_SIZE = 256;
const caches = new WeakMap<Gpu, Map<string, Pipeline>>();

/** The keys of the pipelines that a device has used at its present blur, and at the one before. */
const usage = new WeakMap<Gpu, { blur: string; keys: Set<string>; earlierKeys: Set<string> }>();

/**
 * If `blur` names a new one, drops all pipelines but those that the last two blurs shared. Most
 * shaders serve one blur only, and on lavapipe each holds about 2 MB.
 */
export function forgetPipelinesOfOtherBlurs(gpu: Gpu, blur: string): void {
  const last = usage.get(gpu);
  if (last?.blur === blur) return;
  usage.set(gpu, { blur, keys: new Set(), earlierKeys: last?.keys ?? new Set() });
  const cache = caches.get(gpu);
  if (!cache || !last) return;
  for (const key of cache.keys()) {
    if (!last.keys.has(key) || !last.earlierKeys.has(key)) cache.delete(key);
  }
}

/** Compiles a pass, or finds it compiled. */
export async function pipelineFor(gpu: Gpu, plan: Plan, pass: ShaderPass): Promise<Pipeline> {
  const code = completeShader(plan, pass);
  const entries = Object.values(pass.bindings).map((bound, binding) => ({
    binding,
    visibility: visibilityOf(pass, bound),
    ...layoutOf(gpu, plan, bound),
  }));
  const vertex = pass.kind === "fragment" ? pass.vertex : undefined;
  const targets = pass.kind === "fragment"
    ? pass.targets.map((name) => ({ format: textureOf(plan, name).format, blend: pass.blend }))
    : [];

  if (!caches.has(gpu)) caches.set(gpu, new Map());
  const cache = caches.get(gpu)!;
  const key = JSON.stringify([code, pass.entryPoint, vertex, entries, targets]);
  const compiled = cache.get(key) ?? await gpu.guard(async () => {
    const module = await compileModule(gpu, plan, pass);
    return createPipeline(gpu, pass, { module, entries, targets });
  });
  usage.get(gpu)?.keys.add(key);
  // A map keeps the order of insertion, so its first key is the one used longest ago.
  cache.delete(key);
  cache.set(key, compiled);
  if (cache.size > CACHE_SIZE) {
    const oldest = cache.keys().next().value!;
    cache.delete(oldest);
    usage.get(gpu)?.keys.delete(oldest);
  }
  return compiled;
}

interface PipelineParts {
  module: GPUShaderModule;
  entries: GPUBindGroupLayoutEntry[];
  targets: GPUColorTargetState[];
}

function createPipeline(
  { device }: Gpu,
  pass: ShaderPass,
  { module, entries, targets }: PipelineParts,
): Pipeline {
  const { label, entryPoint } = pass;
  const layout = device.createBindGroupLayout({ entries });
  const common = { label, layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }) };
  if (pass.kind === "compute") {
    const pipeline = device.createComputePipeline({ ...common, compute: { module, entryPoint } });
    return { layout, pipeline };
  }
  const pipeline = device.createRenderPipeline({
    ...common,
    vertex: {
      module: device.createShaderModule({ code: pass.vertex?.code ?? fullscreen }),
      entryPoint: pass.vertex?.entryPoint,
    },
    fragment: { module, targets, entryPoint },
  });
  return { layout, pipeline };
}

/**
 * JavaScript cannot tell 4 from 4.0, and as an integer `SIGMA / 8` would be 0. So whole constants
 * are floats, but for those that the code needs as integers, such as the bounds of loops.
 */
async function compileModule(gpu: Gpu, plan: Plan, pass: ShaderPass): Promise<GPUShaderModule> {
  const allFloats = await tryCompiling(gpu, plan, pass, []);
  if (!allFloats.error) return allFloats.module;

  const constants = pass.constants ?? {};
  const wholeNames = Object.keys(constants).filter((name) => Number.isInteger(constants[name]));
  const allIntegers = await tryCompiling(gpu, plan, pass, wholeNames);
  if (allIntegers.error) throw shaderError(pass, allIntegers.error);

  // Each constant in turn goes back to being a float, if the code still compiles.
  let integerNames = wholeNames;
  let { module } = allIntegers;
  for (const name of wholeNames) {
    const fewer = integerNames.filter((other) => other !== name);
    const attempt = await tryCompiling(gpu, plan, pass, fewer);
    if (attempt.error) continue;
    integerNames = fewer;
    module = attempt.module;
  }
  return module;
}

/** Compiles a pass with the named constants as integers, and gives its first error if it has one. */
async function tryCompiling(
  { device }: Gpu,
  plan: Plan,
  pass: ShaderPass,
  integerNames: readonly string[],
): Promise<{ module: GPUShaderModule; error?: GPUCompilationMessage }> {
  const chosen = integerNames.map((name) => [name, Number(pass.constants![name])]);
  const integers = { ...Object.fromEntries(chosen), ...pass.integers };
  device.pushErrorScope("validation");
  const module = device.createShaderModule({ code: completeShader(plan, { ...pass, integers }) });
  const [info] = await Promise.all([module.getCompilationInfo(), device.popErrorScope()]);
  return { module, error: info.messages.find(({ type }) => type === "error") };
}

/** A compiler's error on one line, for a table or a log. naga draws the code under its message. */
function shaderError(pass: ShaderPass, error: GPUCompilationMessage): ShaderError {
  const lines = error.message.split("\n").map((line) => line.trim());
  const headline = lines.find((line) => line !== "")!.replace(/^Shader .*?error:\s*/, "");
  const notes = lines.filter((line) => line.startsWith("= ")).map((line) => line.slice(2));
  const file = pass.file ?? `pass "${pass.label}"`;
  const place = `${file}:${error.lineNum}:${error.linePos}`;
  return new ShaderError(
    `${place}: the shader does not compile: ${[headline, ...notes].join("; ")}`,
  );
}

/** The stages that see a binding. A pass's own vertex stage sees all but storage. */
function visibilityOf(pass: ShaderPass, binding: Binding): GPUShaderStageFlags {
  const { COMPUTE, FRAGMENT, VERTEX } = GPUShaderStage;
  if (pass.kind === "compute") return COMPUTE;
  const isStorage = "buffer" in binding || "storageTexture" in binding;
  return pass.vertex && !isStorage ? FRAGMENT | VERTEX : FRAGMENT;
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
