/**
 * Measures a profile of the adapter at hand. Probes and some real filters take turns in one run,
 * so that drift slows them alike. Only the probes decide the rates; the filters give the error.
 *
 * @module
 */
import { median } from "simple-statistics";
import { findFilter } from "../../../filters/catalogue.ts";
import { whyUntimed } from "../../../gpu/timer/tick_scale.ts";
import type { Plan } from "../../../gpu/plan.ts";
import type { PassWork } from "../../../gpu/work.ts";
import { type Size, sizeName } from "../../../image/image.ts";
import { DEFAULTS } from "../../../support/defaults.ts";
import { GpuError, messageOf } from "../../../support/errors.ts";
import { type BenchContext, VERSION } from "../../context.ts";
import type { OnProgress } from "../../run/batch.ts";
import { planAsShipped } from "../../run/blur.ts";
import { timedFrame } from "../../run/suite.ts";
import { MIN_FRAMES, timePlans } from "../../timing/interleaved.ts";
import { predictFrame } from "../model.ts";
import { passWorkAt } from "../pass_work.ts";
import { type Profile, PROFILE_VERSION } from "../profile.ts";
import { type Probe, PROBE_FORMAT, probesOf } from "./plans.ts";
import { type Observation, solveRates } from "./solve.ts";

/** A built-in filter at a σ, to predict and to time. */
export interface CheckCase {
  filter: string;
  sigma: number;
}

/** A real filter's predicted time beside its measured one. */
export interface ProfileCheck extends CheckCase {
  predictedMs: number;
  measuredMs: number;
  /** Why `predictedMs` is only a lower bound, if it is. */
  lowerBound?: string;
}

/** A profile, with the evidence for its error. */
export interface MeasuredProfile {
  profile: Profile;
  /** The frame that everything was timed on. */
  size: Size;
  checks: ProfileCheck[];
  /** The probes and filters that gave no time. */
  unmeasured: { name: string; reason: string }[];
}

/** How a profile is measured. */
export interface ProfileOptions {
  /** The default is the adapter's. */
  name?: string;
  /** What the profile is checked on. */
  cases?: readonly CheckCase[];
  onProgress?: OnProgress;
}

/** Long kernels, many passes at full size, and pyramids. */
const CHECK_CASES: readonly CheckCase[] = [
  { filter: "gaussian-separable", sigma: 4 },
  { filter: "gaussian-separable", sigma: 16 },
  { filter: "kawase", sigma: 8 },
  { filter: "dual", sigma: 16 },
  { filter: "skia", sigma: 16 },
  { filter: "smol-gaussian", sigma: 32 },
  { filter: "cascade", sigma: 16 },
];

/** What one plan's samples may take, and how long an imprecise one is sampled for. */
const TIMING = { budgetMs: 5000, patienceMs: 150 };
/** The share of the progress bar that counting takes. */
const COUNTING_SHARE = 0.2;

/**
 * The frame to time, and the scale of the textures that outgrow the caches, from the fastest
 * adapters to the slowest. An adapter takes the first row whose rate it reaches.
 */
const SIZES = [
  { gigaReadsPerSecond: 2, size: DEFAULTS.size, memoryScale: 1 / 2 },
  { gigaReadsPerSecond: 0.5, size: { width: 960, height: 540 }, memoryScale: 1 / 2 },
  { gigaReadsPerSecond: 0.1, size: { width: 480, height: 270 }, memoryScale: 1 / 4 },
  { gigaReadsPerSecond: 0, size: { width: 320, height: 180 }, memoryScale: 1 / 4 },
];

/** The work and time of each probe, or why it has none. */
async function observe(
  context: BenchContext,
  probes: readonly Probe[],
  size: Size,
  onProgress?: OnProgress,
): Promise<(Observation | string)[]> {
  const observations: (Observation | string)[] = [];
  const counted: { index: number; plan: Plan; work: PassWork[] }[] = [];
  for (const [index, { name, planAt }] of probes.entries()) {
    onProgress?.(`counting ${name}`, COUNTING_SHARE * index / probes.length);
    try {
      const work = await passWorkAt(context, planAt, size);
      if (work) counted.push({ index, plan: planAt(size), work });
      else observations[index] = "its work cannot be counted";
    } catch (error) {
      observations[index] = messageOf(error);
    }
  }

  const turnsLeft = counted.map(() => MIN_FRAMES);
  let done = COUNTING_SHARE;
  function onBatch(at: number): void {
    if (turnsLeft[at]! > 0) done += (1 - COUNTING_SHARE) / (MIN_FRAMES * counted.length);
    turnsLeft[at]!--;
    onProgress?.(`timing ${probes[counted[at]!.index]!.name}`, Math.min(done, 1));
  }
  const frame = await timedFrame(size, PROBE_FORMAT);
  const plans = counted.map(({ plan }) => plan);
  const outcomes = await timePlans(context, frame, plans, { ...TIMING, onBatch });
  for (const [at, outcome] of outcomes.entries()) {
    const { index, work } = counted[at]!;
    observations[index] = outcome.status === "ok"
      ? { work, timeMs: outcome.timeMs.median }
      : outcome.reason;
  }
  return observations;
}

/** How far a prediction is off, as a share of the measured time. */
export function errorOf({ predictedMs, measuredMs }: ProfileCheck): number {
  return Math.abs(predictedMs / measuredMs - 1);
}

/** A copy with each number cut to the four digits that timing could at best support. */
function rounded<T>(value: T): T {
  return JSON.parse(
    JSON.stringify(value),
    (_, part) => typeof part === "number" ? Number(part.toPrecision(4)) : part,
  );
}

function profileOf(context: BenchContext, probed: Observation[], name?: string): Profile {
  const { adapter, capabilities: { software } } = context.gpu;
  const adapterName = adapter.description || `${adapter.vendor} ${adapter.architecture}`;
  const slug = adapterName.toLowerCase().replace(/\(.*\)/, "").match(/[a-z0-9]+/g)?.join("-");
  const { hidden, ...solution } = solveRates(probed);
  const date = new Date().toISOString().slice(0, 10);
  const caveat = hidden.length === 0
    ? ""
    : `. Other work hid these in every probe, so their rates are rough: ${hidden.join(", ")}`;
  return {
    schemaVersion: PROFILE_VERSION,
    name: name ?? slug ?? "this-gpu",
    source: `${probed.length} synthetic probes, timed by blurbench ${VERSION} on ${date}${caveat}`,
    kind: "measured",
    adapter,
    software,
    ...rounded(solution),
  };
}

/** Measures the adapter's rates, and checks them on real filters. Throws if it cannot time. */
export async function measureProfile(
  context: BenchContext,
  { name, cases = CHECK_CASES, onProgress }: ProfileOptions = {},
): Promise<MeasuredProfile> {
  const reason = whyUntimed(context.timer.tickScale);
  if (reason) {
    throw new GpuError(
      `Cannot measure a profile, because nothing can be timed here: ${reason}. Try another browser.`,
    );
  }
  const readRate = 1e-6 / context.msPerAccess;
  const { size, memoryScale } = SIZES.find((row) => readRate >= row.gigaReadsPerSecond)!;
  const probes = probesOf(memoryScale);
  const filters = cases.map(({ filter, sigma }): Probe => ({
    name: `${filter} at σ ${sigma}`,
    planAt: (at) =>
      planAsShipped(context.gpu, findFilter(filter), { ...at, sigma, format: PROBE_FORMAT }),
  }));
  const all = [...probes, ...filters];
  const observations = await observe(context, all, size, onProgress);
  const unmeasured = observations.flatMap((reason, index) =>
    typeof reason === "string" ? { name: all[index]!.name, reason } : []
  );

  const probed = observations.slice(0, probes.length).filter((one) => typeof one !== "string");
  if (probed.length < probes.length / 2) {
    throw new GpuError(
      `Cannot measure a profile: only ${probed.length} of ${probes.length} probes gave a time. ` +
        `For "${unmeasured[0]!.name}": ${
          unmeasured[0]!.reason
        }. Close other programs and try again.`,
    );
  }
  const profile = profileOf(context, probed, name);

  const checks = cases.flatMap((checkCase, index): ProfileCheck[] => {
    const observation = observations[probes.length + index]!;
    if (typeof observation === "string") return [];
    const { predictedMs, lowerBound } = predictFrame(profile, observation.work);
    if (predictedMs === undefined) return [];
    return [{ ...checkCase, predictedMs, measuredMs: observation.timeMs, lowerBound }];
  });
  if (checks.length > 0) {
    const errors = checks.map(errorOf);
    const basis = `${checks.length} blurs at ${sizeName(size)} in ${PROBE_FORMAT}, ` +
      "timed in turns with the probes";
    profile.error = rounded({ median: median(errors), worst: Math.max(...errors), basis });
  }
  return { profile, size, checks, unmeasured };
}
