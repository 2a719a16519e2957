import type { Filter } from "../../filters/filter.ts";
import type { Frame } from "../../gpu/workspace.ts";
import type { VaryingMode } from "../../image/blur_map.ts";
import type { Border } from "../../image/border.ts";
import { asUploaded } from "../../image/formats.ts";
import type { Image } from "../../image/image.ts";
import type { Shape } from "../../image/shapes.ts";
import { alphaVaries, type Channels, difference, viewFor } from "../metrics/psnr.ts";
import { cropTo } from "../panel/region.ts";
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
  readonly #ceilings = new Map<string, number>();
  readonly #underOtherModes = new Map<VaryingMode | undefined, BatchReferences>();
  readonly #shapes = new Map<string, Promise<Image>>();

  /** `settings` is any case of the batch, since they differ only in filter, border and varying mode. */
  constructor(
    readonly measuring: Measuring,
    readonly frame: Frame,
    readonly settings: QualityCase,
  ) {
    this.view = viewFor(frame.image);
    this.channels = { withAlpha: alphaVaries(frame.image) };
  }

  /** The references that one case is scored against: these, unless it has its own ramp or varying mode. */
  for({ entry, filter }: { entry: QualityCase; filter: Filter }): BatchReferences {
    const { measuring, frame } = this;
    if (entry.ownRamp) {
      const { width, height } = frame.image;
      const blurMap = filter.ramp!({ width, height }, entry.sigma);
      const settings = { ...entry, varyingMode: filter.varying ?? "gather" };
      // The store's keys do not tell one ramp from another.
      const unstored = { ...measuring, references: undefined };
      return new BatchReferences(unstored, { ...frame, blurMap }, settings);
    }
    if (entry.varyingMode === this.settings.varyingMode) return this;
    return this.#underOtherModes.getOrInsertComputed(
      entry.varyingMode,
      () => new BatchReferences(measuring, frame, entry),
    );
  }

  /** The reference for a border, as it is scored. */
  at(border: Border = "mirror"): Image {
    return this.#viewed.getOrInsertComputed(border, () => this.view(this.#exactAt(border)));
  }

  /** The best PSNR that the format allows: that of the reference itself, once rounded to it. */
  ceilingPsnrAt({ border = "mirror", region }: QualityCase): number {
    return this.#ceilings.getOrInsertComputed(JSON.stringify([border, region]), () => {
      const rounded = asUploaded(cropTo(this.#exactAt(border), region), this.settings.format);
      return difference(this.view(rounded), cropTo(this.at(border), region), this.channels).psnr;
    });
  }

  /** The reference for a filter's own shape, as it is scored. The first call starts the work. */
  ofShape(shape: Shape, border: Border = "mirror"): Promise<Image> {
    return this.#shapes.getOrInsertComputed(`${shape.name} ${border}`, () => {
      const exact = this.#startShape(shape, border);
      // Tracked without its image, which would otherwise outlive the batch.
      this.measuring.background.scorers.track(exact.then(() => {}));
      return exact.then(this.view);
    });
  }

  /** A uniform blur goes to a worker. One by a map stays on this thread, which has the cache. */
  #startShape(shape: Shape, border: Border): Promise<Image> {
    const { frame, settings, measuring: { context, background } } = this;
    if (frame.blurMap) {
      return Promise.resolve(exactBlur(context.platform, frame, { ...settings, border, shape }));
    }
    return background.scorers.shapeReference(frame.image, shape.kernel(settings.sigma), border);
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
