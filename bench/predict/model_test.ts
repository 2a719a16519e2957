import assert from "node:assert/strict";
import type { PassWork } from "../../gpu/work.ts";
import { predictFrame, tooCloseToCall } from "./model.ts";
import type { Profile } from "./profile.ts";

const PROFILE: Profile = {
  schemaVersion: 1,
  name: "round",
  source: "Round numbers",
  kind: "measured",
  rates: {
    passMicroseconds: 500,
    gigaSamplesPerSecond: { rgba16float: 1, rgba8unorm: 2 },
    gigaPixelsPerSecond: { rgba16float: 1, rgba8unorm: 1 },
    gigabytesPerSecond: 8,
    gigaSimpleOpsPerSecond: 1,
  },
  exponent: 1,
  covers: { formats: ["rgba16float"], work: [] },
  error: { median: 0.1, worst: 0.3 },
};

/** On `PROFILE`: 4 ms of reads, 1 ms of writes and 2 ms of traffic. */
function passOf(
  more: Partial<PassWork> = {},
  format: "rgba16float" | "rgba8unorm" = "rgba16float",
) {
  const texture = { bytes: 8e6, elementBytes: 8, format };
  return {
    label: "blur",
    invocations: 1e6,
    samples: 4e6,
    loads: 0,
    stores: 1e6,
    atomics: 0,
    simpleOps: 0,
    transcendentalOps: 0,
    sharedAccesses: 0,
    barriers: 0,
    resources: [{ ...texture, samples: 4e6 }, { ...texture, stores: 1e6 }],
    ...more,
  };
}

Deno.test("costs add at exponent 1, and the largest decides at 64", () => {
  for (const [exponent, busyMs] of [[1, 7], [2, Math.sqrt(21)], [64, 4]] as const) {
    const frame = predictFrame({ ...PROFILE, exponent }, [passOf(), passOf()]);
    assert.ok(Math.abs(frame.predictedMs! - 2 * (0.5 + busyMs)) < 1e-9);
    assert.deepEqual(frame.passes.map(({ limit }) => limit), ["reads", "reads"]);
    assert.equal(frame.bytesMoved, 32e6);
    assert.equal(frame.lowerBound, undefined);
  }
});

Deno.test("work that was never timed makes a lower bound that names it", () => {
  const boundOf = (pass: PassWork) => predictFrame(PROFILE, [pass]).lowerBound ?? "none";
  assert.match(boundOf(passOf({ atomics: 1 })), /atomics/);
  assert.match(boundOf(passOf({ barriers: 1 })), /shared memory/);
  assert.match(boundOf(passOf({}, "rgba8unorm")), /rgba8unorm.*rgba16float/);
  assert.match(
    boundOf(passOf({ resources: [{ bytes: 4, elementBytes: 4, loads: 1 }] })),
    /buffers/,
  );
  assert.match(boundOf(passOf({ simpleOps: 9e6 })), /arithmetic/);
  assert.match(boundOf(passOf({ transcendentalOps: 1 })), /arithmetic/);
  assert.equal(boundOf(passOf({ simpleOps: 1e6 })), "none");
  assert.match(predictFrame({ ...PROFILE, kind: "lower-bound" }, [passOf()]).lowerBound!, /peak/);
  assert.equal(predictFrame(PROFILE, []).predictedMs, undefined);
});

Deno.test("times whose errors overlap are too close to call", () => {
  assert.ok(tooCloseToCall(1, 1.2, PROFILE));
  assert.ok(!tooCloseToCall(1.25, 1, PROFILE));
  assert.ok(tooCloseToCall(1, 9, {}));
});

Deno.test("an untimed format between passes is charged slowly, if it hardly matters", () => {
  const frameWith = (samples: number) => {
    const resources = [{ bytes: 0, elementBytes: 4, format: "rgba8unorm", samples } as const];
    return predictFrame(PROFILE, [passOf({ resources }), passOf()]);
  };
  assert.equal(frameWith(1e5).lowerBound, undefined);
  assert.ok(Math.abs(frameWith(1e5).predictedMs! - 8.25) < 1e-9);
  assert.match(frameWith(1e6).lowerBound!, /rgba8unorm/);
  assert.ok(Math.abs(frameWith(1e6).predictedMs! - 8.5) < 1e-9);
});
