import { spawn } from "node:child_process";
import { statOf } from "./files.ts";
import { holdProcessGroup } from "./leftovers.ts";

/** How much of a failed program's last output is quoted. */
const QUOTED_CHARACTERS = 400;
/** How long an ended program's pipes may stay open, held by a process that left its group. */
const DRAIN_MS = 500;

/** Whether `event` comes within a time, which is endless if it is not given. */
async function comesWithin(event: Promise<unknown>, timeMs?: number): Promise<boolean> {
  const outcome = Promise.withResolvers<boolean>();
  const timer = timeMs === undefined ? undefined : setTimeout(() => outcome.resolve(false), timeMs);
  event.then(() => outcome.resolve(true));
  const came = await outcome.promise;
  clearTimeout(timer);
  return came;
}

/**
 * Runs a program with no shell, and then ends all that it started. If it fails, or does not write
 * the file `output`, gives the reason, with the end of what it printed.
 */
export async function runProgram(
  [program, ...args]: readonly string[],
  { cwd, seconds, output }: { cwd: string; seconds?: number; output?: string },
): Promise<string | undefined> {
  const isWindows = Deno.build.os === "windows";
  // Detached, it leads a process group. On Windows it would get a console of its own.
  const child = spawn(program!, args, {
    cwd,
    stdio: ["ignore", "pipe", "pipe"],
    detached: !isWindows,
  });
  if (child.pid === undefined) {
    const error = await new Promise<Error & { code?: string }>((resolve) =>
      child.on("error", resolve)
    );
    const cause = error.code === "ENOENT" ? "it is not on the path" : error.message;
    return `cannot start "${program}" (${cause})`;
  }
  const group = holdProcessGroup(child.pid);

  const lastOutput = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text: string) => {
      lastOutput[name] = (lastOutput[name] + text).slice(-QUOTED_CHARACTERS);
    });
  }
  const exited = new Promise((resolve) => child.on("exit", resolve));
  const closed = new Promise((resolve) => child.on("close", resolve));
  const lacksOutput = (): boolean => child.exitCode === 0 && !!output && !statOf(output);
  // A program may leave the writing to one that it started.
  const finished = exited.then(() => lacksOutput() ? closed : undefined);
  const isInTime = await comesWithin(finished, seconds ? 1000 * seconds : undefined);

  let failure: string | undefined;
  if (lacksOutput()) failure = "wrote no output";
  else if (!isInTime) failure = `was stopped after ${seconds} s`;
  else if (child.signalCode) failure = `was ended by ${child.signalCode}`;
  else if (child.exitCode !== 0) failure = `exited with code ${child.exitCode}`;

  group[Symbol.dispose]();
  // Where Deno may run only some programs, it may not signal a group.
  if (!isInTime) child.kill("SIGKILL");
  await comesWithin(closed, DRAIN_MS);
  child.stdout.destroy();
  child.stderr.destroy();
  const lastWords = lastOutput.stderr.trim() || lastOutput.stdout.trim();
  return failure && lastWords ? `${failure}: ${lastWords}` : failure;
}
