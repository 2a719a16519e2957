/**
 * Which filter is safe on every one of several devices.
 *
 * @module
 */
import { matchesId } from "../../filters/catalogue.ts";
import { type Size, sizeName } from "../../image/image.ts";
import type { Sigmas } from "../../image/sigma.ts";
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import type { NamedRun } from "./align.ts";
import { labelsOf, type Settings } from "./case.ts";
import type { Goal } from "./fastest.ts";
import type { Environment } from "./results.ts";
import { isMeasured, type MeasuredRow, rivalsKey, summarise, type SummaryRow } from "./summary.ts";

/** A filter's figures on each device, and the worst of them. */
export interface Across {
  filter: string;
  /** On the device and the image where it is lowest. */
  worstPsnr: number;
  /** On the device where it is slowest. */
  worstMs: number;
  /** The most that it takes on any device, over the time of the fastest that is good enough there. */
  slowdown: number;
  devices: MeasuredRow[];
}

/** The filters that meet a goal on every device, the best first, and those that some device lacks. */
export interface Safe {
  ranking: Across[];
  /** Where none does, the one that comes closest. */
  nearest?: Across;
  notEverywhere: string[];
}

/**
 * `devices` holds each one's rows at one blur. Devices differ many times over in speed, so for a
 * floor on PSNR the best is the filter that is never far behind the fastest.
 */
export function safeAcross(devices: readonly (readonly SummaryRow[])[], goal: Goal): Safe {
  const floor = "minPsnr" in goal ? goal.minPsnr : -Infinity;
  const measured = devices.map((rows) => rows.filter(isMeasured).filter(({ ranked }) => ranked));
  const fastest = measured.map((rows) =>
    Math.min(...rows.filter((row) => row.worstPsnr >= floor).map(({ timeMs }) => timeMs.median))
  );
  const ids = unique(devices.flat().filter(({ ranked }) => ranked).map(({ filter }) => filter));
  const all = ids.flatMap((filter): Across | [] => {
    const rows = measured.flatMap((own) => own.find((row) => row.filter === filter) ?? []);
    if (rows.length < devices.length) return [];
    return {
      filter,
      worstPsnr: Math.min(...rows.map((row) => row.worstPsnr)),
      worstMs: Math.max(...rows.map(({ timeMs }) => timeMs.median)),
      slowdown: Math.max(...rows.map(({ timeMs }, n) => timeMs.median / fastest[n]!)),
      devices: rows,
    };
  });
  const finest = all.toSorted((a, b) => b.worstPsnr - a.worstPsnr);
  const [ranking, nearest] = "minPsnr" in goal
    ? [
      finest.filter(({ worstPsnr }) => worstPsnr >= floor).sort((a, b) => a.slowdown - b.slowdown),
      finest[0],
    ]
    : [
      finest.filter(({ worstMs }) => worstMs <= goal.maxMs),
      all.toSorted((a, b) => a.worstMs - b.worstMs)[0],
    ];
  const notEverywhere = ids.filter((id) => !all.some(({ filter }) => filter === id));
  return { ranking, ...ranking.length === 0 && { nearest }, notEverywhere };
}

/** What `recommend --from` finds. */
export interface AcrossAdvice extends Pick<Safe, "nearest" | "notEverywhere"> {
  winner: Across | null;
  runnersUp: Across[];
  runs: { name: string; size: string; environment: Environment }[];
}

/** What to look for in stored runs. What is left out of `blur` must be alike in all of them. */
export interface AcrossOptions {
  goal: Goal;
  blur: Sigmas & Partial<Omit<Settings<"blur">, "varying">>;
  size?: Size;
  filters?: string[];
}

/** The filter to ship on all the devices of some runs. Each may have been timed at its own size. */
export function recommendAcross(
  runs: readonly NamedRun[],
  { goal, blur, size, filters }: AcrossOptions,
): AcrossAdvice {
  const devices = runs.map(({ name, results }) => {
    const rows = summarise(results, { ...blur, size: size && sizeName(size) })
      .filter((row) =>
        row.sigmaY === blur.sigmaY &&
        (filters?.some((pattern) => matchesId(pattern, row.filter)) ?? true)
      );
    const kinds = unique(rows.map(rivalsKey));
    if (kinds.length === 1) return rows;
    const has = kinds.length > 0 ? kinds : unique(summarise(results).map(rivalsKey));
    throw new InputError(
      `"${name}" has ${kinds.length > 0 ? "several" : "no"} such cases. Choose among: ${
        has.join("; ")
      }.`,
    );
  });
  const blurs = unique(devices.map(([row]) => labelsOf(row!, "blur").join(", ")));
  if (blurs.length > 1) {
    throw new InputError(`These runs measured different things: ${blurs.join("; ")}.`);
  }
  const { ranking: [winner = null, ...rest], ...others } = safeAcross(devices, goal);
  const about = runs.map(({ name, results: { environment } }, n) => ({
    name,
    size: devices[n]![0]!.size ?? "",
    environment,
  }));
  return { winner, runnersUp: rest.slice(0, 2), ...others, runs: about };
}
