import { Workspace } from "../../gpu/workspace.ts";
import { encodeSrgb, mapColor } from "../../image/color.ts";
import { createImage, grey, type Image } from "../../image/image.ts";
import { pngDataUrl } from "../../image/png.ts";
import { shrinkToFit } from "../../image/resize.ts";
import type { BenchContext } from "../context.ts";
import { difference, viewFor } from "../metrics/psnr.ts";
import { blurName } from "../results/case.ts";
import type { ComparedPictures } from "../results/comparison.ts";
import type { QualityCase } from "../results/results.ts";
import { frameOf } from "../run/suite.ts";
import type { Finding } from "./judge.ts";
import { planOf, type Side } from "./side.ts";

const MAX_PICTURES = 8;
const MAX_SIDE = 512;

/** Two outputs of one input, and their difference, for a page. */
function picturesOf(
  input: Image,
  before: Image,
  after: Image,
  linear: boolean,
): Omit<ComparedPictures, "caseName" | "image"> {
  const [was, now] = [before, after].map(viewFor(input)) as [Image, Image];
  const differenceScale = difference(was, now).maxError;
  const gaps = createImage(input, (x, y) => {
    const at = 4 * (y * input.width + x);
    const gap = Math.max(...[0, 1, 2].map((c) => Math.abs(was.data[at + c]! - now.data[at + c]!)));
    return grey(gap / (differenceScale || 1));
  });
  const url = (image: Image): string => pngDataUrl(shrinkToFit(image, MAX_SIDE));
  const shown = (image: Image): string => url(linear ? mapColor(image, encodeSrgb) : image);
  return { before: shown(was), after: shown(now), difference: url(gaps), differenceScale };
}

/** Pictures of the cases whose PSNR moved, the worst first, one image a case. */
export async function changedPictures(
  context: BenchContext,
  sides: readonly [Side, Side],
  findings: readonly Finding[],
): Promise<ComparedPictures[]> {
  const moved = findings
    .filter(({ check }) =>
      check.measure === "quality" && check.verdict !== "same" && check.before && check.after
    )
    .sort((a, b) => (a.check.after! - a.check.before!) - (b.check.after! - b.check.before!));
  const { suite } = sides[1];
  const pictures: ComparedPictures[] = [];
  const groups = [...Map.groupBy(moved, ({ entry }) => blurName(entry))];
  for (const [name, group] of groups.slice(0, MAX_PICTURES)) {
    const entry = group[0]!.entry as QualityCase;
    const frame = await frameOf(suite, entry);
    using workspace = await Workspace.open(context.gpu, frame);
    const before = await (await sides[0].prepare(workspace, planOf(context, sides[0], entry)))
      .render();
    const after = await (await sides[1].prepare(workspace, planOf(context, sides[1], entry)))
      .render();
    pictures.push({
      caseName: name,
      image: entry.image,
      ...picturesOf(frame.image, before, after, suite.linear),
    });
  }
  return pictures;
}
