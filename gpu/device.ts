import { DeviceLostError, GpuError, messageOf, UnsupportedError } from "../support/errors.ts";
import type { Platform } from "../support/platform.ts";
import { requestAdapter } from "./adapter.ts";

/** What a filter may know of the adapter when it plans. */
export interface Capabilities {
  /** The adapter is a CPU rasteriser, such as lavapipe. */
  software: boolean;
  /** Float32 textures can be sampled bilinearly. */
  float32Filterable: boolean;
  /** The longest side of a texture. */
  maxTextureSize: number;
  /** The largest storage buffer that can be bound. */
  maxBufferBytes: number;
}

/** What is planned for where there is no adapter. */
export const DESKTOP_GPU: Capabilities = {
  software: false,
  float32Filterable: true,
  maxTextureSize: 16384,
  maxBufferBytes: 2 ** 27,
};

const WANTED_FEATURES: GPUFeatureName[] = [
  "timestamp-query",
  "float32-filterable",
  "shader-f16",
  "rg11b10ufloat-renderable",
  "float32-blendable",
];

const NO_ADAPTER = "No WebGPU adapter was found. Update the graphics driver or, on Debian " +
  "or Ubuntu with no GPU, install lavapipe: sudo apt-get install mesa-vulkan-drivers libvulkan1";

const DOWNLEVEL = "this adapter runs on OpenGL, which lacks a part of WebGPU that it needs: " +
  "install a Vulkan driver, such as mesa-vulkan-drivers";

/** What to throw for an error that a scope caught. */
function explained(error: GPUError, { isOutOfMemory }: { isOutOfMemory: boolean }): Error {
  const message = error.message?.replace(/\s+/g, " ").trim() ?? "";
  if (/downlevel/i.test(message)) return new UnsupportedError(DOWNLEVEL);
  if (message !== "") return new GpuError(message);
  // Deno's internal errors, such as a failure of the system's shader compiler, have no message.
  if (isOutOfMemory) return new GpuError("out of memory");
  return new GpuError("an internal error in the driver or its shader compiler");
}

/** A device whose errors cannot pass in silence. */
export class Gpu implements Disposable {
  readonly capabilities: Capabilities;
  /** Copied field by field, since `adapter.info` serialises to `{}`. */
  readonly adapter: { vendor: string; architecture: string; device: string; description: string };
  /** The reads and writes in the longest safe submission. A slow GPU's, until this one is timed. */
  accessesPerSubmit = 2 ** 29;
  #lost?: string;

  private constructor(
    readonly platform: Platform,
    readonly device: GPUDevice,
    info: GPUAdapterInfo,
  ) {
    const { vendor, architecture, description } = info;
    this.adapter = { vendor, architecture, device: info.device, description };
    this.capabilities = {
      software: info.isFallbackAdapter ||
        /llvmpipe|swiftshader|basic render/i.test(description + architecture),
      float32Filterable: device.features.has("float32-filterable"),
      maxTextureSize: device.limits.maxTextureDimension2D,
      maxBufferBytes: Math.min(
        device.limits.maxStorageBufferBindingSize,
        device.limits.maxBufferSize,
      ),
    };
    device.lost.then((loss) => this.#lost ??= loss.message || loss.reason);
  }

  /** Opens the fastest adapter. `without` leaves out optional features, to try the fallbacks. */
  static async open(platform: Platform, without: readonly GPUFeatureName[] = []): Promise<Gpu> {
    const adapter = await requestAdapter(platform.gpu);
    if (!adapter) throw new GpuError(NO_ADAPTER);
    const { maxTextureDimension2D, maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
    try {
      const device = await adapter.requestDevice({
        requiredFeatures: WANTED_FEATURES
          .filter((feature) => adapter.features.has(feature) && !without.includes(feature)),
        requiredLimits: { maxTextureDimension2D, maxStorageBufferBindingSize, maxBufferSize },
      });
      return new Gpu(platform, device, adapter.info);
    } catch (error) {
      throw new GpuError(`The adapter would not give a device: ${messageOf(error)}`);
    }
  }

  get isLost(): boolean {
    return this.#lost !== undefined;
  }

  /**
   * Runs `action`, and throws {@linkcode GpuError} if it raised any WebGPU error. Unwatched, an
   * invalid submit is dropped and the previous result read back in its place.
   */
  async guard<T>(action: () => T | Promise<T>): Promise<T> {
    const scopes: GPUErrorFilter[] = ["validation", "out-of-memory", "internal"];
    for (const scope of scopes) this.device.pushErrorScope(scope);
    // Called from an async function, an action that throws at once also gives a rejection.
    const run = async (): Promise<T> => await action();
    const [outcome] = await Promise.allSettled([run()]);
    const errors = await Promise.all(scopes.map(() => this.device.popErrorScope()));
    if (!await this.#reportsErrors()) this.#lost ??= "it no longer answers";
    if (this.#lost !== undefined) throw new DeviceLostError(`the device was lost (${this.#lost})`);
    if (outcome.status === "rejected" && outcome.reason instanceof GpuError) throw outcome.reason;
    const [internal, outOfMemory, validation] = errors;
    const error = internal ?? outOfMemory ?? validation;
    if (error) throw explained(error, { isOutOfMemory: Boolean(outOfMemory) });
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  }

  /**
   * After a loss, error scopes come back empty, and `device.lost` settles only some time later. So
   * this makes a mistake on purpose: a live device reports it.
   */
  async #reportsErrors(): Promise<boolean> {
    this.device.pushErrorScope("validation");
    this.device.createSampler({ lodMinClamp: -1 });
    return await this.device.popErrorScope() !== null;
  }

  [Symbol.dispose](): void {
    this.#lost ??= "destroyed";
    this.device.destroy();
  }
}
