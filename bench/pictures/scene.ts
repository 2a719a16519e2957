import { isStreet } from "../../fixtures/scenes.ts";
import { prepare } from "../../gpu/executor.ts";
import { encodeSrgb, mapColor } from "../../image/color.ts";
import { createImage, grey, type Image } from "../../image/image.ts";
import { shrinkToFit } from "../../image/resize.ts";
import { toBytes } from "../../image/samples.ts";
import { shapeNamed } from "../../image/shapes.ts";
import type { BenchContext } from "../context.ts";
import { viewFor } from "../metrics/psnr.ts";
import { type Pictures, scenesIn } from "../results/pictures.ts";
import type { Scored } from "../run/batch.ts";
import { planCase, renderFinite } from "../run/blur.ts";
import type { Suite } from "../run/suite.ts";

const MAX_SCENE_SIDE = 480;

/** Keeps a filter's output on a scene. One that draws discs by default also draws hexagons. */
export async function addToScene(
  { context, suite, pictures }: { context: BenchContext; suite: Suite; pictures: Pictures },
  scored: Scored,
): Promise<void> {
  const { entry, filter, frame: { image, blurMap }, workspace } = scored;
  const { width, height } = entry;
  const view = viewFor(image);
  const thumbnail = (picture: Image): Promise<string> => {
    const small = shrinkToFit(picture, MAX_SCENE_SIDE);
    return context.platform.pictureUrl(toBytes(small), small);
  };
  const isLinear = suite.linear || isStreet(entry.image);
  const srgbThumbnail = (picture: Image): Promise<string> =>
    thumbnail(isLinear ? mapColor(picture, encodeSrgb) : picture);
  const { image: name, varyingMode } = entry;
  const kept = scenesIn(pictures)
    .find((scene) => scene.name === name && scene.varyingMode === varyingMode);
  const scene = kept ?? {
    name,
    varyingMode,
    width,
    height,
    input: await srgbThumbnail(view(image)),
    blurMap: await thumbnail(
      createImage(image, (x, y) => grey(blurMap![y * width + x]! / entry.sigma)),
    ),
    reference: await srgbThumbnail(scored.reference),
    outputs: [],
  };
  if (!pictures.scene) pictures.scene = scene;
  else if (!kept) pictures.otherScenes = [...pictures.otherScenes ?? [], scene];
  if (scene.width !== width || scene.height !== height) return;
  const takesShape = filter.takes?.includes("shape");
  const drawn = takesShape && entry.shape ? entry.shape : filter.shape;
  scene.outputs.push({ filter: filter.id, shape: drawn, url: await srgbThumbnail(scored.output) });
  if (entry.shape || !takesShape || drawn !== "disc") return;
  const shape = shapeNamed("hexagon");
  const plan = planCase(context.gpu, filter, entry, shape);
  const output = view(await renderFinite(await prepare(workspace, plan)));
  scene.outputs.push({ filter: filter.id, shape: shape.name, url: await srgbThumbnail(output) });
}
