import type { Gpu } from "../device.ts";
import { readBack } from "../transfer.ts";
import type { Reading } from "./calibration.ts";

/** Submits command buffers and reads the wall clock and the GPU's timestamps around them. */
export class Stopwatch {
  /**
   * Deno's `onSubmittedWorkDone` blocks inside the call until the GPU is done, then sleeps 11 ms.
   * When set, the clock is read before the `await`, which leaves the sleep out.
   */
  readsBeforeAwait = true;
  readonly #queries?: { set: GPUQuerySet; resolved: GPUBuffer };

  constructor(readonly gpu: Gpu) {
    const { device } = gpu;
    if (!device.features.has("timestamp-query")) return;
    const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
    this.#queries = {
      set: device.createQuerySet({ type: "timestamp", count: 4 }),
      resolved: device.createBuffer({ size: 32, usage }),
    };
  }

  /** Runs what `encode` gives, and reads the clocks. Encoding is not timed. */
  read(encode: () => GPUCommandBuffer[]): Promise<Reading> {
    return this.gpu.guard(async () => {
      const { queue } = this.gpu.device;
      const submissions = encode().map((commands) => [commands]);
      if (submissions.length === 0) submissions.push([]);
      if (this.#queries) {
        submissions[0]!.unshift(this.#marker(0));
        submissions.at(-1)!.push(this.#marker(2));
      }
      // Uploads wait for the next submit; this one keeps them, and any earlier work, off the clock.
      queue.submit([]);
      const idle = queue.onSubmittedWorkDone();
      if (!this.readsBeforeAwait) await idle;

      const start = this.gpu.platform.now();
      for (const submission of submissions) queue.submit(submission);
      const submitMs = this.gpu.platform.now() - start;
      const done = queue.onSubmittedWorkDone();
      if (!this.readsBeforeAwait) await done;
      const wallMs = this.gpu.platform.now() - start;

      const [stamps] = await Promise.all([this.#stamps(), idle, done]);
      return { wallMs, submitMs, stamps };
    });
  }

  /**
   * An empty pass that writes both its stamps. lavapipe stamps the start of a real compute pass
   * late, and passes overlap on real GPUs, so only markers around all the work give its total.
   */
  #marker(index: number): GPUCommandBuffer {
    const encoder = this.gpu.device.createCommandEncoder();
    encoder.beginComputePass({
      timestampWrites: {
        querySet: this.#queries!.set,
        beginningOfPassWriteIndex: index,
        endOfPassWriteIndex: index + 1,
      },
    }).end();
    return encoder.finish();
  }

  /** Resolved in a submit of their own, since Metal can give stale values in the same one. */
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
