import type { Size } from "../../../image/image.ts";
import type { Samples } from "../../../image/samples.ts";

/** Decodes a file. It gives `admit` the size in the header, to refuse, before it allocates. */
export type Decoder = (
  bytes: Uint8Array,
  admit: (size: Size) => void,
) => Samples | Promise<Samples>;

/** The cause to give for a file that ends too soon. */
export const CUT_SHORT = "the file is cut short. Export it again";
