/**
 * From counted work to time. Each kind of work in a pass, over the profile's rate for it, gives a
 * time. A pass takes a fixed cost plus the p-norm of those times, where p is the profile's
 * exponent: a GPU's units work at once, so the slowest decides, and a CPU's times add.
 *
 * @module
 */
import { sum } from "simple-statistics";
import { passBytes, type PassWork } from "../../gpu/work.ts";
import type { TextureFormat } from "../../image/formats.ts";
import type { Profile, Rates, WorkKind } from "./profile.ts";

/** What takes the most time in a pass. */
export type Limit =
  | "pass overhead"
  | "reads"
  | "writes"
  | "bandwidth"
  | "arithmetic"
  | "atomics"
  | "shared memory";

/** One pass's predicted time. */
export interface PassPrediction {
  label: string;
  predictedMs: number;
  limit: Limit;
}

/** One frame's predicted time. */
export interface FramePrediction {
  predictedMs?: number;
  /** Why `predictedMs` is only the least that the frame can take, if it is. */
  lowerBound?: string;
  /** Why there is no `predictedMs`. */
  reason?: string;
  passes: PassPrediction[];
  /** Read and written in a frame, with a perfect cache. */
  bytesMoved: number;
}

/** The least share of its peak sample rate that a GPU reaches in the published `rgba32float` times. */
const SLOWEST_SHARE_OF_PEAK = 1 / 5;

type Resource = PassWork["resources"][number];

/** Work that has no rate takes no time here, and `gapsIn` makes the result a lower bound. */
function millisecondsFor(count: number, gigaPerSecond: number | undefined): number {
  return gigaPerSecond === undefined ? 0 : count / (gigaPerSecond * 1e6);
}

function readingMs(rates: Rates, { format, samples = 0, loads = 0 }: Resource): number {
  if (!format) return millisecondsFor(loads, rates.gigaBufferAccessesPerSecond);
  const sampleRate = rates.gigaSamplesPerSecond[format];
  const loadRate = rates.gigaLoadsPerSecond?.[format] ?? sampleRate;
  return millisecondsFor(samples, sampleRate) + millisecondsFor(loads, loadRate);
}

function writingMs(rates: Rates, { format, stores = 0 }: Resource): number {
  const rate = format ? rates.gigaPixelsPerSecond[format] : rates.gigaBufferAccessesPerSecond;
  return millisecondsFor(stores, rate);
}

/** How long each kind of work in a pass would take by itself. */
function costsMs(rates: Rates, pass: PassWork): [Limit, number][] {
  const arithmeticMs = millisecondsFor(pass.simpleOps, rates.gigaSimpleOpsPerSecond) +
    millisecondsFor(pass.transcendentalOps, rates.gigaTranscendentalOpsPerSecond);
  const sharedMs = millisecondsFor(pass.sharedAccesses, rates.gigaSharedAccessesPerSecond) +
    millisecondsFor(pass.barriers, rates.gigaBarriersPerSecond);
  return [
    ["reads", sum(pass.resources.map((resource) => readingMs(rates, resource)))],
    ["writes", sum(pass.resources.map((resource) => writingMs(rates, resource)))],
    ["bandwidth", millisecondsFor(passBytes(pass), rates.gigabytesPerSecond)],
    ["arithmetic", arithmeticMs],
    ["atomics", millisecondsFor(pass.atomics, rates.gigaAtomicsPerSecond)],
    ["shared memory", sharedMs],
  ];
}

/** One pass's time and what limits it, with no word on what the profile leaves out. */
export function predictPass(
  { rates, exponent }: Pick<Profile, "rates" | "exponent">,
  pass: PassWork,
): PassPrediction {
  const costs = costsMs(rates, pass);
  const [limit, largestMs] = costs.reduce((a, b) => b[1] > a[1] ? b : a);
  // Powers are taken of shares of the largest, so that a high exponent cannot overflow.
  const busyMs = largestMs === 0
    ? 0
    : largestMs * sum(costs.map(([, ms]) => (ms / largestMs) ** exponent)) ** (1 / exponent);
  const overheadMs = rates.passMicroseconds / 1000;
  return {
    label: pass.label,
    predictedMs: overheadMs + busyMs,
    limit: overheadMs > largestMs ? "pass overhead" : limit,
  };
}

/** The formats and kinds of work in a pass that the profile has no timed rate for. */
function gapsIn({ rates, covers }: Profile, pass: PassWork, limit: Limit): string[] {
  const gaps: string[] = [];
  const need = (kind: WorkKind, count: number, rate: number | undefined): void => {
    const isCovered = rate !== undefined && covers.work.includes(kind);
    if (count > 0 && !isCovered) gaps.push(kind.replace("-", " "));
  };
  for (const { format, samples = 0, loads = 0, stores = 0 } of pass.resources) {
    if (!format) {
      need("buffers", loads + stores, rates.gigaBufferAccessesPerSecond);
      continue;
    }
    const sampleRate = rates.gigaSamplesPerSecond[format];
    const lacksRate = (samples > 0 && !sampleRate) ||
      (loads > 0 && !sampleRate && !rates.gigaLoadsPerSecond?.[format]) ||
      (stores > 0 && !rates.gigaPixelsPerSecond[format]);
    if (lacksRate || !covers.formats.includes(format)) gaps.push(format);
  }
  need("atomics", pass.atomics, rates.gigaAtomicsPerSecond);
  need("shared-memory", pass.sharedAccesses, rates.gigaSharedAccessesPerSecond);
  need("shared-memory", pass.barriers, rates.gigaBarriersPerSecond);
  // Every pass does some arithmetic. A peak rate is enough to show that it hides behind other work.
  if (limit === "arithmetic" || !rates.gigaSimpleOpsPerSecond) {
    need("arithmetic", pass.simpleOps, rates.gigaSimpleOpsPerSecond);
  }
  if (limit === "arithmetic" || !rates.gigaTranscendentalOpsPerSecond) {
    need("arithmetic", pass.transcendentalOps, rates.gigaTranscendentalOpsPerSecond);
  }
  return gaps;
}

function lowerBoundOf(profile: Profile, gaps: string[]): string | undefined {
  if (profile.kind === "lower-bound") return `${profile.name} has only peak rates`;
  if (gaps.length === 0) return undefined;
  const timed = profile.covers.formats;
  const hint = gaps.some((gap) => /\d/.test(gap)) && timed.length === 1
    ? ` (its times are of ${timed[0]})`
    : "";
  return `${profile.name} has no timed rate for ${[...new Set(gaps)].join(", ")}${hint}`;
}

function frameOn(
  profile: Profile,
  work: readonly PassWork[],
): FramePrediction & { predictedMs: number } {
  const passes = work.map((pass) => predictPass(profile, pass));
  const gaps = work.flatMap((pass, index) => gapsIn(profile, pass, passes[index]!.limit));
  const lowerBound = lowerBoundOf(profile, gaps);
  return {
    predictedMs: sum(passes.map(({ predictedMs }) => predictedMs)),
    ...(lowerBound ? { lowerBound } : {}),
    passes,
    bytesMoved: sum(work.map(passBytes)),
  };
}

/** The profile, with each format that has only a peak rate taken to be read as slowly as any is. */
function withSlowFormats(profile: Profile): Profile {
  const { rates, covers } = profile;
  const gigaSamplesPerSecond = { ...rates.gigaSamplesPerSecond };
  const formats = Object.keys(gigaSamplesPerSecond) as TextureFormat[];
  for (const format of formats) {
    if (!covers.formats.includes(format)) gigaSamplesPerSecond[format]! *= SLOWEST_SHARE_OF_PEAK;
  }
  return { ...profile, rates: { ...rates, gigaSamplesPerSecond }, covers: { ...covers, formats } };
}

/**
 * A frame's time on the profile's GPU, from the work of its passes. Where only small textures
 * between passes are in an untimed format, so that its rate matters less than the profile's median
 * error, they are charged at the slow rate and the result is a full prediction.
 */
export function predictFrame(profile: Profile, work: readonly PassWork[]): FramePrediction {
  const last = work.at(-1);
  if (!last) return { reason: "it has no passes to count", passes: [], bytesMoved: 0 };
  const frame = frameOn(profile, work);
  const isOutputTimed = last.resources.some(({ format, stores }) =>
    stores && format && profile.covers.formats.includes(format)
  );
  if (!frame.lowerBound || !profile.error || !isOutputTimed) return frame;
  const slow = frameOn(withSlowFormats(profile), work);
  const isWithinError = slow.predictedMs <= frame.predictedMs * (1 + profile.error.median);
  return isWithinError && !slow.lowerBound ? slow : frame;
}

/**
 * Whether two predicted times could be in either order: their ranges, by the profile's median
 * error, overlap. With no known error, no order is certain.
 */
export function tooCloseToCall(
  aMs: number,
  bMs: number,
  { error }: Pick<Profile, "error">,
): boolean {
  return !error || Math.abs(aMs - bMs) <= error.median * (aMs + bMs);
}
