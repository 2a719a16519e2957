import type { Image } from "../image/image.ts";
import type { Kernel } from "../image/kernel.ts";
import { clamp } from "../support/numbers.ts";
import type { ScoringJob } from "./scoring_worker.ts";

const MAX_THREADS = 4;
/** How much of the images that wait to be scored may pile up. */
const MAX_WAITING_BYTES = 128 * 2 ** 20;

interface Thread {
  worker: Worker;
  /** One for each job that it has been sent, in order. */
  answers: PromiseWithResolvers<never>[];
  reference?: Image;
}

function startThread(): Thread {
  const worker = new Worker(import.meta.resolve("./scoring_worker.ts"), { type: "module" });
  const answers: Thread["answers"] = [];
  worker.onmessage = ({ data }) => answers.shift()!.resolve(data);
  worker.onerror = (event) => {
    event.preventDefault();
    for (const { reject } of answers.splice(0)) reject(new Error(event.message));
  };
  return { worker, answers };
}

/** Does the slow parts of scoring on other cores, while the GPU renders the next case. */
export class Scorers implements Disposable {
  readonly #threads: Thread[] = [];
  readonly #waiting: { bytes: number; done: Promise<unknown> }[] = [];

  /** The SSIM of an output. A thread is sent each reference once, and keeps only the last. */
  ssim(output: Image, reference: Image): Promise<number | undefined> {
    const thread = this.#leastBusy();
    const job = thread.reference === reference ? { output } : { output, reference };
    thread.reference = reference;
    return this.#send(thread, job, output.data.byteLength);
  }

  /** The exact convolution of an image with a kernel. */
  shapeReference(image: Image, kernel: Kernel): Promise<Image> {
    return this.#send(this.#leastBusy(), { image, kernel }, 0);
  }

  /** Waits until there is room for another image. */
  async catchUp(): Promise<void> {
    while (this.#waiting.reduce((sum, { bytes }) => sum + bytes, 0) > MAX_WAITING_BYTES) {
      await this.#waiting.shift()!.done;
    }
  }

  #leastBusy(): Thread {
    const most = clamp(navigator.hardwareConcurrency, 1, MAX_THREADS);
    if (this.#threads.length < most && this.#threads.every(({ answers }) => answers.length > 0)) {
      this.#threads.push(startThread());
    }
    return this.#threads.reduce((a, b) => b.answers.length < a.answers.length ? b : a);
  }

  #send<Answer>({ worker, answers }: Thread, job: ScoringJob, bytes: number): Promise<Answer> {
    const answer = Promise.withResolvers<never>();
    answers.push(answer);
    // Sent at once, since this thread blocks while it waits for the GPU.
    worker.postMessage(job);
    this.#waiting.push({ bytes, done: answer.promise.then(() => {}, () => {}) });
    return answer.promise;
  }

  [Symbol.dispose](): void {
    for (const { worker } of this.#threads.splice(0)) worker.terminate();
  }
}
