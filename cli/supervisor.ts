/**
 * Runs a command that uses the GPU in a second process. When a device is really lost Deno panics and
 * exits 1, which would read as a regression. The parent then names the case, saves those that were
 * finished, and exits 3.
 *
 * @module
 */
import type { AnyCase } from "../bench/results/results.ts";
import { EXIT, onSignal } from "../host/process.ts";
import { messageOf } from "../support/errors.ts";
import { commandOf } from "./command_table.ts";
import { type Journal, readJournal, runsItself, SUPERVISOR_VARIABLE } from "./journal.ts";
import { oneLine } from "./output/terminal.ts";

const PERMISSIONS = ["read", "write", "env", "sys", "ffi", "run", "net", "import"] as const;

function isGranted(name: typeof PERMISSIONS[number]): boolean {
  return Deno.permissions.querySync({ name }).state === "granted";
}

/** Whether this process should hand its command to a child. */
export function needsSupervisor(): boolean {
  if (runsItself || !commandOf(Deno.args)?.usesGpu) return false;
  return !Deno.build.standalone && isGranted("run");
}

/** Runs this process's command in a child, and gives the exit code. */
export async function supervise(): Promise<number> {
  const journalFolder = Deno.makeTempDirSync({ prefix: "blurbench-journal-" });
  try {
    const child = new Deno.Command(Deno.execPath(), {
      args: actualDenoArguments() ?? inferredDenoArguments(),
      env: { [SUPERVISOR_VARIABLE]: journalFolder },
      stdin: "inherit",
      stdout: "inherit",
      stderr: "inherit",
    }).spawn();
    let interrupted = false;
    using _ = onSignal((signal) => {
      interrupted = true;
      // On Windows the console has told the child already, and this would kill it outright.
      if (Deno.build.os !== "windows") child.kill(signal);
    });
    const status = await child.status;
    if (interrupted || status.code === EXIT.interrupted) return EXIT.interrupted;
    if (readJournal(journalFolder, "exit") === status.code) return status.code;
    await reportCrash(journalFolder, status);
    return EXIT.gpuFault;
  } finally {
    Deno.removeSync(journalFolder, { recursive: true });
  }
}

/** The arguments that Deno itself was started with. Only Linux shows them. */
function actualDenoArguments(): string[] | undefined {
  try {
    const { stdout } = new Deno.Command("cat", { args: [`/proc/${Deno.pid}/cmdline`] })
      .outputSync();
    const words = new TextDecoder().decode(stdout).split("\0").slice(1, -1);
    return words.length > Deno.args.length && words.includes("run") ? words : undefined;
  } catch {
    // There is no `cat`.
    return undefined;
  }
}

/** Arguments for Deno that run this command again, with the permissions that it has. */
function inferredDenoArguments(): string[] {
  const permissionFlags = PERMISSIONS.filter(isGranted).map((name) => `--allow-${name}`);
  const isNpmInstall = /^file:.*\/node_modules\//.test(Deno.mainModule);
  const packageFlags = isNpmInstall ? ["--no-lock", "--node-modules-dir=manual"] : [];
  return ["run", ...permissionFlags, ...packageFlags, Deno.mainModule, ...Deno.args];
}

/** Says what the child was doing when it died, and saves what it had finished. */
async function reportCrash(
  journalFolder: string,
  { code, signal }: Deno.CommandStatus,
): Promise<void> {
  const running = readJournal(journalFolder, "running");
  const runSoFar = readJournal(journalFolder, "results");
  const cause = `Deno crashed (${signal ?? `exit code ${code}`})`;
  const during = running ? ` while it was on ${running.label}` : "";
  const sentences = [`${cause}${during}.`, "A lost GPU device does that."];
  if (runSoFar) sentences.push(await saveFinished(runSoFar, running?.entry, cause));
  console.error(oneLine(sentences.join(" ")));
}

/** Saves a run with the case that crashed marked as failed. Gives a sentence on how that went. */
async function saveFinished(
  { path, results }: Journal["results"],
  crashed: AnyCase | undefined,
  reason: string,
): Promise<string> {
  const { casesOf } = await import("../bench/results/results.ts");
  const { writeJson } = await import("../host/json.ts");
  const entry = casesOf(results).find((other) => JSON.stringify(other) === JSON.stringify(crashed));
  if (entry) Object.assign(entry, { status: "failed", reasonCode: "device-lost", reason });
  try {
    writeJson(path, results);
    return `The finished cases are in ${path}`;
  } catch (error) {
    return messageOf(error);
  }
}
