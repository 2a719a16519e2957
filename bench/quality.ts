import type { Program } from "../gpu/executor.ts";
import { countNonFinite, type Image, peakOf } from "../image/image.ts";
import { GpuError } from "../support/errors.ts";
import { toneMapped } from "./metrics.ts";

/** Renders a frame from finite input, where any other value in the output is a fault. */
export async function renderFinite(program: Program): Promise<Image> {
  const output = await program.render();
  const bad = countNonFinite(output);
  if (bad > 0) throw new GpuError(`${bad} output pixels are NaN, infinite or were never written`);
  return output;
}

/** How the results of blurring `input` are seen when scored: tone-mapped if it is HDR. */
export function viewFor(input: Image): (image: Image) => Image {
  return peakOf(input) > 1 ? toneMapped : (image) => image;
}
