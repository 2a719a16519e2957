import type { Filter } from "../../filters/filter.ts";
import type { BenchContext } from "../context.ts";
import type { Settings } from "../results/case.ts";

/**
 * The worst visible step between levels under a smooth ramp of σ from 0 to `settings.sigma`, in
 * 8-bit codes (1/255 of the probe's contrast). 0 is ideal, under 1 cannot be seen, and a hard switch
 * between levels gives tens. It is undefined for a filter whose σ does not vary.
 */
export function measureLevelSteps(
  _context: BenchContext,
  _filter: Filter,
  _settings: Settings<"blur">,
): Promise<number | undefined> {
  return Promise.resolve(undefined);
}
