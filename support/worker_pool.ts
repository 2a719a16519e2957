/** A request, or what makes one for the worker that is to get it. */
type Message<Request> = Request | ((worker: Worker) => Request);

/** An answer that a caller is waiting for. */
type Pending = PromiseWithResolvers<unknown>;

/** Workers that answer each request with one message. They start as they are needed. */
export class WorkerPool<Request extends object> implements Disposable {
  /** For each worker, the answers that it owes, from the oldest. */
  readonly #owed = new Map<Worker, Pending[]>();
  readonly #queue: { request: Message<Request>; transfer: Transferable[]; answer: Pending }[] = [];

  /** A worker is sent up to `depth` requests ahead. With 1, each takes the next when it is free. */
  constructor(readonly start: () => Worker, readonly size: number, readonly depth = 1) {}

  /**
   * Sends a request to the next worker that has room for it, and gives its answer. The buffers in
   * `transfer` are moved, and not copied.
   */
  run<Answer>(request: Message<Request>, transfer: Transferable[] = []): Promise<Answer> {
    const answer = Promise.withResolvers<unknown>();
    this.#queue.push({ request, transfer, answer });
    this.#handOut();
    return answer.promise as Promise<Answer>;
  }

  #handOut(): void {
    while (this.#queue.length > 0) {
      const allAreBusy = this.#owed.values().every((answers) => answers.length > 0);
      if (allAreBusy && this.#owed.size < this.size) this.#addWorker();
      const worker = this.#leastBusyWorker();
      const owed = this.#owed.get(worker)!;
      if (owed.length >= this.depth) return;
      const { request, transfer, answer } = this.#queue.shift()!;
      owed.push(answer);
      worker.postMessage(typeof request === "function" ? request(worker) : request, transfer);
    }
  }

  #leastBusyWorker(): Worker {
    const backlogOf = (worker: Worker): number => this.#owed.get(worker)!.length;
    return this.#owed.keys().reduce((a, b) => backlogOf(b) < backlogOf(a) ? b : a);
  }

  #addWorker(): void {
    const worker = this.start();
    const owed: Pending[] = [];
    worker.onmessage = ({ data }) => {
      owed.shift()!.resolve(data);
      this.#handOut();
    };
    worker.onerror = (event) => {
      event.preventDefault();
      for (const { reject } of owed.splice(0)) reject(new Error(event.message));
    };
    this.#owed.set(worker, owed);
  }

  [Symbol.dispose](): void {
    for (const worker of this.#owed.keys()) worker.terminate();
  }
}
