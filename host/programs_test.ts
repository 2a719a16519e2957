import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { tempFolder } from "../support/testing.ts";
import { runProgram } from "./programs.ts";

/** Whether the process whose id is in the folder's `pid` file runs. A zombie does not. */
function isRunning(folder: string) {
  const pid = Deno.readTextFileSync(join(folder, "pid")).trim();
  const { stdout } = new Deno.Command("ps", { args: ["-o", "stat=", "-p", pid] }).outputSync();
  return /^\s*[^Z\s]/.test(new TextDecoder().decode(stdout));
}

/** A killed process closes its pipes before it is a zombie, so its end is waited for. */
async function assertEnds(folder: string) {
  for (let tries = 0; tries < 600 && isRunning(folder); tries++) await delay(50);
  assert.ok(!isRunning(folder));
}

function runScript(cwd: string, script: string, seconds: number) {
  return runProgram(["sh", "-c", script], { cwd, seconds, output: join(cwd, "out") });
}

Deno.test("a time limit ends all that a program started", async () => {
  using folder = tempFolder();
  const failure = runScript(folder.path, "sleep 300 & echo $! > pid; wait", 0.1);
  // This blocks, so the limit cannot pass before the script has started its child.
  const args = ["-c", "until test -s pid; do sleep 0.05; done"];
  new Deno.Command("sh", { args, cwd: folder.path }).outputSync();
  assert.equal(await failure, "was stopped after 0.1 s");
  await assertEnds(folder.path);
});

Deno.test("a program that exits with its output succeeds, and its lingering child is ended", async () => {
  using folder = tempFolder();
  assert.equal(await runScript(folder.path, "sleep 300 & echo $! > pid; touch out", 20), undefined);
  await assertEnds(folder.path);
});

Deno.test("a program may leave its output to a child", async () => {
  using folder = tempFolder();
  assert.equal(await runScript(folder.path, "(sleep 0.1; touch out) &", 20), undefined);
});

Deno.test("a program that fails or is missing gives the reason", async () => {
  assert.equal(await runScript(".", "echo sorry >&2; exit 4", 20), "exited with code 4: sorry");
  assert.match((await runProgram(["no-such-program"], { cwd: "." }))!, /not on the path/);
});
