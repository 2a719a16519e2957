import { type Format, FORMAT_FACTS, type TextureFormat } from "../image/formats.ts";
import type { Image, Size } from "../image/image.ts";
import { range } from "../support/numbers.ts";
import type { Gpu } from "./device.ts";
import { levelSize } from "./mipmaps/chains.ts";

const ROW_ALIGNMENT = 256;
/** Mappable memory may be 256 MiB in all, on Vulkan with a small BAR, so transfers go in pieces. */
const MAX_PIECE_BYTES = 2 ** 25;

/** The first row and the row count of each piece of a texture. */
function piecesOf(
  { width, height, format }: Size & { format: string },
): [top: number, rows: number][] {
  const rowBytes = width * FORMAT_FACTS[format as TextureFormat].bytesPerTexel;
  const rows = Math.floor(MAX_PIECE_BYTES / rowBytes);
  return range(Math.ceil(height / rows)).map((n) => [n * rows, Math.min(rows, height - n * rows)]);
}

/** Frees the staging memory of earlier writes. In Deno the call blocks until they are done. */
function flush({ device: { queue } }: Gpu): void {
  queue.submit([]);
  queue.onSubmittedWorkDone().catch(() => {});
}

/** Fills one level of a texture with tightly packed texels. */
export function writeTexels(
  gpu: Gpu,
  texture: GPUTexture,
  texels: ArrayBufferView,
  mipLevel = 0,
): void {
  const level = { ...levelSize(texture, mipLevel), format: texture.format };
  const bytesPerRow = texels.byteLength / level.height;
  for (const [top, rows] of piecesOf(level)) {
    if (top > 0) flush(gpu);
    const piece = new Uint8Array(
      texels.buffer,
      texels.byteOffset + top * bytesPerRow,
      rows * bytesPerRow,
    );
    const place = { texture, mipLevel, origin: [0, top] };
    const size = [level.width, rows];
    gpu.device.queue.writeTexture(place, piece as BufferSource, { bytesPerRow }, size);
  }
}

/** Fills an RGBA texture with an image of its size. */
export function upload(gpu: Gpu, texture: GPUTexture, image: Image): void {
  writeTexels(gpu, texture, FORMAT_FACTS[texture.format as Format].pack(image.data));
}

/** Fills a texture with set bits, which are NaN in float formats and white in the others. */
export function poisonTexture(gpu: Gpu, texture: GPUTexture, mipLevel = 0): void {
  const { bytesPerTexel } = FORMAT_FACTS[texture.format as TextureFormat];
  const { width, height } = levelSize(texture, mipLevel);
  writeTexels(gpu, texture, new Uint8Array(bytesPerTexel * width * height).fill(255), mipLevel);
}

/** Fills the first bytes of a buffer with set bits. */
export function poisonBuffer(gpu: Gpu, buffer: GPUBuffer, bytes: number): void {
  const piece = new Uint8Array(Math.min(bytes, MAX_PIECE_BYTES)).fill(255);
  for (let offset = 0; offset < bytes; offset += piece.length) {
    if (offset > 0) flush(gpu);
    gpu.device.queue.writeBuffer(buffer, offset, piece.subarray(0, bytes - offset));
  }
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

/** Reads the first bytes of some small buffers, in one wait. */
export async function readBuffers(
  gpu: Gpu,
  spans: readonly { buffer: GPUBuffer; bytes: number }[],
): Promise<ArrayBuffer[]> {
  let total = 0;
  const placed = spans.map((span) => {
    const offset = total;
    total += span.bytes;
    return { ...span, offset };
  });
  if (total === 0) return [];
  return await readBack(gpu, total, (encoder, staging) => {
    for (const { buffer, bytes, offset } of placed) {
      encoder.copyBufferToBuffer(buffer, 0, staging, offset, bytes);
    }
  }, (mapped) => placed.map(({ offset, bytes }) => mapped.slice(offset, offset + bytes)));
}

/** Reads an RGBA texture. */
export async function download(gpu: Gpu, texture: GPUTexture): Promise<Image> {
  const { width, height } = texture;
  const { bytesPerTexel, unpack } = FORMAT_FACTS[texture.format as Format];
  const bytesPerRow = Math.ceil(width * bytesPerTexel / ROW_ALIGNMENT) * ROW_ALIGNMENT;
  const data = new Float32Array(4 * width * height);
  for (const [top, rows] of piecesOf(texture)) {
    const place = { texture, origin: [0, top] };
    await readBack(
      gpu,
      bytesPerRow * rows,
      (encoder, buffer) =>
        encoder.copyTextureToBuffer(place, { buffer, bytesPerRow }, [width, rows]),
      (bytes) => {
        // The padding at the end of each row is unpacked too, and left behind.
        const values = unpack(bytes);
        const valuesPerRow = values.length / rows;
        for (let y = 0; y < rows; y++) {
          const from = y * valuesPerRow;
          const to = 4 * width * (top + y);
          // A loop converts float16 five times as fast as `set` does.
          for (let i = 0; i < 4 * width; i++) data[to + i] = values[from + i]!;
        }
      },
    );
  }
  return { width, height, data };
}
