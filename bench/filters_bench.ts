/**
 * Every filter under `deno bench`, grouped by σ, with its PSNR in its name. It needs no permissions,
 * but only with `--allow-all` does `--filter` spare it preparing the rest. After `--` it takes
 * `--filters`, `--sigma`, `--size`, `--border`, `--format`, `--intermediate` and `--rounding`.
 * `blurbench run` gives better numbers: it interleaves filters and uses the GPU's own clock.
 *
 * @module
 */
import { parseArgs } from "node:util";
import { selectFilters } from "../filters/catalogue.ts";
import { PHOTOGRAPH_FILES } from "../fixtures/photographs.ts";
import astronaut from "../fixtures/photographs/astronaut.png" with { type: "bytes" };
import { benchFilters, type BenchOptions } from "../mod.ts";

const BASELINE = "gaussian-separable";
/** It leaves out a filter whose frame would take over 0.4 s. */
const BUDGET_SECONDS = 6;

// An import needs no permission, as reading the file would.
PHOTOGRAPH_FILES.set("astronaut", astronaut);

const text = { type: "string" } as const;
const { values: flags } = parseArgs({
  args: Deno.args,
  options: {
    filters: text,
    sigma: text,
    size: text,
    border: text,
    format: text,
    intermediate: text,
    rounding: text,
  },
});
const ids = selectFilters(flags.filters?.split(",") ?? ["*"]).map(({ id }) => id);

await benchFilters(ids, {
  sigma: flags.sigma?.split(","),
  size: flags.size?.split(","),
  border: flags.border?.split(","),
  format: flags.format,
  intermediate: flags.intermediate,
  rounding: flags.rounding?.split(","),
  baseline: ids.includes(BASELINE) ? BASELINE : undefined,
  budget: BUDGET_SECONDS,
} as BenchOptions);
