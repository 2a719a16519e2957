/**
 * Gives a plan's passes their memory, pipelines and bind groups.
 *
 * @module
 */
import { unique } from "../support/numbers.ts";
import { uniformBytes } from "./declarations.ts";
import { drawnRect, keepsTarget } from "./drawn_area.ts";
import { blankTextures } from "./initial_contents.ts";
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
  isSetup,
  OUTPUT,
  type Pass,
  type Plan,
  type Rect,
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
  for (const [name, spec] of Object.entries(plan.textures ?? {})) {
    if (spec.data) textures.set(name, await workspace.constantTexture(spec.data, spec.format));
  }
  const stored = storedTextures(plan);
  // What is drawn only once must not lie where another program draws.
  const drawnOnce = plan.passes.filter(isSetup).flatMap(({ targets }) => targets);
  const take = (name: string, storage: boolean, levels?: number): Promise<GPUTexture> => {
    const spec = textureOf(plan, name);
    if (drawnOnce.includes(name)) return workspace.unsharedTexture(spec, levels);
    return workspace.scratchTexture(spec, storage, new Set(textures.values()), levels);
  };
  const mipLevels = new Map<string, number>();
  for (const [name, mips] of chainsOf(plan)) {
    const levels = [name, ...mips];
    const storage = levels.some((level) => stored.includes(level));
    const given = textures.get(name);
    if (name === BLUR_MAP && !given) throw new Error(`this frame lacks "${name}"`);
    const texture = given
      ? await workspace.mipmapped(given, storage, levels.length)
      : await take(name, storage, levels.length);
    for (const [level, levelName] of levels.entries()) {
      textures.set(levelName, texture);
      mipLevels.set(levelName, level);
    }
  }
  for (const name of [OUTPUT, ...Object.keys(plan.textures ?? {})]) {
    if (textures.has(name)) continue;
    textures.set(name, await take(name, stored.includes(name)));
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
      addressModeU: addressModeOf(binding.wrap ?? plan.border),
      addressModeV: addressModeOf(binding.wrap ?? plan.border),
    });
  }

  const { layout, pipeline } = await pipelineFor(gpu, plan, pass);
  const entries = Object.values(pass.bindings)
    .map((bound, binding) => ({ binding, resource: resourceOf(bound) }));
  const group = gpu.device.createBindGroup({ label, layout, entries });

  if (pass.kind === "compute") return computeEncoder(pass, pipeline as GPUComputePipeline, group);
  const blank = blankTextures(plan);
  const targets = pass.targets.map((name) => ({
    view: viewOf(name),
    isKept: keepsTarget(plan, pass, name) || blank.get(name) === plan.passes.indexOf(pass),
  }));
  const drawn = drawnRect(plan, pass);
  return fragmentEncoder(pass, pipeline as GPURenderPipeline, group, { drawn, targets });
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
  { label, viewport, vertex }: FragmentPass,
  pipeline: GPURenderPipeline,
  group: GPUBindGroup,
  { drawn, targets }: { drawn: Rect; targets: { view: GPUTextureView; isKept: boolean }[] },
): EncodePass {
  return (encoder, part) => {
    // "clear" spares a tiled GPU from loading texels that nothing needs.
    const isFirstPart = part === "sample" || part.band === 0;
    const colorAttachments = targets.map(({ view, isKept }): GPURenderPassColorAttachment => ({
      view,
      loadOp: isFirstPart && !isKept ? "clear" : "load",
      storeOp: "store",
    }));
    const render = encoder.beginRenderPass({ label, colorAttachments });
    const { x, y, width, height } = part === "sample" ? sampleOf(drawn) : bandOf(drawn, part);
    if (width > 0 && height > 0) {
      render.setPipeline(pipeline);
      render.setBindGroup(0, group);
      if (viewport) {
        render.setViewport(viewport.x, viewport.y, viewport.width, viewport.height, 0, 1);
      }
      render.setScissorRect(x, y, width, height);
      render.draw(vertex?.count ?? 3);
    }
    render.end();
  };
}

/** A small square in the middle of a rectangle. */
function sampleOf(rect: Rect): Rect {
  const width = Math.min(rect.width, SAMPLE_SIDE);
  const height = Math.min(rect.height, SAMPLE_SIDE);
  const x = rect.x + ((rect.width - width) >> 1);
  const y = rect.y + ((rect.height - height) >> 1);
  return { x, y, width, height };
}

/** One of the bands of rows that a rectangle is cut into. */
function bandOf(rect: Rect, { band, bands }: { band: number; bands: number }): Rect {
  const rowOf = (index: number): number => Math.floor(rect.height * index / bands);
  return { ...rect, y: rect.y + rowOf(band), height: rowOf(band + 1) - rowOf(band) };
}
