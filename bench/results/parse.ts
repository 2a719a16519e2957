/**
 * Reads stored results, and works out what a file from before `settings`, `reasonCode` and `border`
 * lacks.
 *
 * @module
 */
import { SCENE_NAMES } from "../../fixtures/scenes.ts";
import { fixtureNamed } from "../../fixtures/standard.ts";
import { sizeName } from "../../image/image.ts";
import { findShape } from "../../image/shapes.ts";
import { sigmaName } from "../../image/sigma.ts";
import { parseStored } from "../../support/json.ts";
import { unique } from "../../support/numbers.ts";
import { withRequestedBorder } from "./case.ts";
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
  const fixed = [UNTIMED, NOT_APPLICABLE, NOT_REACHED].find((known) => known.reason === reason);
  return fixed?.reasonCode ?? (reason.endsWith(OVER_BUDGET) ? "over-budget" : "unsupported");
}

function settingsIn(results: Results): RunSettings | undefined {
  const { quality, timing, sceneQuality = [], artefacts, command } = results;
  const cases = [...quality, ...timing];
  if (!cases[0]) return undefined;
  // Cases name a file but do not say where it is.
  const typed = (flag: string): string[] =>
    command.flatMap((word, at) =>
      command[at - 1] === flag
        ? word
        : word.startsWith(`${flag}=`)
        ? word.slice(flag.length + 1)
        : []
    );
  const files = typed("--images").flatMap((list) => {
    const parts = list.split(",").map((part) => part.trim()).filter((part) => !fixtureNamed(part));
    return parts.length > 1 ? [list, ...parts] : parts;
  });
  const { shape, format } = cases[0];
  const timed = new Map(
    timing.map(({ width, height }) => [sizeName({ width, height }), { width, height }]),
  );
  return {
    filters: unique(cases.map(({ filter }) => filter)),
    images: unique([...quality.map(({ image }) => image).filter(fixtureNamed), ...files]),
    sigma: unique(cases.map(sigmaName)).map((name) => name.split("x").map(Number)).map(([x, y]) =>
      y === undefined ? x! : [x!, y]
    ),
    border: cases.some((entry) => (withRequestedBorder(entry).border ?? "mirror") !== "mirror")
      ? unique(cases.map(({ border }) => border!))
      : undefined,
    intermediate: cases[0].intermediate,
    size: quality.every((entry) => timed.has(sizeName(entry))) ? [...timed.values()] : undefined,
    format,
    truncate: quality[0]?.truncate,
    shape: shape &&
      (findShape(shape)?.name ?? typed("--shape").at(-1) ?? shape.replace(/#\w+$/, "")),
    scenes: unique(
      sceneQuality.flatMap(({ image }) => SCENE_NAMES.filter((name) => name === image)),
    ),
    sceneSigma: sceneQuality[0]?.sigma,
    linear: quality[0]?.linear ?? false,
    artefacts: artefacts !== undefined,
  };
}
