import assert from "node:assert/strict";
import { predictedResults } from "../../reports/testing.ts";
import { runSummary } from "./answer.ts";

Deno.test("a predicted answer follows the measured one, and no lower bound wins it", () => {
  const results = predictedResults();
  const text = runSummary(results, ["near", "bounded"]);
  assert.match(text, /quick 2.00 ms[^]*Predicted for card, not measured \(1920x1080[^]*slow 0.200/);
  assert.match(text, /too close to call with near/);
  assert.match(text, /10% at the median, and 30% at worst/);
  assert.match(text, /For odd, no prediction: no rate for buffers/);
  assert.match(text, /Your filters\n[^]*Your filters, predicted for card[^]*bounded .* ≥0.100/);
  assert.doesNotMatch(text, /against measured/);
  assert.deepEqual(results, predictedResults());
});

Deno.test("a profile of the run's own adapter is checked at the timed size", () => {
  const results = predictedResults();
  Object.assign(results.profiles![0]!, { kind: "measured", adapter: results.environment.adapter });
  const atTimedSize = { ...results.predictions![0]!, width: 512, height: 512 };
  results.predictions!.push(
    { ...atTimedSize, filter: "quick", predictedMs: 2.5 },
    { ...atTimedSize, filter: "bounded", predictedMs: 1, lowerBound: "atomics" },
  );
  const text = runSummary(results, []);
  assert.match(text, /quick +σ 4, 512×512, rgba16float +2.00 +2.50 +\+25%\nOver 1 case /);
  assert.match(text, /σ 4 +slow 0.200 ms/);
});
