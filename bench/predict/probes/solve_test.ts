import assert from "node:assert/strict";
import { plannedWork } from "../../../gpu/work.ts";
import { FORMAT_FACTS } from "../../../image/formats.ts";
import { normal, seededRandom } from "../../../support/random.ts";
import { findFilter } from "../../../filters/catalogue.ts";
import { DESKTOP_GPU } from "../../../gpu/device.ts";
import { isTapPlan } from "../../../gpu/plan.ts";
import { assertNear } from "../../../support/testing.ts";
import { predictPass } from "../model.ts";
import { boundedLeastSquares } from "./least_squares.ts";
import { probesOf } from "./plans.ts";
import { solveRates } from "./solve.ts";

const SIZE = { width: 1920, height: 1080 };
const byFormat = (rate) =>
  Object.fromEntries(
    Object.entries(FORMAT_FACTS).map(([format, { bytesPerTexel }]) => [
      format,
      bytesPerTexel > 8 ? rate / 2 : rate,
    ]),
  );
const RATES = {
  passMicroseconds: 4,
  gigaSamplesPerSecond: byFormat(200),
  gigaLoadsPerSecond: { rgba16float: 400 },
  gigaPixelsPerSecond: byFormat(50),
  gigabytesPerSecond: 300,
  gigaSimpleOpsPerSecond: 4000,
  gigaAtomicsPerSecond: 20,
};

const workOf = (plan) => plan.passes.map((pass) => plannedWork(plan, pass));
const timeOf = (profile, work) =>
  work.reduce((total, pass) => total + predictPass(profile, pass).predictedMs, 0);

/** The tap probes, and copies with much of one other kind of work, timed with 1% of noise. */
function simulated(truth) {
  const random = seededRandom(1);
  const works = probesOf(1 / 2).map(({ planAt }) => planAt(SIZE)).filter(isTapPlan).map(workOf);
  const [copy] = works[0];
  for (const [name, each] of Object.entries({ simpleOps: 2000, atomics: 8, barriers: 8 })) {
    works.push([{ ...copy, [name]: each * copy.invocations }]);
  }
  const loads = 64 * copy.invocations;
  const resources = copy.resources.map((one) => one.samples ? { ...one, samples: 0, loads } : one);
  works.push([{ ...copy, samples: 0, loads, resources }]);
  return works.map((work) => ({ work, timeMs: timeOf(truth, work) * (1 + 0.01 * normal(random)) }));
}

Deno.test("least squares stops a part at its floor, and refits the rest", () => {
  // Without floors, the answer is (2, -1).
  const [x, y] = boundedLeastSquares([[1, 1], [2, 3]], [0, 0], [1, 1]);
  assertNear(x, 3 / 5, 1e-6);
  assertNear(y, 0, 1e-12);
});

for (const exponent of [1, 3]) {
  Deno.test(`rates solved from simulated probes predict real blurs, at exponent ${exponent}`, () => {
    const truth = { rates: RATES, exponent };
    const solved = solveRates(simulated(truth));
    assertNear(solved.rates.passMicroseconds, 4, 0.4);
    assertNear(solved.rates.gigaLoadsPerSecond.rgba16float, 400, 20);
    assertNear(solved.rates.gigaAtomicsPerSecond, 20, 1);
    assertNear(solved.rates.gigaSimpleOpsPerSecond, 4000, 200);
    for (const id of ["gaussian-separable", "dual", "kawase"]) {
      const request = { ...SIZE, sigma: 16, format: "rgba16float", capabilities: DESKTOP_GPU };
      const work = workOf(findFilter(id).plan(request));
      assertNear(timeOf(solved, work) / timeOf(truth, work), 1, 0.05);
    }
    // Barriers were free, and no probe used shared memory.
    assert.equal(solved.rates.gigaBarriersPerSecond, undefined);
    assert.equal(solved.rates.gigaSharedAccessesPerSecond, undefined);
    assert.deepEqual(solved.covers.work, ["atomics"]);
  });
}
