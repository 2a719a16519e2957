/**
 * Why a filter is no rival of the blurs that it was measured beside. Pages run this too, so it
 * imports no package.
 *
 * @module
 */
import type { AnyCase, FilterInfo } from "./results.ts";

/** For each cause: the words beside its score in a table, and the reason in full. */
export const UNRANKED = {
  "no-target": {
    label: "no target, so no PSNR",
    reason: "It declares no target, so it has no PSNR",
  },
  "non-linear": {
    label: "not linear, so its PSNR misleads",
    reason: "It is not linear, so its PSNR against a Gaussian says little",
  },
  "varies": {
    label: "varies over the image, so its PSNR misleads",
    reason: "It varies over the image, so its PSNR against a uniform blur says little",
  },
  "ramp-in-region": {
    label: "scored inside its region, against its own ramp",
    reason: "Its PSNR is inside the region and against the ramp that it declares",
  },
  "ramp": {
    label: "scored against its own ramp",
    reason: "Its PSNR is against the ramp of σ that it declares",
  },
  "region": {
    label: "scored inside its region",
    reason: "Its PSNR is inside the region that it declares, and only what it draws is timed",
  },
} as const;

/** What keeps a blur out of every ranking and comparison. */
export type UnrankedCause = keyof typeof UNRANKED;

/** What a filter declares, or was found to do, that makes it no rival. `cases` are its own. */
export function unrankedCause(
  info: FilterInfo | undefined,
  cases: readonly AnyCase[],
): UnrankedCause | undefined {
  if (info?.target === "none") return "no-target";
  if (info?.undeclared) return info.undeclared.kind;
  const hasRegion = cases.some(({ region }) => region);
  if (cases.some(({ ownRamp }) => ownRamp)) return hasRegion ? "ramp-in-region" : "ramp";
  return hasRegion ? "region" : undefined;
}

/** A warning for each plug-in that does something that it does not declare. */
export function undeclaredWarnings(filters: readonly FilterInfo[]): string[] {
  return filters.flatMap(({ id, undeclared }) =>
    undeclared ? `${id} is not ranked. ${undeclared.message}` : []
  );
}
