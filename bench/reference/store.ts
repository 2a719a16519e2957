import type { Image } from "../../image/image.ts";

const MAX_BYTES = 512 * 2 ** 20;

/** References that several runs of one suite share, so that each is computed once. */
export class ReferenceStore {
  readonly #images = new Map<string, Image>();
  #bytes = 0;

  /** Once full it takes no more, since runs go in the same order and would evict what is next. */
  get(key: string, compute: () => Image): Image {
    const stored = this.#images.get(key);
    if (stored) return stored;
    const image = compute();
    if (this.#bytes + image.data.byteLength <= MAX_BYTES) {
      this.#images.set(key, image);
      this.#bytes += image.data.byteLength;
    }
    return image;
  }
}
