/**
 * The data for the viewer's script: every stored picture, tied to the case that it is of.
 *
 * @module
 */
import { caseKey } from "../../../bench/results/case.ts";
import {
  type Pictures,
  referenceKey,
  viewerKey,
  type ViewerPictures,
  viewerSettings,
  viewersIn,
} from "../../../bench/results/pictures.ts";
import type { QualityCase, Results } from "../../../bench/results/results.ts";

/** One image at one size, and the exact results on it. */
export interface PicturedImage extends Pick<ViewerPictures, "crop" | "toneMapped" | "input"> {
  references: string[];
}

/** The pictures of one case. */
export interface CasePictures {
  url: string;
  heatMap: string;
  /** An index into the viewer's `images`. */
  image: number;
  /** An index into that image's `references`. */
  reference: number;
}

/** Everything that the viewer can show. The figures come from the results, as the table's do. */
export interface ViewerData {
  images: PicturedImage[];
  /** By `caseKey`. */
  cases: Record<string, CasePictures>;
}

/** Ties each stored output to its scored case. One that has no case or no reference is left out. */
export function viewerData({ quality }: Results, pictures?: Pictures): ViewerData {
  const data: ViewerData = { images: [], cases: {} };
  for (const [image, viewer] of viewersIn(pictures).entries()) {
    const { crop, toneMapped, input, references, outputs } = viewer;
    data.images.push({ crop, toneMapped, input, references: references.map(({ url }) => url) });
    const candidates = casesOn(viewer, quality);
    for (const output of outputs) {
      const entry = candidates.find((other) =>
        other.filter === output.filter && referenceKey(other) === referenceKey(output)
      );
      const reference = referenceIndex(viewer, output);
      if (entry?.psnr === undefined || reference < 0) continue;
      data.cases[caseKey(entry)] ??= { url: output.url, heatMap: output.heatMap, image, reference };
    }
  }
  return data;
}

/** The cases of a viewer's image and settings. One that does not say its settings fits any. */
function casesOn(viewer: ViewerPictures, quality: QualityCase[]): QualityCase[] {
  const key = viewerKey(viewer);
  return quality.filter((entry) =>
    viewerKey({ ...entry, settings: viewer.settings && viewerSettings(entry) }) === key
  );
}

/** An output's own reference, or else the one that its blur shares. −1 if there is neither. */
function referenceIndex(
  { references }: ViewerPictures,
  output: ViewerPictures["outputs"][number],
): number {
  const indexFor = (filter?: string): number =>
    references.findIndex((kept) =>
      kept.filter === filter && referenceKey(kept) === referenceKey(output)
    );
  const own = indexFor(output.filter);
  return own < 0 ? indexFor(undefined) : own;
}
