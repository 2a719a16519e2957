/**
 * The cascade in 8 bits and in motion.
 *
 * @module
 */
import { artefactLines } from "../../bench/artefacts/labels.ts";
import type { Artefacts } from "../../bench/artefacts/measures.ts";
import type { BenchContext } from "../../bench/context.ts";
import { difference } from "../../bench/metrics/psnr.ts";
import { gaussianReference } from "../../bench/reference/gaussian.ts";
import { blurOn } from "../../bench/run/blur.ts";
import { inspectFilter } from "../../bench/run/runner.ts";
import { dynamicExport } from "../../codegen/dynamic/export.ts";
import { chainsOf, type Preset } from "../../filters/cascade/cascade.ts";
import { findFilter } from "../../filters/catalogue.ts";
import { PHOTOGRAPHS } from "../../fixtures/photographs.ts";
import { imageSource } from "../../host/images/sources.ts";
import { asUploaded } from "../../image/formats.ts";
import { ROUNDINGS } from "../../image/rounding.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { range } from "../../support/numbers.ts";
import { FORMAT as format } from "./contest.ts";
import { show } from "./measure.ts";

/** How far `cascade` falls short of the best that 8 bits can hold. */
export async function eightBits({ gpu }: BenchContext): Promise<void> {
  const lossesDb: number[] = [];
  for (const name of PHOTOGRAPHS) {
    const image = asUploaded(await imageSource(name).load(), "rgba8unorm");
    for (const sigma of [2, 4, 16, 64]) {
      const exact = gaussianReference(image, sigma);
      for (const rounding of ROUNDINGS) {
        const settings = { sigma, format: "rgba8unorm", rounding } as const;
        const output = await blurOn(gpu, findFilter("cascade"), { image }, settings);
        const ceilingDb = difference(asUploaded(exact, "rgba8unorm"), exact).psnr;
        lossesDb.push(ceilingDb - difference(output, exact).psnr);
      }
    }
  }
  show("cascade in rgba8unorm: dB under the ceiling, at the most", Math.max(...lossesDb), {
    most: 2,
  });
}

/** How the cascades behave in motion and as σ animates. */
export async function cascadeInMotion(context: BenchContext): Promise<void> {
  for (const preset of ["cascade", "cascade-fast"] as const) await showArtefacts(context, preset);
  show("largest jump where the chain changes, in 255ths", 255 * await largestJump(context), {
    most: 1,
  });
  show("microseconds for the exported planner", await plannerMicroseconds(), { most: 50 });
}

/** Inspects each chain at the least σ that it serves, where it resamples most coarsely. */
async function showArtefacts(context: BenchContext, preset: Preset): Promise<void> {
  const all: Artefacts[] = [];
  const visible: string[] = [];
  for (const { below: sigma } of chainsOf(preset).filter(({ below }) => below <= 128)) {
    const artefacts = await inspectFilter(context, findFilter(preset), { sigma, format }, Infinity);
    all.push(artefacts);
    const lines = artefactLines({ ...artefacts, sigma }).filter((line) => line.visible);
    visible.push(...lines.map(({ label }) => `${label} at σ ${sigma}`));
  }
  show(`${preset}: visible artefacts in ${all.length} chains ${visible}`, visible.length, {
    most: 0,
  });
  show(`${preset}: most flicker, %`, 100 * Math.max(...all.map(({ flicker }) => flicker!)));
  show(`${preset}: most popping`, Math.max(...all.map(({ popping }) => popping!)));
}

/** The most that any pixel changes as σ passes from one chain to the next. */
async function largestJump({ gpu }: BenchContext): Promise<number> {
  const cascade = findFilter("cascade");
  const handovers = chainsOf("cascade").map(({ below }) => below).filter((sigma) =>
    sigma >= 2 && sigma <= 128
  );
  let jump = 0;
  for (const name of [...PHOTOGRAPHS, "edge"]) {
    const frame = { image: await imageSource(name).load() };
    for (const sigma of handovers) {
      const before = await blurOn(gpu, cascade, frame, { sigma: sigma * (1 - 1e-9), format });
      const after = await blurOn(gpu, cascade, frame, { sigma, format });
      jump = Math.max(jump, difference(before, after).maxError);
    }
  }
  return jump;
}

/** The mean time of one call of the exported JavaScript planner, over σ from 1 to 128. */
async function plannerMicroseconds(): Promise<number> {
  const code = dynamicExport("cascade", "mirror")["planner.js"]!;
  const { plan } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const calls = 20_000;
  const startMs = performance.now();
  for (const call of range(calls)) plan({ ...DEFAULTS.size, sigma: 128 ** (call / calls) });
  return 1000 * (performance.now() - startMs) / calls;
}
