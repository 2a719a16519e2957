/**
 * Asks the catalogue which of a run's filters can be exported.
 *
 * @module
 */
import { builtInFilter, ownFilterIds } from "../../bench/results/own_filters.ts";
import { predictingProfiles, withPredictedTimes } from "../../bench/results/predicted.ts";
import type { Results } from "../../bench/results/results.ts";
import { summarise } from "../../bench/results/summary.ts";
import { planCase } from "../../bench/run/blur.ts";
import { DESKTOP_GPU } from "../../gpu/device.ts";
import { isTapPlan } from "../../gpu/plan.ts";
import { DEFAULTS } from "../../support/defaults.ts";
import { UnsupportedError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import type { Markup } from "../page/markup.ts";
import {
  adviceFor,
  adviceMarkup,
  type CatalogueFacts,
  type ExportSubject,
  OWN_SHADERS,
  subjectKey,
} from "./export_advice.ts";

/** The export command with a button that copies it, or the reason why there is none. */
export function exportLine(results: Results, subject: ExportSubject): Markup {
  const ownIds = builtInFilter(subject) ? [] : [subject.filter];
  const facts = { ownIds, refusals: refusalsOf(results, [subject]) };
  return adviceMarkup(subject.filter, adviceFor(results, subject, facts));
}

/** What the catalogue says of every filter that could win in a run, by any time. */
export function catalogueFacts(results: Results): CatalogueFacts {
  const predicted = predictingProfiles(results).map((each) => withPredictedTimes(results, each));
  const rows = [results, ...predicted].flatMap((shown) => summarise(shown))
    .filter(({ timeMs }) => timeMs);
  const refusals = [...Map.groupBy(rows, ({ filter }) => filter).values()]
    .flatMap((subjects) => refusalsOf(results, subjects));
  return { ownIds: ownFilterIds(results), refusals };
}

/** The refusals among some subjects of one filter. */
function refusalsOf(results: Results, subjects: ExportSubject[]): CatalogueFacts["refusals"] {
  const reasons = subjects.map((subject) => whyNotExported(results, subject));
  if (reasons[0] && unique(reasons).length === 1) return [[subjects[0]!.filter, reasons[0]]];
  return subjects.flatMap((subject, index) => {
    const reason = reasons[index];
    return reason ? [[subjectKey(subject), reason]] : [];
  });
}

/** Why `blurbench export` would refuse a built-in filter, if it would. */
function whyNotExported({ environment }: Results, subject: ExportSubject): string | undefined {
  const filter = builtInFilter(subject);
  if (!filter || filter.planTaps || subject.varying) return undefined;
  const [width = DEFAULTS.size.width, height = DEFAULTS.size.height] =
    subject.size?.split("x").map(Number) ?? [];
  const float32Filterable = environment.features.includes("float32-filterable");
  const capabilities = { ...DESKTOP_GPU, float32Filterable };
  // Results hold a shape's name and not its mask. Shape has no bearing on the kind of passes.
  const settings = { ...subject, width, height, shape: undefined, rounding: undefined };
  try {
    return isTapPlan(planCase({ capabilities }, filter, settings)) ? undefined : OWN_SHADERS;
  } catch (error) {
    if (!(error instanceof UnsupportedError)) throw error;
    return `No export with these settings: ${error.message}`;
  }
}
