import type { Filter } from "../../filters/filter.ts";
import { messageOf } from "../../support/errors.ts";
import type { BenchContext } from "../context.ts";
import { byNearness, caseName, settingsOf } from "../results/case.ts";
import { wasNotReached } from "../results/outcome.ts";
import { type Pictures, PICTURES_VERSION } from "../results/pictures.ts";
import type { QualityCase } from "../results/results.ts";
import type { QualityBatch, Scored } from "../run/batch.ts";
import type { Suite } from "../run/suite.ts";
import { drawCard } from "./card.ts";
import { type PictureQuota, pictureQuota } from "./quota.ts";
import { addToScene } from "./scene.ts";
import { addToViewer } from "./viewer.ts";

/**
 * Collects a run's pictures as its cases are scored, while their shaders are still compiled. Each
 * hook waits for its encoding, which would otherwise compete with the cases that are timed next.
 */
export class ReportPictures {
  readonly pictures: Pictures;
  readonly #quota: PictureQuota;
  /** Each filter's cases on the main image, any of which may get a card. */
  readonly #cardCases = new Map<Filter, QualityCase[]>();
  readonly #drawnCases = new Set<QualityCase>();

  constructor(readonly context: BenchContext, readonly suite: Suite, date: string) {
    this.pictures = { schemaVersion: PICTURES_VERSION, date };
    this.#quota = pictureQuota(suite);
  }

  /** Keeps each filter's output on a batch's scene, under the suite's first border and rounding. */
  keepScenes(batch: QualityBatch): void {
    const { borders, roundings } = this.suite;
    batch.onScored = async (scored) => {
      const { entry } = scored;
      if (entry.rounding !== roundings?.[0] || (borders && entry.border !== borders[0])) return;
      await this.#attempt(scored, () => addToScene(this, scored));
    };
  }

  /** Keeps outputs from the batches of one blur, of which the first is the main image's. */
  keepImages(batches: QualityBatch[]): void {
    for (const { filter, entry } of batches[0]?.tasks ?? []) {
      this.#cardCases.getOrInsert(filter, []).push(entry);
    }
    for (const [index, batch] of batches.slice(0, this.#quota.inputCount).entries()) {
      batch.onScored = async (scored) => {
        if (!this.#quota.covers(scored.entry)) return;
        await Promise.all([
          this.#attempt(scored, () => addToViewer(this.context.platform, this.pictures, scored)),
          index === 0 && this.#attempt(scored, () => this.#addCard(scored)),
        ]);
      };
    }
  }

  async #addCard({ filter, entry }: Scored): Promise<void> {
    if (!this.#quota.hasCardAtEachSigma && !this.#isBestForCard(filter, entry)) return;
    const { context, suite: { shape } } = this;
    this.#drawnCases.add(entry);
    const card = await drawCard({ context, filter, blur: settingsOf(entry, "blur"), shape });
    this.pictures.cards ??= [];
    this.pictures.cards.push(card);
  }

  /** Whether a filter has no card yet with a case's border and rounding, and no better σ is to come. */
  #isBestForCard(filter: Filter, entry: QualityCase): boolean {
    return !this.#cardCases.get(filter)!
      .filter(({ border, rounding }) => border === entry.border && rounding === entry.rounding)
      .some((other) =>
        this.#drawnCases.has(other) || (wasNotReached(other) && makesBetterCard(other, entry))
      );
  }

  /** A picture is never worth a measurement, so its failure is only noted. */
  async #attempt({ entry }: Scored, keep: () => Promise<void>): Promise<void> {
    try {
      await keep();
    } catch (error) {
      this.pictures.failures ??= [];
      this.pictures.failures.push(`${caseName(entry)}: ${messageOf(error)}`);
    }
  }
}

/** A card needs one σ for both axes, and is best at the σ nearest the main one. */
function makesBetterCard(other: QualityCase, current: QualityCase): boolean {
  if (other.sigmaY !== undefined) return false;
  return current.sigmaY !== undefined || byNearness(other.sigma, current.sigma) < 0;
}
