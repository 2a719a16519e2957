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
    if (!(count >= 0 && count <= this.left)) throw this.#overrun();
    return (this.at += count) - count;
  }

  /** The next `count` bytes, not copied. */
  bytes(count: number): Uint8Array {
    return this.#bytes.subarray(this.skip(count), this.at);
  }

  /** An unsigned integer of `count` bytes, exact up to 2⁵³. */
  uint(count: number): number {
    let value = 0;
    for (let at = this.skip(count) + count; count-- > 0;) value = 256 * value + this.#bytes[--at]!;
    return value;
  }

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
