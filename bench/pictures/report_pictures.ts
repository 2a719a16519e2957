import type { Filter } from "../../filters/filter.ts";
import { messageOf } from "../../support/errors.ts";
import type { BenchContext } from "../context.ts";
import { byNearness, caseName, settingsOf } from "../results/case.ts";
import { type Pictures, PICTURES_VERSION } from "../results/pictures.ts";
import type { QualityCase } from "../results/results.ts";
import type { QualityBatch, Scored } from "../run/batch.ts";
import type { Suite } from "../run/suite.ts";
import { drawCard } from "./card.ts";
import { addToScene } from "./scene.ts";
import { addToViewer } from "./viewer.ts";

/**
 * Collects a run's pictures as its cases are scored, while their shaders are still compiled. Each
 * hook waits for its encoding, which would otherwise compete with the cases that are timed next.
 */
export class ReportPictures {
  readonly pictures: Pictures;
  readonly #cases = new Map<Filter, QualityCase[]>();

  constructor(readonly context: BenchContext, readonly suite: Suite, date: string) {
    this.pictures = { schemaVersion: PICTURES_VERSION, date };
  }

  /** Keeps each filter's output on a batch's scene. */
  keepScenes(batch: QualityBatch): void {
    batch.onScored = async (scored) => {
      if (this.#isPictured(scored)) await this.#attempt(scored, () => addToScene(this, scored));
    };
  }

  /** Keeps each filter's output on a batch's image, and draws its card if no better σ is to come. */
  keepImages(batch: QualityBatch): void {
    for (const { filter, entry } of batch.tasks) this.#cases.getOrInsert(filter, []).push(entry);
    batch.onScored = async (scored) => {
      if (!this.#isPictured(scored)) return;
      await Promise.all([
        this.#attempt(scored, () => addToViewer(this.context.platform, this.pictures, scored)),
        this.#attempt(scored, () => this.#addCard(scored)),
      ]);
    };
  }

  /** Pictures are kept for the suite's first rounding only. */
  #isPictured({ entry }: Scored): boolean {
    return entry.rounding === this.suite.roundings?.[0];
  }

  async #addCard({ filter, entry }: Scored): Promise<void> {
    this.pictures.cards ??= [];
    const { cards } = this.pictures;
    if (cards.some((card) => card.filter === filter.id)) return;
    const toCome = this.#cases.get(filter)!.filter(({ reasonCode }) =>
      reasonCode === "not-reached"
    );
    if (toCome.some((other) => makesBetterCard(other, entry))) return;
    const { context, suite: { shape } } = this;
    cards.push(await drawCard({ context, filter, blur: settingsOf(entry, "blur"), shape }));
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
