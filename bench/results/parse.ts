/**
 * Reads stored results, and works out what a file from before `settings`, `reasonCode` and `border`
 * lacks.
 *
 * @module
 */
import { SCENE_NAMES, TOOLBAR } from "../../fixtures/scenes.ts";
import { fixtureNamed } from "../../fixtures/standard.ts";
import { sizeName } from "../../image/image.ts";
import { findShape } from "../../image/shapes.ts";
import { sigmaName } from "../../image/sigma.ts";
import { parseStored } from "../../support/json.ts";
import { unique } from "../../support/numbers.ts";
import { withRequestedBorder } from "./case.ts";
import { flagValues } from "./command.ts";
import { NOT_APPLICABLE, NOT_REACHED, OVER_BUDGET, UNTIMED } from "./outcome.ts";
import {
  type AnyCase,
  casesOf,
  type Results,
  RESULTS_VERSION,
  resultsSchema,
  type RunSettings,
} from "./results.ts";

/** Checks a value that was stored as results. `path` names it in errors. */
export function parseResults(value: unknown, path: string): Results {
  const stored = { path, kind: "results file", version: RESULTS_VERSION };
  const results = parseStored(value, resultsSchema, stored);
  for (const entry of casesOf(results)) {
    entry.border ??= "mirror";
    if (entry.status !== "ok") entry.reasonCode ??= reasonCodeOf(entry);
  }
  return results.settings ? results : { ...results, settings: settingsIn(results) };
}

function reasonCodeOf({ status, reason = "" }: AnyCase): AnyCase["reasonCode"] {
  if (status === "failed") return "error";
  if (reason.startsWith("too much work for the default suite")) return "default-suite";
  const known = [UNTIMED, NOT_APPLICABLE, NOT_REACHED].find((skip) => skip.reason === reason);
  if (known) return known.reasonCode;
  return reason.endsWith(OVER_BUDGET) ? "over-budget" : "unsupported";
}

function settingsIn(results: Results): RunSettings | undefined {
  const { quality, timing, sceneQuality = [], artefacts, command } = results;
  const cases = [...quality, ...timing];
  if (!cases[0]) return undefined;
  const { shape, format, intermediate } = cases[0];
  const standardImages = quality.map(({ image }) => image).filter(fixtureNamed);
  const hasOtherBorder = cases.some((entry) =>
    (withRequestedBorder(entry).border ?? "mirror") !== "mirror"
  );
  const roundings = unique(cases.flatMap(({ rounding }) => rounding ?? []));
  const scenes = sceneQuality.flatMap(({ image }) => SCENE_NAMES.filter((name) => name === image));
  return {
    filters: unique(cases.map(({ filter }) => filter)),
    images: unique([...standardImages, ...imageFilesIn(command)]),
    sigma: unique(cases.map(sigmaName)).map(sigmaNamed),
    border: hasOtherBorder ? unique(cases.map(({ border }) => border!)) : undefined,
    intermediate,
    rounding: roundings.length > 0 ? roundings : undefined,
    size: requestedSizes(results),
    format,
    truncate: quality[0]?.truncate,
    shape: shape && requestedShape(shape, command),
    scenes: unique(scenes),
    sceneSigma: requestedSceneSigma(sceneQuality),
    linear: quality[0]?.linear ?? false,
    artefacts: artefacts !== undefined,
  };
}

/** The σ that scenes were given, unless the toolbar is among them and has its own. */
function requestedSceneSigma(cases: Results["quality"]): number | undefined {
  const hasOwn = cases.some(({ image, sigma }) =>
    image === TOOLBAR.name && sigma === TOOLBAR.sigma
  );
  return hasOwn ? undefined : cases[0]?.sigma;
}

/** The paths given to `--images`. Cases name a file, but do not say where it is. */
function imageFilesIn(command: string[]): string[] {
  return flagValues(command, "--images").flatMap((list) => {
    const paths = list.split(",").map((part) => part.trim()).filter((part) => !fixtureNamed(part));
    // The whole list may be one path that has a comma in it.
    return paths.length > 1 ? [list, ...paths] : paths;
  });
}

/** `8` as 8, and `8x2` as [8, 2]. */
function sigmaNamed(name: string): RunSettings["sigma"][number] {
  const [across, down] = name.split("x").map(Number);
  return down === undefined ? across! : [across!, down];
}

/** The timed sizes, if every image was scored at one of them, as `--size` has it. */
function requestedSizes({ quality, timing }: Results): RunSettings["size"] {
  const timedSizes = new Map(
    timing.map(({ width, height }) => [sizeName({ width, height }), { width, height }]),
  );
  const scoredAtTimedSizes = quality.every((entry) => timedSizes.has(sizeName(entry)));
  return scoredAtTimedSizes ? [...timedSizes.values()] : undefined;
}

/** A shape's name, or a mask's path. A case stores a mask by its name and a `#hash`. */
function requestedShape(stored: string, command: string[]): string {
  return findShape(stored)?.name ?? flagValues(command, "--shape").at(-1) ??
    stored.replace(/#\w+$/, "");
}
