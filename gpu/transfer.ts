import { type Format, FORMAT_FACTS, type TextureFormat } from "../image/formats.ts";
import type { Image } from "../image/image.ts";
import type { Gpu } from "./device.ts";

const ROW_ALIGNMENT = 256;

/** Fills a texture with tightly packed texels. */
export function writeTexels(gpu: Gpu, texture: GPUTexture, texels: ArrayBufferView): void {
  const { width, height } = texture;
  const layout = { bytesPerRow: texels.byteLength / height };
  gpu.device.queue.writeTexture({ texture }, texels as BufferSource, layout, [width, height]);
}

/** Fills an RGBA texture with an image of its size. */
export function upload(gpu: Gpu, texture: GPUTexture, image: Image): void {
  writeTexels(gpu, texture, FORMAT_FACTS[texture.format as Format].pack(image.data));
}

/** Fills an RGBA texture with set bits, which are NaN in float formats and white in 8 bits. */
export function poison(gpu: Gpu, texture: GPUTexture): void {
  const { bytesPerTexel } = FORMAT_FACTS[texture.format as TextureFormat];
  const bytes = bytesPerTexel * texture.width * texture.height;
  writeTexels(gpu, texture, new Uint8Array(bytes).fill(255));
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
  const { bytesPerTexel, unpack } = FORMAT_FACTS[texture.format as Format];
  const bytesPerRow = Math.ceil(width * bytesPerTexel / ROW_ALIGNMENT) * ROW_ALIGNMENT;
  return readBack(
    gpu,
    bytesPerRow * height,
    (encoder, buffer) =>
      encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]),
    (bytes) => {
      const data = new Float32Array(4 * width * height);
      for (let y = 0; y < height; y++) {
        const start = y * bytesPerRow;
        data.set(unpack(bytes.slice(start, start + width * bytesPerTexel)), 4 * width * y);
      }
      return { width, height, data };
    },
  );
}
