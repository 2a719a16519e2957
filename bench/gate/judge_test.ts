import assert from "node:assert/strict";
import { LEFT_OUT, NOT_APPLICABLE, NOT_REACHED } from "../results/outcome.ts";
import type { QualityCase, Results, TimingCase } from "../results/results.ts";
import { conclude, judgeResults } from "./judge.ts";
import type { GatePolicy, Policy } from "./policy.ts";

const CASE = {
  filter: "mine",
  family: "custom",
  width: 64,
  height: 64,
  sigma: 4,
  format: "rgba16float",
  status: "ok",
} as const;
const FAILED = { status: "failed", reasonCode: "gpu-error", reason: "a.wgsl:4:14" } as const;
const UNSUPPORTED = { status: "skipped", reasonCode: "unsupported", reason: "too wide" } as const;
const NOTHING = runOf([], []);

function runOf(quality: QualityCase[], timing: TimingCase[]) {
  return { quality, timing } as Results;
}

function scored(fields: Partial<QualityCase>) {
  return runOf([{ ...CASE, image: "coffee", ...fields }], []);
}

function counted(work?: Partial<TimingCase["work"]>, fields: Partial<TimingCase> = {}) {
  return runOf([], [{
    ...CASE,
    ...fields,
    work: work && { passes: 2, samplesPerPixel: 8, ...work },
  }]);
}

/** Whether a gate passes, how many cases it left unjudged, and a line for each check. */
function gate(base: Results, head: Results, policy: GatePolicy = {}) {
  const about = { base: { label: "" }, head: { label: "" }, notes: [], judgesTime: true };
  const { cases, ...comparison } = conclude(judgeResults(base, head, policy), policy, about);
  const checks = cases.flatMap(({ checks }) => checks);
  const text = checks.map(({ measure, verdict, message }) => `${measure} ${verdict}: ${message}`);
  return { ...comparison, checks, text: text.join("\n") };
}

function assertGate(outcome: ReturnType<typeof gate>, expected: "passes" | "fails", text: RegExp) {
  assert.match(outcome.text, text);
  assert.equal(outcome.passed ? "passes" : "fails", expected, outcome.text);
}

Deno.test("PSNR may fall by its tolerance and no more", () => {
  const to = (psnr: number, policy?: Policy) =>
    gate(scored({ psnr: 50 }), scored({ psnr }), policy);
  assertGate(to(49.95), "passes", /^quality same/);
  assertGate(to(49.8), "fails", /^quality worse: PSNR fell from 50.00 to 49.80 dB/);
  assertGate(to(49.5, { qualityTolerance: 0.5 }), "passes", /^quality same/);
  assertGate(to(50.2), "passes", /^quality better/);
});

Deno.test("a fall in colour or in alpha fails, whatever the other does", () => {
  const to = (psnr: number, alphaPsnr: number) =>
    gate(scored({ psnr: 50, alphaPsnr: 60 }), scored({ psnr, alphaPsnr }));
  assertGate(to(70, 59), "fails", /quality worse: Alpha PSNR fell from 60.00 to 59.00 dB/);
  assertGate(to(49, 70), "fails", /quality worse: PSNR fell/);
  assertGate(to(50, 60), "passes", /^quality same.*\nquality same/);
});

Deno.test("alpha is not judged against a base that lacks it, but must still reach the floor", () => {
  const base = scored({ psnr: 200 });
  const head = scored({ psnr: 200, alphaPsnr: 41 });
  assertGate(gate(base, head), "passes", /unjudged: Alpha PSNR is 41.00 dB, and the base has none/);
  assert.equal(gate(base, head).notJudged, 1);
  assertGate(gate(base, head, { minPsnr: 60 }), "fails", /41.00 dB, below the floor of 60 dB/);
});

Deno.test("a floor holds for an unchanged case, a better one and a new one", () => {
  for (const base of [scored({ psnr: 50 }), scored({ psnr: 40 }), NOTHING]) {
    const outcome = gate(base, scored({ psnr: 50 }), { filters: { "m*": { minPsnr: 60 } } });
    assertGate(outcome, "fails", /below the floor of 60 dB/);
  }
  assertGate(gate(NOTHING, scored({ psnr: 60 }), { minPsnr: 60 }), "passes", /quality new/);
});

Deno.test("any count of work that grows fails, even where another falls", () => {
  const to = (work: object, policy?: Policy) => gate(counted({}), counted(work), policy);
  assertGate(to({}), "passes", /^work same/);
  assertGate(to({ passes: 1 }), "passes", /^work better/);
  assertGate(to({ passes: 3, samplesPerPixel: 4 }), "fails", /passes grew from 2 to 3, .* fell/);
  assertGate(to({ samplesPerPixel: 8.3 }, { workTolerance: 5 }), "passes", /^work same/);
  assertGate(to({ samplesPerPixel: 8.5 }, { workTolerance: 5 }), "fails", /^work worse/);
});

Deno.test("a case that vanishes, fails or can no longer run is a regression", () => {
  const from = (head: Results) => gate(scored({ psnr: 50 }), head);
  assertGate(from(NOTHING), "fails", /^status worse: The case vanished/);
  assertGate(from(scored(FAILED)), "fails", /^status worse: .*a\.wgsl:4:14/);
  assertGate(from(scored(UNSUPPORTED)), "fails", /^status worse: .*too wide/);
});

Deno.test("a case that is new, mended or never applied is no regression", () => {
  assertGate(gate(NOTHING, scored({ psnr: 5 })), "passes", /^status new/);
  assertGate(gate(scored(FAILED), scored({ psnr: 5 })), "passes", /^status better/);
  assertGate(gate(scored(NOT_APPLICABLE), NOTHING), "passes", /^$/);
  assertGate(gate(NOTHING, scored(FAILED)), "fails", /^status worse/);
});

Deno.test("what could not be judged is counted, and fails only a strict gate", () => {
  const unjudgeable: [Results, Results][] = [
    [scored(FAILED), scored(FAILED)],
    [scored({ psnr: 50 }), scored(LEFT_OUT)],
    [scored(LEFT_OUT), scored({ psnr: 50 })],
    [counted({}), counted(undefined)],
    [counted({}), counted({ passes: 9 }, { width: 128 })],
  ];
  for (const [base, head] of unjudgeable) {
    assertGate(gate(base, head), "passes", /unjudged/);
    assert.equal(gate(base, head).notJudged, 1);
    assertGate(gate(base, head, { strict: true }), "fails", /unjudged/);
  }
  assertGate(gate(counted({}), counted({}), { strict: true }), "passes", /^work same/);
});

Deno.test("an accepted regression keeps its verdict, gives its reason and passes", () => {
  const accepting = (measure: "work" | "quality") =>
    gate(counted({}), counted({ passes: 3 }), {
      accept: [{ filter: "mine", measures: [measure], reason: "Less flicker" }],
    });
  assertGate(accepting("work"), "passes", /^work worse/);
  assert.equal(accepting("work").checks[0]!.accepted, "Less flicker");
  assertGate(accepting("quality"), "fails", /^work worse/);
});

Deno.test("a case that either run never reached is not judged", () => {
  const pairs: [Results, Results][] = [
    [scored(NOT_REACHED), scored({ psnr: 50 })],
    [scored({ psnr: 50 }), scored(NOT_REACHED)],
    [counted({}, NOT_REACHED), counted({})],
    [counted({}), counted({}, NOT_REACHED)],
  ];
  for (const [base, head] of pairs) {
    assert.ok(gate(base, head).checks.every(({ verdict }) => verdict === "unjudged"));
    assertGate(gate(base, head), "passes", /(Quality|Work and time) could not be judged/);
    assertGate(gate(base, head, { strict: true }), "fails", /run ended before this case/);
  }
});

Deno.test("work that the default suite did not count is not blamed on the shader", () => {
  const timeMs = { median: 5, low: 5, high: 5, samples: [5] };
  assertGate(
    gate(counted(undefined, { timeMs }), counted({})),
    "passes",
    /base: the default suite/,
  );
  assertGate(gate(counted({}), counted(undefined)), "passes", /cannot follow/);
});

Deno.test("a plug-in with no verdict on its quality does not pass, and a new one that ran does", () => {
  const policy = { pluginIds: ["mine"] };
  for (const base of [scored(UNSUPPORTED), NOTHING]) {
    const { passed, unjudgedPlugins } = gate(base, scored(UNSUPPORTED), policy);
    assert.equal(passed, false);
    assert.match(unjudgedPlugins![0]!.reason, /too wide/);
  }
  assertGate(gate(NOTHING, scored({ psnr: 50 }), policy), "passes", /quality new/);
  assert.equal(gate(scored({ psnr: 50 }), scored(FAILED), policy).unjudgedPlugins, undefined);
});

function inspected(gain: number) {
  return { ...scored({ psnr: 50 }), artefacts: [{ ...CASE, gain }] };
}

Deno.test("a loss that a loosened tolerance lets through is shown, with what was loosened", () => {
  const lossy = [scored({ psnr: 50 }), scored({ psnr: 38 })] as const;
  const changes: [readonly [Results, Results], Policy, Policy, RegExp][] = [
    [lossy, {}, { qualityTolerance: 20 }, /qualityTolerance from 0.1 dB to 20 dB/],
    [lossy, {}, { filters: { "m*": { qualityTolerance: 20 } } }, /to 20 dB/],
    [
      lossy,
      { qualityTolerance: 20, filters: { mine: { minPsnr: 45 } } },
      { qualityTolerance: 20 },
      /minPsnr from 45 dB to no floor/,
    ],
    [[counted({}), counted({ passes: 3 })], {}, { workTolerance: 60 }, /from 0% to 60%/],
    [[inspected(1), inspected(0.9)], {}, { artefactTolerances: { gain: 1 } }, /\.gain from 0.005/],
  ];
  for (const [[base, head], before, after, change] of changes) {
    const outcome = gate(base, head, { ...after, base: { policy: before, filterIds: ["mine"] } });
    assertGate(outcome, "passes", / worse: /);
    assert.match(outcome.checks.find(({ verdict }) => verdict === "worse")!.loosened!, change);
    assert.match(outcome.warnings![0]!, change);
    const merged = gate(base, head, { ...after, base: { policy: after, filterIds: ["mine"] } });
    assert.doesNotMatch(merged.text, /worse/);
  }
  const tooLittle = { qualityTolerance: 5, base: { policy: {}, filterIds: ["mine"] } };
  assertGate(gate(...lossy, tooLittle), "fails", /tolerance is 5 dB/);
});

Deno.test("artefacts that only the base measured are not judged", () => {
  assertGate(gate(inspected(1), scored({ psnr: 50 })), "passes", /artefacts unjudged/);
});

function described(run: Results, info: object) {
  return { ...run, filters: [{ id: "mine", ...info }] } as Results;
}

Deno.test("a higher PSNR is no gain for a plug-in that is measured to be no uniform blur", () => {
  const base = described(scored({ psnr: 30 }), { undeclared: { message: "Add a ramp." } });
  assertGate(gate(base, scored({ psnr: 70 }), { pluginIds: ["mine"] }), "fails", /^quality unj/);
  assertGate(gate(base, scored({ psnr: 20 })), "fails", /^quality worse/);
});

Deno.test("a new declaration is no loss and no gain, and needs a picture verdict to pass", () => {
  const effect = described(scored(NOT_APPLICABLE), { target: "none" });
  const notCompared = /^quality unjudged: PSNR was not compared[^\n]*$/;
  for (const head of [effect, scored({ psnr: 70, ownRamp: true })]) {
    assertGate(gate(scored({ psnr: 30 }), head), "passes", notCompared);
    assertGate(gate(scored({ psnr: 30 }), head, { pluginIds: ["mine"] }), "fails", notCompared);
  }
});

Deno.test("a panel fails for drawing more outside its region", () => {
  const outside = (outsideChange?: number) => scored({ psnr: 50, outsideChange });
  assertGate(gate(outside(0), outside(0.01)), "fails", /worse: .* outside its region/);
  assertGate(gate(outside(), outside(0.01)), "passes", /^quality same/);
});

Deno.test("a scene's steps are judged against the same scene's", () => {
  const stepping = (...steps: (number | undefined)[]) =>
    ({
      ...NOTHING,
      sceneArtefacts: steps.map((levelSteps, index) => (
        { ...CASE, varying: true, scene: `scene${index}`, levelSteps }
      )),
    }) as Results;
  assertGate(gate(stepping(1, 20), stepping(1, 20)), "passes", /^artefacts same/);
  assertGate(gate(stepping(20, 1), stepping(20, 9)), "fails", /worse: Level steps went from 1.00/);
  assertGate(gate(stepping(undefined), stepping(9)), "passes", /^artefacts same/);
});
