import type { Gpu } from "../device.ts";
import { readBack } from "../transfer.ts";
import type { Reading } from "./tick_scale.ts";

/** A reading waits for an idle queue, for the work, and for its timestamps. */
export const WAITS_PER_READING = 3;

/** Submits command buffers and reads the wall clock and the GPU's timestamps around them. */
export class Stopwatch {
  /**
   * Deno's `onSubmittedWorkDone` blocks inside the call until the GPU is done, then sleeps 11 ms.
   * When set, the clock is read before the `await`, which leaves the sleep out.
   */
  readsBeforeAwait: boolean;
  readonly #queries?: { set: GPUQuerySet; resolved: GPUBuffer; idle: GPUComputePipeline };

  constructor(readonly gpu: Gpu) {
    const { device } = gpu;
    this.readsBeforeAwait = gpu.platform.waitsBlock;
    if (!device.features.has("timestamp-query")) return;
    const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
    const module = device.createShaderModule({ code: "@compute @workgroup_size(1) fn main() {}" });
    this.#queries = {
      set: device.createQuerySet({ type: "timestamp", count: 4 }),
      resolved: device.createBuffer({ size: 32, usage }),
      idle: device.createComputePipeline({ layout: "auto", compute: { module } }),
    };
  }

  /** Runs what `encode` gives, and reads the clocks. Encoding is timed only if it is lazy. */
  async read(encode: () => Iterable<GPUCommandBuffer>): Promise<Reading> {
    const { whenVisible } = this.gpu.platform;
    if (!whenVisible) return await this.#read(encode);
    // A hidden page is slowed, so a reading that it was hidden for is thrown away.
    for (;;) {
      const visibilityBefore = await whenVisible();
      const reading = await this.#read(encode);
      if (await whenVisible() === visibilityBefore) return reading;
    }
  }

  #read(encode: () => Iterable<GPUCommandBuffer>): Promise<Reading> {
    return this.gpu.guard(async () => {
      const { queue } = this.gpu.device;
      const work = encode();
      const opening = this.#queries ? [this.#marker(0)] : [];
      const closing = this.#queries ? [this.#marker(2)] : [];
      // Uploads wait for the next submit; this one keeps them, and any earlier work, off the clock.
      queue.submit([]);
      const idle = queue.onSubmittedWorkDone();
      if (!this.readsBeforeAwait) await idle;

      const start = this.gpu.platform.now();
      submitBetween(queue, work, { opening, closing });
      const submitMs = this.gpu.platform.now() - start;
      const done = queue.onSubmittedWorkDone();
      if (!this.readsBeforeAwait) await done;
      const wallMs = this.gpu.platform.now() - start;

      const [stamps] = await Promise.all([this.#stamps(), idle, done]);
      return { wallMs, submitMs, stamps };
    });
  }

  /**
   * A pass that writes both its stamps. It has one idle workgroup, since Metal stamps an empty pass
   * with zero. lavapipe stamps the start of a long compute pass late, and passes overlap on real
   * GPUs, so only markers around all the work give its total.
   */
  #marker(index: number): GPUCommandBuffer {
    const encoder = this.gpu.device.createCommandEncoder();
    const pass = encoder.beginComputePass({
      timestampWrites: {
        querySet: this.#queries!.set,
        beginningOfPassWriteIndex: index,
        endOfPassWriteIndex: index + 1,
      },
    });
    pass.setPipeline(this.#queries!.idle);
    pass.dispatchWorkgroups(1);
    pass.end();
    return encoder.finish();
  }

  /**
   * The first and last timestamps. They are resolved in a submit of their own, since Metal can
   * give stale values in the one that wrote them.
   */
  async #stamps(): Promise<Reading["stamps"]> {
    if (!this.#queries) return undefined;
    const { set, resolved } = this.#queries;
    return await readBack(this.gpu, resolved.size, (encoder, staging) => {
      encoder.resolveQuerySet(set, 0, set.count, resolved, 0);
      encoder.copyBufferToBuffer(resolved, 0, staging, 0, resolved.size);
    }, (bytes) => {
      const stamps = new BigUint64Array(bytes);
      return [stamps[0]!, stamps[3]!] as const;
    });
  }
}

/** Submits each command buffer on its own. A marker goes with its neighbour, so no gap is timed. */
function submitBetween(
  queue: GPUQueue,
  work: Iterable<GPUCommandBuffer>,
  { opening, closing }: { opening: GPUCommandBuffer[]; closing: GPUCommandBuffer[] },
): void {
  let pending = [...opening];
  let isFirst = true;
  for (const commands of work) {
    if (!isFirst) {
      queue.submit(pending);
      pending = [];
    }
    pending.push(commands);
    isFirst = false;
  }
  queue.submit([...pending, ...closing]);
}
