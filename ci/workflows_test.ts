import validator from "@action-validator/core";
import assert from "node:assert/strict";
import { parse } from "yaml";

interface Step {
  uses?: string;
  run?: string;
  with?: Record<string, unknown>;
}

interface Workflow {
  on: Record<string, unknown>;
  permissions?: unknown;
  jobs: Record<string, { if?: string; permissions?: unknown; steps: Step[] }>;
}

const ROOT = new URL("../", import.meta.url);
const read = (path: string): string => Deno.readTextFileSync(new URL(path, ROOT));

const TEMPLATE = "ci/templates/workflow.yml";
const WORKFLOWS = [
  TEMPLATE,
  ...[...Deno.readDirSync(new URL(".github/workflows", ROOT))]
    .map(({ name }) => `.github/workflows/${name}`),
];
const ACTION: { inputs: object; runs: { steps: Step[] } } = parse(read("action.yml"));

Deno.test("action.yml fits the Actions schema", () => {
  assert.deepEqual(validator.validateAction(read("action.yml")).errors, []);
});

for (const path of WORKFLOWS) {
  Deno.test(`${path} fits the Actions schema`, () => {
    assert.deepEqual(validator.validateWorkflow(read(path)).errors, []);
  });
}

Deno.test("the validator rejects a misspelt key and a step with no shell", () => {
  const workflow = read(TEMPLATE).replace("runs-on:", "run-on:");
  assert.notDeepEqual(validator.validateWorkflow(workflow).errors, []);
  const action = read("action.yml").replace(/ *shell: bash\n/, "");
  assert.notDeepEqual(validator.validateAction(action).errors, []);
});

for (const path of [TEMPLATE, ".github/workflows/blurbench.yml"]) {
  const { on, permissions, jobs }: Workflow = parse(read(path));

  Deno.test(`${path} gates pull requests with a read-only token`, () => {
    assert.deepEqual(Object.keys(on), ["pull_request", "push"]);
    assert.deepEqual(jobs.gate!.permissions ?? permissions, { contents: "read" });
    assert.equal(jobs.history!.if, "github.event_name == 'push'");
  });

  Deno.test(`${path} gives the action the whole git history, and inputs that it has`, () => {
    for (const mode of ["gate", "history"]) {
      const { steps } = jobs[mode]!;
      assert.equal(steps[0]!.with?.["fetch-depth"], 0);
      const inputs = steps.find(({ uses }) => uses?.startsWith("./"))!.with!;
      assert.equal(inputs.mode, mode);
      assert.deepEqual(Object.keys(inputs).filter((name) => !(name in ACTION.inputs)), []);
    }
  });
}

Deno.test("no script has an expression pasted into it", () => {
  const jobs = WORKFLOWS.flatMap((path) => Object.values((parse(read(path)) as Workflow).jobs));
  const scripts = [ACTION.runs, ...jobs].flatMap(({ steps }) => steps).flatMap(({ run }) =>
    run ?? []
  );
  assert.ok(scripts.length > 0);
  for (const script of scripts) assert.doesNotMatch(script, /\$\{\{/);
});
