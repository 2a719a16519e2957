import { badChunk } from "./block.ts";

/** Reads the bits of a chunk in turn, from the highest of each byte. */
export class BitReader {
  /** How many bits have been read. */
  at = 0;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  bit(): number {
    const byte = this.#bytes[this.at >>> 3];
    if (byte === undefined) throw badChunk();
    return byte >> (7 - (this.at++ & 7)) & 1;
  }

  /** An unsigned integer of up to 31 bits. */
  bits(count: number): number {
    let value = 0;
    while (count-- > 0) value = value << 1 | this.bit();
    return value;
  }
}
