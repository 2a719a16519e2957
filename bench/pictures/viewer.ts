import { encodeSrgb, mapColor } from "../../image/color.ts";
import { crop, type Image, peakOf } from "../../image/image.ts";
import { toBytes } from "../../image/samples.ts";
import type { Platform } from "../../support/platform.ts";
import { alphaVaries, toneMapped } from "../metrics/psnr.ts";
import { settingsOf } from "../results/case.ts";
import {
  type Pictures,
  referenceKey,
  viewerKey,
  viewerSettings,
  viewersIn,
} from "../results/pictures.ts";
import type { Scored } from "../run/batch.ts";
import { overCheckerboard } from "./checkerboard.ts";
import { heatMap } from "./heat_map.ts";

/**
 * The crop starts at the top left corner, so that it shows errors at two borders. Crops are most
 * of a report's bytes, at about 45 kB a case.
 */
const CROP = { width: 256, height: 192 };

/** Keeps a corner of a filter's output and of its error, and of the input and reference once. */
export async function addToViewer(
  platform: Platform,
  pictures: Pictures,
  scored: Pick<Scored, "entry" | "frame" | "output" | "reference">,
): Promise<void> {
  const { filter, image, width, height, format, linear } = scored.entry;
  const { sigma, sigmaY, border } = settingsOf(scored.entry, "blur");
  const blur = { sigma, ...sigmaY !== undefined && { sigmaY }, ...border && { border } };
  const size = { width: Math.min(width, CROP.width), height: Math.min(height, CROP.height) };
  const subject = { image, width, height, format, settings: viewerSettings(scored.entry) };
  let viewer = viewersIn(pictures).find((kept) => viewerKey(kept) === viewerKey(subject));
  const isHdr = viewer?.toneMapped ?? peakOf(scored.frame.image) > 1;
  const withAlpha = alphaVaries(scored.frame.image);
  // HDR files hold linear light, which the tone map leaves far too dark for a screen.
  const show = (picture: Image): Promise<string> => {
    const encoded = linear || isHdr ? mapColor(picture, encodeSrgb) : picture;
    return platform.pictureUrl(toBytes(withAlpha ? overCheckerboard(encoded) : encoded), size);
  };

  if (!viewer) {
    const input = crop(scored.frame.image, size);
    viewer = {
      ...subject,
      crop: size,
      toneMapped: isHdr,
      input: await show(isHdr ? toneMapped(input) : input),
      references: [],
      outputs: [],
    };
    if (pictures.viewer) pictures.otherViewers = [...pictures.otherViewers ?? [], viewer];
    else pictures.viewer = viewer;
  }
  const { references, outputs } = viewer;
  const output = crop(scored.output, size);
  const reference = crop(scored.reference, size);
  const owner = scored.entry.region || scored.entry.ownRamp ? filter : undefined;
  const isKept = references
    .some((kept) => kept.filter === owner && referenceKey(kept) === referenceKey(blur));
  if (!isKept) references.push({ ...blur, ...owner && { filter }, url: await show(reference) });
  const [url, heat] = await Promise.all([
    show(output),
    platform.pictureUrl(heatMap(output, reference, { withAlpha }), size),
  ]);
  outputs.push({ filter, ...blur, url, heatMap: heat });
}
