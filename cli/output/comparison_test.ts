import assert from "node:assert/strict";
import { acceptedReason, policySchema } from "../../bench/gate/policy.ts";
import { type Comparison, isRegression } from "../../bench/results/comparison.ts";
import { BAD, CONFIG, GOOD, repository } from "../../ci/gate/testing.ts";
import { comparisonPage } from "../../reports/comparison/html.ts";
import { renderJunit } from "../../reports/comparison/junit.ts";
import { renderMarkdown } from "../../reports/comparison/markdown.ts";
import { AWKWARD, comparisonOf } from "../../reports/comparison/testing.ts";
import { blurbench } from "../testing.ts";
import { exitCodeOfFailure, findingsText } from "./comparison.ts";

const WORSE = { verdict: "worse" } as const;

function viewsOf(comparison: Comparison) {
  return [
    findingsText(comparison),
    renderMarkdown(comparison),
    renderJunit(comparison),
    String(comparisonPage(comparison, []).body),
  ];
}

Deno.test("the printed entry accepts every failure and no more, whatever the filter's id", () => {
  for (const id of ["dual", AWKWARD, "::error::x", "a##[error]\n```\n\u2028\x9b  b"]) {
    const comparison = comparisonOf({
      [id]: [WORSE, WORSE, { ...WORSE, measure: "picture" }, { measure: "work" }],
      slow: [{ measure: "time", verdict: "slower" }],
      steady: [{}],
    });
    assert.doesNotMatch(findingsText(comparison), /^\s*::|##\[|(?!\n)\p{Cc}/mu);
    assert.equal(renderMarkdown(comparison).match(/^\s*```/gm)!.length, 2);
    for (const text of [findingsText(comparison), renderMarkdown(comparison)]) {
      const policy = policySchema.parse(JSON.parse(text.match(/\{ "gate"[^]*\] \} \}/)![0]).gate);
      assert.deepEqual(
        policy.accept!.map(({ filter, measures }) => [filter, measures]),
        [[id, ["quality", "picture"]], ["slow", ["time"]]],
      );
      for (const { filter, checks } of comparison.cases) {
        for (const { measure } of checks.filter(isRegression)) {
          assert(acceptedReason(policy, filter, measure));
        }
      }
    }
  }
});

Deno.test("every view says to replace a baseline, and offers no entry for it", () => {
  for (const view of viewsOf({ ...comparisonOf({ dual: [WORSE] }), acceptable: false })) {
    assert.match(view, /replace main with the results\.json/);
    assert.doesNotMatch(view, /measures/);
  }
});

Deno.test("every view has warnings and lapsed entries, even on a pass", () => {
  const lapsed = [{ filter: "dual", measures: ["work"], reason: "Less flicker" }];
  for (const view of viewsOf({ ...comparisonOf({ dual: [{}] }), lapsed, warnings: ["Mind it."] })) {
    assert.match(view, /Mind it\.[^]*Less flicker.*has lapsed.*Reword.*or remove/);
  }
});

Deno.test("a plug-in with nothing judged never passes, and exits 2 unless something regressed", () => {
  const gap = { passed: false, unjudgedPlugins: [{ filter: "mine", reason: "Out of reach." }] };
  const comparison = { ...comparisonOf({ dual: [{}] }), ...gap };
  for (const view of viewsOf(comparison)) {
    assert.match(view, /Out of reach/);
    assert.doesNotMatch(view, /Passed|no regressions|failures="0".*\n.*Not judged/);
  }
  assert.equal(exitCodeOfFailure(comparison), 2);
  assert.equal(exitCodeOfFailure({ ...comparisonOf({ dual: [WORSE] }), ...gap }), 1);
});

Deno.test("pasting the entry that a failed gate prints makes that gate pass", async () => {
  using repo = await repository();
  const id = '::error::"x"';
  const config = {
    ...CONFIG,
    plugins: ["tent.json"],
    filters: [id],
    gate: { timeThreshold: 1000 },
  };
  repo.write("blurbench.json", config);
  repo.write("tent.json", { ...GOOD, id });
  await repo.commit();
  repo.write("tent.json", { ...BAD, id });
  const gate = () => blurbench(repo.path, "gate --base main --seconds 0.1");

  const failed = await gate();
  assert.equal(failed.code, 1, failed.stderr);
  assert.doesNotMatch(failed.stdout + failed.stderr, /^\s*::/m);
  const pasted = JSON.parse(failed.stdout.match(/\{ "gate"[^]*\] \} \}/)![0]);
  repo.write("blurbench.json", { ...config, gate: { ...config.gate, ...pasted.gate } });
  const accepted = await gate();
  assert.equal(accepted.code, 0, accepted.stdout + accepted.stderr);
  assert.match(accepted.stdout, /Passed: .*accepted/);
});
