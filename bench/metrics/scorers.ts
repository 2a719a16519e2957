import type { Border } from "../../image/border.ts";
import type { Image } from "../../image/image.ts";
import type { Kernel } from "../../image/kernel.ts";
import { clamp } from "../../support/numbers.ts";
import type { Platform } from "../../support/platform.ts";
import { WorkerPool } from "../../support/worker_pool.ts";
import { shapeReference } from "../reference/shape.ts";
import type { Channels } from "./psnr.ts";
import type { ScoringRequest } from "./scoring_worker.ts";
import { ssim } from "./ssim.ts";

const MAX_THREADS = 4;
/** How much of the images that wait to be scored may pile up. */
const MAX_WAITING_BYTES = 64 * 2 ** 20;

/** Does the slow parts of scoring on other cores, while the GPU renders the next case. */
export class Scorers implements Disposable {
  readonly #pool?: WorkerPool<ScoringRequest>;
  readonly #references = new WeakMap<Worker, Image>();
  readonly #waiting: { bytes: number; done: Promise<unknown> }[] = [];

  constructor({ startWorker, threads }: Platform) {
    if (threads === 0) return;
    const module = new URL("./scoring_worker.ts", import.meta.url);
    // Every request is sent at once, since this thread blocks while it waits for the GPU.
    this.#pool = new WorkerPool(
      () => startWorker(module),
      clamp(threads, 1, MAX_THREADS),
      Infinity,
    );
  }

  /** The exact blur of an image by a kernel. */
  async shapeReference(image: Image, kernel: Kernel, border: Border): Promise<Image> {
    if (!this.#pool) return shapeReference(image, kernel, border);
    return await this.#pool.run({ image, kernel, border });
  }

  /** The SSIM of an output. A worker is sent each reference once, and keeps only the last. */
  async ssim(
    output: Image,
    reference: Image,
    { withAlpha }: Channels = {},
  ): Promise<number | undefined> {
    if (!this.#pool) return ssim(output, reference, { withAlpha });
    // One copy that is moved costs less than the two that a message makes.
    const copy = { ...output, data: output.data.slice() };
    const score = await this.#pool.run<number | null>((worker) => {
      const hasReference = this.#references.get(worker) === reference;
      this.#references.set(worker, reference);
      return { output: copy, withAlpha, ...!hasReference && { reference } };
    }, [copy.data.buffer]);
    // Deno delivers a message of undefined as null.
    return score ?? undefined;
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

  [Symbol.dispose](): void {
    this.#pool?.[Symbol.dispose]();
  }
}
