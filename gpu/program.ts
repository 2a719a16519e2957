import type { Image } from "../image/image.ts";
import { UnsupportedError } from "../support/errors.ts";
import {
  allocate,
  bind,
  type EncodePass,
  lower,
  type Resources,
  storedTextures,
} from "./bindings.ts";
import { checkFeatures, checkLimits, checkPlan } from "./check_plan.ts";
import type { Gpu } from "./device.ts";
import { blankTextures } from "./initial_contents.ts";
import { bufferBytes, INPUT, isSetup, OUTPUT, type Pass, type Plan } from "./plan.ts";
import { download, poisonBuffer, poisonTexture, readBuffers } from "./transfer.ts";
import { expectedPassWork } from "./work.ts";
import type { Workspace } from "./workspace.ts";

/** A plan that is compiled and bound, ready to run. */
export interface Program {
  readonly plan: Plan;
  /** The commands for `frames` frames, encoded as they are asked for. Submit each on its own. */
  encode(frames: number): Iterable<GPUCommandBuffer>;
  /** Runs each pass on a few pixels, so that the driver compiles it and sets up its memory. */
  prime(): Promise<void>;
  /** Runs one frame over poisoned memory, and reads the output. `run` may run that frame itself, to time it. */
  render(run?: () => Promise<unknown>): Promise<Image>;
  /** Runs one frame, or a few pixels of each pass, and reads some of the plan's buffers. */
  compute(buffers: readonly string[], sampled?: boolean): Promise<ArrayBuffer[]>;
}

/** How a plan is compiled. */
export interface CompileOptions {
  /**
   * Reads taps from a buffer, so that new weights need no new pipeline. The image is the same and
   * the frame slower: it is for small images at many σ, and never for timing.
   */
  tapTables?: boolean;
}

/** A pass that is ready to encode. */
interface BoundPass {
  encode: EncodePass;
  /** How many bands of rows it is drawn in. Only a long fragment pass has more than one. */
  bands: number;
  /** The length of one band, where 1 is the longest submission that is safe from a watchdog. */
  bandLength: number;
}

/** Metal loses the device at about 600 passes in one encoder. */
const MAX_PASSES_PER_SUBMIT = 256;
/** A dispatch cannot be split, so it may be this many submissions long before it is refused. */
const MAX_DISPATCH_SUBMITS = 10;

/** Compiles a plan as it stands. A shader with no estimate gets a submission to itself. */
export async function compile(
  workspace: Workspace,
  plan: Plan,
  { tapTables = false }: CompileOptions = {},
): Promise<Program> {
  const { gpu } = workspace;
  checkPlan(plan);
  checkLimits(plan, gpu.capabilities);
  checkFeatures(plan, gpu.device.features);
  const lengths = plan.passes.map((pass) => submitsFor(gpu, plan, pass));
  const lowered = lower(plan, tapTables);
  const resources = await allocate(workspace, lowered);
  const passes: BoundPass[] = [];
  for (const [index, pass] of lowered.passes.entries()) {
    const length = lengths[index]!;
    const bands = pass.kind === "fragment" ? Math.ceil(length) : 1;
    const encode = await gpu.guard(() => bind(workspace, lowered, pass, resources));
    const bound = { encode, bands, bandLength: length / bands };
    if (isSetup(pass)) await gpu.guard(() => submitFrame(gpu, [bound]));
    else passes.push(bound);
  }

  return {
    plan,
    encode: (frames) => encodeFrames(gpu, passes, frames),
    prime: () =>
      gpu.guard(() => {
        fillInitialContents(gpu, plan, resources);
        submitSample(gpu, passes);
      }),
    render: (run) =>
      gpu.guard(async () => {
        poison(gpu, plan, resources);
        fillInitialContents(gpu, plan, resources);
        if (run) await gpu.device.queue.onSubmittedWorkDone().then(run);
        else submitFrame(gpu, passes);
        return await download(gpu, resources.textures.get(OUTPUT)!);
      }),
    compute: (names, sampled) =>
      gpu.guard(() => {
        fillInitialContents(gpu, plan, resources);
        if (sampled) submitSample(gpu, passes);
        else submitFrame(gpu, passes);
        const spans = names.map((name) => ({
          buffer: resources.buffers.get(name)!,
          bytes: bufferBytes(plan, name),
        }));
        return readBuffers(gpu, spans);
      }),
  };
}

/** The commands of some frames, cut into submissions that are each safe from a watchdog. */
function* encodeFrames(
  { device }: Gpu,
  passes: readonly BoundPass[],
  frames: number,
): Generator<GPUCommandBuffer> {
  let encoder = device.createCommandEncoder();
  let encodedPasses = 0;
  let encodedLength = 0;
  for (let frame = 0; frame < frames; frame++) {
    for (const { encode, bands, bandLength } of passes) {
      for (let band = 0; band < bands; band++) {
        const wouldRunTooLong = encodedPasses > 0 && encodedLength + bandLength > 1;
        if (wouldRunTooLong || encodedPasses >= MAX_PASSES_PER_SUBMIT) {
          yield encoder.finish();
          encoder = device.createCommandEncoder();
          encodedPasses = 0;
          encodedLength = 0;
        }
        encode(encoder, { band, bands });
        encodedPasses++;
        encodedLength += bandLength;
      }
    }
  }
  yield encoder.finish();
}

function submitFrame(gpu: Gpu, passes: readonly BoundPass[]): void {
  for (const commands of encodeFrames(gpu, passes, 1)) gpu.device.queue.submit([commands]);
}

/** Runs each pass on a few pixels. */
function submitSample({ device }: Gpu, passes: readonly BoundPass[]): void {
  for (const { encode } of passes) {
    const encoder = device.createCommandEncoder();
    encode(encoder, "sample");
    device.queue.submit([encoder.finish()]);
  }
}

/**
 * Fills a plan's scratch memory with set bits. It is shared, so what a pass leaves unwritten would
 * hold another filter's result. A render target is left alone, since it is cleared or filled.
 */
function poison(gpu: Gpu, plan: Plan, { textures, mipLevels, buffers }: Resources): void {
  for (const name of storedTextures(plan)) {
    poisonTexture(gpu, textures.get(name)!, mipLevels.get(name));
  }
  for (const [name, spec] of Object.entries(plan.buffers ?? {})) {
    if ("bytes" in spec) poisonBuffer(gpu, buffers.get(name)!, spec.bytes);
  }
}

/** Copies the input to an output that is drawn over it, and clears what is drawn only in part. */
function fillInitialContents({ device }: Gpu, plan: Plan, resources: Resources): void {
  const { textures, mipLevels } = resources;
  const blank = [...blankTextures(plan).keys()];
  if (blank.length === 0 && !plan.drawsOverInput) return;
  const encoder = device.createCommandEncoder();
  if (plan.drawsOverInput) {
    const from = { texture: textures.get(INPUT)! };
    const to = { texture: textures.get(OUTPUT)! };
    encoder.copyTextureToTexture(from, to, [plan.width, plan.height]);
  }
  for (const name of blank) {
    const baseMipLevel = mipLevels.get(name) ?? 0;
    const view = textures.get(name)!.createView({ baseMipLevel, mipLevelCount: 1 });
    const colorAttachments = [{ view, loadOp: "clear", storeOp: "store" } as const];
    encoder.beginRenderPass({ colorAttachments }).end();
  }
  device.queue.submit([encoder.finish()]);
}

/** A pass's length, in the longest submissions that are safe from a watchdog. */
function submitsFor(gpu: Gpu, plan: Plan, pass: Pass): number {
  const expected = expectedPassWork(plan, pass);
  const length = expected ? (1 + expected.reads + expected.writes) / gpu.accessesPerSubmit : 1;
  if (pass.kind !== "compute" || length <= MAX_DISPATCH_SUBMITS || gpu.capabilities.software) {
    return length;
  }
  throw new UnsupportedError(
    `pass "${pass.label}" would keep this GPU busy for a second or more, and the system may ` +
      "then reset it: split the dispatch, or use a smaller size",
  );
}
