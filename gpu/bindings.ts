/**
 * Gives a plan's passes their memory, pipelines and bind groups.
 *
 * @module
 */
import type { Size } from "../image/image.ts";
import { unique } from "../support/numbers.ts";
import { uniformBytes } from "./declarations.ts";
import { chainsBoundBy, chainsOf } from "./mipmaps/chains.ts";
import { pipelineFor } from "./pipelines.ts";
import {
  addressModeOf,
  type Binding,
  BLUR_MAP,
  bufferBytes,
  type ComputePass,
  type FragmentPass,
  INPUT,
  OUTPUT,
  type Pass,
  type Plan,
  textureOf,
} from "./plan.ts";
import { lowerTapPass } from "./tap_shader.ts";
import type { Workspace } from "./workspace.ts";

/** The side of the square that a sampled fragment pass draws. */
const SAMPLE_SIDE = 4;

/** A plan's memory, by name. */
export interface Resources {
  textures: Map<string, GPUTexture>;
  /** Which level of its GPU texture each mip is. All else is level 0. */
  mipLevels: Map<string, number>;
  buffers: Map<string, GPUBuffer>;
}

/** Encodes one of some bands of rows that make up a pass, or a sample of it. */
export type EncodePass = (
  encoder: GPUCommandEncoder,
  part: { band: number; bands: number } | "sample",
) => void;

/** The textures that shaders write by `textureStore`. */
export function storedTextures(plan: Plan): string[] {
  const bindings = plan.passes.flatMap((pass) =>
    "code" in pass ? Object.values(pass.bindings) : []
  );
  return unique(bindings.flatMap((bound) => "storageTexture" in bound ? bound.storageTexture : []));
}

type LoweredPlan = Omit<Plan, "passes"> & { passes: Exclude<Pass, { kind: "taps" }>[] };

/** A copy of a plan with a generated fragment pass in place of each tap pass. */
export function lower(plan: Plan, tapTables: boolean): LoweredPlan {
  const buffers = { ...plan.buffers };
  const passes = plan.passes.map((pass, index) => {
    if (pass.kind !== "taps") return pass;
    const tableName = `taps of pass ${index}`;
    const lowered = lowerTapPass(plan, pass, tableName, tapTables);
    if (lowered.table) buffers[tableName] = { data: lowered.table };
    return lowered.pass;
  });
  return { ...plan, buffers, passes };
}

/** Takes a plan's textures and buffers from the workspace. */
export async function allocate(workspace: Workspace, plan: LoweredPlan): Promise<Resources> {
  const textures = new Map([[INPUT, workspace.input]]);
  if (workspace.blurMap) textures.set(BLUR_MAP, workspace.blurMap);
  const stored = storedTextures(plan);
  const mipLevels = new Map<string, number>();
  for (const [name, mips] of chainsOf(plan)) {
    const levels = [name, ...mips];
    const storage = levels.some((level) => stored.includes(level));
    const given = textures.get(name);
    if (name === BLUR_MAP && !given) throw new Error(`this frame lacks "${name}"`);
    const taken = new Set(textures.values());
    const texture = given
      ? await workspace.mipmapped(given, storage, levels.length)
      : await workspace.scratchTexture(textureOf(plan, name), storage, taken, levels.length);
    for (const [level, levelName] of levels.entries()) {
      textures.set(levelName, texture);
      mipLevels.set(levelName, level);
    }
  }
  for (const name of [OUTPUT, ...Object.keys(plan.textures ?? {})]) {
    if (mipLevels.has(name)) continue;
    const spec = textureOf(plan, name);
    const taken = new Set(textures.values());
    textures.set(name, await workspace.scratchTexture(spec, stored.includes(name), taken));
  }
  const buffers = new Map<string, GPUBuffer>();
  for (const [name, spec] of Object.entries(plan.buffers ?? {})) {
    if ("bytes" in spec && !(spec.bytes > 0 && spec.bytes % 4 === 0)) {
      throw new Error(`buffer "${name}" has ${spec.bytes} bytes, not a positive multiple of 4`);
    }
    const buffer = "data" in spec
      ? workspace.gpu.guard(() =>
        workspace.constantBuffer(spec.data, GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC)
      )
      : workspace.scratchBuffer(spec.bytes, new Set(buffers.values()));
    buffers.set(name, await buffer);
  }
  return { textures, mipLevels, buffers };
}

/** Compiles one pass, and binds it to its memory. */
export async function bind(
  workspace: Workspace,
  plan: Plan,
  pass: LoweredPlan["passes"][number],
  { textures, mipLevels, buffers }: Resources,
): Promise<EncodePass> {
  const { gpu } = workspace;
  const { label } = pass;
  if (pass.kind === "clear") {
    const bytes = bufferBytes(plan, pass.buffer);
    return (encoder) => encoder.clearBuffer(buffers.get(pass.buffer)!, 0, bytes);
  }

  function viewOf(name: string, mipLevelCount = 1): GPUTextureView {
    const texture = textures.get(name);
    if (!texture) throw new Error(`pass "${label}" reads "${name}", which this frame lacks`);
    return texture.createView({ baseMipLevel: mipLevels.get(name) ?? 0, mipLevelCount });
  }

  function resourceOf(binding: Binding): GPUBindingResource {
    if ("texture" in binding) return viewOf(binding.texture, 1 + (binding.mips?.length ?? 0));
    if ("storageTexture" in binding) return viewOf(binding.storageTexture);
    if ("buffer" in binding) {
      return { size: bufferBytes(plan, binding.buffer), buffer: buffers.get(binding.buffer)! };
    }
    if ("uniform" in binding) {
      const bytes = uniformBytes(binding.uniform);
      return { buffer: workspace.constantBuffer(bytes, GPUBufferUsage.UNIFORM) };
    }
    return gpu.device.createSampler({
      minFilter: binding.sampler,
      magFilter: binding.sampler,
      mipmapFilter: chainsBoundBy(pass).length > 0 ? binding.sampler : "nearest",
      addressModeU: addressModeOf(plan.border),
      addressModeV: addressModeOf(plan.border),
    });
  }

  const { layout, pipeline } = await pipelineFor(gpu, plan, pass);
  const entries = Object.values(pass.bindings)
    .map((bound, binding) => ({ binding, resource: resourceOf(bound) }));
  const group = gpu.device.createBindGroup({ label, layout, entries });

  if (pass.kind === "compute") return computeEncoder(pass, pipeline as GPUComputePipeline, group);
  return fragmentEncoder(pass, pipeline as GPURenderPipeline, group, {
    ...textureOf(plan, pass.targets[0]!),
    views: pass.targets.map((name) => viewOf(name)),
  });
}

function computeEncoder(
  { label, workgroups }: ComputePass,
  pipeline: GPUComputePipeline,
  group: GPUBindGroup,
): EncodePass {
  return (encoder, part) => {
    const compute = encoder.beginComputePass({ label });
    compute.setPipeline(pipeline);
    compute.setBindGroup(0, group);
    if (part === "sample") compute.dispatchWorkgroups(1);
    else compute.dispatchWorkgroups(...workgroups);
    compute.end();
  };
}

function fragmentEncoder(
  pass: FragmentPass,
  pipeline: GPURenderPipeline,
  group: GPUBindGroup,
  { width, height, views }: Size & { views: GPUTextureView[] },
): EncodePass {
  const { label } = pass;
  return (encoder, part) => {
    // Every texel is overwritten; "clear" spares a tiled GPU from loading the old ones.
    const isFirstPart = part === "sample" || part.band === 0;
    const loadOp = isFirstPart && !pass.blend ? "clear" : "load";
    const colorAttachments = views.map((view) => ({ view, loadOp, storeOp: "store" } as const));
    const render = encoder.beginRenderPass({ label, colorAttachments });
    render.setPipeline(pipeline);
    render.setBindGroup(0, group);
    if (part === "sample") {
      const across = Math.min(width, SAMPLE_SIDE);
      const down = Math.min(height, SAMPLE_SIDE);
      render.setScissorRect((width - across) >> 1, (height - down) >> 1, across, down);
    } else if (part.bands > 1) {
      const rowOf = (band: number): number => Math.floor(height * band / part.bands);
      render.setScissorRect(0, rowOf(part.band), width, rowOf(part.band + 1) - rowOf(part.band));
    }
    render.draw(pass.vertex?.count ?? 3);
    render.end();
  };
}
