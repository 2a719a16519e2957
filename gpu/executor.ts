import type { Image } from "../image/image.ts";
import { UnsupportedError } from "../support/errors.ts";
import { checkLimits, checkPlan } from "./check_plan.ts";
import { uniformBytes } from "./declarations.ts";
import { pipelineFor } from "./pipelines.ts";
import {
  type Binding,
  BLUR_MAP,
  bufferBytes,
  INPUT,
  OUTPUT,
  type Pass,
  type Plan,
  textureOf,
} from "./plan.ts";
import { lowerTapPass } from "./tap_shader.ts";
import { download, poison, readBack } from "./transfer.ts";
import { passWork } from "./work.ts";
import type { Workspace } from "./workspace.ts";

/** A plan that is compiled and bound, ready to run. */
export interface Program {
  readonly plan: Plan;
  /** The commands for `frames` frames. Submit each buffer on its own. */
  encode(frames: number): GPUCommandBuffer[];
  /** Runs each pass on one pixel, so that the driver compiles it and sets up its memory. */
  prime(): Promise<void>;
  /** Runs one frame over poisoned memory, and reads the output. */
  render(): Promise<Image>;
  /** Runs one frame, and reads one of the plan's scratch buffers. */
  compute(buffer: string): Promise<ArrayBuffer>;
}

/** How a plan is compiled. */
export interface PrepareOptions {
  /**
   * Reads taps from a buffer, so that new weights need no new pipeline. The image is the same and
   * the frame slower: it is for small images at many σ, and never for timing.
   */
  tapTables?: boolean;
}

// Metal loses the device at about 600 passes in one encoder, and long submissions trip watchdogs.
const MAX_PASSES_PER_SUBMIT = 256;
const MAX_SAMPLES_PER_SUBMIT = 2 ** 31;

interface Resources {
  textures: Map<string, GPUTexture>;
  buffers: Map<string, GPUBuffer>;
}

type EncodePass = (encoder: GPUCommandEncoder, onePixel?: boolean) => void;

/** Compiles a plan and binds it to a workspace. Every plan runs through here. */
export async function prepare(
  workspace: Workspace,
  plan: Plan,
  { tapTables = false }: PrepareOptions = {},
): Promise<Program> {
  const { gpu } = workspace;
  checkPlan(plan);
  checkLimits(plan, gpu.capabilities);
  if (workspace.peak > (plan.maxValue ?? Infinity)) {
    throw new UnsupportedError(
      `the image reaches ${workspace.peak}, and this filter holds values up to ${plan.maxValue}`,
    );
  }
  const lowered = lower(plan, tapTables);
  const resources = await allocate(workspace, lowered);
  const encoders: EncodePass[] = [];
  for (const pass of lowered.passes) {
    encoders.push(await gpu.guard(() => bind(workspace, lowered, pass, resources)));
  }
  const samples = plan.passes.map((pass) => passWork(plan, pass).samples);

  function encode(frames: number): GPUCommandBuffer[] {
    const commands: GPUCommandBuffer[] = [];
    let encoder = gpu.device.createCommandEncoder();
    let held = { passes: 0, samples: 0 };
    for (let frame = 0; frame < frames; frame++) {
      encoders.forEach((encodePass, index) => {
        if (held.passes >= MAX_PASSES_PER_SUBMIT || held.samples >= MAX_SAMPLES_PER_SUBMIT) {
          commands.push(encoder.finish());
          encoder = gpu.device.createCommandEncoder();
          held = { passes: 0, samples: 0 };
        }
        encodePass(encoder);
        held.passes++;
        held.samples += samples[index]!;
      });
    }
    return [...commands, encoder.finish()];
  }

  function runFrame(): void {
    for (const commands of encode(1)) gpu.device.queue.submit([commands]);
  }

  const output = resources.textures.get(OUTPUT)!;
  return {
    plan,
    encode,
    prime: () =>
      gpu.guard(() => {
        for (const encodePass of encoders) {
          const encoder = gpu.device.createCommandEncoder();
          encodePass(encoder, true);
          gpu.device.queue.submit([encoder.finish()]);
        }
      }),
    render: () =>
      gpu.guard(() => {
        // Memory is shared, so a pass that wrote nothing would show another filter's result.
        poison(gpu, output);
        for (const [name, spec] of Object.entries(plan.buffers ?? {})) {
          if ("data" in spec) continue;
          const bits = new Uint8Array(spec.bytes).fill(255);
          gpu.device.queue.writeBuffer(resources.buffers.get(name)!, 0, bits);
        }
        runFrame();
        return download(gpu, output);
      }),
    compute: (name) =>
      gpu.guard(() => {
        runFrame();
        const [buffer, bytes] = [resources.buffers.get(name)!, bufferBytes(plan, name)];
        return readBack(
          gpu,
          bytes,
          (encoder, staging) => encoder.copyBufferToBuffer(buffer, 0, staging, 0, bytes),
          (mapped) => mapped.slice(0),
        );
      }),
  };
}

type LoweredPlan = Plan & { passes: Exclude<Pass, { kind: "taps" }>[] };

/** The same plan with a generated fragment pass in place of each tap pass. */
function lower(plan: Plan, tapTables: boolean): LoweredPlan {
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

async function allocate(workspace: Workspace, plan: LoweredPlan): Promise<Resources> {
  const textures = new Map([[INPUT, workspace.input]]);
  if (workspace.blurMap) textures.set(BLUR_MAP, workspace.blurMap);
  const stored = plan.passes
    .flatMap((pass) => "bindings" in pass ? Object.values(pass.bindings) : [])
    .flatMap((binding) => "storageTexture" in binding ? binding.storageTexture : []);
  for (const name of [OUTPUT, ...Object.keys(plan.textures ?? {})]) {
    const [spec, taken] = [textureOf(plan, name), new Set(textures.values())];
    textures.set(name, await workspace.scratchTexture(spec, stored.includes(name), taken));
  }
  const buffers = new Map<string, GPUBuffer>();
  for (const [name, spec] of Object.entries(plan.buffers ?? {})) {
    if ("bytes" in spec && !(spec.bytes > 0 && spec.bytes % 4 === 0)) {
      throw new Error(`buffer "${name}" has ${spec.bytes} bytes, not a positive multiple of 4`);
    }
    const buffer = "data" in spec
      ? workspace.gpu.guard(() => workspace.constantBuffer(spec.data, GPUBufferUsage.STORAGE))
      : workspace.scratchBuffer(spec.bytes, new Set(buffers.values()));
    buffers.set(name, await buffer);
  }
  return { textures, buffers };
}

async function bind(
  workspace: Workspace,
  plan: Plan,
  pass: LoweredPlan["passes"][number],
  { textures, buffers }: Resources,
): Promise<EncodePass> {
  const { gpu } = workspace;
  const { label } = pass;
  if (pass.kind === "clear") {
    const bytes = bufferBytes(plan, pass.buffer);
    return (encoder) => encoder.clearBuffer(buffers.get(pass.buffer)!, 0, bytes);
  }

  function viewOf(name: string): GPUTextureView {
    const texture = textures.get(name);
    if (!texture) throw new Error(`pass "${label}" reads "${name}", which this frame lacks`);
    return texture.createView();
  }

  function resourceOf(binding: Binding): GPUBindingResource {
    if ("texture" in binding) return viewOf(binding.texture);
    if ("storageTexture" in binding) return viewOf(binding.storageTexture);
    if ("buffer" in binding) {
      return { size: bufferBytes(plan, binding.buffer), buffer: buffers.get(binding.buffer)! };
    }
    if ("uniform" in binding) {
      const bytes = uniformBytes(binding.uniform);
      return { buffer: workspace.constantBuffer(bytes, GPUBufferUsage.UNIFORM) };
    }
    return gpu.device.createSampler({
      minFilter: "linear",
      magFilter: "linear",
      addressModeU: "mirror-repeat",
      addressModeV: "mirror-repeat",
    });
  }

  const { layout, pipeline } = await pipelineFor(gpu, plan, pass);
  const entries = Object.values(pass.bindings)
    .map((bound, binding) => ({ binding, resource: resourceOf(bound) }));
  const group = gpu.device.createBindGroup({ label, layout, entries });

  if (pass.kind === "compute") {
    return (encoder, onePixel) => {
      const compute = encoder.beginComputePass({ label });
      compute.setPipeline(pipeline as GPUComputePipeline);
      compute.setBindGroup(0, group);
      if (onePixel) compute.dispatchWorkgroups(1);
      else compute.dispatchWorkgroups(...pass.workgroups);
      compute.end();
    };
  }
  // Every texel is overwritten; "clear" spares a tiled GPU from loading the old ones.
  const colorAttachments = pass.targets
    .map((name) => ({ view: viewOf(name), loadOp: "clear", storeOp: "store" } as const));
  return (encoder, onePixel) => {
    const render = encoder.beginRenderPass({ label, colorAttachments });
    render.setPipeline(pipeline as GPURenderPipeline);
    render.setBindGroup(0, group);
    if (onePixel) render.setScissorRect(0, 0, 1, 1);
    render.draw(3);
    render.end();
  };
}
