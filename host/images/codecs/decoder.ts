import type { Size } from "../../../image/image.ts";
import type { Samples } from "../../../image/samples.ts";

/** Decodes a file. It gives `admit` the size in the header, to refuse, before it allocates. */
export type Decoder = (
  bytes: Uint8Array,
  admit: (size: Size) => void,
) => Samples | Promise<Samples>;

/** Why a file cannot be read, in words that follow `Cannot read "FILE":`. No other is shown. */
export class DecodeError extends Error {
  override name = "DecodeError";
}

/** The error for a file that ends too soon. */
export function cutShort(): DecodeError {
  return new DecodeError("the file is cut short. Export it again");
}

/** The error for a file that contradicts itself or its format. */
export function damaged(detail: string): DecodeError {
  return new DecodeError(`the file is damaged (${detail}). Export it again`);
}
