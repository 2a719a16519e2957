#!/usr/bin/env node
// The npm package's command: hands over from Node to the Deno that the package depends on.
import { execFileSync, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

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
});
for (const signal of ["SIGINT", "SIGTERM"]) {
  // On Windows the console tells the child itself, and `kill` would end it before it could save.
  process.on(signal, () => {
    if (process.platform !== "win32") child.kill(signal);
  });
}
child.on("error", ({ message }) => {
  console.error(`Cannot start Deno (${message}). Install it, and put it on the path.`);
  process.exit(2);
});
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
