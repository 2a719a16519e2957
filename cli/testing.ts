/** Runs the command as a user would, and reads the manual that tells them how. */
import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { tempFolder } from "../support/testing.ts";

/** The repository. */
export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
const MAIN = join(ROOT, "cli/main.ts");

/** A module that the tests were told to load first, which commands then load too. */
const PRELOAD = Deno.env.get("BLURBENCH_TEST_PRELOAD");
const PRELOAD_FLAGS = PRELOAD ? ["--preload", PRELOAD] : [];

const CACHE = Deno.makeTempDirSync({ prefix: "blurbench-test-cache-" });
addEventListener("unload", () => Deno.removeSync(CACHE, { recursive: true }));

/** A test that runs in a temporary folder. */
export function inFolder(name: string, test: (folder: string) => Promise<void>): void {
  Deno.test(name, async () => {
    using folder = tempFolder();
    await test(folder.path);
  });
}

/** What a command did. */
export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
}

/** Starts `blurbench` in a folder. */
export function start(
  cwd: string,
  args: string[],
  env: Record<string, string> = {},
): Deno.ChildProcess {
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "--allow-all", ...PRELOAD_FLAGS, MAIN, ...args],
    cwd,
    env: { NO_COLOR: "1", BLURBENCH_CACHE: CACHE, GITHUB_STEP_SUMMARY: "", ...env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** The environment in which {@linkcode blurbench} runs a command under its supervisor. */
export const SUPERVISED = { BLURBENCH_SUPERVISOR: "" };

/**
 * Runs `blurbench` in a folder. A string of arguments is split at its spaces. It saves the cost of
 * the supervisor's process, unless `env` is {@linkcode SUPERVISED}.
 */
export async function blurbench(
  cwd: string,
  args: string | string[],
  env?: Record<string, string>,
): Promise<Outcome> {
  const words = typeof args === "string" ? args.split(" ") : args;
  const child = start(cwd, words, { BLURBENCH_SUPERVISOR: "off", ...env });
  const { code, stdout, stderr } = await child.output();
  const text = new TextDecoder();
  return { code, stdout: text.decode(stdout), stderr: text.decode(stderr) };
}

/** Runs `blurbench`, asserts that it succeeds, and gives its standard output. */
export async function succeeds(cwd: string, args: string | string[]): Promise<string> {
  const { code, stdout, stderr } = await blurbench(cwd, args);
  assert.equal(code, 0, stderr + stdout);
  return stdout;
}

/** Asserts that `blurbench` refuses with exit code 2 and one line that matches `message`. */
export async function refuses(
  cwd: string,
  args: string | string[],
  message: RegExp,
): Promise<void> {
  const { code, stderr } = await blurbench(cwd, args);
  assert.match(stderr, message);
  assert.equal(stderr.trim().split("\n").length, 1, stderr);
  assert.equal(code, 2, stderr);
}

/** Starts `blurbench`, presses Ctrl-C once standard error matches `cue`, and gives the exit code. */
export async function interrupt(cwd: string, args: string, cue: RegExp): Promise<number> {
  const child = start(cwd, args.split(" "));
  let seen = "";
  let sent = false;
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    seen += text;
    if (sent || !cue.test(seen)) continue;
    child.kill("SIGINT");
    sent = true;
  }
  await child.stdout.cancel();
  assert.ok(sent, seen);
  return (await child.status).code;
}

/** The manual. */
export const PAGES: string[] = ["README.md", ...globSync("docs/*.md", { cwd: ROOT })];

/** One page's Markdown. */
export function textOf(page: string): string {
  return Deno.readTextFileSync(join(ROOT, page));
}

/** A page's examples in one language. */
export function blocks(page: string, language: string): string[] {
  const fenced = new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm");
  return [...textOf(page).matchAll(fenced)].map(([, code]) => code!);
}
