import { cpus, release } from "node:os";
import manifest from "../deno.json" with { type: "json" };
import type { Lab } from "./lab.ts";
import type { Environment } from "./results.ts";

/** This release, as results record it. */
export const VERSION: string = manifest.version;

function git(...args: string[]): string | undefined {
  try {
    const { success, stdout } = new Deno.Command("git", { args: ["--no-optional-locks", ...args] })
      .outputSync();
    return success ? new TextDecoder().decode(stdout).trim() : undefined;
  } catch {
    // A machine without git has no commit to record.
    return undefined;
  }
}

/** The machine, and the commit of the working folder. */
export function describeEnvironment({ gpu, timer }: Lab): Environment {
  const cores = cpus();
  return {
    adapter: gpu.adapter,
    software: gpu.capabilities.software,
    features: [...gpu.device.features].sort(),
    timer: timer.calibration.tickNs === undefined ? "wall" : "timestamp",
    timerNote: timer.calibration.note,
    deno: Deno.version.deno,
    os: `${Deno.build.os} ${release()} ${Deno.build.arch}`,
    cpu: `${cores[0]?.model.trim() ?? "unknown"}, ${cores.length} threads`,
    blurbench: VERSION,
    commit: git("rev-parse", "--verify", "HEAD") ?? null,
    dirty: Boolean(git("status", "--porcelain", "--untracked-files=no")),
    date: new Date().toISOString(),
  };
}
