import type { BlurRequest, Filter } from "../filters/filter.ts";
import type { Gpu } from "../gpu/device.ts";
import { prepare } from "../gpu/executor.ts";
import { type Frame, Workspace } from "../gpu/workspace.ts";
import type { Image } from "../image/image.ts";

/** A request without what the image and the device supply. */
export type BlurSettings = Omit<BlurRequest, "width" | "height" | "capabilities">;

/** The request to blur `image` on `gpu`. */
export function requestFor(gpu: Gpu, image: Image, settings: BlurSettings): BlurRequest {
  return { ...settings, width: image.width, height: image.height, capabilities: gpu.capabilities };
}

/** Runs one filter on one image. With a blur map, `sigma` must be its largest. */
export async function blurOn(
  gpu: Gpu,
  filter: Filter,
  { image, blurMap }: Omit<Frame, "format">,
  settings: BlurSettings,
): Promise<Image> {
  const plan = filter.plan(
    requestFor(gpu, image, blurMap ? { ...settings, varying: true } : settings),
  );
  using workspace = await Workspace.open(gpu, { image, blurMap, format: settings.format });
  return await (await prepare(workspace, plan)).render();
}
