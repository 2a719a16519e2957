/**
 * The Huffman code for 16-bit words that PIZ and DWA share.
 *
 * @module
 */
import { range } from "../../../../support/numbers.ts";
import { ByteReader } from "../byte_reader.ts";
import { BitReader } from "./bit_reader.ts";
import { badChunk } from "./block.ts";

/** In the table of code lengths, a higher number stands for a run of symbols that have no code. */
const MAX_CODE_BITS = 58;
const LONG_RUN = 63;
const MAX_SYMBOL = 65536;

/** For each length of code, the symbols that have it, in the order of their codes. */
function readTable(table: BitReader, first: number, last: number): number[][] {
  const symbols = range(MAX_CODE_BITS + 1).map((): number[] => []);
  for (let symbol = first; symbol <= last;) {
    const length = table.bits(6);
    if (length === LONG_RUN) symbol += table.bits(8) + 6;
    else if (length > MAX_CODE_BITS) symbol += length - MAX_CODE_BITS + 1;
    else symbols[length]!.push(symbol++);
  }
  return symbols;
}

/** The lowest code of each length. The code is canonical, with the longest codes lowest. */
function firstCodes(symbols: readonly number[][]): Int32Array {
  const codes = new Int32Array(MAX_CODE_BITS + 1);
  for (let length = MAX_CODE_BITS; length > 1; length--) {
    codes[length - 1] = (codes[length]! + symbols[length]!.length) >> 1;
  }
  return codes;
}

/** Decodes data that must come to `count` words. */
export function decodeHuffman(data: Uint8Array, count: number): Uint16Array<ArrayBuffer> {
  const words = new Uint16Array(count);
  if (count === 0) return words;
  const header = new ByteReader(data, badChunk);
  // The last symbol is no word: it repeats the word before, as often as the next 8 bits say.
  const firstSymbol = header.uint(4);
  const repeatSymbol = header.uint(4);
  header.skip(4); // The length of the table.
  const bitCount = header.uint(4);
  header.skip(4); // Reserved.
  if (repeatSymbol > MAX_SYMBOL) throw badChunk();
  const source = new BitReader(header.bytes(header.left));
  const symbols = readTable(source, firstSymbol, repeatSymbol);
  const firsts = firstCodes(symbols);
  // The codes start on a whole byte.
  source.bits((8 - source.at % 8) % 8);
  const end = source.at + bitCount;

  for (let index = 0; index < count;) {
    let code = source.bit();
    let length = 1;
    for (; code < firsts[length]!; length++) code = code << 1 | source.bit();
    const symbol = symbols[length]![code - firsts[length]!];
    if (symbol === undefined) throw badChunk();
    if (symbol !== repeatSymbol) words[index++] = symbol;
    else {
      const runEnd = index + source.bits(8);
      if (index === 0 || runEnd > count) throw badChunk();
      words.fill(words[index - 1]!, index, runEnd);
      index = runEnd;
    }
  }
  if (source.at !== end) throw badChunk();
  return words;
}
