import type { Frame } from "../../gpu/workspace.ts";
import { encodeSrgb, mapColor } from "../../image/color.ts";
import { createImage, crop, grey, type Image, type Rgba } from "../../image/image.ts";
import { pngDataUrl } from "../../image/png.ts";
import { shrinkToFit } from "../../image/resize.ts";
import { clamp } from "../../support/numbers.ts";
import type { BenchContext } from "../context.ts";
import { alphaVaries, type Channels, difference, viewFor } from "../metrics/psnr.ts";
import { overCheckerboard } from "../pictures/checkerboard.ts";
import { blurName, settingsOf } from "../results/case.ts";
import type { ComparedPictures } from "../results/comparison.ts";
import type { QualityCase } from "../results/results.ts";
import { frameOf, type Suite } from "../run/suite.ts";
import type { Finding } from "./judge.ts";
import { cutOut, darkRamp, flatGrey, lights, photograph } from "../artefacts/probes/images.ts";
import type { Outputs } from "./picture/judge_probe.ts";
import { Version } from "./picture/render.ts";
import { changeBetween } from "../artefacts/probes/rounding.ts";
import type { Side } from "./side.ts";

/** How many sets of pictures a page holds at full size. */
const FULL_SIZE_COUNT = 8;
const MAX_SIDE_PIXELS = 512;
const MIN_SIDE_PIXELS = 128;
/** How much of a strip is shown, in its thicknesses. */
const SHOWN_ASPECT = 3;
const MAGENTA: Rgba = [1, 0, 1, 1];

/** Two outputs of one input, and their difference, for a page. NaN and infinity are magenta. */
export function picturesOf(
  input: Image,
  before: Image,
  after: Image,
  linear: boolean,
  maxSide: number = MAX_SIDE_PIXELS,
): Omit<ComparedPictures, "caseName" | "image"> {
  const view = viewFor(input);
  const beforeView = withMarks(view(before), MAGENTA);
  const afterView = withMarks(view(after), MAGENTA);
  const channels = { withAlpha: alphaVaries(input) };
  const differenceScale = difference(beforeView, afterView, channels).maxError;
  const urlOf = (image: Image): string => pngDataUrl(shrinkToFit(image, maxSide));
  const toDisplay = (image: Image): Image => {
    const encoded = linear ? mapColor(image, encodeSrgb) : image;
    return channels.withAlpha ? overCheckerboard(encoded) : encoded;
  };
  return {
    before: urlOf(toDisplay(beforeView)),
    after: urlOf(toDisplay(afterView)),
    difference: urlOf(differenceImage(beforeView, afterView, differenceScale || 1, channels)),
    differenceScale,
  };
}

/** A probe's pictures. Of a strip, they show the part around the pixel that changed most. */
export function probePictures(
  { probe, before, after, allowance }: Outputs,
): Omit<ComparedPictures, "caseName"> {
  const longest = SHOWN_ASPECT * Math.min(before.width, before.height);
  const width = Math.min(before.width, longest);
  const height = Math.min(before.height, longest);
  const { x, y } = changeBetween(before, after, allowance).worst ?? { x: Infinity, y: Infinity };
  const left = clamp(x - (width >> 1), 0, before.width - width);
  const top = clamp(y - (height >> 1), 0, before.height - height);
  const shown = (image: Image): Image => crop(image, { width, height }, left, top);
  const part = width < before.width || height < before.height ? `, from (${left}, ${top})` : "";
  return {
    image: `${probe.name} at ${probe.width.name}${part}`,
    ...picturesOf(probe.image, shown(before), shown(after), false),
  };
}

/** Each pixel's largest difference in a scored channel, as a grey that is white at `scale`. */
function differenceImage(
  before: Image,
  after: Image,
  scale: number,
  { withAlpha }: Channels,
): Image {
  const offsets = withAlpha ? [0, 1, 2, 3] : [0, 1, 2];
  return createImage(before, (x, y) => {
    const red = 4 * (y * before.width + x);
    const gaps = offsets.map((i) => Math.abs(before.data[red + i]! - after.data[red + i]!));
    return grey(Math.max(...gaps) / scale);
  });
}

/** An image with `mark` in place of each pixel that is not finite. */
function withMarks(image: Image, mark: Rgba): Image {
  const data = image.data.slice();
  for (let red = 0; red < data.length; red += 4) {
    const sum = data[red]! + data[red + 1]! + data[red + 2]! + data[red + 3]!;
    if (!Number.isFinite(sum)) data.set(mark, red);
  }
  return { ...image, data };
}

/** Whether a finding is of a PSNR that both sides have, and that is not the same. */
function hasMovedPsnr({ check: { measure, verdict, before, after } }: Finding): boolean {
  return measure === "quality" && verdict !== "same" && before !== undefined && after !== undefined;
}

function psnrGainDb({ check }: Finding): number {
  return check.after! - check.before!;
}

/** The images that show an artefact better than the photograph does, by the start of its message. */
const ARTEFACT_IMAGES: Record<string, { name: string; load(): Image | Promise<Image> }> = {
  "NaN footprint": { name: "a NaN on grey", load: () => flatGrey(0.5, { withNan: true }) },
  "Negative light": { name: "HDR lights", load: lights },
  "Point flicker": { name: "HDR lights", load: lights },
  "Alpha leak": { name: "varying alpha", load: cutOut },
  "Banding": { name: "dark ramp", load: darkRamp },
};

/** A finding, and the input that shows it. */
interface Illustration extends Finding {
  name: string;
  load(): Promise<Frame>;
}

/** An illustration for each failure of quality, the worst first, and for a few cases that moved and pass. */
function qualityIllustrations(suite: Suite, findings: readonly Finding[]): Illustration[] {
  const worstFirst = findings.filter(hasMovedPsnr).sort((a, b) => psnrGainDb(a) - psnrGainDb(b));
  const failures = worstFirst.filter(({ check }) => check.verdict === "worse");
  const passing = firstOfEach(worstFirst, ({ entry }) => blurName(entry))
    .filter(({ check }) => check.verdict !== "worse")
    .slice(0, Math.max(0, FULL_SIZE_COUNT - failures.length));
  return [...failures, ...passing].map((finding) => {
    const entry = finding.entry as QualityCase;
    return { ...finding, name: entry.image, load: () => frameOf(suite, entry) };
  });
}

function artefactIllustrations(findings: readonly Finding[]): Illustration[] {
  const failures = findings
    .filter(({ check }) => check.measure === "artefacts" && check.verdict === "worse");
  return failures.map(({ entry, check }) => {
    const label = Object.keys(ARTEFACT_IMAGES).find((label) => check.message.startsWith(label));
    const { name, load } = label
      ? ARTEFACT_IMAGES[label]!
      : { name: "photograph", load: photograph };
    return {
      entry,
      check,
      name,
      load: async () => ({ image: await load(), format: entry.format }),
    };
  });
}

function firstOfEach<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return [...Map.groupBy(items, keyOf).values()].map(([first]) => first!);
}

/** Pictures of each failure of quality or artefacts, and of a few cases whose PSNR moved and passes. */
export async function changedPictures(
  context: BenchContext,
  sides: readonly [Side, Side],
  findings: readonly Finding[],
): Promise<ComparedPictures[]> {
  const { suite } = sides[1];
  const illustrations = firstOfEach(
    [...qualityIllustrations(suite, findings), ...artefactIllustrations(findings)],
    ({ entry, check, name }) => [blurName(entry), check.subject, name].join(),
  );
  // Many pictures are made smaller, so that the page stays of a size that opens.
  const shrinkage = Math.sqrt(FULL_SIZE_COUNT / illustrations.length);
  const maxSide = clamp(MAX_SIDE_PIXELS * shrinkage, MIN_SIDE_PIXELS, MAX_SIDE_PIXELS);
  const pictures: ComparedPictures[] = [];
  for (const { entry, check, name, load } of illustrations) {
    const frame = await load();
    const outputs: Image[] = [];
    for (const side of sides) {
      // A side that cannot run has no picture, and its check says why.
      const output = await Version.of(context, side, entry.filter)
        ?.render(frame, settingsOf(entry, "blur")).catch(() => undefined);
      if (output) outputs.push(output.image);
    }
    const [before, after] = outputs;
    if (!before || !after) continue;
    const linear = check.measure === "quality" && suite.linear;
    pictures.push({
      caseName: blurName(entry),
      measure: check.measure,
      subject: check.subject,
      image: name,
      ...picturesOf(frame.image, before, after, linear, maxSide),
    });
  }
  return pictures;
}
