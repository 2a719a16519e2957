import assert from "node:assert/strict";
import { join } from "node:path";
import type { Results } from "../../bench/results/results.ts";
import { git } from "../../ci/git.ts";
import { addToBranch, openBranch, pushToBranch } from "../../ci/history/branch.ts";
import { addToFolder, openFolder } from "../../ci/history/folder.ts";
import { recoverRun, runFileOf, runsIn } from "../../ci/history/runs.ts";
import { writeAtomically } from "../../host/files.ts";
import { readJson, writeJson } from "../../host/json.ts";
import { syntheticResults } from "../../reports/testing.ts";
import { range } from "../../support/numbers.ts";
import { tempFolder } from "../../support/testing.ts";
import { blurbench, refuses, succeeds } from "../testing.ts";

function writeRun(path: string, day: number, edit?: (results: Results) => unknown): void {
  const results = syntheticResults({ families: { baseline: ["dual"] }, sigmas: [2] });
  results.environment.date = `2025-01-${10 + day}T00:00:00.000Z`;
  edit?.(results);
  writeJson(path, { ...results, addedLater: true });
}

/** What `assert` matches an error with that the command prints as one line, and exits 2 for. */
const badInput = (message: RegExp) => ({ name: "InputError", message });

async function commit(cwd: string, message: string): Promise<string> {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  await git(cwd, [...identity, "commit", "--allow-empty", "-m", message]);
  return await git(cwd, ["rev-parse", "HEAD"]);
}

Deno.test("a folder keeps each run once, whole, and a new kernel keeps its trend", async () => {
  using folder = tempFolder();
  const at = (path: string): string => join(folder.path, path);
  writeRun(at("a.json"), 0, (r) => r.environment.os = "linux 6.1 x86_64");
  writeRun(at("b.json"), 1, (r) => r.environment.os = "linux 6.8 x86_64");
  await succeeds(folder.path, "history add a.json --dir h");
  assert.equal(await addToFolder(at("h"), runFileOf(at("b.json"))), true);
  assert.match(await succeeds(folder.path, "history add a.json --dir h"), /already/);
  assert.equal((await runsIn(openFolder(at("h")))).length, 2);
  const { path } = runFileOf(at("a.json"));
  await succeeds(folder.path, `history get ${path} --dir h --out back.json`);
  assert.deepEqual(Deno.readFileSync(at("back.json")), Deno.readFileSync(at("a.json")));
  await succeeds(folder.path, "history build --dir h --out site");
  const page = Deno.readTextFileSync(at("site/index.html"));
  assert.match(page, /System linux 6.1 x86_64 → linux 6.8 x86_64/);
  Deno.statSync(at(`site/${path.replace(/json$/, "html")}`));

  for (const [text, why] of [["{", "not valid JSON"], ['{"schemaVersion":99}', "Upgrade"]]) {
    writeAtomically(at(`h/${path}`), text!);
    await assert.rejects(runsIn(openFolder(at("h"))), badInput(RegExp(`${path}.*${why}`)));
  }
});

Deno.test("a branch leaves the checkout alone, and steps follow ancestry, not dates", async () => {
  using folder = tempFolder();
  const root = folder.path;
  const cwd = join(folder.path, "sub");
  await git(root, ["init", "-b", "main"]);
  const commits = [await commit(root, "first <b>\n\nA body."), await commit(root, "second")];
  commits.forEach((id, i) =>
    writeRun(join(cwd, `${i}.json`), 1 - i, (r) => {
      r.environment.commit = id;
      r.quality[0]!.psnr = 50 - i;
    })
  );
  await git(root, ["add", "sub/0.json"]);
  const status = (): Promise<string> => git(root, ["status", "--porcelain=v2", "--branch"]);
  const before = await status();
  await succeeds(cwd, "history add 0.json --branch h");
  const second = runFileOf(join(cwd, "1.json"));
  assert.equal(await addToBranch({ cwd, name: "h" }, second), true);
  assert.equal(await addToBranch({ cwd, name: "h" }, second), false);
  assert.equal(await status(), before);
  assert.equal(await git(root, ["rev-list", "--count", "h"]), "2");
  const env = { GITHUB_SERVER_URL: "https://example.invalid", GITHUB_REPOSITORY: "a/b" };
  const { stdout } = await blurbench(cwd, "history build --branch h --out site", env);
  assert.match(stdout, /from 2 runs/);
  const page = Deno.readTextFileSync(join(cwd, "site/index.html"));
  assert.match(page, /50.000 dB → 49.000 dB/);
  assert.match(page, /<td class="">first &#60;b&#62;/);
  assert.match(page, RegExp(`<h3>\\s*<a href="https://example.invalid/a/b/commit/${commits[1]}"`));

  await assert.rejects(addToBranch({ cwd, name: "main" }, second), badInput(/checked out/));
  for (const name of ["--force", "a:b"]) {
    await assert.rejects(addToBranch({ cwd, name }, second), badInput(/not a valid branch/));
  }
  await refuses(cwd, "history add 0.json --branch h --remote=--all --push", /not a valid remote/);
  await refuses(cwd, "history add 0.json", /--dir or --branch/);
  await refuses(cwd, "history add 0.json --dir h --push", /cannot be used with/);
  await refuses(cwd, "history build --branch h --out s --commit-url file:{commit}", /http\(s\)/);
  await refuses(cwd, "history build --branch none --out s", /no runs/);
});

Deno.test("simultaneous pushes all survive, with no git identity", async () => {
  using folder = tempFolder();
  await git(folder.path, ["init", "--bare", "remote"]);
  const clones = range(4).map((i) => join(folder.path, `clone${i}`));
  for (const [i, clone] of clones.entries()) {
    await git(folder.path, ["clone", "remote", clone]);
    await git(clone, ["config", "user.useConfigOnly", "true"]);
    writeRun(join(clone, "run.json"), i);
  }
  // A slow hook holds each push open, so that they overlap.
  const hook = join(folder.path, "remote/hooks/pre-receive");
  writeAtomically(hook, "#!/bin/sh\nsleep 0.5\n");
  Deno.chmodSync(hook, 0o755);
  const env = { GIT_CONFIG_GLOBAL: join(folder.path, "none"), GIT_CONFIG_NOSYSTEM: "1" };
  const push = (cwd: string) => pushToBranch({ cwd, name: "h" }, runFileOf(join(cwd, "run.json")));
  // Two push as commands, which can be kept from this machine's git identity.
  const command = async (cwd: string) => {
    const { code, stderr } = await blurbench(cwd, "history add run.json --branch h --push", env);
    assert.equal(code, 0, stderr);
  };
  await Promise.all([...clones.slice(0, 2).map(command), ...clones.slice(2).map(push)]);
  assert.equal(await push(clones[0]!), false);
  await using store = await openBranch({ cwd: clones[0]!, name: "h" });
  assert.equal((await runsIn(store)).length, 4);
  for (const path of clones.map((clone) => join(clone, "run.json"))) {
    assert.deepEqual((await recoverRun(store, runFileOf(path).path, "h")).results, readJson(path));
  }

  Deno.writeTextFileSync(hook, "#!/bin/sh\nexit 1\n");
  writeRun(join(clones[0]!, "run.json"), 9);
  await assert.rejects(push(clones[0]!), badInput(/Cannot push branch "h".*declined/s));
});
