import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { namesIn } from "../host/files.ts";
import { readResults } from "../host/stored.ts";
import { blurbench, inFolder, refuses, start, SUPERVISED } from "./testing.ts";

const SMALL = "--images camera --size 16x16 --sigma 2 --no-artefacts --out out";

/** The processes, other than zombies, whose command line has `text` in it. */
function processesWith(text: string) {
  const { stdout } = new Deno.Command("ps", { args: ["-Aww", "-o", "args="] }).outputSync();
  return new TextDecoder().decode(stdout).split("\n").filter((line) => line.includes(text));
}

async function until(holds: () => boolean) {
  for (let tries = 0; tries < 1200 && !holds(); tries++) await delay(50);
  assert.ok(holds(), `${holds}`);
}

inFolder("an unusable temporary folder is named, with exit 2", async (folder) => {
  const env = { ...SUPERVISED, TMPDIR: join(folder, "missing") };
  const { code, stderr } = await blurbench(folder, "doctor", env);
  assert.match(stderr, /^Cannot write to the temporary folder ".*missing": there is no such.*\n$/);
  assert.equal(code, 2);
});

inFolder("a module that ends the process is named as the cause, with exit 2", async (folder) => {
  const endings = {
    'Promise.reject(new Error("late"))': /unhandled rejection: late \(at .*m\.js:1\)/,
    'setTimeout(() => { throw new Error("late"); })': /uncaught exception: late/,
    "Deno.exit(1)": /called exit\(1\)/,
    "Deno.exit(0)": /called exit\(0\)/,
  };
  for (const [statement, message] of Object.entries(endings)) {
    const source = `${statement}; await new Promise((resolve) => setTimeout(resolve, 9000));`;
    Deno.writeTextFileSync(join(folder, "m.js"), source);
    await refuses(folder, "list --plugin m.js", message);
  }
});

inFolder("SIGKILL leaves no blocked child, no command of its, and no files", async (folder) => {
  const temporary = join(folder, "tmp");
  Deno.mkdirSync(temporary);
  const programs = new URL("../host/programs.ts", import.meta.url);
  Deno.writeTextFileSync(
    join(folder, "block.js"),
    `import { runProgram } from "${programs}";
    runProgram(["sh", "-c", "(touch started; sleep 90; :) & wait", Deno.cwd()], { cwd: "." });
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 90000);`,
  );
  const parent = start(folder, ["run", "--plugin", join(folder, "block.js")], {
    TMPDIR: temporary,
  });
  await until(() => namesIn(folder).includes("started"));
  parent.kill("SIGKILL");
  await until(() => processesWith(folder).length === 0);
  await parent.output();
  assert.deepEqual(namesIn(temporary), []);
});

inFolder("a page that blurbench did not write is not replaced", async (folder) => {
  const page = join(folder, "index.html");
  Deno.writeTextFileSync(page, "<!DOCTYPE html><title>My notes on blurbench</title>");
  await refuses(folder, "run --out .", /"index.html".*did not write/);
  await refuses(folder, "fit --sigma 2 --passes 1 --taps 2 --out index.json", /did not write/);
  assert.deepEqual(namesIn(folder), ["index.html"]);
});

inFolder("in a browser an endless loop is a failed case, and the rest go on", async (folder) => {
  const plugin = join(import.meta.dirname!, "testdata/process/loop.json");
  // The largest budget that leaves the watchdog at its shortest wait.
  const args = `run --browser --plugin ${plugin} --filters loop,dual --budget 5 ${SMALL}`;
  const { code, stderr } = await blurbench(folder, args);
  assert.match(stderr, /loop: .*endless loop/);
  assert.equal(code, 3);
  const { quality } = readResults(join(folder, "out/results.json"));
  const statuses = Object.fromEntries(quality.map(({ filter, status }) => [filter, status]));
  assert.deepEqual(statuses, { loop: "failed", dual: "ok" });
});
