/**
 * Write a blur, then test it, time it under `deno bench`, measure it, report on it and compare two
 * runs. A filter turns a request into a plan: plain data that lists textures and passes.
 *
 * ```ts
 * import { assertQuality, type Filter, planStages } from "blurbench";
 *
 * const tent: Filter = {
 *   id: "tent",
 *   family: "custom",
 *   summary: "Four bilinear taps on the corners of the pixel.",
 *   plan: (request) =>
 *     planStages(request, [{
 *       label: "corners",
 *       taps: [-0.5, 0.5].flatMap((dy) => [-0.5, 0.5].map((dx) => ({ dx, dy, weight: 0.25 }))),
 *     }]),
 * };
 *
 * await assertQuality(tent, { sigma: 0.75, minPsnr: 45 });
 * ```
 *
 * @module
 */

export type { BlurRequest, Filter } from "./filters/filter.ts";
export { planStages } from "./filters/taps/chain.ts";
export type { Stage, StageTap } from "./filters/taps/stage.ts";
export type { Pass, Plan } from "./gpu/plan.ts";
export { assertQuality, type QualityExpectation } from "./library/assert_quality.ts";
export { benchFilters, type BenchOptions } from "./library/bench_filters.ts";
export { type CompareOptions, compareResults, type Comparison } from "./library/compare_results.ts";
export { measure, type MeasureOptions } from "./library/measure.ts";
export { renderReport } from "./library/render_report.ts";
export type { Results } from "./library/results.ts";
export { UnsupportedError } from "./support/errors.ts";
