/**
 * The lossy part of DWA: squares of 8 × 8 cosine coefficients, as in JPEG, of values on a
 * perceptual curve. RGB is stored as Rec. 709 Y′CbCr.
 *
 * @module
 */
import { range } from "../../../../support/numbers.ts";
import { badChunk, type Plane } from "./block.ts";
import { SAMPLE_ARRAYS } from "./header.ts";

/** Coefficients still to be used. */
export interface Coefficients {
  /** The first of each square, one plane after another. */
  dc: Float16Array;
  /** The rest, square by square: a half's bits, or 0xff and a count of zeros, where 0 is all. */
  ac: Uint16Array;
}

/** Where each coefficient lies in its square: along each diagonal in turn, back and forth. */
const ZIGZAG = range(15).flatMap((diagonal) => {
  const places = range(64).filter((cell) => (cell >> 3) + (cell & 7) === diagonal);
  return diagonal % 2 ? places : places.reverse();
});
/** The orthonormal cosine of frequency `cell >> 3` at position `cell & 7`. */
const BASIS = Float64Array.from(
  range(64),
  (cell) =>
    cell < 8 ? Math.SQRT1_2 / 2 : Math.cos((2 * (cell & 7) + 1) * (cell >> 3) * Math.PI / 16) / 2,
);

/** The inverse cosine transform of each row, written as a column. Twice is the whole transform. */
function transformRows(from: Float64Array, to: Float64Array): void {
  to.fill(0);
  for (let cell = 0; cell < 64; cell++) {
    const weight = from[cell]!;
    if (weight === 0) continue;
    for (let x = 0; x < 8; x++) to[8 * x + (cell >> 3)]! += weight * BASIS[8 * (cell & 7) + x]!;
  }
}

function toRgb([first, second, third]: readonly Float64Array[]): void {
  for (let cell = 0; cell < 64; cell++) {
    const luma = first![cell]!;
    const blue = second![cell]!;
    const red = third![cell]!;
    first![cell] = luma + 1.5747 * red;
    second![cell] = luma - 0.1873 * blue - 0.4682 * red;
    third![cell] = luma + 1.8556 * blue;
  }
}

/** Undoes the curve, which is a gamma of 2.2 up to 1 and a logarithm above. */
function toLinear(value: number): number {
  if (!Number.isFinite(value)) return 0;
  const magnitude = Math.abs(value);
  return Math.sign(value) * (magnitude <= 1 ? magnitude ** 2.2 : Math.exp(2.2 * (magnitude - 1)));
}

/** Fills one plane, or those of red, green and blue. It gives the coefficients that are left. */
export function decodeCosines({ ac, dc }: Coefficients, planes: readonly Plane[]): Coefficients {
  const { width, height, channel } = planes[0]!;
  const columns = Math.ceil(width / 8);
  const count = columns * Math.ceil(height / 8);
  if (dc.length < count * planes.length) throw badChunk();
  const acValues = new Float16Array(ac.buffer, ac.byteOffset, ac.length);
  const outputs = planes.map(({ bytes, channel }) => new SAMPLE_ARRAYS[channel.type](bytes.buffer));
  const squares = planes.map(() => new Float64Array(64));
  const scratch = new Float64Array(64);
  const isCurved = planes.length === 3 || !channel.isPerceptual;

  let used = 0;
  for (let index = 0; index < count; index++) {
    squares.forEach((square, plane) => {
      square.fill(0);
      square[0] = dc[plane * count + index]!;
      for (let n = 1; n < 64; used++) {
        const word = ac[used];
        if (word === undefined) throw badChunk();
        if (word >> 8 === 0xff) {
          const zeros = word & 0xff;
          n += zeros === 0 ? 64 : zeros;
        } else {
          square[ZIGZAG[n++]!] = acValues[used]!;
        }
      }
      transformRows(square, scratch);
      transformRows(scratch, square);
    });
    if (planes.length === 3) toRgb(squares);
    const left = 8 * (index % columns);
    const top = 8 * Math.floor(index / columns);
    squares.forEach((square, plane) => {
      for (let cell = 0; cell < 64; cell++) {
        const x = left + (cell & 7);
        const y = top + (cell >> 3);
        const value = Math.f16round(square[cell]!);
        if (x >= width || y >= height) continue;
        outputs[plane]![y * width + x] = isCurved ? Math.f16round(toLinear(value)) : value;
      }
    });
  }
  return { ac: ac.subarray(used), dc: dc.subarray(count * planes.length) };
}
