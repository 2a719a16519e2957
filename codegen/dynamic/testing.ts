/**
 * A host for the dynamic export in plain WebGPU, which knows only what `blur.md` says.
 *
 * @module
 */
import type { Preset } from "../../filters/cascade/cascade.ts";
import { addressModeOf, type Rect } from "../../gpu/plan.ts";
import { gpu } from "../../gpu/testing.ts";
import { download, upload } from "../../gpu/transfer.ts";
import { createImage, type Image, type Size } from "../../image/image.ts";
import type { DynamicBorder } from "../command.ts";
import { dynamicExport } from "./export.ts";

/** What `plan` in `planner.js` takes. */
export interface PlanRequest extends Size {
  sigma: number;
  region?: Rect;
  float32Levels?: boolean;
  float32Target?: boolean;
  separateTarget?: boolean;
}

/** What `plan` in `planner.js` gives. */
export interface Planned {
  passes: (Size & { uniforms: Float32Array<ArrayBuffer>; scissor: Rect })[];
  padded: Rect;
}

/** How the host draws. Textures are `rgba16float` by default. */
export interface HostOptions {
  /** The format of the image and of the target. */
  format?: GPUTextureFormat;
  levelFormat?: GPUTextureFormat;
  /** Fills each texture with NaN, and draws only its scissor. */
  poisons?: boolean;
  /** The last pass draws over the image. */
  inPlace?: boolean;
}

/** An export's files, its planner, and a host that runs its WGSL. */
export interface Exported {
  preset: Preset;
  border: DynamicBorder;
  files: Record<string, string>;
  plan(request: PlanRequest): Planned;
  run(planned: Planned, image: Image, options?: HostOptions): Promise<Image>;
}

const { device } = gpu;
const USAGE = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.RENDER_ATTACHMENT |
  GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
const pipelines = new Map<string, GPURenderPipeline>();

/** Exports a cascade, and loads its planner. */
export async function exported(preset: Preset, border: DynamicBorder): Promise<Exported> {
  const files = dynamicExport(preset, border);
  const { plan } = await import(`data:text/javascript,${encodeURIComponent(files["planner.js"]!)}`);
  return {
    preset,
    border,
    files,
    plan,
    run: (planned, image, options = {}) =>
      gpu.guard(() => draw(planned, image, { ...options, border, code: files["blur.wgsl"]! })),
  };
}

function pipelineFor(code: string, format: GPUTextureFormat): GPURenderPipeline {
  const key = format + code;
  if (!pipelines.has(key)) {
    const module = device.createShaderModule({ code });
    const vertex = { module, entryPoint: "fullscreen" };
    const fragment = { module, entryPoint: "blur", targets: [{ format }] };
    pipelines.set(key, device.createRenderPipeline({ layout: "auto", vertex, fragment }));
  }
  return pipelines.get(key)!;
}

async function draw(
  { passes }: Planned,
  image: Image,
  options: HostOptions & { border: DynamicBorder; code: string },
): Promise<Image> {
  const { format = "rgba16float", levelFormat = "rgba16float", poisons, inPlace } = options;
  const sampler = device.createSampler({
    minFilter: "linear",
    magFilter: "linear",
    addressModeU: addressModeOf(options.border),
    addressModeV: addressModeOf(options.border),
  });
  const input = device.createTexture({ size: [image.width, image.height], format, usage: USAGE });
  upload(gpu, input, image);
  const resources: (GPUTexture | GPUBuffer)[] = [input];
  const encoder = device.createCommandEncoder();
  let source = input;
  for (const [index, { width, height, uniforms, scissor }] of passes.entries()) {
    const isLast = index === passes.length - 1;
    const target = isLast && inPlace ? input : device.createTexture({
      size: [width, height],
      format: isLast ? format : levelFormat,
      usage: USAGE,
    });
    if (poisons) upload(gpu, target, createImage({ width, height }, () => [NaN, NaN, NaN, NaN]));
    const buffer = device.createBuffer({
      size: 400,
      usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST,
    });
    device.queue.writeBuffer(buffer, 0, uniforms);
    resources.push(target, buffer);

    const pipeline = pipelineFor(options.code, target.format);
    const entries = [sampler, source.createView(), { buffer }]
      .map((resource, binding) => ({ binding, resource }));
    const layout = pipeline.getBindGroupLayout(0);
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: target.createView(), loadOp: "load", storeOp: "store" }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout, entries }));
    if (poisons) pass.setScissorRect(scissor.x, scissor.y, scissor.width, scissor.height);
    pass.draw(3);
    pass.end();
    source = target;
  }
  device.queue.submit([encoder.finish()]);
  const result = await download(gpu, source);
  for (const resource of resources) resource.destroy();
  return result;
}
