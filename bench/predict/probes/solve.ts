/**
 * From probes' times to rates. The unknowns are costs, the reciprocals of rates. A predicted time
 * scales with all costs at once, so it is the sum of each cost times its derivative, and the fit is
 * a series of non-negative least squares problems in relative error.
 *
 * @module
 */
import { sum } from "simple-statistics";
import { passBytes, type PassWork } from "../../../gpu/work.ts";
import { FORMAT_FACTS, type TextureFormat } from "../../../image/formats.ts";
import { predictPass } from "../model.ts";
import type { Profile, Rates, WorkKind } from "../profile.ts";
import { boundedLeastSquares } from "./least_squares.ts";

/** A plan's counted work and its measured time. */
export interface Observation {
  work: PassWork[];
  timeMs: number;
}

/** The part of a profile that probes decide. */
export interface Solution extends Pick<Profile, "rates" | "exponent" | "covers"> {
  /** The work that other work hid in every probe, whose rates are therefore rough. */
  hidden: string[];
}

/** One rate of the model. */
interface Unknown {
  name: string;
  /** It keeps a rate even if other work hides it, since ordinary passes need one. */
  isRequired: boolean;
  countIn(pass: PassWork): number;
  /** Stores the rate at which one unit of the work takes `costMs`. */
  store(rates: Rates, costMs: number): void;
}

/** From costs that add, as on a CPU, to costs that hide one another. */
const EXPONENTS = [1, 1.5, 2, 3, 4, 8];
const ITERATIONS = 16;
/** Work that adds less than this share to every probe's time is lost in their noise. */
const NOISE_SHARE = 0.03;
/** A required cost is at least this share of its most, so that its rate is finite. */
const LEAST_SHARE = 0.02;

function gigaPerSecond(costMs: number): number {
  return 1e-6 / costMs;
}

function accessesIn(
  format: TextureFormat | undefined,
  ...kinds: ("samples" | "loads" | "stores")[]
): Unknown["countIn"] {
  return ({ resources }) =>
    sum(
      resources.filter((resource) => resource.format === format)
        .flatMap((resource) => kinds.map((kind) => resource[kind] ?? 0)),
    );
}

function unknownsIn(format: TextureFormat): Unknown[] {
  const fields = [
    ["gigaSamplesPerSecond", "samples"],
    ["gigaLoadsPerSecond", "loads"],
    ["gigaPixelsPerSecond", "stores"],
  ] as const;
  return fields.map(([field, kind]) => ({
    name: `${format} ${kind}`,
    // Without a rate of their own, loads would be charged as samples.
    isRequired: true,
    countIn: accessesIn(format, kind),
    store(rates, costMs): void {
      rates[field] = { ...rates[field], [format]: gigaPerSecond(costMs) };
    },
  }));
}

type SingleRate = {
  [Field in keyof Rates]-?: Rates[Field] extends number | undefined ? Field : never;
}[keyof Rates];

function single(field: SingleRate, countIn: Unknown["countIn"]): Unknown {
  return {
    name: field,
    isRequired: false,
    countIn,
    store(rates, costMs): void {
      rates[field] = gigaPerSecond(costMs);
    },
  };
}

const FORMATS = Object.keys(FORMAT_FACTS) as TextureFormat[];

const UNKNOWNS: Unknown[] = [
  {
    name: "pass overhead",
    isRequired: true,
    countIn: () => 1,
    store(rates, costMs): void {
      rates.passMicroseconds = 1000 * costMs;
    },
  },
  { ...single("gigabytesPerSecond", passBytes), name: "bandwidth", isRequired: true },
  ...FORMATS.flatMap(unknownsIn),
  single("gigaBufferAccessesPerSecond", accessesIn(undefined, "loads", "stores")),
  single("gigaSimpleOpsPerSecond", (pass) => pass.simpleOps),
  single("gigaTranscendentalOpsPerSecond", (pass) => pass.transcendentalOps),
  single("gigaAtomicsPerSecond", (pass) => pass.atomics),
  single("gigaSharedAccessesPerSecond", (pass) => pass.sharedAccesses),
  single("gigaBarriersPerSecond", (pass) => pass.barriers),
];

/** An unknown with the most that it can cost: the whole time of the probe that does it fastest. */
interface Bounded extends Unknown {
  mostMs: number;
}

/** The rates at which each unknown costs a share of its most. One with no share is left out. */
function ratesOf(unknowns: readonly Bounded[], shares: readonly number[]): Rates {
  const rates: Rates = {
    passMicroseconds: 0,
    gigaSamplesPerSecond: {},
    gigaPixelsPerSecond: {},
    gigabytesPerSecond: Infinity,
  };
  for (const [index, { store, mostMs }] of unknowns.entries()) {
    if (shares[index]! > 0) store(rates, shares[index]! * mostMs);
  }
  return rates;
}

function predictedOverMeasured(
  model: Pick<Profile, "rates" | "exponent">,
  { work, timeMs }: Observation,
): number {
  return sum(work.map((pass) => predictPass(model, pass).predictedMs)) / timeMs;
}

/** The shares that fit best at one exponent, with their sum of squared relative errors. */
function fitAt(
  exponent: number,
  unknowns: readonly Bounded[],
  observations: readonly Observation[],
): { exponent: number; shares: number[]; squares: number } {
  const ratioOf = (rates: Rates, observation: Observation): number =>
    predictedOverMeasured({ rates, exponent }, observation);
  const isUsed = observations.map(({ work }) =>
    unknowns.map(({ countIn }) => work.some((pass) => countIn(pass) > 0))
  );
  const floors = unknowns.map(({ isRequired }) => isRequired ? LEAST_SHARE : 0);
  const nudge = 1e-5;
  let shares = unknowns.map(() => 0.7);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const rates = ratesOf(unknowns, shares);
    const nudged = shares.map((share, at) => ratesOf(unknowns, shares.with(at, share + nudge)));
    const slopes = observations.map((observation, row) => {
      const ratio = ratioOf(rates, observation);
      return nudged.map((other, column) =>
        isUsed[row]![column] ? (ratioOf(other, observation) - ratio) / nudge : 0
      );
    });
    const aim = boundedLeastSquares(slopes, floors, shares);
    // Half steps, and none past a cost's most, keep a cost that is nearly hidden from swinging.
    shares = shares.map((share, at) => (share + Math.min(aim[at]!, 1.1)) / 2);
  }
  const rates = ratesOf(unknowns, shares);
  const squares = sum(observations.map((observation) => (ratioOf(rates, observation) - 1) ** 2));
  return { exponent, shares, squares };
}

function coverageOf(rates: Rates): Profile["covers"] {
  const needs: Record<WorkKind, (number | undefined)[]> = {
    arithmetic: [rates.gigaSimpleOpsPerSecond, rates.gigaTranscendentalOpsPerSecond],
    buffers: [rates.gigaBufferAccessesPerSecond],
    atomics: [rates.gigaAtomicsPerSecond],
    "shared-memory": [rates.gigaSharedAccessesPerSecond],
  };
  return {
    formats: FORMATS.filter((format) => rates.gigaPixelsPerSecond[format] !== undefined),
    work: (Object.keys(needs) as WorkKind[]).filter((kind) => !needs[kind].includes(undefined)),
  };
}

/**
 * The rates that best explain some probes' times. Work that no probe did has no rate. Nor has work
 * that took no measurable time, unless ordinary passes need it: that is listed in `hidden`.
 */
export function solveRates(observations: readonly Observation[]): Solution {
  const unknowns = UNKNOWNS.map((unknown): Bounded => {
    const costsMs = observations.map(({ work, timeMs }) => timeMs / sum(work.map(unknown.countIn)));
    return { ...unknown, mostMs: Math.min(...costsMs) };
  }).filter(({ mostMs }) => Number.isFinite(mostMs));
  const { exponent, shares } = EXPONENTS.map((exponent) => fitAt(exponent, unknowns, observations))
    .reduce((best, fit) => fit.squares < best.squares ? fit : best);
  const fitted = { rates: ratesOf(unknowns, shares), exponent };
  function isHidden(at: number): boolean {
    const without = { rates: ratesOf(unknowns, shares.with(at, Number.EPSILON)), exponent };
    return observations.every((probe) =>
      predictedOverMeasured(fitted, probe) - predictedOverMeasured(without, probe) < NOISE_SHARE
    );
  }
  const kept = shares.map((share, at) => isHidden(at) && !unknowns[at]!.isRequired ? 0 : share);
  const rates = ratesOf(unknowns, kept);
  const hidden = unknowns.filter(({ isRequired }, at) => isRequired && isHidden(at));
  return { rates, exponent, covers: coverageOf(rates), hidden: hidden.map(({ name }) => name) };
}
