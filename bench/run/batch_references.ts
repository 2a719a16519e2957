import type { Frame } from "../../gpu/workspace.ts";
import type { Border } from "../../image/border.ts";
import { asUploaded } from "../../image/formats.ts";
import type { Image } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { alphaVaries, type Channels, difference, viewFor } from "../metrics/psnr.ts";
import { exactBlur } from "../reference/exact.ts";
import { caseKey, settingsOf } from "../results/case.ts";
import type { QualityCase } from "../results/results.ts";
import type { Measuring } from "./batch.ts";

/** The exact images that one quality batch is scored against. Each is computed once, on demand. */
export class BatchReferences {
  /** How an image is seen when it is scored: tone-mapped if the frame is HDR. */
  readonly view: (image: Image) => Image;
  /** What is scored: alpha too, if the frame's varies. */
  readonly channels: Channels;
  readonly #exact = new Map<Border, Image>();
  readonly #viewed = new Map<Border, Image>();
  readonly #ceilings = new Map<Border, number>();
  readonly #shapes = new Map<string, Promise<Image>>();

  /** `settings` is any case of the batch, since they differ only in filter and border. */
  constructor(
    readonly measuring: Measuring,
    readonly frame: Frame,
    readonly settings: QualityCase,
  ) {
    this.view = viewFor(frame.image);
    this.channels = { withAlpha: alphaVaries(frame.image) };
  }

  /** The reference for a border, as it is scored. */
  at(border: Border = "mirror"): Image {
    return this.#viewed.getOrInsertComputed(border, () => this.view(this.#exactAt(border)));
  }

  /** The best PSNR that the format allows: that of the reference itself, once rounded to it. */
  ceilingPsnrAt(border: Border = "mirror"): number {
    return this.#ceilings.getOrInsertComputed(border, () => {
      const rounded = asUploaded(this.#exactAt(border), this.settings.format);
      return difference(this.view(rounded), this.at(border), this.channels).psnr;
    });
  }

  /** The reference for a filter's own shape, as it is scored. The first call starts the work. */
  ofShape(shape: Shape, border: Border = "mirror"): Promise<Image> {
    return this.#shapes.getOrInsertComputed(`${shape.name} ${border}`, () => {
      const exact = this.#startShape(shape, border);
      // Tracked without its image, which would otherwise outlive the batch.
      this.measuring.scorers.track(exact.then(() => {}));
      return exact.then(this.view);
    });
  }

  /** A uniform blur goes to a worker. One by a map stays on this thread, which has the cache. */
  #startShape(shape: Shape, border: Border): Promise<Image> {
    const { frame, settings, measuring: { context, scorers } } = this;
    if (frame.blurMap) {
      return Promise.resolve(exactBlur(context.platform, frame, { ...settings, border, shape }));
    }
    return scorers.run<Image>({ image: frame.image, kernel: shape.kernel(settings.sigma), border });
  }

  #exactAt(border: Border): Image {
    const { frame, settings, measuring: { context, shape, references: store } } = this;
    const compute = (): Image => exactBlur(context.platform, frame, { ...settings, border, shape });
    return this.#exact.getOrInsertComputed(border, () => {
      if (!store) return compute();
      const key = caseKey({ ...settingsOf(settings), filter: "", image: settings.image, border });
      return store.get(key, compute);
    });
  }
}
