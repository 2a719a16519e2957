/**
 * Notices a shader that never ends. A browser's software adapter lets one run for ever, and every
 * later wait for the GPU hangs with it.
 *
 * @module
 */
import { type GpuJob, suitesOf } from "../bench/jobs.ts";
import type { Suite } from "../bench/run/suite.ts";
import { DEFAULTS } from "../support/defaults.ts";
import { GpuError } from "../support/errors.ts";

/** A plug-in's filter in a job. `side` is its suite's index, which is 0 outside a gate. */
export interface Suspect {
  id: string;
  side: number;
}

/** The GPU may be silent for this many budgets, and at least for this long. */
const PATIENCE = { budgets: 2, minSeconds: 10 };

/** Watches one job's waits for the GPU, and knows which plug-in they are for. */
export class Watchdog {
  /** The plug-in whose work the GPU was last given, if that is known. */
  suspect: Suspect | undefined;
  readonly #suites: Suite[];
  readonly #limitSeconds: number;

  /** Every case of the filters in `endless`, which hung an earlier try, fails without running. */
  constructor(job: GpuJob, endless: readonly Suspect[]) {
    this.#suites = suitesOf(job);
    const budgetSeconds = (this.#suites.at(-1)?.budgetMs ?? 1000 * DEFAULTS.budgetSeconds) / 1000;
    this.#limitSeconds = Math.ceil(Math.max(PATIENCE.minSeconds, PATIENCE.budgets * budgetSeconds));
    for (const [side, { filters }] of this.#suites.entries()) {
      for (const filter of filters.filter(({ plugin }) => plugin)) {
        const isEndless = endless.some((other) => other.id === filter.id && other.side === side);
        const plan = filter.plan.bind(filter);
        // A plug-in's shaders first run just after it is planned, to find what they cost.
        filter.plan = (request) => {
          if (isEndless) throw new GpuError(this.#reason);
          this.suspect = { id: filter.id, side };
          return plan(request);
        };
      }
    }
  }

  get #reason(): string {
    return `a shader did not finish in ${this.#limitSeconds} s: ` +
      "look for an endless loop, or raise --budget";
  }

  /** Notes the filter that is about to be measured. In a gate, that does not tell the side. */
  measuring(id: string | undefined): void {
    const [suite, otherSide] = this.#suites;
    const filter = suite?.filters.find((other) => other.id === id);
    this.suspect = filter?.plugin && !otherSide ? { id: filter.id, side: 0 } : undefined;
  }

  /** Calls `onHang` once if this thread waits for the GPU, and hears nothing for too long. */
  watch(onHang: (reason: string) => void): void {
    let waits = 0;
    // Counted in ticks, so that a machine's sleep is not taken for a hang.
    let silentSeconds = 0;
    function onAnswer(): void {
      waits--;
      silentSeconds = 0;
    }
    function counted<Args extends unknown[], T>(
      wait: (...args: Args) => Promise<T>,
    ): (...args: Args) => Promise<T> {
      return function (this: unknown, ...args) {
        const answer = wait.apply(this, args);
        waits++;
        answer.then(onAnswer, onAnswer);
        return answer;
      };
    }
    GPUBuffer.prototype.mapAsync = counted(GPUBuffer.prototype.mapAsync);
    GPUQueue.prototype.onSubmittedWorkDone = counted(GPUQueue.prototype.onSubmittedWorkDone);
    GPUDevice.prototype.popErrorScope = counted(GPUDevice.prototype.popErrorScope);
    const timer = setInterval(() => {
      if (waits > 0) silentSeconds++;
      if (silentSeconds <= this.#limitSeconds) return;
      clearInterval(timer);
      onHang(this.#reason);
    }, 1000);
  }
}
