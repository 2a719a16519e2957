/**
 * The answer of `recommend --from`: the filter to ship on all the devices of some stored runs.
 *
 * @module
 */
import { type Across, type Safe, safeAcross } from "../../bench/results/across.ts";
import { alignRuns, type Entry, type NamedRun } from "../../bench/results/align.ts";
import { labelsOf, type Settings } from "../../bench/results/case.ts";
import type { Goal } from "../../bench/results/fastest.ts";
import type { Environment, FilterInfo, Results } from "../../bench/results/results.ts";
import { sceneMeasurements } from "../../bench/results/scene_rows.ts";
import {
  isMeasured,
  type Measurements,
  rivalsKey,
  summarise,
  type SummaryRow,
} from "../../bench/results/summary.ts";
import { matchesId } from "../../filters/catalogue.ts";
import { type Size, sizeName } from "../../image/image.ts";
import { sigmaName } from "../../image/sigma.ts";
import { formatSize, listed, named } from "../../reports/page/format.ts";
import {
  type DeviceRows,
  imagesCaution,
  runName,
  sizeCautions,
  sizesDiffer,
  stoppedCautions,
} from "../../reports/side_by_side/cautions.ts";
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";

/** What `recommend --from` finds. */
export interface StoredAnswer extends Pick<Safe, "nearest" | "notEverywhere"> {
  winner: Across | null;
  runnersUp: Across[];
  /** The plug-ins that some run found to do what they do not declare. They are not ranked. */
  undeclared: FilterInfo[];
  runs: { name: string; size: string; environment: Environment }[];
  /** Where there is no winner, why that does not show that no filter meets the goal. */
  inconclusive?: string;
  /** What else limits the answer, each as a sentence that names its files. */
  cautions: string[];
}

/** What to look for in stored runs. What is left out of `blur` must be alike in all of them. */
export interface StoredQuestion {
  goal: Goal;
  blur: Partial<Omit<Settings<"blur">, "varying">>;
  /** The scene to answer for, in place of a uniform blur. */
  scene?: string;
  size?: Size;
  filters?: string[];
}

/** The filter to ship on all the devices of some runs. Each may have been timed at its own size. */
export function answerFromRuns(runs: readonly NamedRun[], question: StoredQuestion): StoredAnswer {
  const { goal, scene } = question;
  const devices = selectDevices(runs, question);
  const { ranking, ...shortfall } = safeAcross(devices.map(({ rows }) => rows), goal);
  const flagged = runs.flatMap(({ results }) => results.filters).filter((info) => info.undeclared);
  const otherImages = scene === undefined ? imagesCaution(runs) : undefined;
  const inconclusive = ranking.length > 0
    ? undefined
    : gapIn(devices, goal) ?? ("minPsnr" in goal ? otherImages : undefined);
  const cautions = [
    ...stoppedCautions(runs),
    otherImages === inconclusive ? undefined : otherImages,
    ...sizeCautions(devices),
    "maxMs" in goal && sizesDiffer(devices) ? maxMsCaution(goal.maxMs) : undefined,
  ];
  return {
    winner: ranking[0] ?? null,
    runnersUp: ranking.slice(1, 3),
    ...shortfall,
    undeclared: [...new Map(flagged.map((info) => [info.id, info])).values()],
    runs: devices.map(({ run: { name, results }, size = "" }) => (
      { name, size, environment: results.environment }
    )),
    inconclusive,
    cautions: cautions.filter((caution) => caution !== undefined),
  };
}

function maxMsCaution(maxMs: number): string {
  return `--max-ms cannot be a multiple of copy, so each run is held to ${maxMs} ms at its own ` +
    "size. That says nothing of a larger frame: time every device at the --size that you ship.";
}

/** Which runs lack figures that could have given a winner, if any do. */
function gapIn(devices: DeviceRows[], goal: Goal): string | undefined {
  const blur = blurOf(devices[0]!);
  const empty = devices.filter(({ rows }) => !rows.some(isMeasured));
  if (empty.length > 0) {
    return empty.map(({ run, rows }) => {
      const reason = rows.find((row) => row.reason)?.reason;
      return `${runName(run)} has no filter with both a time and a PSNR at ${blur}` +
        (reason ? ` (${reason}).` : ".");
    }).join(" ");
  }
  const misses = (row: SummaryRow): boolean =>
    "minPsnr" in goal
      ? row.worstPsnr !== undefined && row.worstPsnr < goal.minPsnr
      : row.timeMs !== undefined && row.timeMs.median > goal.maxMs;
  const byFilter = Map.groupBy(devices.flatMap(({ rows }) => rows), ({ filter }) => filter);
  const undecided = [...byFilter]
    .filter(([, rows]) => rows.every((row) => row.ranked && !misses(row)))
    .map(([filter]) => filter);
  const gaps = devices.flatMap(({ run, rows }) => {
    const lacking = undecided
      .filter((filter) => !rows.some((row) => row.filter === filter && isMeasured(row)));
    return lacking.length > 0 ? `${runName(run)} lacks ${named(lacking)} at ${blur}.` : [];
  });
  return gaps.length > 0 ? gaps.join(" ") : undefined;
}

function blurOf({ rows }: DeviceRows): string {
  return labelsOf(rows[0]!, "blur").join(", ");
}

/** Each run's rows for a question. Throws unless every run has just one blur and size for it. */
function selectDevices(runs: readonly NamedRun[], question: StoredQuestion): DeviceRows[] {
  const selections = runs.map((run) => selectRows(run, question));
  const refusals = selections.filter((selection) => typeof selection === "string");
  if (refusals.length > 0) throw new InputError(unique(refusals).join(" "));
  const devices = selections as DeviceRows[];
  if (unique(devices.map(blurOf)).length > 1) {
    const each = devices.map((device) => `${runName(device.run)} has ${blurOf(device)}`);
    throw new InputError(
      `These runs measured different things: ${each.join("; ")}. Run them with the same settings.`,
    );
  }
  return devices;
}

/** A scene as a run names it. A user's blur map is stored by its file's name, with a hash after it. */
function storedName({ sceneQuality = [] }: Results, scene: string): string {
  const fileName = scene.split(/[/\\]/).at(-1);
  return sceneQuality.find(({ image }) => image.startsWith(`${fileName}#`))?.image ?? scene;
}

function rowsFor(cases: Measurements, { blur, size, filters }: StoredQuestion): SummaryRow[] {
  return summarise(cases, { ...blur, size: size && sizeName(size) })
    .filter((row) => row.sigmaY === blur.sigmaY)
    .filter((row) => !filters || filters.some((pattern) => matchesId(pattern, row.filter)));
}

/** The rows of a run that a question selects, or why they are not of just one blur and size. */
function selectRows(run: NamedRun, question: StoredQuestion): DeviceRows | string {
  const { results } = run;
  const { scene } = question;
  const cases = scene === undefined
    ? results
    : sceneMeasurements(results, storedName(results, scene));
  if (scene !== undefined && cases.quality.length === 0) {
    return `${runName(run)} has no scores on "${scene}". Run it again with --scenes.`;
  }
  const rows = rowsFor(cases, question);
  const settings = unique(rows.map(rivalsKey));
  if (settings.length > 1) {
    return `${runName(run)} has several such cases. Choose among: ${settings.join("; ")}.`;
  }
  if (settings.length === 0) {
    const choices = unique(summarise(cases).map(rivalsKey)).join("; ");
    if (!choices) return `${runName(run)} has only scenes. Name one with --scenes.`;
    return `${runName(run)} lacks ${lackedBy(cases, question)}, so it has no such cases. ` +
      `Choose among: ${choices}.`;
  }
  const entries = alignRuns([{ ...run, results: { ...results, ...cases } }])
    .find((rivals) => rivalsKey(rivals) === settings[0])?.columns[0];
  const withMultiple = (row: SummaryRow): Entry => (
    { ...row, timesCopy: entries?.get(row.filter)?.timesCopy }
  );
  return { run, size: rows[0]!.size, rows: rows.map(withMultiple) };
}

/** The parts of a question that a run has no case for, in words. */
function lackedBy(cases: Measurements, { blur, size, filters }: StoredQuestion): string {
  const { sigma, sigmaY, ...otherSettings } = blur;
  const rows = summarise(cases);
  const lacked: string[] = [];
  if (sigma !== undefined && !rows.some((row) => row.sigma === sigma && row.sigmaY === sigmaY)) {
    lacked.push(`σ ${sigmaName({ sigma, sigmaY })}`);
  }
  if (size && !rows.some((row) => row.size === sizeName(size))) {
    lacked.push(`the size ${formatSize(sizeName(size))}`);
  }
  for (const [name, value] of Object.entries(otherSettings)) {
    if (value !== undefined && summarise(cases, { [name]: value }).length === 0) {
      lacked.push(`--${name === "varyingMode" ? "varying" : name} ${value}`);
    }
  }
  if (filters && !rows.some(({ filter }) => filters.some((id) => matchesId(id, filter)))) {
    lacked.push(`any of ${listed(filters)}`);
  }
  return lacked.join(" and ") || "these settings together";
}
