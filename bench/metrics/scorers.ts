import type { Image } from "../../image/image.ts";
import { clamp } from "../../support/numbers.ts";
import type { Platform } from "../../support/platform.ts";
import { WorkerPool } from "../../support/worker_pool.ts";
import type { Channels } from "./psnr.ts";
import type { ScoringRequest } from "./scoring_worker.ts";

const MAX_THREADS = 4;
/** How much of the images that wait to be scored may pile up. */
const MAX_WAITING_BYTES = 128 * 2 ** 20;

/** Does the slow parts of scoring on other cores, while the GPU renders the next case. */
export class Scorers extends WorkerPool<ScoringRequest> {
  readonly #references = new WeakMap<Worker, Image>();
  readonly #waiting: { bytes: number; done: Promise<unknown> }[] = [];

  constructor({ startWorker, threads }: Platform) {
    const module = new URL("./scoring_worker.ts", import.meta.url);
    // Every request is sent at once, since this thread blocks while it waits for the GPU.
    super(() => startWorker(module), clamp(threads, 1, MAX_THREADS), Infinity);
  }

  /** The SSIM of an output. A worker is sent each reference once, and keeps only the last. */
  async ssim(
    output: Image,
    reference: Image,
    { withAlpha }: Channels = {},
  ): Promise<number | undefined> {
    const ssim = await this.run<number | null>((worker) => {
      const hasReference = this.#references.get(worker) === reference;
      this.#references.set(worker, reference);
      return hasReference ? { output, withAlpha } : { output, withAlpha, reference };
    });
    // Deno delivers a message of undefined as null.
    return ssim ?? undefined;
  }

  /** Lets work that holds `bytes` of images go on in the background. */
  track(done: Promise<unknown>, bytes = 0): void {
    this.#waiting.push({ bytes, done });
  }

  /** Waits until there is room for another image. */
  async catchUp(): Promise<void> {
    while (this.#waiting.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_WAITING_BYTES) {
      await this.#waiting.shift()!.done;
    }
  }

  /** Waits until no worker is busy. */
  async idle(): Promise<void> {
    await Promise.all(this.#waiting.splice(0).map(({ done }) => done));
  }
}
