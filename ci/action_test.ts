/** Runs the action's script as a runner would, on local repositories. */
import assert from "node:assert/strict";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import action from "../action.yml" with { type: "text" };
import { succeeds } from "../cli/testing.ts";
import { git } from "./git.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const SCRIPT: string = parse(action).runs.steps[0].run;
const SMALL = "--filters exam* --images astronaut --sigma 2 --size 64x64 --no-artefacts";

interface StepResult {
  code: number;
  log: string;
  outputs: Record<string, string>;
}

/** Runs the step in `temp`/repository. */
async function runStep(temp: string, env: Record<string, string>): Promise<StepResult> {
  const outputPath = Deno.makeTempFileSync({ dir: temp });
  const { code, stdout, stderr } = await new Deno.Command("bash", {
    args: ["--noprofile", "--norc", "-eo", "pipefail", "-c", SCRIPT],
    cwd: join(temp, "repository"),
    env: {
      PATH: dirname(Deno.execPath()) + delimiter + Deno.env.get("PATH"),
      GITHUB_ACTION_PATH: ROOT,
      GITHUB_OUTPUT: outputPath,
      GITHUB_STEP_SUMMARY: join(temp, "summary.md"),
      RUNNER_TEMP: temp,
      INPUT_ARGS: SMALL,
      GITHUB_BASE_REF: "",
      GITHUB_EVENT_NAME: "",
      GITHUB_SHA: "",
      INPUT_BASE: "",
      INPUT_BRANCH: "runs",
      ...env,
    },
  }).output();
  const pairs = Deno.readTextFileSync(outputPath).matchAll(/^(\w+)=(.*)$/gm);
  const text = new TextDecoder();
  return {
    code,
    log: text.decode(stdout) + text.decode(stderr),
    outputs: Object.fromEntries([...pairs].map(([, name, value]) => [name, value])),
  };
}

Deno.test("the action", { ignore: Deno.build.os === "windows" }, async (test) => {
  const temp = Deno.makeTempDirSync({ prefix: "blurbench action " });
  using _ = { [Symbol.dispose]: (): void => Deno.removeSync(temp, { recursive: true }) };
  const repository = join(temp, "repository");
  const origin = join(temp, "origin");
  await git(temp, ["init", "--bare", origin]);
  await git(temp, ["clone", origin, repository]);
  await succeeds(repository, "init");
  await git(repository, ["add", "."]);
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  await git(repository, [...identity, "commit", "--no-gpg-sign", "-m", "Add a blur"]);

  await test.step("refuses an unknown mode, and a gate with no base", async () => {
    for (const [mode, message] of [["gaet", /Unknown mode/], ["gate", /"base" input/]] as const) {
      const { code, log } = await runStep(temp, { INPUT_MODE: mode });
      assert.match(log, message);
      assert.equal(code, 2);
    }
  });

  await test.step("runs an installed package through its own command", async () => {
    const installed = join(repository, "node_modules/blurbench");
    const bin = join(repository, "node_modules/.bin");
    Deno.mkdirSync(bin, { recursive: true });
    Deno.symlinkSync(ROOT, installed);
    Deno.writeTextFileSync(join(bin, "blurbench"), '#!/bin/sh\necho "$@"\n', { mode: 0o755 });
    const { code, log, outputs } = await runStep(temp, {
      GITHUB_ACTION_PATH: installed,
      INPUT_MODE: "gate",
      INPUT_BASE: "HEAD",
      INPUT_ARGS: "--filters *",
      npm_config_offline: "true",
    });
    Deno.removeSync(dirname(bin), { recursive: true });
    assert.ok(log.includes(`gate --base HEAD --filters * --out ${outputs.out}`), log);
    assert.equal(code, 0);
  });

  await test.step("pushes a run and builds the site", async () => {
    const { code, log, outputs } = await runStep(temp, {
      INPUT_MODE: "history",
      INPUT_ARGS: `--device-name runner ${SMALL} --all`,
    });
    assert.equal(code, 0, log);
    assert.match(await git(origin, ["ls-tree", "-r", "--name-only", "refs/heads/runs"]), /\.json$/);
    assert.match(Deno.readTextFileSync(join(outputs.site!, "index.html")), /example/);
    assert.match(Deno.readTextFileSync(join(outputs.site!, "bench.html")), /Which blur suits/);
  });

  await test.step("compares a pull request's merge commit with its first parent", async () => {
    const run = (...args: string[]) => git(repository, [...identity, ...args]);
    const commit = (message: string) =>
      run("commit", "--no-gpg-sign", "--allow-empty", "-m", message);
    await run("checkout", "-b", "topic");
    await commit("Topic");
    await run("checkout", "-");
    await commit("The base moves on");
    const moved = await run("rev-parse", "HEAD");
    await run("merge", "--no-ff", "--no-gpg-sign", "-m", "Merge", "topic");
    const { code, log } = await runStep(temp, { INPUT_MODE: "gate", GITHUB_BASE_REF: "main" });
    assert.equal(code, 0, log);
    assert.ok(log.includes(`with ${moved}`), log);
  });

  await test.step("fails on a broken shader, and leaves the comparison to upload", async () => {
    Deno.writeTextFileSync(join(repository, "blurs/example.wgsl"), "oops", { append: true });
    const { code, log, outputs } = await runStep(temp, { INPUT_MODE: "gate", INPUT_BASE: "HEAD" });
    assert.equal(code, 1, log);
    const names = [...Deno.readDirSync(outputs.out!)].map(({ name }) => name).sort();
    assert.deepEqual(names, ["comparison.html", "comparison.json", "junit.xml", "summary.md"]);
    assert.match(Deno.readTextFileSync(join(temp, "summary.md")), /example\.wgsl/);
  });
});
