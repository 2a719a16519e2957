/**
 * What a cascade's passes cost: their predicted time at 1080p over a copy's, as a mean over the
 * built-in profiles.
 *
 * @module
 */
import { mean } from "simple-statistics";
import { BUILT_IN_PROFILES } from "../../bench/predict/built_in.ts";
import { predictPass } from "../../bench/predict/model.ts";
import { type PlacedStep, stageOf, waitAt } from "../../filters/cascade/chain.ts";
import type { Plan, TapPass, TextureSpec } from "../../gpu/plan.ts";
import { type PassWork, plannedWork } from "../../gpu/work.ts";
import { DEFAULTS } from "../../support/defaults.ts";

const FORMAT = "rgba16float";
const { width, height } = DEFAULTS.size;

/**
 * What one read for each pixel of the frame adds, in copies. The profiles hide several such reads
 * behind a pass's bandwidth, as a perfect cache would. Measured times do not, so reads break ties.
 */
const READ_COST = 0.04;

function levelAt(scale: number, scaleY: number): TextureSpec {
  const size = { width: Math.ceil(width / scale), height: Math.ceil(height / scaleY) };
  return { ...size, format: FORMAT, scale, scaleY };
}

function workOf(across: PlacedStep, down: PlacedStep): PassWork {
  const { taps, cubic } = stageOf("", across, down);
  const pass: TapPass = {
    kind: "taps",
    label: "",
    target: "to",
    taps: taps.map(({ dx, dy, weight }) => ({ source: "from", dx, dy, weight })),
    cubic,
    roundsTo: FORMAT,
  };
  const textures = { from: levelAt(across.from, down.from), to: levelAt(across.to, down.to) };
  const plan: Plan = { width, height, format: FORMAT, textures, passes: [pass] };
  return plannedWork(plan, pass);
}

const COPY = workOf(waitAt(1), waitAt(1));
const costs = new Map<string, number>();

/** The cost of the pass that takes a step across and a step down, in copies. */
export function passCost(across: PlacedStep, down: PlacedStep = across): number {
  const key = [across, down].map(({ from, to, row, isCubic }) => [from, to, row.length, isCubic]);
  return costs.getOrInsertComputed(key.join(), () => {
    const work = workOf(across, down);
    const copies = BUILT_IN_PROFILES.map((profile) =>
      predictPass(profile, work).predictedMs / predictPass(profile, COPY).predictedMs
    );
    return mean(copies) + READ_COST * work.samples / (width * height);
  });
}
