/**
 * The verdict on two outputs of one probe.
 *
 * @module
 */
import { type Image, peakOf } from "../../../image/image.ts";
import { alphaPsnr, difference, viewFor } from "../../metrics/psnr.ts";
import type { Check } from "../../results/comparison.ts";
import { judgeShowingLoss } from "../loosening.ts";
import type { GatePolicy } from "../policy.ts";
import type { Probe } from "./probes.ts";
import type { Version } from "./render.ts";
import {
  type Allowance,
  type Change,
  changeBetween,
  isUnchanged,
} from "../../artefacts/probes/rounding.ts";
import type { Target } from "./target.ts";

/** Highlights are clipped if the peak and the total light both fall below this share. */
const CLIPPED_SHARE = 0.98;
const CHANNELS = ["red", "green", "blue", "alpha"];

/** A verdict, whose message goes on from "At σ 4, ". */
export type Ruling = Pick<
  Check,
  "verdict" | "message" | "before" | "after" | "loosened" | "accepted"
>;

/** Both sides' outputs of a probe. */
export interface Outputs {
  probe: Probe;
  before: Image;
  after: Image;
  allowance: Allowance;
}

/** What a changed picture is judged by. */
export interface Standards {
  base: Version;
  /** It takes some frames to measure, so it is asked for only once a picture has changed. */
  target(): Promise<Target | string>;
  policy: GatePolicy;
}

/** The message of a probe whose outputs differ by rounding at the most. */
const UNCHANGED = "the picture is the same but for rounding.";

/** Judges a probe that both sides could run. */
export async function judgeProbe(outputs: Outputs, standards: Standards): Promise<Ruling> {
  const { probe, before, after, allowance } = outputs;
  const change = changeBetween(before, after, allowance);
  if (change.broken > 0) {
    return { verdict: "worse", message: `${pixels(change.broken)} became NaN or infinite.` };
  }
  if (change.changed === 0) return judgeUnchanged(outputs, change);
  if (isClipped(outputs)) {
    const fall = `from ${figure(peakOf(before))} to ${figure(peakOf(after))}`;
    return {
      verdict: "worse",
      message: `highlights are clipped or dimmed: the peak fell ${fall}.`,
    };
  }

  const what = describe(change, before);
  const { base } = standards;
  if (probe.onPhone && base.filter.lowPrecision) {
    // The base's own 16-bit errors are no picture to keep.
    const { image } = await base.render(probe, probe.width.blur);
    const ruling = judgeDistance(outputs, change, image, "the base at full precision", standards);
    if (ruling.verdict !== "worse") return ruling;
  }
  const target = await standards.target();
  if (typeof target === "string") return { verdict: "worse", message: `${what} ${target}` };
  const ruling = judgeDistance(outputs, change, await target.draw(probe), target.name, standards);
  return ruling.verdict === "worse"
    ? { ...ruling, message: `${ruling.message} In all, ${what}` }
    : ruling;
}

/** The verdict where no pixel that is finite on both sides changed. */
function judgeUnchanged({ probe, after, allowance }: Outputs, change: Change): Ruling {
  if (change.mended > 0) {
    const isCopy = probe.width.blur.sigma === 0 &&
      isUnchanged(changeBetween(probe.image, after, allowance));
    const mended = `the base gave NaN or infinity in ${pixels(change.mended)}`;
    return isCopy
      ? { verdict: "better", message: `${mended}, and this gives the image back.` }
      : { verdict: "unjudged", message: `${mended}, so there is nothing to compare them with.` };
  }
  if (change.stillBroken === 0) return { verdict: "same", message: UNCHANGED };
  return {
    verdict: "same",
    message: `both sides give NaN or infinity in ${pixels(change.stillBroken)}.`,
  };
}

function isClipped({ probe, before, after }: Outputs): boolean {
  if (peakOf(probe.image) <= 1 || peakOf(before) <= 1) return false;
  const expectedLight = Math.min(lightIn(before), lightIn(probe.image));
  return peakOf(after) < CLIPPED_SHARE * peakOf(before) &&
    lightIn(after) < CLIPPED_SHARE * expectedLight;
}

function lightIn({ data }: Image): number {
  let light = 0;
  for (let index = 0; index < data.length; index++) if (index % 4 < 3) light += data[index]!;
  return light;
}

/** Whether colour and alpha, each where it changed, stayed as near an ideal picture as they were. */
function judgeDistance(
  outputs: Outputs,
  { inColour, inAlpha }: Change,
  ideal: Image,
  idealName: string,
  { base, policy }: Standards,
): Ruling {
  const view = viewFor(outputs.probe.image);
  const colourPsnr = (actual: Image, expected: Image): number => difference(actual, expected).psnr;
  const scores = [
    { title: "PSNR", psnrOf: colourPsnr, hasChanged: inColour },
    { title: "alpha's PSNR", psnrOf: alphaPsnr, hasChanged: inAlpha },
  ].filter(({ hasChanged }) => hasChanged).map(({ title, psnrOf }) => ({
    title,
    before: psnrOf(view(outputs.before), view(ideal)),
    after: psnrOf(view(outputs.after), view(ideal)),
  }));
  if (scores.some(({ before, after }) => !Number.isFinite(after - before))) {
    return {
      verdict: "worse",
      message: "the picture changed, and NaNs keep it from being scored.",
    };
  }
  const [worst] = scores.sort((a, b) => (a.after - a.before) - (b.after - b.before));
  const { title, before, after } = worst!;
  const movement = `${after < before ? "fell" : "rose"} from ${before.toFixed(2)} to ${
    after.toFixed(2)
  }`;
  const statement = `${title} against ${idealName} ${movement} dB`;
  return judgeShowingLoss(policy, base.filter.id, ({ qualityTolerance: toleranceDb }): Ruling => {
    if (after < before - toleranceDb) {
      const message = `${statement}; the tolerance is ${toleranceDb} dB.`;
      return { verdict: "worse", message, before, after };
    }
    const verdict = after > before + toleranceDb ? "better" : "same";
    return { verdict, message: `${statement}.`, before, after };
  });
}

function describe({ changed, worst }: Change, { width, height }: Image): string {
  const { x, y, channel, before, after } = worst!;
  const percent = Number((100 * changed / (width * height)).toPrecision(2));
  const example = `${CHANNELS[channel]} at (${x}, ${y}) from ${figure(before)} to ${figure(after)}`;
  return `${percent}% of the pixels changed, such as ${example}.`;
}

function pixels(count: number): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? "pixel" : "pixels"}`;
}

function figure(value: number): number {
  return Number(value.toPrecision(3));
}
