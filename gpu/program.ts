import type { Image } from "../image/image.ts";
import { UnsupportedError } from "../support/errors.ts";
import { allocate, bind, type EncodePass, lower, storedTextures } from "./bindings.ts";
import { checkFeatures, checkLimits, checkPlan } from "./check_plan.ts";
import type { Gpu } from "./device.ts";
import { bufferBytes, OUTPUT, type Pass, type Plan } from "./plan.ts";
import { download, poisonBuffer, poisonTexture, readBuffers } from "./transfer.ts";
import { expectedOf } from "./work.ts";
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
  const encoders: EncodePass[] = [];
  for (const pass of lowered.passes) {
    encoders.push(await gpu.guard(() => bind(workspace, lowered, pass, resources)));
  }

  function* encode(frames: number): Generator<GPUCommandBuffer> {
    let encoder = gpu.device.createCommandEncoder();
    let held = { passes: 0, length: 0 };
    for (let frame = 0; frame < frames; frame++) {
      for (const [index, encodePass] of encoders.entries()) {
        const bands = lowered.passes[index]!.kind === "fragment" ? Math.ceil(lengths[index]!) : 1;
        const length = lengths[index]! / bands;
        for (let band = 0; band < bands; band++) {
          if (held.passes >= MAX_PASSES_PER_SUBMIT || (held.passes && held.length + length > 1)) {
            yield encoder.finish();
            encoder = gpu.device.createCommandEncoder();
            held = { passes: 0, length: 0 };
          }
          encodePass(encoder, { band, bands });
          held = { passes: held.passes + 1, length: held.length + length };
        }
      }
    }
    yield encoder.finish();
  }

  function runFrame(): void {
    for (const commands of encode(1)) gpu.device.queue.submit([commands]);
  }

  function runSample(): void {
    for (const encodePass of encoders) {
      const encoder = gpu.device.createCommandEncoder();
      encodePass(encoder, "sample");
      gpu.device.queue.submit([encoder.finish()]);
    }
  }

  return {
    plan,
    encode,
    prime: () => gpu.guard(runSample),
    render: (run) =>
      gpu.guard(async () => {
        // Memory is shared, so what a pass leaves unwritten would hold another filter's result.
        // A render target needs none, since its pass clears it.
        for (const name of storedTextures(plan)) poisonTexture(gpu, resources.textures.get(name)!);
        for (const [name, spec] of Object.entries(plan.buffers ?? {})) {
          if ("bytes" in spec) poisonBuffer(gpu, resources.buffers.get(name)!, spec.bytes);
        }
        if (run) await gpu.device.queue.onSubmittedWorkDone().then(run);
        else runFrame();
        return await download(gpu, resources.textures.get(OUTPUT)!);
      }),
    compute: (names, sampled) =>
      gpu.guard(() => {
        (sampled ? runSample : runFrame)();
        const spans = names.map((name) => ({
          buffer: resources.buffers.get(name)!,
          bytes: bufferBytes(plan, name),
        }));
        return readBuffers(gpu, spans);
      }),
  };
}

/** A pass's length, in the longest submissions that are safe from a watchdog. */
function submitsFor(gpu: Gpu, plan: Plan, pass: Pass): number {
  const expected = expectedOf(plan, pass);
  const length = expected ? (1 + expected.reads + expected.writes) / gpu.accessesPerSubmit : 1;
  if (pass.kind !== "compute" || length <= MAX_DISPATCH_SUBMITS || gpu.capabilities.software) {
    return length;
  }
  throw new UnsupportedError(
    `pass "${pass.label}" would keep this GPU busy for a second or more, and the system may ` +
      "then reset it: split the dispatch, or use a smaller size",
  );
}
