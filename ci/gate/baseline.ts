/**
 * Works out what `gate --baseline` measures, and which of the stored cases it is compared with.
 *
 * @module
 */
import { basename } from "node:path";
import { caseKey } from "../../bench/results/case.ts";
import type { AnyCase, Results, TimingCase } from "../../bench/results/results.ts";
import { isMapFile } from "../../fixtures/scenes.ts";
import { configOf, type SuiteFlags } from "../../config/suite.ts";
import { CATALOGUE, matchesId, ON_DEMAND } from "../../filters/catalogue.ts";
import { fixtureNamed } from "../../fixtures/standard.ts";
import { statOf } from "../../host/files.ts";
import { imageSources } from "../../host/images/sources.ts";
import { sigmaName, sigmasOf } from "../../image/sigma.ts";
import { InputError } from "../../support/errors.ts";
import { type LenientSuite, lenientSuite, requireKnownNames } from "./lenient_suite.ts";

/**
 * The working tree's suite, which measures the baseline's cases unless told otherwise, and as `base`
 * the part of the baseline that the flags select.
 */
export async function headFor(
  flags: SuiteFlags,
  baseline: Results,
): Promise<LenientSuite & { base: Results }> {
  const base = selectedCases(flags, baseline);
  const config = configOf(flags);
  if (!baseline.settings) throw new InputError("The baseline holds no cases.");
  // Plug-ins are never taken from a baseline: they are code.
  const images = baseline.settings.images.filter((name) => fixtureNamed(name) ?? statOf(name));
  const scenes = baseline.settings.scenes.filter((scene) => !isMapFile(scene) || statOf(scene));
  const settings = { ...baseline.settings, images, scenes, ...config };
  const head = await lenientSuite(settings, { CATALOGUE, ON_DEMAND });
  if (head.suite.scenes && !config.scenes) head.suite.scenes.isUsual = hasUsualScenes(baseline);
  const baseIds = [...base.quality, ...base.timing].map(({ filter }) => filter);
  requireKnownNames({ ...config, gate: { ...config.gate, accept: [] } }, head, baseIds);
  return { ...head, base };
}

/** Whether a run's scenes joined it unasked, which shows in that some were not timed. */
function hasUsualScenes({ sceneQuality = [], sceneTiming = [] }: Results): boolean {
  return sceneQuality.some(({ image }) => !sceneTiming.some(({ scene }) => scene === image));
}

/** The baseline without the cases that the flags leave out. */
function selectedCases(flags: SuiteFlags, baseline: Results): Results {
  const imageNames = flags.images ? imageSources(flags.images).map(({ name }) => name) : undefined;
  const hasBlur = (entry: AnyCase): boolean => selectsBlur(flags, entry);
  const hasImage = (image: string): boolean => imageNames?.includes(image) ?? true;
  // A case names a map by its file and a `#hash`.
  const hasScene = (scene = ""): boolean =>
    flags.scenes?.some((name) => basename(name) === scene.replace(/#\w+$/, "")) ?? true;
  const sceneTiming = baseline.sceneTiming
    ?.filter((entry) => hasBlur(entry) && hasScene(entry.scene));
  return {
    ...baseline,
    quality: baseline.quality.filter((entry) => hasBlur(entry) && hasImage(entry.image)),
    timing: withoutRoundings(baseline.timing.filter(hasBlur)),
    sceneQuality: baseline.sceneQuality?.filter((entry) => hasBlur(entry) && hasScene(entry.image)),
    sceneTiming: sceneTiming && withoutRoundings(sceneTiming),
    artefacts: flags.artefacts === false ? undefined : baseline.artefacts?.filter(hasBlur),
    sceneArtefacts: flags.artefacts === false
      ? undefined
      : baseline.sceneArtefacts?.filter((entry) => hasBlur(entry) && hasScene(entry.scene)),
  };
}

/** Timing cases as a gate lists them: once each, since a rounding changes no work. */
function withoutRoundings(cases: TimingCase[]): TimingCase[] {
  const unrounded = cases.map(({ rounding: _, ...entry }) => entry);
  return [...new Map(unrounded.map((entry) => [caseKey(entry), entry])).values()];
}

/** Whether the flags select a case's filter, border, rounding, varying mode and σ. A flag that is not given selects all. */
function selectsBlur(
  { filters, border, rounding, varying, sigma }: SuiteFlags,
  entry: AnyCase,
): boolean {
  if (filters && !filters.some((pattern) => matchesId(pattern, entry.filter))) return false;
  if (border && !border.includes(entry.border!)) return false;
  if (rounding && entry.rounding && !rounding.includes(entry.rounding)) return false;
  if (varying && entry.varying && varying !== (entry.varyingMode ?? "spread")) return false;
  // A scene's σ does not come from --sigma.
  if (entry.varying || !sigma) return true;
  return sigma.some((value) => sigmaName(sigmasOf(value)) === sigmaName(entry));
}
