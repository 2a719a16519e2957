/**
 * OpenEXR's PIZ: 16-bit words are replaced by their ranks, put through a Haar wavelet and Huffman
 * coded. A 32-bit sample is two words, each with a wavelet of its own.
 *
 * @module
 */
import type { Size } from "../../../../image/image.ts";
import { ByteReader } from "../byte_reader.ts";
import { badChunk, type Decompress } from "./block.ts";
import { decodeHuffman } from "./huffman.ts";

/** Up to this many ranks, sums and differences fit signed words. Beyond it they wrap. */
const MAX_SIGNED_RANKS = 2 ** 14;

/** Turns the mean at `a` and the difference at `b` back into two values. */
type Split = (words: Uint16Array, a: number, b: number) => void;

const splitSigned: Split = (words, a, b) => {
  const difference = words[b]! << 16 >> 16;
  words[a]! += (difference + 1) >> 1;
  words[b] = words[a]! - difference;
};

const splitWrapped: Split = (words, a, b) => {
  const difference = words[b]!;
  words[b] = words[a]! - (difference >> 1);
  words[a] = words[b]! + difference - 0x8000;
};

/** Undoes the wavelet of every `stride`th word, from the coarsest level to the finest. */
function undoWavelet(
  words: Uint16Array,
  { width, height }: Size,
  stride: number,
  split: Split,
): void {
  for (let span = 2 ** (31 - Math.clz32(Math.min(width, height))); span >= 2; span /= 2) {
    const half = span >> 1;
    const right = half * stride;
    const down = half * stride * width;
    for (let y = 0; y + half <= height; y += span) {
      for (let x = 0; x + half <= width; x += span) {
        const index = (y * width + x) * stride;
        const isWide = x + span <= width;
        const isTall = y + span <= height;
        if (isTall) split(words, index, index + down);
        if (isTall && isWide) split(words, index + right, index + right + down);
        if (isWide) split(words, index, index + right);
        if (isTall && isWide) split(words, index + down, index + down + right);
      }
    }
  }
}

/** The words that a block uses, in order, from a bitmap of them. Zero always counts. */
function readUsedWords(source: ByteReader): number[] {
  const firstByte = source.uint(2);
  const lastByte = source.uint(2);
  const used = [0];
  for (let index = firstByte; index <= lastByte; index++) {
    const flags = source.uint(1);
    for (let bit = index === 0 ? 1 : 0; bit < 8; bit++) {
      if (flags >> bit & 1) used.push(8 * index + bit);
    }
  }
  return used;
}

export const decompressPiz: Decompress = (data, block) => {
  const source = new ByteReader(data, badChunk);
  const used = readUsedWords(source);
  const split = used.length <= MAX_SIGNED_RANKS ? splitSigned : splitWrapped;
  let ranks = decodeHuffman(source.bytes(source.uint(4)), block.byteCount / 2);
  for (const plane of block.planes) {
    const words = new Uint16Array(plane.bytes.buffer);
    const stride = plane.channel.sampleBytes / 2;
    for (let n = 0; n < stride; n++) undoWavelet(ranks.subarray(n), plane, stride, split);
    for (let index = 0; index < words.length; index++) {
      if (ranks[index]! >= used.length) throw badChunk();
      words[index] = used[ranks[index]!]!;
    }
    ranks = ranks.subarray(words.length);
  }
};
