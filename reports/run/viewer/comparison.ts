/**
 * Which cases and pictures lie on the two sides of the divider, for a choice of the menus.
 *
 * @module
 */
import { caseKey } from "../../../bench/results/case.ts";
import type { QualityCase, Results } from "../../../bench/results/results.ts";
import { sizeName } from "../../../image/image.ts";
import { agree, type Choice, choiceOf, type MenuName } from "../choice.ts";
import type { CasePictures, PicturedImage, ViewerData } from "./data.ts";

/** Stands for the exact result where a filter's id could. No id has a `*`. */
export const EXACT = "*exact";
/** Stands for the unblurred input where a filter's id could. */
export const INPUT = "*input";

/** One side of the divider. */
export interface ViewerSide {
  /** A filter's id, `EXACT` or `INPUT`. */
  id: string;
  /** The filter's case for the choice, if the run has one. */
  entry?: QualityCase;
  url?: string;
  heatMap?: string;
}

/** What the viewer shows. */
export interface Comparison {
  sides: ViewerSide[];
  /** The case whose input and exact result are shown, and their image. Only if both sides have pictures. */
  shown?: { entry: QualityCase; image: PicturedImage };
}

/** Whether a side is a filter, and not the exact result or the input. */
export function isFilter(id: string): boolean {
  return id !== EXACT && id !== INPUT;
}

/** A run's scored cases and their pictures, to be looked up by the menus. */
export class Comparisons {
  /** The values that the menus have when they select each case. */
  readonly #choices = new Map<QualityCase, Choice>();
  readonly #pictures = new Map<QualityCase, CasePictures>();

  constructor({ quality, timing }: Results, readonly data: ViewerData) {
    const timedSizes = new Set(timing.map(sizeName));
    for (const [image, cases] of Map.groupBy(quality, (entry) => entry.image)) {
      // As in the table, an image that was scored only at its own size stands for every timed size.
      const sizes = [...new Set(cases.map(sizeName))];
      const followsSize = sizes.length > 1 || timedSizes.has(sizes[0]!);
      for (const entry of cases) {
        const size = followsSize ? sizeName(entry) : undefined;
        this.#choices.set(entry, { ...choiceOf(entry), image, size });
      }
    }
    const byKey = new Map(quality.map((entry) => [caseKey(entry), entry]));
    for (const [key, pictures] of Object.entries(data.cases)) {
      const entry = byKey.get(key);
      if (entry) this.#pictures.set(entry, pictures);
    }
  }

  /** The pictured cases, those of the main image first. */
  get pictured(): QualityCase[] {
    return [...this.#pictures.keys()];
  }

  /** Compares two sides. Where the menus name no image, it is the first with pictures of both. */
  of(ids: string[], choice: Choice): Comparison {
    if (choice.image !== undefined) return this.#onImage(ids, choice);
    const images = new Set(this.pictured.map(({ image }) => image));
    const onEach = [...images].map((image) => this.#onImage(ids, { ...choice, image }));
    return onEach.find(({ shown }) => shown) ?? onEach[0]!;
  }

  /** The smallest changes to the menus that would give both sides a picture. */
  nearestChanges(ids: string[], choice: Choice): Choice[] {
    const filters = ids.filter(isFilter);
    const changes = this.pictured
      .filter(({ filter }) => filters.length === 0 || filter === filters[0])
      .map((entry) => changeTo(this.#choices.get(entry)!, choice));
    const distinct = new Map(changes.map((change) => [JSON.stringify(change), change]));
    const working = [...distinct.values()]
      .filter((change) => this.of(ids, { ...choice, ...change }).shown);
    const sizeOf = (change: Choice): number => Object.keys(change).length;
    const least = Math.min(...working.map(sizeOf));
    return working.filter((change) => sizeOf(change) === least);
  }

  #onImage(ids: string[], choice: Choice): Comparison {
    const chosen = [...this.#choices].filter(([, own]) => agree(own, choice))
      .map(([entry]) => entry);
    const pictured = chosen.filter((entry) => this.#pictures.has(entry));
    const caseOf = (id: string): QualityCase | undefined =>
      [...pictured, ...chosen].find(({ filter }) => filter === id);
    const [filter] = ids.filter(isFilter);
    const entry = filter === undefined
      ? pictured.find(({ ownBorder, ownRamp, region }) => !ownBorder && !ownRamp && !region) ??
        pictured[0]
      : caseOf(filter);
    const pictures = entry && this.#pictures.get(entry);
    const image = pictures && this.data.images[pictures.image];

    const sides = ids.map((id): ViewerSide => {
      if (id === INPUT) return { id, url: image?.input };
      if (id === EXACT) return { id, url: pictures && image?.references[pictures.reference] };
      const own = caseOf(id);
      const { url, heatMap } = (own && this.#pictures.get(own)) ?? {};
      return { id, entry: own, url, heatMap };
    });
    if (!entry || !image || sides.some(({ url }) => !url)) return { sides };
    return { sides, shown: { entry, image } };
  }
}

/** The values of `wanted` for the menus that say something else. */
function changeTo(wanted: Choice, current: Choice): Choice {
  return Object.fromEntries(
    Object.entries(wanted).filter(([name, value]) =>
      !agree({ [name]: value }, { [name]: current[name as MenuName] })
    ),
  );
}
