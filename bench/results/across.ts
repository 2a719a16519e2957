/**
 * Which filter is safe on every one of several devices.
 *
 * @module
 */
import { matchesId } from "../../filters/catalogue.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import type { NamedRun } from "./align.ts";
import { labelsOf, type Settings } from "./case.ts";
import type { Goal } from "./fastest.ts";
import type { Environment, FilterInfo, Results } from "./results.ts";
import { sceneMeasurements } from "./scene_rows.ts";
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
  /** Where no filter meets the goal, the one that comes closest. */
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
  const fastestMs = measured.map((rows) => {
    const goodEnough = rows.filter((row) => row.worstPsnr >= floor);
    return Math.min(...goodEnough.map(({ timeMs }) => timeMs.median));
  });
  const filters = unique(devices.flat().filter(({ ranked }) => ranked).map(({ filter }) => filter));

  const everywhere: Across[] = [];
  const notEverywhere: string[] = [];
  for (const filter of filters) {
    const rows = measured.map((deviceRows) => deviceRows.find((row) => row.filter === filter));
    if (!rows.every((row) => row !== undefined)) {
      notEverywhere.push(filter);
      continue;
    }
    everywhere.push({
      filter,
      worstPsnr: Math.min(...rows.map((row) => row.worstPsnr)),
      worstMs: Math.max(...rows.map(({ timeMs }) => timeMs.median)),
      slowdown: Math.max(...rows.map(({ timeMs }, device) => timeMs.median / fastestMs[device]!)),
      devices: rows,
    });
  }

  const { ranking, nearest } = rankFor(goal, everywhere);
  return ranking.length > 0 ? { ranking, notEverywhere } : { ranking, nearest, notEverywhere };
}

/** The candidates that meet a goal, the best first, and the one that is best in the goal's measure. */
function rankFor(goal: Goal, candidates: Across[]): Pick<Safe, "ranking" | "nearest"> {
  const byQuality = candidates.toSorted((a, b) => b.worstPsnr - a.worstPsnr);
  if ("minPsnr" in goal) {
    const reaching = byQuality.filter(({ worstPsnr }) => worstPsnr >= goal.minPsnr);
    return { ranking: reaching.sort((a, b) => a.slowdown - b.slowdown), nearest: byQuality[0] };
  }
  const byTime = candidates.toSorted((a, b) => a.worstMs - b.worstMs);
  return { ranking: byQuality.filter(({ worstMs }) => worstMs <= goal.maxMs), nearest: byTime[0] };
}

/** What `recommend --from` finds. */
export interface AcrossAdvice extends Pick<Safe, "nearest" | "notEverywhere"> {
  winner: Across | null;
  runnersUp: Across[];
  /** The plug-ins that some run found to do what they do not declare. They are not ranked. */
  undeclared: FilterInfo[];
  runs: { name: string; size: string; environment: Environment }[];
}

/** What to look for in stored runs. What is left out of `blur` must be alike in all of them. */
export interface AcrossOptions {
  goal: Goal;
  blur: Partial<Omit<Settings<"blur">, "varying">>;
  /** The scene to answer for, in place of a uniform blur. */
  scene?: string;
  size?: Size;
  filters?: string[];
}

/** The filter to ship on all the devices of some runs. Each may have been timed at its own size. */
export function recommendAcross(runs: readonly NamedRun[], options: AcrossOptions): AcrossAdvice {
  const devices = runs.map((run) => selectRivals(run, options));
  const blurs = unique(devices.map(([row]) => labelsOf(row!, "blur").join(", ")));
  if (blurs.length > 1) {
    throw new InputError(`These runs measured different things: ${blurs.join("; ")}.`);
  }
  const { ranking, ...shortfall } = safeAcross(devices, options.goal);
  const about = runs.map(({ name, results: { environment } }, n) => ({
    name,
    size: devices[n]![0]!.size ?? "",
    environment,
  }));
  const flagged = runs.flatMap(({ results }) => results.filters).filter((info) => info.undeclared);
  return {
    winner: ranking[0] ?? null,
    runnersUp: ranking.slice(1, 3),
    ...shortfall,
    undeclared: [...new Map(flagged.map((info) => [info.id, info])).values()],
    runs: about,
  };
}

/** A scene as a run names it. A user's blur map is stored by its file's name, with a hash after it. */
function storedName({ sceneQuality = [] }: Results, scene: string): string {
  const fileName = scene.split(/[/\\]/).at(-1);
  return sceneQuality.find(({ image }) => image.startsWith(`${fileName}#`))?.image ?? scene;
}

/** The rows of a run that the options select. Throws unless they are of just one blur and size. */
function selectRivals(
  { name, results }: NamedRun,
  { blur, scene, size, filters }: AcrossOptions,
): SummaryRow[] {
  const cases = scene === undefined
    ? results
    : sceneMeasurements(results, storedName(results, scene));
  if (scene !== undefined && cases.quality.length === 0) {
    throw new InputError(`"${name}" has no scores on "${scene}". Run it again with --scenes.`);
  }
  const rows = summarise(cases, { ...blur, size: size && sizeName(size) })
    .filter((row) => row.sigmaY === blur.sigmaY)
    .filter((row) => !filters || filters.some((pattern) => matchesId(pattern, row.filter)));
  const settings = unique(rows.map(rivalsKey));
  if (settings.length === 1) return rows;
  const howMany = settings.length > 0 ? "several" : "no";
  const choices = settings.length > 0 ? settings : unique(summarise(cases).map(rivalsKey));
  throw new InputError(`"${name}" has ${howMany} such cases. Choose among: ${choices.join("; ")}.`);
}
