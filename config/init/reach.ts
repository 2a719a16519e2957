/**
 * Finds what sizes a working candidate, and which σ it reaches.
 *
 * @module
 */
import { measureWidth } from "../../bench/calibration/width.ts";
import { MIN_SIGMA } from "../../filters/filter.ts";
import type { PassSpec, PipelineFile } from "../../plugins/pipeline/file.ts";
import { unique } from "../../support/numbers.ts";
import { type Candidate, hasSizing, isPyramid, passesOf, USUAL_SIZES } from "./candidate.ts";
import { overshoots, type Verdict } from "./judge.ts";
import { isFaultOfTrial, type Renderer, type Trial } from "./renderer.ts";
import { isInteger, isNamedSigma } from "./roles.ts";

/** The values at which a size is measured. */
const RADII = [0.1, 0.5, 1, 2, 4, 8, 16, 32, 64];
const LEVELS = [1, 2, 3, 4, 5];
/** The range ends at the first σ past this. */
const WIDE_SIGMA = 20;
/** A σ must grow by this factor from one value to the next, or the shader has reached its limit. */
const MIN_GROWTH = 1.05;
/** A uniform is σ itself while the measured σ is within this share of it. */
const SIGMA_TOLERANCE = 0.1;
/** The σ for a config, where they are in reach, in order of preference. */
const USUAL_SIGMAS = [2, 4, 8, 16, 32, 1];

/** A value, and the σ that was measured there. */
interface Point {
  value: number;
  sigma: number;
}

/** How a pipeline is sized. */
export interface Reach extends Pick<PipelineFile, "parameter" | "sigma"> {
  passes: PassSpec[];
  /** The σ to put in a config. */
  sigmas: number[];
  /** What was measured, as a sentence. */
  finding?: string;
}

function rounded(sigma: number): number {
  return Number(Number(sigma.toFixed(3)).toPrecision(3));
}

/** The reach that is assumed where none was measured. */
export function assumedReach(candidate: Candidate): Reach {
  const isSized = candidate.roles.values().some(({ sizing }) => sizing !== undefined);
  const parameter = isSized ? { name: "radius", min: 0.1, max: 16 } : undefined;
  return { passes: passesOf(candidate), parameter, sigmas: USUAL_SIGMAS.slice(0, 2) };
}

/** σ at each value, from the first that blurs for as long as it grows. */
async function climb(
  renderer: Renderer,
  trial: Omit<Trial, "value">,
  values: readonly number[],
): Promise<Point[]> {
  let points: Point[] = [];
  for (const value of values) {
    const last = points.at(-1);
    let sigma: number;
    try {
      if (points.length > 1 && await overshoots(renderer, { ...trial, value })) break;
      const guess = Math.max(1, last ? last.sigma * value / last.value : 1);
      const planAt = renderer.plan.bind(renderer, { ...trial, value });
      sigma = await measureWidth(renderer.gpu, planAt, Math.min(guess, 2 * WIDE_SIGMA));
    } catch (error) {
      if (!isFaultOfTrial(error)) throw error;
      if (last) break;
      continue;
    }
    if (!last || sigma > MIN_GROWTH * last.sigma) points.push({ value, sigma });
    // Below a texel, many shaders do the same at every value.
    else if (value <= 2) points = [points[0]!];
    else break;
    if (sigma > WIDE_SIGMA) break;
  }
  while (points.length > 2 && !await isFoundAgain(renderer, trial, points.at(-1)!)) points.pop();
  return points;
}

/**
 * Whether a run would measure the same σ at a range's end. It starts on short strips, which a few
 * taps far apart can miss.
 */
async function isFoundAgain(
  renderer: Renderer,
  trial: Omit<Trial, "value">,
  { value, sigma }: Point,
): Promise<boolean> {
  const planAt = renderer.plan.bind(renderer, { ...trial, value });
  try {
    const again = await measureWidth(renderer.gpu, planAt, USUAL_SIGMAS[0]!);
    return Math.abs(again / sigma - 1) < SIGMA_TOLERANCE;
  } catch (error) {
    if (!isFaultOfTrial(error)) throw error;
    return false;
  }
}

/** Two σ from a range. A count reaches only those that were measured. */
function sigmasWithin(points: readonly Point[], isCount: boolean): number[] {
  const measured = points.map(({ sigma }) => rounded(sigma)).filter((sigma) => sigma >= MIN_SIGMA);
  const usual = USUAL_SIGMAS.filter((sigma) =>
    sigma >= points[0]!.sigma && sigma <= points.at(-1)!.sigma
  );
  const wideFirst = [...measured.filter((sigma) => sigma >= 1.5), ...measured.toReversed()];
  const choices = isCount || usual.length === 0 ? unique(wideFirst) : usual;
  return choices.slice(0, 2).toSorted((a, b) => a - b);
}

function withParameter(name: string, passes: PassSpec[], points: Point[], integer: boolean): Reach {
  const low = points[0]!;
  const high = points.at(-1)!;
  return {
    passes,
    parameter: { name, min: low.value, max: high.value, ...integer && { integer } },
    sigmas: sigmasWithin(points, integer),
    finding: `${name} from ${low.value} to ${high.value} gives σ ${rounded(low.sigma)} to ` +
      `${rounded(high.sigma)}.`,
  };
}

async function reachOfRadius(renderer: Renderer, candidate: Candidate): Promise<Reach | undefined> {
  const passes = passesOf(candidate);
  const carriers = candidate.drafts.flatMap(({ uniforms }) => uniforms)
    .filter(({ name }) => candidate.roles.get(name)!.sizing === "number");
  const isCount = carriers.some(isInteger) && candidate.layout !== "kawase";
  const points = await climb(
    renderer,
    { passes },
    isCount ? RADII.filter(Number.isInteger) : RADII,
  );
  if (points.length < 2) return undefined;

  const exact = points.filter(({ value, sigma }) => Math.abs(sigma / value - 1) < SIGMA_TOLERANCE);
  if (carriers.some(isNamedSigma) && !isCount && exact.length >= 2) {
    const nominal = exact.map(({ value }) => ({ value, sigma: value }));
    return {
      passes: passesOf(candidate, { ...USUAL_SIZES, size: "sigma" }),
      sigmas: sigmasWithin(nominal, false),
      finding: `It takes σ itself, and is within ${100 * SIGMA_TOLERANCE}% of it from σ ` +
        `${exact[0]!.value} to ${exact.at(-1)!.value}.`,
    };
  }
  const reach = withParameter("radius", passes, points, isCount);
  if (!hasSizing(candidate, "uv") || hasSizing(candidate, "number")) return reach;
  // The parameter's units do the dividing.
  const roles = new Map(candidate.roles);
  for (const [name, role] of roles) {
    if (role.sizing === "uv") roles.set(name, { ...role, value: ({ size }) => size });
  }
  const parameter = { ...reach.parameter!, units: "uv" as const };
  return { ...reach, parameter, passes: passesOf({ ...candidate, roles }) };
}

/** Measures the reach of a candidate that blurs. */
export async function measureReach(renderer: Renderer, verdict: Verdict): Promise<Reach> {
  const { candidate, isSized } = verdict;
  if (isSized) return await reachOfRadius(renderer, candidate) ?? assumedReach(candidate);
  if (isPyramid(candidate.layout)) {
    const passes = passesOf(candidate, { size: "1", levels: "levels" });
    const points = await climb(renderer, { passes, name: "levels" }, LEVELS);
    if (points.length > 1) return withParameter("levels", passes, points, true);
  }
  const passes = passesOf(candidate, { ...USUAL_SIZES, size: `${verdict.radius}` });
  const [point] = await climb(renderer, { passes }, [1]);
  if (!point) return assumedReach(candidate);
  const sigma = Math.max(MIN_SIGMA, rounded(point.sigma));
  const finding = `Nothing that init sets sizes it. It has σ ${rounded(point.sigma)}.`;
  return { passes, sigma, sigmas: [sigma], finding };
}
