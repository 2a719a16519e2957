/**
 * Made-up pictures for the tests of the viewer and the cards.
 *
 * @module
 */
import { type Pictures, PICTURES_VERSION } from "../../../bench/results/pictures.ts";
import type { Results } from "../../../bench/results/results.ts";
import { createImage } from "../../../image/image.ts";
import { pngDataUrl } from "../../../image/png.ts";
import { unique } from "../../../support/numbers.ts";

/** Pictures of the scored cases of the first image, each in a colour of its own. */
export function syntheticPictures({ environment, quality }: Results): Pictures {
  const { image, width, height, format } = quality[0]!;
  const cases = quality.filter((entry) => entry.image === image && entry.status === "ok");
  const crop = { width: 8, height: 8 };
  let pictureCount = 0;
  const url = (): string => {
    pictureCount++;
    const red = pictureCount / 255;
    return pngDataUrl(createImage(crop, () => [red, 0.5, 0.5, 1]));
  };
  const profile = { stepPx: 2, response: [0, 0.25, 1.5, 0.25, 0], gaussian: [0, 0.5, 1, 0.5, 0] };
  return {
    schemaVersion: PICTURES_VERSION,
    date: environment.date,
    viewer: {
      image,
      width,
      height,
      format,
      crop,
      toneMapped: false,
      input: url(),
      references: unique(cases.map(({ sigma }) => sigma)).map((sigma) => (
        { sigma, url: url() }
      )),
      outputs: cases.map(({ filter, sigma }) => ({ filter, sigma, url: url(), heatMap: url() })),
    },
    cards: cases.filter(({ sigma }) => sigma === cases[0]!.sigma).map(({ filter, sigma }) => ({
      filter,
      sigma,
      impulse: { url: url(), format, profile },
      dot: { url: url(), frames: 4, stepPx: 1, diameterPx: 1 },
    })),
  };
}
