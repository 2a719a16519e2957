import { join } from "node:path";
import { difference } from "../../bench/metrics/psnr.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { imageSource } from "../../host/images/sources.ts";
import { type Border, BORDERS } from "../../image/border.ts";
import type { Image } from "../../image/image.ts";
import { outputOf } from "../commands.ts";
import { show } from "./measure.ts";

const MODES = { mirror: "reflect", clamp: "nearest", repeat: "wrap", transparent: "constant" };

/** Blurs a file of float64 RGBA in place, and prints the milliseconds that its colour took. */
const SCIPY = `
import sys, time, numpy, scipy.ndimage
path, width, mode = sys.argv[1:]
image = numpy.fromfile(path).reshape(-1, int(width), 4)
colour = image[..., :3].copy()
start = time.perf_counter()
image[..., :3] = scipy.ndimage.gaussian_filter(colour, (16, 16, 0), truncate=5, mode=mode)
print(1000 * (time.perf_counter() - start))
image.tofile(path)`;

function bySciPy(image: Image, border: Border): { ms: number; image: Image } {
  const folder = Deno.makeTempDirSync();
  try {
    const path = join(folder, "image");
    Deno.writeFileSync(path, new Uint8Array(Float64Array.from(image.data).buffer));
    const python = Deno.env.get("PYTHON") ?? "python3";
    const ms = Number(outputOf(python, ["-c", SCIPY, path, `${image.width}`, MODES[border]]));
    return { ms, image: { ...image, data: new Float64Array(Deno.readFileSync(path).buffer) } };
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** The float64 reference against SciPy's, in turns. It needs `python3`, or `$PYTHON`, with SciPy. */
export async function reference(): Promise<void> {
  const image = await imageSource("astronaut").load({ width: 1920, height: 1080 });
  let oursMs = Infinity;
  let theirsMs = Infinity;
  for (const border of BORDERS) {
    const start = performance.now();
    const ours = gaussianReference(image, { sigma: 16, border });
    oursMs = Math.min(oursMs, performance.now() - start);
    const theirs = bySciPy(image, border);
    theirsMs = Math.min(theirsMs, theirs.ms);
    show(`${border}: dB against SciPy`, difference(ours, theirs.image).psnr, { least: 110 });
  }
  show("time over SciPy's gaussian_filter, at 1080p and σ 16", oursMs / theirsMs, { most: 1 });
}
