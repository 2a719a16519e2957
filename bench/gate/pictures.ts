import { Workspace } from "../../gpu/workspace.ts";
import { encodeSrgb, mapColor } from "../../image/color.ts";
import { createImage, grey, type Image } from "../../image/image.ts";
import { pngDataUrl } from "../../image/png.ts";
import { shrinkToFit } from "../../image/resize.ts";
import type { BenchContext } from "../context.ts";
import { alphaVaries, type Channels, difference, viewFor } from "../metrics/psnr.ts";
import { overCheckerboard } from "../pictures/checkerboard.ts";
import { blurName } from "../results/case.ts";
import type { ComparedPictures } from "../results/comparison.ts";
import type { QualityCase } from "../results/results.ts";
import { frameOf } from "../run/suite.ts";
import type { Finding } from "./judge.ts";
import { planOf, type Side } from "./side.ts";

const MAX_PICTURES = 8;
const MAX_SIDE_PIXELS = 512;

/** Two outputs of one input, and their difference, for a page. */
export function picturesOf(
  input: Image,
  before: Image,
  after: Image,
  linear: boolean,
): Omit<ComparedPictures, "caseName" | "image"> {
  const view = viewFor(input);
  const beforeView = view(before);
  const afterView = view(after);
  const channels = { withAlpha: alphaVaries(input) };
  const differenceScale = difference(beforeView, afterView, channels).maxError;
  const urlOf = (image: Image): string => pngDataUrl(shrinkToFit(image, MAX_SIDE_PIXELS));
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

/** Whether a finding is of a PSNR that both sides have, and that is not the same. */
function hasMovedPsnr({ check: { measure, verdict, before, after } }: Finding): boolean {
  return measure === "quality" && verdict !== "same" && before !== undefined && after !== undefined;
}

function psnrGainDb({ check }: Finding): number {
  return check.after! - check.before!;
}

/** Pictures of the cases whose PSNR moved, the worst first, one image a case. */
export async function changedPictures(
  context: BenchContext,
  [base, head]: readonly [Side, Side],
  findings: readonly Finding[],
): Promise<ComparedPictures[]> {
  const worstFirst = findings.filter(hasMovedPsnr).sort((a, b) => psnrGainDb(a) - psnrGainDb(b));
  const cases = [...Map.groupBy(worstFirst, ({ entry }) => blurName(entry))];
  const pictures: ComparedPictures[] = [];
  for (const [caseName, [worst]] of cases.slice(0, MAX_PICTURES)) {
    const entry = worst!.entry as QualityCase;
    const frame = await frameOf(head.suite, entry);
    using workspace = await Workspace.open(context.gpu, frame);
    const render = async (side: Side): Promise<Image> => {
      const program = await side.prepare(workspace, planOf(context, side, entry));
      return await program.render();
    };
    const before = await render(base);
    const after = await render(head);
    pictures.push({
      caseName,
      image: entry.image,
      ...picturesOf(frame.image, before, after, head.suite.linear),
    });
  }
  return pictures;
}
