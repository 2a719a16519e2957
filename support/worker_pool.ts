/** A message, or what makes one for the worker that is to get it. */
type Message<Job> = Job | ((worker: Worker) => Job);

/** Workers that answer each job with one message. They start as they are needed. */
export class WorkerPool<Job extends object> implements Disposable {
  readonly #answers = new Map<Worker, PromiseWithResolvers<never>[]>();
  readonly #queue: { job: Message<Job>; answer: PromiseWithResolvers<never> }[] = [];

  /** A worker is sent up to `depth` jobs ahead. With 1, each takes the next when it is free. */
  constructor(readonly start: () => Worker, readonly size: number, readonly depth = 1) {}

  run<Answer>(job: Message<Job>): Promise<Answer> {
    const answer = Promise.withResolvers<never>();
    this.#queue.push({ job, answer });
    this.#handOut();
    return answer.promise;
  }

  #handOut(): void {
    while (this.#queue.length > 0) {
      if (this.#answers.size < this.size && this.#answers.values().every(({ length }) => length)) {
        this.#add();
      }
      const [worker, answers] = this.#answers.entries().reduce((a, b) =>
        b[1].length < a[1].length ? b : a
      );
      if (answers.length >= this.depth) return;
      const { job, answer } = this.#queue.shift()!;
      answers.push(answer);
      worker.postMessage(typeof job === "function" ? job(worker) : job);
    }
  }

  #add(): void {
    const worker = this.start();
    const answers = [] as PromiseWithResolvers<never>[];
    worker.onmessage = ({ data }) => (answers.shift()!.resolve(data as never), this.#handOut());
    worker.onerror = (event) => {
      event.preventDefault();
      for (const { reject } of answers.splice(0)) reject(new Error(event.message));
    };
    this.#answers.set(worker, answers);
  }

  [Symbol.dispose](): void {
    for (const worker of this.#answers.keys()) worker.terminate();
  }
}
