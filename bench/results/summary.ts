/**
 * Joins quality and timing into rows that can be compared. The report runs this in the browser, so
 * it imports no package.
 *
 * @module
 */
import { sizeName } from "../../image/image.ts";
import { unique } from "../../support/numbers.ts";
import type { Profile } from "../predict/profile.ts";
import {
  blurName,
  labelsOf,
  type OwnBorder,
  type SettingName,
  type Settings,
  settingsOf,
  settingsWith,
  withRequestedBorder,
} from "./case.ts";
import { wasTooSlow } from "./outcome.ts";
import {
  pooledScore,
  QUALITY_MEASURES,
  QUALITY_NAMES,
  type QualityScores,
  reachedPsnr,
} from "./quality_measures.ts";
import type { AnyCase, QualityCase, Results, TimingCase } from "./results.ts";
import { type UnrankedCause, unrankedCause } from "./unranked.ts";

/** A time for display. With `predictedFor` it is a prediction, and its ends are that profile's error. */
export type ShownTime = NonNullable<TimingCase["timeMs"]> & { predictedFor?: Profile };

/** A timing case, or a prediction in its place. */
export interface ShownTimingCase extends TimingCase {
  timeMs?: ShownTime;
  lowerBoundMs?: number;
}

/** The part of a results file that a summary reads. */
export interface Measurements extends Pick<Results, "filters" | "quality"> {
  timing: ShownTimingCase[];
  /** The profile whose predictions stand in `timing`, if it does not hold measurements. */
  predictedFor?: Profile;
}

/** Narrows a summary. A field left out selects everything. */
export interface Selection extends Partial<Record<SettingName<"blur">, string | number>> {
  images?: readonly string[];
  family?: string;
  /** As `1920x1080`. */
  size?: string;
}

/**
 * One filter at one blur and size. Its scores are pooled over the selected images, each as
 * `QUALITY_MEASURES` says, but in `psnr` an image counts with the worse of its colour and its alpha.
 * A number that was not measured in full is absent.
 */
export interface SummaryRow extends Settings<"blur">, OwnBorder, QualityScores {
  filter: string;
  family: string;
  ranked: boolean;
  /** Why it is not ranked, if it is a blur. `copy` is not ranked either, and has none. */
  unranked?: UnrankedCause;
  /** As `1920x1080`. Absent when nothing was timed and each image has one size. */
  size?: string;
  /** The worst status among the row's cases. A case that is missing counts as skipped. */
  status: AnyCase["status"];
  reason?: string;
  /** Whether any of its cases was skipped for want of time. */
  tooSlow?: true;
  /** The lowest PSNR of the selected images, in colour or in alpha, in dB. */
  worstPsnr?: number;
  /** The lowest ceiling of the selected images, in dB: the most that `worstPsnr` can be. */
  worstCeilingPsnr?: number;
  /** The lowest PSNR away from the edges, of the selected images, in dB. */
  worstInteriorPsnr?: number;
  /** The distinct formats of the colour textures between its passes. */
  intermediateFormats?: string[];
  /** Where the default suite scored it on one image alone, that image and the PSNR it reached. */
  onlyOn?: { image: string; psnr: number };
  timeMs?: ShownTime;
  /** The least that it is predicted to take, where that is all that is known. It ranks nothing. */
  lowerBoundMs?: number;
  /** Among predictions, why it has no predicted time. */
  noTimeReason?: string;
  work?: TimingCase["work"];
}

/** A row that has both a time and a PSNR. */
export type MeasuredRow = SummaryRow & Required<Pick<SummaryRow, "psnr" | "worstPsnr" | "timeMs">>;

/** The cases that one row is made from. */
interface RowCases {
  quality: QualityCase[];
  timing: ShownTimingCase[];
}

/** Why a row lacks a number. */
interface Problem {
  status: AnyCase["status"];
  reason: string;
  /** An image's name, or `timing`. */
  subject: string;
}

/** The images that quality was measured on, in the order of the run. */
export function imageNames(results: Measurements): string[] {
  return unique(results.quality.map((entry) => entry.image));
}

/**
 * One row for each filter, σ, timed size and format. An image that was scored at a timed size is
 * joined on size; one scored only at its own size stands for every timed size. A filter that lacks
 * any selected image gets no quality figures, since its mean would not be comparable.
 */
export function summarise(results: Measurements, selection: Selection = {}): SummaryRow[] {
  const images = unique(selection.images ?? imageNames(results));
  const sizes = rowSizes(results);
  const imagesJoinedOnSize = new Set(
    results.quality.filter((entry) => sizes.includes(sizeName(entry))).map((entry) => entry.image),
  );
  const qualityByBlur = Map.groupBy(results.quality, blurName);
  const timingByBlur = Map.groupBy(results.timing, blurName);
  const allCases = [...results.quality, ...results.timing];
  const oneCaseByBlur = new Map(allCases.map((entry) => [blurName(entry), entry]));
  const runWasTimed = results.timing.length > 0;
  const casesByFilter = Map.groupBy(allCases, (entry) => entry.filter);

  const rows: SummaryRow[] = [];
  for (const [blur, anyCase] of oneCaseByBlur) {
    const info = results.filters.find(({ id }) => id === anyCase.filter);
    const unranked = unrankedCause(info, casesByFilter.get(anyCase.filter)!);
    for (const size of sizes.length > 0 ? sizes : [undefined]) {
      const row: SummaryRow = {
        ...emptyRow(results, anyCase, size),
        ...unranked && { ranked: false, unranked },
      };
      if (!isSelected(withRequestedBorder(row), selection)) continue;
      const timing = (timingByBlur.get(blur) ?? []).filter((entry) => sizeName(entry) === size);
      const quality = (qualityByBlur.get(blur) ?? [])
        .filter((entry) => !imagesJoinedOnSize.has(entry.image) || sizeName(entry) === size);
      if (timing.length === 0 && quality.length === 0) continue;
      if (results.predictedFor && !timing[0]?.timeMs) {
        row.noTimeReason = timing[0]?.reason ?? "no prediction was made";
        row.lowerBoundMs = timing[0]?.lowerBoundMs;
      }
      rows.push(withFigures(row, { quality, timing }, { images, runWasTimed }));
    }
  }
  return rows;
}

/** A row that says what a case measured, with no figures yet. */
function emptyRow({ filters }: Measurements, entry: AnyCase, size?: string): SummaryRow {
  const { filter, family, ownBorder } = entry;
  const isUnranked = filter === "copy" ||
    filters.some(({ id, ranked }) => id === filter && !ranked);
  return {
    filter,
    family,
    ranked: !isUnranked,
    ...settingsOf(entry, "blur"),
    ...(ownBorder ? { ownBorder } : {}),
    size,
    status: "ok",
  };
}

/** A row with the figures of its cases, and the reason for any that it lacks. */
function withFigures(
  empty: SummaryRow,
  { quality, timing }: RowCases,
  { images, runWasTimed }: { images: string[]; runWasTimed: boolean },
): SummaryRow {
  const row = { ...empty };

  const casesByImage = images.map((image) => quality.filter((entry) => entry.image === image));
  const hasTarget = row.unranked !== "no-target";
  const qualityProblems = images.flatMap((image, i) => problemsOf(casesByImage[i]!, image))
    .filter(({ status }) => hasTarget || status === "failed");
  if (hasTarget && images.length > 0 && qualityProblems.length === 0) {
    Object.assign(row, poolScores(casesByImage.flat()));
  } else {
    const onlyOn = onlyScoredImage(casesByImage);
    if (onlyOn) row.onlyOn = onlyOn;
  }

  const [timed] = timing;
  const needsTime = runWasTimed && timed?.reasonCode !== "not-applicable";
  const timingProblems = needsTime ? problemsOf(timing, "timing") : [];
  if (timed && timingProblems.length === 0) {
    row.timeMs = timed.timeMs;
    row.work = timed.work;
  }

  const formatLists = [...casesByImage.flat(), ...timing]
    .map((entry) => entry.intermediateFormats)
    .filter((formats) => formats !== undefined);
  if (formatLists.length > 0) row.intermediateFormats = unique(formatLists.flat());

  if ([...quality, ...timing].some(wasTooSlow)) row.tooSlow = true;
  const subjectCount = runWasTimed ? images.length + 1 : images.length;
  return { ...row, ...statusOf([...qualityProblems, ...timingProblems], subjectCount) };
}

/** The one image that was scored, where the default suite left out all the others. */
function onlyScoredImage(casesByImage: QualityCase[][]): SummaryRow["onlyOn"] {
  if (casesByImage.some((cases) => cases.length !== 1)) return undefined;
  const attempted = casesByImage.flat().filter(({ reasonCode }) => reasonCode !== "default-suite");
  if (attempted.length !== 1) return undefined;
  const { image } = attempted[0]!;
  const psnr = reachedPsnr(attempted[0]!);
  return psnr === undefined ? undefined : { image, psnr };
}

/** Rows are rivals if they agree on this: their σ, size and the rest of their blur, in words. */
export function rivalsKey(row: Settings<"blur"> & { size?: string }): string {
  const labels = labelsOf(row, "blur");
  if (row.size) labels.splice(1, 0, row.size);
  return labels.join(", ");
}

/** Whether a row has both a time and a PSNR. */
export function isMeasured(row: SummaryRow): row is MeasuredRow {
  return row.psnr !== undefined && row.timeMs !== undefined;
}

/**
 * The ranked rows that no rival beats on median time or PSNR without losing on the other, fastest
 * first. The rows returned are the ones given, not copies.
 */
export function paretoFront(rows: readonly SummaryRow[]): MeasuredRow[] {
  const contenders = rows.filter(isMeasured).filter((row) => row.ranked);
  return contenders
    .filter((row) => !contenders.some((rival) => dominates(rival, row)))
    .sort((a, b) => a.timeMs.median - b.timeMs.median);
}

function dominates(a: MeasuredRow, b: MeasuredRow): boolean {
  if (rivalsKey(a) !== rivalsKey(b)) return false;
  const savedMs = b.timeMs.median - a.timeMs.median;
  const gainedDb = a.psnr - b.psnr;
  return savedMs >= 0 && gainedDb >= 0 && (savedMs > 0 || gainedDb > 0);
}

/** The timed sizes, and those of any image scored at several, which must not be pooled. */
function rowSizes({ quality, timing }: Measurements): string[] {
  const resized = [...Map.groupBy(quality, (entry) => entry.image).values()]
    .map((entries) => unique(entries.map(sizeName)))
    .filter((sizes) => sizes.length > 1);
  return unique([...timing.map(sizeName), ...resized.flat()]);
}

function isSelected(row: SummaryRow, selection: Selection): boolean {
  const allows = (wanted: unknown, actual: unknown): boolean =>
    wanted === undefined || String(wanted) === String(actual);
  return allows(selection.family, row.family) && allows(selection.size, row.size) &&
    settingsWith("blur").every(([name, { omitted }]) =>
      allows(selection[name], row[name] ?? omitted)
    );
}

/** Why the cases found for one subject do not give exactly one number. */
function problemsOf(cases: readonly AnyCase[], subject: string): Problem[] {
  if (cases.length === 0) return [{ status: "skipped", reason: "not measured", subject }];
  const problems = cases.filter((entry) => entry.status !== "ok")
    .map(({ status, reason }) => ({ status, reason: reason ?? "no reason recorded", subject }));
  if (problems.length > 0 || cases.length === 1) return problems;
  return [{ status: "skipped", reason: "measured more than once", subject }];
}

/** The worst status, and each distinct reason once, with its subjects unless it holds for all. */
function statusOf(
  problems: Problem[],
  subjectCount: number,
): Pick<SummaryRow, "status" | "reason"> {
  if (problems.length === 0) return { status: "ok" };
  const byReason = Map.groupBy(problems, (problem) => problem.reason);
  const reasons = [...byReason].map(([reason, group]) => {
    if (group.length === subjectCount) return reason;
    return `${group.map(({ subject }) => subject).join(", ")}: ${reason}`;
  });
  const failed = problems.some((problem) => problem.status === "failed");
  return { status: failed ? "failed" : "skipped", reason: reasons.join("; ") };
}

/** Each measure pooled over one case of every image, and the lowest of each kind of PSNR. */
function poolScores(cases: QualityCase[]): Partial<SummaryRow> {
  const pooled: Partial<SummaryRow> = {};
  for (const name of QUALITY_NAMES) {
    const score = pooledScore(QUALITY_MEASURES[name], cases.map((entry) => entry[name]));
    if (score !== undefined) pooled[name] = score;
  }
  const reached = cases.map((entry) => reachedPsnr(entry));
  pooled.psnr = pooledScore(QUALITY_MEASURES.psnr, reached);
  if (pooled.ceilingPsnr !== undefined) {
    pooled.worstCeilingPsnr = lowestDb(cases.map(({ ceilingPsnr }) => ceilingPsnr));
  }
  if (pooled.interiorPsnr !== undefined) {
    pooled.worstInteriorPsnr = lowestDb(cases.map(({ interiorPsnr }) => interiorPsnr));
  }
  return { psnr: pooled.psnr, worstPsnr: lowestDb(reached), ...pooled };
}

function lowestDb(perImage: (number | undefined)[]): number | undefined {
  return pooledScore({ ...QUALITY_MEASURES.psnr, pooling: "worst" }, perImage);
}
