import type { AnyCase, Results } from "./results.ts";

/** The fields that say what a case measured. */
export interface CaseIdentity extends Pick<AnyCase, "filter" | "width" | "height" | "sigma"> {
  format: string;
  image?: string;
  truncate?: number;
  linear?: boolean;
  shape?: string;
}

/** Names a case across runs. An option counts only when present, so a new one orphans nothing. */
export function caseKey(entry: CaseIdentity): string {
  const { filter, image, width, height, sigma, format, truncate, linear, shape } = entry;
  return JSON.stringify({ filter, image, width, height, sigma, format, truncate, linear, shape });
}

/** The keys of each shard's timing cases. Shards run on different machines, so only these compare. */
export function timedTogether(results: Results): string[][] {
  return results.timedTogether ?? [results.timing.map(caseKey)];
}

/** Everything but the filter and the image, such as `σ 8, 512×512, rgba16float, linear`. */
export function settingName(entry: CaseIdentity): string {
  const { width, height, sigma, format, truncate, linear, shape } = entry;
  const cut = truncate !== undefined && `cut at ${truncate}σ`;
  const against = shape && `against the exact ${shape}`;
  return [`σ ${sigma}`, `${width}×${height}`, format, cut, linear && "linear", against]
    .filter(Boolean).join(", ");
}

/** A case in words, such as `dual on coffee, σ 8, 512×512, rgba16float`. */
export function caseName(entry: CaseIdentity): string {
  const subject = entry.image === undefined ? entry.filter : `${entry.filter} on ${entry.image}`;
  return `${subject}, ${settingName(entry)}`;
}
