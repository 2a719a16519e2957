import { type Format, type Image, sizeName } from "../image/image.ts";
import { GpuError } from "../support/errors.ts";
import type { Gpu } from "./device.ts";

type Texels = Uint8ClampedArray | Float16Array | Float32Array;

const MAX_FLOAT16 = 65504;
const ROW_ALIGNMENT = 256;
const STORAGE = {
  rgba8unorm: Uint8ClampedArray,
  rgba16float: Float16Array,
  rgba32float: Float32Array,
} as const;

function pack({ data }: Image, format: Format): Texels {
  const texels = new STORAGE[format](data.length);
  if (format === "rgba32float") texels.set(data);
  else if (format === "rgba8unorm") {
    for (let i = 0; i < data.length; i++) texels[i] = 255 * data[i]!;
  } else {
    for (let i = 0; i < data.length; i++) {
      // A finite highlight saturates; it must not become an infinity that the image never had.
      const value = data[i]!;
      const overflows = Math.abs(value) > MAX_FLOAT16 && Number.isFinite(value);
      texels[i] = overflows ? Math.sign(value) * MAX_FLOAT16 : value;
    }
  }
  return texels;
}

function unpack(texels: Texels, into: Float32Array, at: number): void {
  const white = texels instanceof Uint8ClampedArray ? 255 : 1;
  for (let i = 0; i < texels.length; i++) into[at + i] = texels[i]! / white;
}

/** The image as a texture of this format holds it. References start from this. */
export function asUploaded(image: Image, format: Format): Image {
  const data = new Float32Array(image.data.length);
  unpack(pack(image, format), data, 0);
  return { width: image.width, height: image.height, data };
}

/** Fills a texture with tightly packed texels. */
export function writeTexels(gpu: Gpu, texture: GPUTexture, texels: ArrayBufferView): void {
  const { width, height } = texture;
  const layout = { bytesPerRow: texels.byteLength / height };
  gpu.device.queue.writeTexture({ texture }, texels as BufferSource, layout, [width, height]);
}

/** Fills an RGBA texture with an image of its size. */
export function upload(gpu: Gpu, texture: GPUTexture, image: Image): void {
  writeTexels(gpu, texture, pack(image, texture.format as Format));
}

/** Fills an RGBA texture with set bits, which are NaN in float formats and white in 8 bits. */
export function poison(gpu: Gpu, texture: GPUTexture): void {
  const texelBytes = 4 * STORAGE[texture.format as Format].BYTES_PER_ELEMENT;
  writeTexels(gpu, texture, new Uint8Array(texelBytes * texture.width * texture.height).fill(255));
}

/** Copies `bytes` from the GPU, as `copy` encodes them, and hands them to `read`. */
export async function readBack<T>(
  gpu: Gpu,
  bytes: number,
  copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
  read: (bytes: ArrayBuffer) => T,
): Promise<T> {
  const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
  const staging = gpu.device.createBuffer({ size: bytes, usage });
  try {
    const encoder = gpu.device.createCommandEncoder();
    copy(encoder, staging);
    gpu.device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    return read(staging.getMappedRange());
  } finally {
    staging.destroy();
  }
}

/** Reads an RGBA texture. */
export function download(gpu: Gpu, texture: GPUTexture): Promise<Image> {
  const { width, height } = texture;
  const Storage = STORAGE[texture.format as Format];
  if (!Storage) throw new GpuError(`cannot read a ${sizeName(texture)} ${texture.format} texture`);
  const bytesPerRow = Math.ceil(4 * width * Storage.BYTES_PER_ELEMENT / ROW_ALIGNMENT) *
    ROW_ALIGNMENT;
  return readBack(
    gpu,
    bytesPerRow * height,
    (encoder, buffer) =>
      encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]),
    (bytes) => {
      const data = new Float32Array(4 * width * height);
      for (let y = 0; y < height; y++) {
        unpack(new Storage(bytes, y * bytesPerRow, 4 * width), data, 4 * width * y);
      }
      return { width, height, data };
    },
  );
}
