/**
 * Runs a candidate on a spot of light, and says how it falls short of a round, centred blur of gain
 * 1 that is the same in every frame.
 *
 * @module
 */
import { sum } from "simple-statistics";
import type { Size } from "../../image/image.ts";
import {
  type Candidate,
  hasSizing,
  isPyramid,
  LAYOUTS,
  passesOf,
  USUAL_SIZES,
} from "./candidate.ts";
import type { Response } from "./impulse.ts";
import { isFaultOfTrial, type Renderer, type Trial } from "./renderer.ts";

/** They differ in both sides and in aspect, so that no mistaken unit suits both. */
const OBLONG_FRAMES = [{ width: 160, height: 112 }, { width: 128, height: 400 }] as const;
const SQUARE_FRAMES = [{ width: 112, height: 112 }, { width: 224, height: 224 }] as const;
/** Beyond this σ, light leaves the frames. */
const MAX_SIGMA = 16;
const MIN_SIGMA = 0.3;
const MIN_ROUNDNESS = 0.88;
const MAX_GAIN_ERROR = 0.06;
const MAX_NEGATIVE_SHARE = 0.1;
/** A range ends where negative light is more than this share. */
const MAX_OVERSHOOT = 0.01;
/** A blur may be off centre by this share of σ, or by half a pixel along each axis. */
const MAX_SHIFT = { sigmas: 0.15, pixels: 0.75 };
/** Two σ that differ by less than this share are the same. */
const SAME_SIGMA = 0.06;

/** The weights of faults. The search is drawn to the lighter ones. */
const WEIGHT = { nothing: 20, noBlur: 9, shape: 4, gain: 3, frame: 3, unsized: 0.5 };

/** One way in which a candidate is not a plain blur. */
interface Fault {
  weight: number;
  /** A clause for people, such as "it is not round". */
  text: string;
}

/** What running a candidate showed. */
export interface Verdict {
  candidate: Candidate;
  faults: string[];
  /** The weight of the faults, and a little more if nothing sizes it. */
  penalty: number;
  /** Whether it is round and centred, whatever its gain. */
  isBlur: boolean;
  /** Whether its σ grows with `radius`. */
  isSized: boolean;
  /** The `radius` that it was tried at. */
  radius: number;
  /** Why it could not run at all. */
  error?: Error;
}

function faultsOfShape({ sigma, roundness, shiftPixels, negativeShare }: Response): Fault[] {
  const faults: Fault[] = [];
  if (shiftPixels > Math.max(MAX_SHIFT.pixels, MAX_SHIFT.sigmas * sigma)) {
    const text = `it moves the image by ${shiftPixels.toFixed(1)} pixels`;
    faults.push({ weight: WEIGHT.shape, text });
  }
  if (sigma < MIN_SIGMA) return [...faults, { weight: WEIGHT.noBlur, text: "it does not blur" }];
  if (sigma > MAX_SIGMA) {
    return [...faults, { weight: WEIGHT.noBlur, text: "it spreads light over the whole frame" }];
  }
  if (roundness < MIN_ROUNDNESS) {
    const text = roundness < 0.2
      ? "it blurs along one line only, so a second shader may be missing"
      : `it is not round: one way it is ${Math.round(100 * roundness)}% as wide as the other`;
    faults.push({ weight: WEIGHT.shape + 1 - roundness, text });
  }
  if (negativeShare > MAX_NEGATIVE_SHARE) {
    faults.push({ weight: WEIGHT.shape, text: "it gives negative light" });
  }
  return faults;
}

function faultsOfGain({ gain }: Response): Fault[] {
  const error = Math.abs(gain - 1);
  if (error <= MAX_GAIN_ERROR) return [];
  const text = `a spot comes out with ${Number(gain.toPrecision(3))} times its light`;
  return [{ weight: WEIGHT.gain + Math.min(1, error), text }];
}

/** Judges a candidate, in a few small renders. */
export async function judge(renderer: Renderer, candidate: Candidate): Promise<Verdict> {
  try {
    return await judgeRunning(renderer, candidate);
  } catch (error) {
    if (!isFaultOfTrial(error)) throw error;
    return { ...failed(candidate, [{ weight: 2 * WEIGHT.nothing, text: error.message }]), error };
  }
}

function failed(candidate: Candidate, faults: Fault[]): Verdict {
  return {
    candidate,
    faults: faults.map(({ text }) => text),
    penalty: sum(faults.map(({ weight }) => weight)) + WEIGHT.frame,
    isBlur: false,
    isSized: false,
    radius: 1,
  };
}

/** Two shaders may blur in a layout that is not theirs. What the first does alone tells. */
async function faultOfLayout(
  renderer: Renderer,
  { layout }: Candidate,
  { passes, value }: Trial,
  frame: Size,
): Promise<Fault | undefined> {
  if (layout !== "separable" && !isPyramid(layout)) return undefined;
  const first = await renderer.respond(
    { passes: [{ ...passes[0]!, repeat: 1, scale: 1 }], value },
    frame,
  );
  if (!first) return undefined;
  // Drawing into a corner takes the spot far from the middle.
  const shrinks = first.shiftPixels > MAX_SIGMA;
  const blurs = first.sigma > MIN_SIGMA;
  const isRound = first.roundness > MIN_ROUNDNESS;
  const suits = {
    separable: !shrinks && !(blurs && isRound),
    pyramid: shrinks || !blurs || isRound,
    inPlace: shrinks,
  };
  if (suits[layout as keyof typeof suits]) return undefined;
  return { weight: WEIGHT.noBlur, text: `its first pass does not suit ${LAYOUTS[layout]}` };
}

async function judgeRunning(renderer: Renderer, candidate: Candidate): Promise<Verdict> {
  const passes = passesOf(candidate);
  const [frame, otherFrame] = hasSizing(candidate, "uv") ? SQUARE_FRAMES : OBLONG_FRAMES;
  let radius = isPyramid(candidate.layout) ? 1 : 3;
  let response = await renderer.respond({ passes, value: radius }, frame);
  if (response && response.sigma > MAX_SIGMA / 2 && radius > 1) {
    radius = 1;
    response = await renderer.respond({ passes, value: radius }, frame);
  }
  if (!response) {
    return failed(candidate, [{ weight: WEIGHT.nothing, text: "it gives black, or no number" }]);
  }
  const shapeFaults = faultsOfShape(response);
  const faults = [...shapeFaults, ...faultsOfGain(response)];
  if (shapeFaults.length > 0) return failed(candidate, faults);

  const layoutFault = await faultOfLayout(renderer, candidate, { passes, value: radius }, frame);
  if (layoutFault) return failed(candidate, [...faults, layoutFault]);

  // A pyramid's coarse levels would hide a small step that grows with the frame.
  const shallow = { passes: passesOf(candidate, { ...USUAL_SIZES, levels: 1 }), value: radius };
  const one = isPyramid(candidate.layout) ? await renderer.respond(shallow, frame) : response;
  const other = await renderer.respond(shallow, otherFrame);
  const isSteady = one && other && other.roundness >= MIN_ROUNDNESS &&
    Math.abs(other.sigma / one.sigma - 1) < SAME_SIGMA;
  if (!isSteady) faults.push({ weight: WEIGHT.frame, text: "it changes with the frame's size" });
  const wider = await renderer.respond({ passes, value: 2 * radius }, frame);
  const isSized = wider !== undefined && wider.sigma / response.sigma - 1 > SAME_SIGMA;
  return {
    candidate,
    faults: faults.map(({ text }) => text),
    penalty: sum(faults.map(({ weight }) => weight)) + (isSized ? 0 : WEIGHT.unsized),
    isBlur: true,
    isSized,
    radius,
  };
}

/** Whether a trial gives negative light, as a share for mixing does when it is above 1. */
export async function overshoots(renderer: Renderer, trial: Trial): Promise<boolean> {
  const response = await renderer.respond(trial, OBLONG_FRAMES[0]);
  return response !== undefined && response.negativeShare > MAX_OVERSHOOT;
}

/** A single pass of five reads or fewer is a step of Kawase's blur. Gives that, or the verdict as it is. */
export async function repeatedIfSparse(renderer: Renderer, verdict: Verdict): Promise<Verdict> {
  const { candidate, isSized } = verdict;
  if (candidate.layout !== "single" || !isSized) return verdict;
  // So far apart, the reads of a Kawase step do not overlap.
  const trial = { passes: passesOf(candidate), value: 12 };
  const response = await renderer.respond(trial, OBLONG_FRAMES[0]);
  if (!response?.hasFewTaps || response.sigma < 3) return verdict;
  const repeated = await judge(renderer, { ...candidate, layout: "kawase" });
  return repeated.penalty <= verdict.penalty ? repeated : verdict;
}
