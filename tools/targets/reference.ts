import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { imageSource } from "../../host/images/sources.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { show } from "./measure.ts";

const SCIPY = `
import time, numpy, scipy.ndimage
image = numpy.random.rand(1080, 1920, 3)
start = time.perf_counter()
scipy.ndimage.gaussian_filter(image, (16, 16, 0), truncate=5)
print(1000 * (time.perf_counter() - start))`;

/** The float64 reference against SciPy's, in turns. It needs `python3` with SciPy. */
export async function reference(): Promise<void> {
  const image = await imageSource("astronaut").load(DEFAULTS.size);
  let [oursMs, theirsMs] = [Infinity, Infinity];
  for (const _ of range(3)) {
    const start = performance.now();
    gaussianReference(image, 16);
    oursMs = Math.min(oursMs, performance.now() - start);
    const scipy = await new Deno.Command("python3", { args: ["-c", SCIPY] }).output();
    if (!scipy.success) return show("not measured: install python3-scipy", NaN);
    theirsMs = Math.min(theirsMs, Number(new TextDecoder().decode(scipy.stdout)));
  }
  show("time over SciPy's gaussian_filter, at 1080p and σ 16", oursMs / theirsMs, { most: 2 });
}
