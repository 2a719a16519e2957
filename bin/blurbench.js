#!/usr/bin/env node
// The npm package's command: hands over from Node to the Deno that the package depends on.
import { execFileSync, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** How the command tells this launcher of a regression, since Deno itself fails with 1. */
const REGRESSION_IN_CHILD = 71;

/** Exits with 2. Node would exit with 1, which means a regression. */
function fail(message) {
  console.error(message);
  process.exit(2);
}
process.on("uncaughtException", ({ message }) => fail(`Cannot start blurbench (${message}).`));

/** Starts a shell that kills a process once the system closes its pipe, as it does if we die. */
function startGuard(pid) {
  if (process.platform === "win32" || pid === undefined) return undefined;
  const args = ["-c", 'read -r line; kill -s KILL "$1"', "blurbench-guard", `${pid}`];
  return spawn("sh", args, { stdio: ["pipe", "ignore", "ignore"], detached: true })
    .on("error", () => {});
}

/** The pinned Deno or, on a system that npm has no build of it for, the one on the path. */
function findDeno() {
  try {
    const launcher = createRequire(import.meta.url).resolve("deno/bin.cjs");
    const binary = join(dirname(launcher), process.platform === "win32" ? "deno.exe" : "deno");
    // Where install scripts are turned off, Deno's own launcher puts the binary in place.
    if (!existsSync(binary)) execFileSync(process.execPath, [launcher, "--version"]);
    return binary;
  } catch {
    return "deno";
  }
}

// The library behind `--browser` looks in /proc, which Deno allows only with every permission.
const flags = ["--allow-all", "--no-lock", "--node-modules-dir=manual"];
const main = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const child = spawn(findDeno(), ["run", ...flags, main, ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, BLURBENCH_LAUNCHER: "1" },
});
const guard = startGuard(child.pid);
for (const signal of ["SIGINT", "SIGTERM"]) {
  // On Windows the console tells the child itself, and `kill` would end it before it could save.
  process.on(signal, () => {
    if (process.platform !== "win32") child.kill(signal);
  });
}
child.on("error", ({ message }) => {
  fail(`Cannot start Deno (${message}). Install it, and put it on the path.`);
});
child.on("exit", (code, signal) => {
  guard?.kill("SIGKILL");
  if (code === 1) fail("Deno failed before blurbench had a result. Its own message is above.");
  process.exit(code === REGRESSION_IN_CHILD ? 1 : code ?? 128 + constants.signals[signal]);
});
