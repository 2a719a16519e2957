import { cutShort, type DecodeError } from "./decoder.ts";

/** Reads little-endian values in turn, and throws `overrun()` rather than pass the end. */
export class ByteReader {
  /** The place of the next byte. It may be set. */
  at = 0;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #overrun: () => DecodeError;

  constructor(bytes: Uint8Array, overrun: () => DecodeError = cutShort) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#overrun = overrun;
  }

  /** How many bytes are still to read. */
  get left(): number {
    return this.#bytes.length - this.at;
  }

  /** Passes `count` bytes, and gives the place of the first. */
  skip(count: number): number {
    const fits = count >= 0 && count <= this.left;
    if (!fits) throw this.#overrun();
    const start = this.at;
    this.at += count;
    return start;
  }

  /** The next `count` bytes, not copied. */
  bytes(count: number): Uint8Array {
    const start = this.skip(count);
    return this.#bytes.subarray(start, this.at);
  }

  /** An unsigned integer of `count` bytes, exact up to 2⁵³. */
  uint(count: number): number {
    const start = this.skip(count);
    let value = 0;
    for (let index = start + count - 1; index >= start; index--) {
      value = 256 * value + this.#bytes[index]!;
    }
    return value;
  }

  /** A signed integer of 4 bytes. */
  int32(): number {
    return this.#view.getInt32(this.skip(4), true);
  }

  float32(): number {
    return this.#view.getFloat32(this.skip(4), true);
  }

  /** UTF-8 text that ends in a zero byte. */
  text(): string {
    const bytes = this.bytes(this.#bytes.indexOf(0, this.at) - this.at);
    this.skip(1);
    return new TextDecoder().decode(bytes);
  }
}
