import { messageOf } from "../support/errors.ts";
import { drawCard } from "./album/card.ts";
import { byNearness } from "./main_sigma.ts";
import { addToScene } from "./album/scene.ts";
import { addToViewer } from "./album/viewer.ts";
import { caseName } from "./case_key.ts";
import type { Lab } from "./lab.ts";
import { type Pictures, PICTURES_VERSION } from "./pictures.ts";
import type { Scored } from "./quality_cases.ts";
import type { Suite } from "./suite.ts";

/**
 * Collects a run's pictures as its cases are scored, while their shaders are still compiled. Each
 * hook waits for its encoding, which would otherwise compete with the cases that are timed next.
 */
export class Album {
  readonly pictures: Pictures;

  constructor(readonly lab: Lab, readonly suite: Suite, date: string) {
    this.pictures = { schemaVersion: PICTURES_VERSION, date };
  }

  /** Keeps a filter's output on a scene. */
  readonly keepScene = (scored: Scored): Promise<void> =>
    this.#attempt(scored, () => addToScene(this, scored));

  /** Keeps a filter's output on an image, and draws its card if no better σ is to come. */
  readonly keepImage = async (scored: Scored): Promise<void> => {
    await Promise.all([
      this.#attempt(scored, () => addToViewer(this, scored)),
      this.#attempt(scored, () => this.#addCard(scored)),
    ]);
  };

  async #addCard({ filter, entry: { sigma }, laterSigmas }: Scored): Promise<void> {
    const cards = this.pictures.cards ??= [];
    if (cards.some((card) => card.filter === filter.id)) return;
    if (laterSigmas.some((later) => byNearness(later, sigma) < 0)) return;
    cards.push(await drawCard({ lab: this.lab, suite: this.suite, filter, sigma }));
  }

  /** A picture is never worth a measurement, so its failure is only noted. */
  async #attempt({ entry }: Scored, keep: () => Promise<void>): Promise<void> {
    try {
      await keep();
    } catch (error) {
      (this.pictures.failures ??= []).push(`${caseName(entry)}: ${messageOf(error)}`);
    }
  }
}
