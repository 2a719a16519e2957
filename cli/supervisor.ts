/**
 * Runs a command that uses the GPU in a second process. When a device is really lost Deno panics and
 * exits 1, which would read as a regression. The parent then names the case, saves those that were
 * finished, and exits 3.
 *
 * @module
 */
import type { AnyCase } from "../bench/results/results.ts";
import { holdProcess } from "../host/leftovers.ts";
import { EXIT, onSignal } from "../host/process.ts";
import { TemporaryFolder } from "../host/temporary.ts";
import { messageOf } from "../support/errors.ts";
import { commandOf } from "./command_table.ts";
import {
  type Journal,
  readJournal,
  REGRESSION_IN_CHILD,
  runsItself,
  SUPERVISOR_VARIABLE,
} from "./journal.ts";
import { oneLine } from "./output/terminal.ts";

const PERMISSIONS = ["read", "write", "env", "sys", "ffi", "run", "net", "import"] as const;

/** The codes that a child means as they stand. */
const PLAIN_CODES: readonly number[] = [0, EXIT.badInput, EXIT.gpuFault, EXIT.interrupted];
/** How long an interrupted child has to save its work. One that waits for the GPU hears no signal. */
const GRACE_MS = 10_000;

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
  using journal = new TemporaryFolder("journal");
  journal.requireRoom();
  const { status, interrupted } = await runChild(journal.path);
  if (interrupted) {
    const runSoFar = status.signal === "SIGKILL" && readJournal(journal.path, "results");
    if (runSoFar) console.error(oneLine(`Interrupted. ${await saveFinished(runSoFar)}`));
    return EXIT.interrupted;
  }
  if (status.code === REGRESSION_IN_CHILD) return EXIT.regression;
  if (PLAIN_CODES.includes(status.code)) return status.code;
  await reportCrash(journal.path, status);
  return EXIT.gpuFault;
}

/** Runs the child to its end, passing on signals. It dies if this process does. */
async function runChild(
  journalFolder: string,
): Promise<{ status: Deno.CommandStatus; interrupted: boolean }> {
  const child = new Deno.Command(Deno.execPath(), {
    args: actualDenoArguments() ?? inferredDenoArguments(),
    env: { [SUPERVISOR_VARIABLE]: journalFolder },
    stdin: "inherit",
    stdout: "inherit",
    stderr: "inherit",
  }).spawn();
  using held = holdProcess(child);
  let graceTimer: ReturnType<typeof setTimeout> | undefined;
  using _ = onSignal((signal) => {
    graceTimer ??= setTimeout(() => held[Symbol.dispose](), GRACE_MS);
    // On Windows the console has told the child already, and this would kill it outright.
    if (Deno.build.os !== "windows") child.kill(signal);
  });
  const status = await child.status;
  clearTimeout(graceTimer);
  return { status, interrupted: graceTimer !== undefined };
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
  const hint = signal === "SIGKILL"
    ? "The system does that when memory runs out."
    : "A lost GPU device is one cause of that.";
  const sentences = [`${cause}${during}.`, hint];
  if (runSoFar) sentences.push(await saveFinished(runSoFar, running?.entry, cause));
  console.error(oneLine(sentences.join(" ")));
}

/** Saves a run with the case that crashed marked as failed. Gives a sentence on how that went. */
async function saveFinished(
  { path, results }: Journal["results"],
  crashed?: AnyCase,
  reason?: string,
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
