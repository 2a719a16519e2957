/**
 * Write a filter for blurbench to measure, and test it. A filter turns a request into a plan:
 * plain data that lists textures and passes.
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

export { assertQuality, type QualityExpectation } from "./ci/assert.ts";
export type { BlurRequest, Filter } from "./filters/filter.ts";
export { planStages } from "./filters/taps/chain.ts";
export type { Stage, StageTap } from "./filters/taps/stage.ts";
export type { Pass, Plan } from "./gpu/plan.ts";
export { UnsupportedError } from "./support/errors.ts";
