/**
 * Joins quality and timing into rows that can be compared. The report runs this in the browser, so
 * it imports no package.
 *
 * @module
 */
import { sizeName } from "../../image/image.ts";
import { unique } from "../../support/numbers.ts";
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
import type { AnyCase, QualityCase, Results, TimingCase } from "./results.ts";

/** The part of a results file that a summary reads. */
export type Measurements = Pick<Results, "filters" | "quality" | "timing">;

/** Narrows a summary. A field left out selects everything. */
export interface Selection extends Partial<Record<SettingName<"blur">, string | number>> {
  images?: readonly string[];
  family?: string;
  /** As `1920x1080`. */
  size?: string;
}

/** One filter at one blur and size. A number that was not measured in full is absent. */
export interface SummaryRow extends Settings<"blur">, OwnBorder {
  filter: string;
  family: string;
  ranked: boolean;
  /** As `1920x1080`. Absent when nothing was timed and each image has one size. */
  size?: string;
  /** The worst status among the row's cases. A case that is missing counts as skipped. */
  status: AnyCase["status"];
  reason?: string;
  /** Whether any of its cases was skipped for want of time. */
  tooSlow?: true;
  /** The mean over all the selected images, in dB. */
  psnr?: number;
  /** The lowest over all the selected images. */
  worstPsnr?: number;
  /** Where the default suite scored it on one image alone, that image and its PSNR. */
  onlyOn?: { image: string; psnr: number };
  /** As `psnr`, against the shape that the filter draws, where that is against the Gaussian. */
  ownShapePsnr?: number;
  /** As `psnr`, away from the edges, and for the exact result in the format. */
  interiorPsnr?: number;
  ceilingPsnr?: number;
  /** The mean over all the selected images. */
  ssim?: number;
  /** The worst over all the selected images. */
  maxError?: number;
  timeMs?: TimingCase["timeMs"];
  work?: TimingCase["work"];
}

/** A row that has both a time and a PSNR. */
export type MeasuredRow = SummaryRow & Required<Pick<SummaryRow, "psnr" | "worstPsnr" | "timeMs">>;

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
  const joinedOnSize = new Set(
    results.quality.filter((entry) => sizes.includes(sizeName(entry))).map((entry) => entry.image),
  );
  const unranked = new Set(results.filters.filter((info) => !info.ranked).map((info) => info.id));
  const qualityByKey = Map.groupBy(results.quality, blurName);
  const timingByKey = Map.groupBy(results.timing, blurName);
  const cases = new Map([...results.quality, ...results.timing].map((c) => [blurName(c), c]));

  const rows: SummaryRow[] = [];
  for (const [key, entry] of cases) {
    const { filter, family } = entry;
    for (const size of sizes.length > 0 ? sizes : [undefined]) {
      const ranked = filter !== "copy" && !unranked.has(filter);
      const row: SummaryRow = {
        filter,
        family,
        ranked,
        ...settingsOf(entry, "blur"),
        ...entry.ownBorder && { ownBorder: true },
        size,
        status: "ok",
      };
      if (!isSelected(withRequestedBorder(row), selection)) continue;
      const timing = (timingByKey.get(key) ?? []).filter((entry) => sizeName(entry) === size);
      const quality = (qualityByKey.get(key) ?? [])
        .filter((entry) => !joinedOnSize.has(entry.image) || sizeName(entry) === size);
      if (timing.length + quality.length === 0) continue;

      const perImage = images.map((image) => quality.filter((entry) => entry.image === image));
      const qualityProblems = images.flatMap((image, i) => problemsOf(perImage[i]!, image));
      const timingProblems = results.timing.length > 0 && timing[0]?.reasonCode !== "not-applicable"
        ? problemsOf(timing, "timing")
        : [];
      if (images.length > 0 && qualityProblems.length === 0) {
        Object.assign(row, pool(perImage.flat()));
      }
      const [scored, ...others] = perImage.flat().filter(({ reasonCode }) =>
        reasonCode !== "default-suite"
      );
      if (
        row.psnr === undefined && scored?.psnr !== undefined && others.length === 0 &&
        perImage.every(({ length }) => length === 1)
      ) {
        row.onlyOn = { image: scored.image, psnr: scored.psnr };
      }
      if (timingProblems.length === 0 && timing[0]) {
        Object.assign(row, { timeMs: timing[0].timeMs, work: timing[0].work });
      }
      if ([...quality, ...timing].some(wasTooSlow)) row.tooSlow = true;
      const caseCount = images.length + Math.min(1, results.timing.length);
      rows.push({ ...row, ...verdict([...qualityProblems, ...timingProblems], caseCount) });
    }
  }
  return rows;
}

/** Rows are rivals if they agree on this: their blur and size in words. */
export function rivalsKey(row: Settings<"blur"> & { size?: string }): string {
  return labelsOf(row, "blur").toSpliced(1, 0, ...row.size ? [row.size] : []).join(", ");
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
  const fields = [...settingsWith("blur"), ["family"], ["size"]] as [
    keyof Selection & keyof SummaryRow,
    { omitted?: unknown }?,
  ][];
  return fields.every(([name, { omitted } = {}]) =>
    selection[name] === undefined || `${selection[name]}` === `${row[name] ?? omitted}`
  );
}

/** Why the cases found for one subject do not give exactly one number. */
function problemsOf(found: readonly AnyCase[], subject: string): Problem[] {
  if (found.length === 0) return [{ status: "skipped", reason: "not measured", subject }];
  const problems = found.filter((entry) => entry.status !== "ok")
    .map(({ status, reason }) => ({ status, reason: reason ?? "no reason recorded", subject }));
  if (problems.length > 0 || found.length === 1) return problems;
  return [{ status: "skipped", reason: "measured more than once", subject }];
}

/** Each distinct reason once, with its subjects unless it holds for the whole row. */
function verdict(problems: Problem[], caseCount: number): Pick<SummaryRow, "status" | "reason"> {
  if (problems.length === 0) return { status: "ok" };
  const reasons = [...Map.groupBy(problems, (problem) => problem.reason)].map(([reason, group]) =>
    group.length === caseCount ? reason : `${group.map((p) => p.subject).join(", ")}: ${reason}`
  );
  const failed = problems.some((problem) => problem.status === "failed");
  return { status: failed ? "failed" : "skipped", reason: reasons.join("; ") };
}

type Score = "psnr" | "ownShapePsnr" | "interiorPsnr" | "ceilingPsnr" | "ssim" | "maxError";

function pool(cases: QualityCase[]): Pick<SummaryRow, Score | "worstPsnr"> {
  const over = (field: Score, combine: (values: number[]) => number) => {
    const values = cases.flatMap((entry) => entry[field] ?? []);
    return values.length === cases.length ? combine(values) : undefined;
  };
  const mean = (values: number[]): number => values.reduce((a, b) => a + b) / values.length;
  const means = (["ownShapePsnr", "interiorPsnr", "ceilingPsnr"] as const).map((
    field,
  ) => [field, over(field, mean)]);
  return {
    psnr: over("psnr", mean),
    worstPsnr: over("psnr", (values) => Math.min(...values)),
    ...Object.fromEntries(means.filter(([, value]) => value !== undefined)),
    ssim: over("ssim", mean),
    maxError: over("maxError", (values) => Math.max(...values)),
  };
}
