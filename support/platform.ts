/** All that the core asks of the place where it runs. There is one for Deno, and one for browsers. */
export interface Platform {
  /** WebGPU, if there is any. */
  gpu?: GPU;
  /** A steady clock, in milliseconds. */
  now(): number;
  /** Waits until the program is in view, and gives how often it has been hidden. Hidden, it is slowed. */
  whenVisible?(): Promise<number>;
  /** Whether waiting for the GPU blocks the thread, as Deno's does. */
  waitsBlock: boolean;
  /** How many workers can run at once. With 0, scoring stays on the calling thread. */
  threads: number;
  /** Starts a module as a worker. */
  startWorker(module: URL): Worker;
  /** Starts a worker that opens a device of its own, for `bench/run/second_device/`. */
  startSecondDevice?(): Worker;
  /** What `compute` gives, kept between runs if there is a place for it. `key` must decide it. */
  cached(key: readonly CacheKey[], compute: () => Float64Array): Float64Array;
  /** 8-bit RGBA with straight alpha, as a lossless picture that a page can hold inline. */
  pictureUrl(bytes: Uint8Array, size: { width: number; height: number }): Promise<string>;
  /** A page's module and its relative imports, as one classic script. */
  bundle(module: URL): Promise<string>;
  /** The build of Chart.js that defines the global `Chart`. */
  chartLibrary(): Promise<string>;
  /** The runtime, the machine, and the commit of the working folder. */
  describe(): {
    deno: string;
    browser?: string;
    os: string;
    cpu: string;
    commit: string | null;
    dirty: boolean;
  };
}

/** A part of what decides a cached value. */
export type CacheKey = string | Float32Array | Float64Array;
