import assert from "node:assert/strict";
import { join } from "node:path";
import { tempFolder } from "../support/testing.ts";
import { runProgram } from "./programs.ts";

/** Whether the process whose id is in the folder's `pid` file runs. A zombie does not. */
function isRunning(folder: string) {
  const pid = Deno.readTextFileSync(join(folder, "pid")).trim();
  const { stdout } = new Deno.Command("ps", { args: ["-o", "stat=", "-p", pid] }).outputSync();
  return /^\s*[^Z\s]/.test(new TextDecoder().decode(stdout));
}

function runScript(cwd: string, script: string, seconds: number) {
  return runProgram(["sh", "-c", script], { cwd, seconds, output: join(cwd, "out") });
}

Deno.test("a time limit ends all that a program started", async () => {
  using folder = tempFolder();
  const failure = await runScript(folder.path, "sleep 40 & echo $! > pid; wait", 0.5);
  assert.equal(failure, "was stopped after 0.5 s");
  assert.ok(!isRunning(folder.path));
});

Deno.test("a program that exits with its output succeeds, and its lingering child is ended", async () => {
  using folder = tempFolder();
  assert.equal(await runScript(folder.path, "sleep 40 & echo $! > pid; touch out", 20), undefined);
  assert.ok(!isRunning(folder.path));
});

Deno.test("a program may leave its output to a child", async () => {
  using folder = tempFolder();
  assert.equal(await runScript(folder.path, "(sleep 0.1; touch out) &", 20), undefined);
});

Deno.test("a program that fails or is missing gives the reason", async () => {
  assert.equal(await runScript(".", "echo sorry >&2; exit 4", 20), "exited with code 4: sorry");
  assert.match((await runProgram(["no-such-program"], { cwd: "." }))!, /not on the path/);
});
