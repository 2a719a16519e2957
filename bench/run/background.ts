import type { Platform } from "../../support/platform.ts";
import { Scorers } from "../metrics/scorers.ts";

/** A thread that goes on working by itself, unless it is paused. */
interface Pausable extends Disposable {
  whilePaused<T>(action: () => Promise<T>): Promise<T>;
}

/** All that a run does on other threads. Every frame is timed inside {@linkcode Background.alone}. */
export class Background implements Disposable {
  readonly scorers: Scorers;

  constructor(platform: Platform, readonly secondDevice?: Pausable) {
    this.scorers = new Scorers({ ...platform, threads: platform.threads - (secondDevice ? 1 : 0) });
  }

  /** Runs `timing` once every other thread has stopped, and keeps them stopped until it ends. */
  async alone<T>(timing: () => Promise<T>): Promise<T> {
    await this.scorers.idle();
    return await (this.secondDevice ? this.secondDevice.whilePaused(timing) : timing());
  }

  [Symbol.dispose](): void {
    this.scorers[Symbol.dispose]();
    this.secondDevice?.[Symbol.dispose]();
  }
}
