import { spawn } from "node:child_process";
import { statOf } from "./files.ts";

/** How much of a failed program's last output is quoted. */
const QUOTED_CHARACTERS = 400;

/**
 * Runs a program with no shell. If it fails, or does not write the file `output`, gives the reason,
 * with the end of what it printed.
 */
export function runProgram(
  [program, ...args]: readonly string[],
  { cwd, seconds, output }: { cwd: string; seconds?: number; output?: string },
): Promise<string | undefined> {
  return new Promise((resolve) => {
    const child = spawn(program!, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
    const lastOutput = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"] as const) {
      child[name]?.setEncoding("utf8").on("data", (text: string) => {
        lastOutput[name] = (lastOutput[name] + text).slice(-QUOTED_CHARACTERS);
      });
    }
    const fail = (what: string): void => {
      const end = lastOutput.stderr.trim() || lastOutput.stdout.trim();
      resolve(end ? `${what}: ${end}` : what);
    };
    const stopOverdue = (): void => {
      fail(`was stopped after ${seconds} s`);
      child.kill("SIGKILL");
      // What it started may hold the pipes open.
      child.stdout?.destroy();
      child.stderr?.destroy();
    };
    const timer = seconds ? setTimeout(stopOverdue, 1000 * seconds) : undefined;
    child.on("error", (error: Error & { code?: string }) => {
      clearTimeout(timer);
      const cause = error.code === "ENOENT" ? "it is not on the path" : error.message;
      fail(`cannot start "${program}" (${cause})`);
    });
    child.on("close", (code, signal) => {
      clearTimeout(timer);
      if (code === 0 && output && !statOf(output)) fail("wrote no output");
      else if (code === 0) resolve(undefined);
      else fail(signal ? `was ended by ${signal}` : `exited with code ${code}`);
    });
  });
}
