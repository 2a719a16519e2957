import { clamp } from "../support/numbers.ts";

/** One channel of a packed texel. */
export interface Channel {
  bits: number;
  encode(value: number): number;
  decode(code: number): number;
}

/** Whole steps from 0 to 1. */
export function unorm(bits: number): Channel {
  const top = 2 ** bits - 1;
  return {
    bits,
    encode: (value) => Math.round(top * clamp(value, 0, 1)),
    decode: (code) => code / top,
  };
}

/** A float with no sign and five bits of exponent. Too large a value saturates. */
export function smallFloat(mantissaBits: number): Channel {
  const one = 2 ** mantissaBits;
  const infinity = 31 << mantissaBits;
  return {
    bits: 5 + mantissaBits,
    encode(value) {
      if (Number.isNaN(value)) return infinity + 1;
      if (value <= 0) return 0;
      const exponent = clamp(Math.floor(Math.log2(value)), -14, 15);
      const code = (exponent + 14) * one + Math.round(value / 2 ** exponent * one);
      return Math.min(infinity - 1, code);
    },
    decode(code) {
      if (code >= infinity) return code > infinity ? NaN : Infinity;
      const exponent = Math.max(1, code >> mantissaBits);
      return (code / one - exponent + 1) * 2 ** (exponent - 15);
    },
  };
}

/** Channels from the lowest bit up. With only three, alpha reads as 1. */
export function packedIn32Bits(channels: readonly Channel[]): {
  pack(values: ArrayLike<number>): Uint32Array;
  unpack(texels: ArrayBufferLike): Float32Array;
} {
  let usedBits = 0;
  const fields = channels.map((channel) => {
    const shift = usedBits;
    usedBits += channel.bits;
    return { ...channel, shift };
  });
  return {
    pack(values) {
      const words = new Uint32Array(values.length / 4);
      fields.forEach(({ encode, shift }, c) => {
        for (let at = 0; at < words.length; at++) {
          words[at]! |= encode(values[4 * at + c]!) << shift;
        }
      });
      return words;
    },
    unpack(texels) {
      const words = new Uint32Array(texels);
      const values = new Float32Array(4 * words.length).fill(1);
      fields.forEach(({ decode, shift, bits }, c) => {
        const mask = (1 << bits) - 1;
        for (let at = 0; at < words.length; at++) {
          values[4 * at + c] = decode((words[at]! >>> shift) & mask);
        }
      });
      return values;
    },
  };
}
