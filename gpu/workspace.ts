import { type Format, FORMAT_FACTS, type TextureFormat } from "../image/formats.ts";
import { type Image, peakOf, type Size } from "../image/image.ts";
import { checkLimits } from "./check_plan.ts";
import type { Gpu } from "./device.ts";
import type { TextureSpec } from "./plan.ts";
import { upload, writeTexels } from "./transfer.ts";

const MAX_ROUNDING_BYTES = 2 ** 23;

/** What a frame starts from. */
export interface Frame {
  image: Image;
  format: Format;
  /** σ in pixels, one for each pixel of the image. */
  blurMap?: Float32Array;
}

/** A frame of transparent black, which needs no upload. */
type BlankFrame = Omit<Frame, "image"> & { image: Size };

/**
 * An uploaded frame and the memory to filter it in. Programs run one at a time, so they share its
 * scratch textures and buffers, and memory does not grow with the number of filters.
 */
export class Workspace implements Disposable, Size {
  readonly width: number;
  readonly height: number;
  readonly format: Format;
  readonly input: GPUTexture;
  readonly blurMap?: GPUTexture;
  /** The values in `blurMap`, for a blur that runs outside the GPU. */
  readonly sigmas?: Float32Array;
  /** The largest magnitude in the input. */
  peak = 0;
  readonly #owned: (GPUTexture | GPUBuffer)[] = [];
  readonly #scratchTextures: GPUTexture[] = [];
  readonly #scratchBuffers: GPUBuffer[] = [];
  readonly #constantTextures = new Map<Image, GPUTexture[]>();
  /** The copies of read-only textures that have room for mip levels, with their originals. */
  readonly #mipmapped = new Map<GPUTexture, GPUTexture>();

  private constructor(readonly gpu: Gpu, { image, format, blurMap }: Frame | BlankFrame) {
    const { width, height } = image;
    this.width = width;
    this.height = height;
    this.format = format;
    this.input = this.#createTexture({ width, height, format }, GPUTextureUsage.COPY_SRC);
    if ("data" in image) this.setInput(image);
    this.sigmas = blurMap;
    if (blurMap) {
      this.blurMap = this.#createTexture(
        { width, height, format: "r32float" },
        GPUTextureUsage.COPY_SRC,
      );
      writeTexels(gpu, this.blurMap, blurMap);
    }
  }

  /** Uploads a frame. */
  static open(gpu: Gpu, frame: Frame | BlankFrame): Promise<Workspace> {
    return gpu.guard(() => {
      checkLimits({ ...frame.image, format: frame.format, passes: [] }, gpu.capabilities);
      return new Workspace(gpu, frame);
    });
  }

  /** The texels in its scratch textures, to which each filter with sizes of its own adds. */
  get scratchTexels(): number {
    return this.#scratchTextures.reduce((sum, { width, height }) => sum + width * height, 0);
  }

  /** Replaces the input with another image of the same size. */
  setInput(image: Image): void {
    upload(this.gpu, this.input, image);
    for (const [copy, original] of this.#mipmapped) this.#copyLevel0(original, copy);
    this.peak = Math.min(peakOf(image), FORMAT_FACTS[this.format].max);
  }

  /**
   * A read-only texture, such as the input, as level 0 of a texture with `levels` levels. An engine would have
   * drawn its frame there, so the copy is no part of a frame's time or work.
   */
  async mipmapped(original: GPUTexture, storage: boolean, levels: number): Promise<GPUTexture> {
    for (const [copy, source] of this.#mipmapped) {
      if (source === original && suits(copy, storage, levels)) return copy;
    }
    const copy = await this.gpu.guard(() => {
      const texture = this.#createTexture(original as TextureSpec, targetUsage(storage), levels);
      this.#copyLevel0(original, texture);
      return texture;
    });
    this.#mipmapped.set(copy, original);
    return copy;
  }

  #copyLevel0(from: GPUTexture, to: GPUTexture): void {
    const encoder = this.gpu.device.createCommandEncoder();
    encoder.copyTextureToTexture({ texture: from }, { texture: to }, [from.width, from.height]);
    this.gpu.device.queue.submit([encoder.finish()]);
  }

  /** A scratch texture that is not among `taken`. Storage use is kept apart: it can cost speed. */
  async scratchTexture(
    spec: TextureSpec,
    storage: boolean,
    taken: Set<unknown>,
    levels = 1,
  ): Promise<GPUTexture> {
    const free = this.#scratchTextures.find((texture) =>
      !taken.has(texture) && texture.width === spec.width && texture.height === spec.height &&
      texture.format === spec.format && suits(texture, storage, levels)
    );
    if (free) return free;
    // Guarded on its own, so that a failed allocation never reaches the next program.
    const texture = await this.gpu.guard(() =>
      this.#createTexture(spec, targetUsage(storage), levels)
    );
    this.#scratchTextures.push(texture);
    return texture;
  }

  /** A render target that no other program is given. */
  unsharedTexture(spec: TextureSpec, levels = 1): Promise<GPUTexture> {
    return this.gpu.guard(() => this.#createTexture(spec, targetUsage(false), levels));
  }

  /** A scratch buffer of at least `bytes` that is not among `taken`. */
  async scratchBuffer(bytes: number, taken: Set<unknown>): Promise<GPUBuffer> {
    const free = this.#scratchBuffers.find((buffer) => !taken.has(buffer) && buffer.size >= bytes);
    if (free) return free;
    // Rounded up, so that the next filter's slightly larger buffer fits it too.
    const step = Math.min(2 ** Math.ceil(Math.log2(bytes)), MAX_ROUNDING_BYTES);
    const size = Math.min(step * Math.ceil(bytes / step), this.gpu.capabilities.maxBufferBytes);
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC;
    const buffer = await this.gpu.guard(() => this.#createBuffer(size, usage));
    this.#scratchBuffers.push(buffer);
    this.#scratchBuffers.sort((a, b) => a.size - b.size);
    return buffer;
  }

  /** A texture that holds an image. Programs that ask for the same one share it. */
  async constantTexture(image: Image, format: TextureFormat): Promise<GPUTexture> {
    const uploaded = this.#constantTextures.getOrInsert(image, []);
    const found = uploaded.find((texture) => texture.format === format);
    if (found) return found;
    const { width, height } = image;
    const texture = await this.gpu.guard(() => {
      const created = this.#createTexture({ width, height, format }, GPUTextureUsage.COPY_SRC);
      upload(this.gpu, created, image);
      return created;
    });
    uploaded.push(texture);
    return texture;
  }

  /** A buffer with fixed contents. */
  constantBuffer(data: ArrayBuffer | ArrayBufferView, usage: GPUBufferUsageFlags): GPUBuffer {
    const buffer = this.#createBuffer(data.byteLength, usage);
    // Deno panics on an empty write.
    if (data.byteLength > 0) this.gpu.device.queue.writeBuffer(buffer, 0, data as BufferSource);
    return buffer;
  }

  #createBuffer(size: number, usage: GPUBufferUsageFlags): GPUBuffer {
    const buffer = this.gpu.device.createBuffer({ size, usage: usage | GPUBufferUsage.COPY_DST });
    this.#owned.push(buffer);
    return buffer;
  }

  #createTexture(
    { width, height, format }: TextureSpec,
    usage: GPUTextureUsageFlags,
    mipLevelCount = 1,
  ): GPUTexture {
    const texture = this.gpu.device.createTexture({
      size: [width, height],
      mipLevelCount,
      format,
      usage: usage | GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    this.#owned.push(texture);
    return texture;
  }

  [Symbol.dispose](): void {
    for (const resource of this.#owned.splice(0)) resource.destroy();
  }
}

/** The usage of a texture that passes write. */
function targetUsage(storage: boolean): GPUTextureUsageFlags {
  const { RENDER_ATTACHMENT, COPY_SRC, STORAGE_BINDING } = GPUTextureUsage;
  return RENDER_ATTACHMENT | COPY_SRC | (storage ? STORAGE_BINDING : 0);
}

function suits(texture: GPUTexture, storage: boolean, levels: number): boolean {
  const isStorage = Boolean(texture.usage & GPUTextureUsage.STORAGE_BINDING);
  return isStorage === storage && texture.mipLevelCount === levels;
}
