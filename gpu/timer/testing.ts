/**
 * A simulated GPU and clock behind WebGPU's own interface, so that tests drive the real timer and
 * timing loops and know the true time of every frame. It draws nothing.
 *
 * @module
 */
import type { Platform } from "../../support/platform.ts";
import { seededRandom } from "../../support/random.ts";

/** How a simulated runtime and its GPU behave. Tests may change it as they go. */
export interface Machine {
  seed: number;
  /** Deno's waits block and then sleep, Chromium's are prompt, and Firefox's end on a timer. */
  waits: "blocking" | "prompt" | { timerMs: number; skipsIdleQueue?: boolean };
  /** The timestamp that is written at a time. Without it, there is no timestamp-query. */
  stampAt?(timeMs: number): number;
  /** The step that the wall clock is rounded to. */
  clockStepMs: number;
  /** The true time of a render pass. */
  passMs(label: string): number;
}

const WORKGROUP_MS = 2e-4;
const SUBMIT_MS = 0.03;
const DENO_SLEEP_MS = 11;
/** Each pass's time strays by up to this share. */
const PASS_NOISE = 0.01;
/** This share of a timer's waits end a whole step late. */
const LATE_SHARE = 0.05;

type Command = () => void;

/** An object with some members, and any other method, which gives another such object. */
function stub<T>(members: object = {}): T {
  return new Proxy(members, {
    get: (target, name) =>
      name in target || name === "then" ? Reflect.get(target, name) : () => stub(),
  }) as T;
}

/** The CPU's time, and the time until which the GPU is busy. */
class Timeline {
  cpuMs = 1000;
  gpuMs = 0;
  readonly random: () => number;

  constructor(readonly machine: Machine) {
    this.random = seededRandom(machine.seed);
  }

  now(): number {
    const { clockStepMs } = this.machine;
    this.cpuMs += 1e-3;
    return clockStepMs * Math.floor(this.cpuMs / clockStepMs);
  }

  submit(commands: Command[]): void {
    this.cpuMs += SUBMIT_MS;
    if (commands.length > 0) this.gpuMs = Math.max(this.gpuMs, this.cpuMs);
    for (const command of commands) command();
  }

  work(timeMs: number): void {
    this.gpuMs += timeMs * (1 + PASS_NOISE * (2 * this.random() - 1));
  }

  wait(): Promise<void> {
    const { waits } = this.machine;
    const doneMs = Math.max(this.cpuMs, this.gpuMs);
    let wakeMs = doneMs + 0.2 + 0.2 * this.random();
    if (waits === "blocking") {
      this.cpuMs = doneMs + 0.05 * this.random();
      wakeMs = this.cpuMs + DENO_SLEEP_MS;
    } else if (waits !== "prompt" && !(waits.skipsIdleQueue && this.gpuMs < this.cpuMs)) {
      const lateSteps = this.random() < LATE_SHARE ? 1 : 0;
      wakeMs = waits.timerMs * (Math.ceil(doneMs / waits.timerMs) + lateSteps) + 2 * this.random();
    }
    return Promise.resolve().then(() => {
      this.cpuMs = Math.max(this.cpuMs, wakeMs);
    });
  }
}

/** An encoder whose passes take time and write `stamps`. */
function encoderOn(timeline: Timeline, stamps: BigUint64Array): GPUCommandEncoder {
  const { machine } = timeline;
  const commands: Command[] = [];
  const stamp = (index?: number): void => {
    if (index === undefined) return;
    commands.push(() => {
      stamps[index] = BigInt(Math.round(machine.stampAt!(timeline.gpuMs)));
    });
  };
  return stub({
    beginRenderPass: ({ label = "" }: GPURenderPassDescriptor) =>
      stub({ end: () => commands.push(() => timeline.work(machine.passMs(label))) }),
    beginComputePass({ timestampWrites }: GPUComputePassDescriptor = {}): GPUComputePassEncoder {
      stamp(timestampWrites?.beginningOfPassWriteIndex);
      return stub({
        dispatchWorkgroups: (x: number, y = 1) =>
          commands.push(() => timeline.work(x * y * WORKGROUP_MS)),
        end: () => stamp(timestampWrites?.endOfPassWriteIndex),
      });
    },
    finish: () => commands,
  });
}

function deviceOn(timeline: Timeline, features: Set<string>, limits: object): GPUDevice {
  const stamps = new BigUint64Array(4);
  let error: object | null = null;
  return stub({
    features,
    limits,
    lost: new Promise(() => {}),
    queue: stub({
      submit: (buffers: Command[][]) => timeline.submit(buffers.flat()),
      onSubmittedWorkDone: () => timeline.wait(),
    }),
    createCommandEncoder: () => encoderOn(timeline, stamps),
    createShaderModule: () => stub({ getCompilationInfo: () => Promise.resolve({ messages: [] }) }),
    createTexture: ({ size: [width, height], ...rest }: { size: number[] }) =>
      stub({ width, height, ...rest }),
    createBuffer({ size }: GPUBufferDescriptor): GPUBuffer {
      // Only timestamps are read back, through a buffer that is made once they are written.
      const { buffer } = stamps.slice();
      return stub({ size, mapAsync: () => timeline.wait(), getMappedRange: () => buffer });
    },
    // `Gpu.guard` makes this mistake on purpose, to see that the device is alive.
    createSampler({ lodMinClamp = 0 }: GPUSamplerDescriptor = {}): GPUSampler {
      if (lodMinClamp < 0) error = {};
      return stub();
    },
    popErrorScope(): Promise<object | null> {
      const caught = error;
      error = null;
      return Promise.resolve(caught);
    },
  });
}

/** A platform with a simulated GPU and clock. */
export function simulatedPlatform(machine: Machine): Platform {
  const timeline = new Timeline(machine);
  const features = new Set(machine.stampAt ? ["timestamp-query"] : []);
  const limits = {
    maxTextureDimension2D: 8192,
    maxStorageBufferBindingSize: 2 ** 27,
    maxBufferSize: 2 ** 28,
  };
  const adapter = {
    features,
    limits,
    info: { vendor: "", architecture: "", device: "", description: "simulated" },
    requestDevice: () => Promise.resolve(deviceOn(timeline, features, limits)),
  };
  return stub({
    gpu: { requestAdapter: () => Promise.resolve(adapter) },
    now: () => timeline.now(),
    whenVisible: undefined,
    waitsBlock: machine.waits === "blocking",
  });
}
