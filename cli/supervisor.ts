/**
 * Runs a command that uses the GPU in a second process. When a device is really lost Deno panics and
 * exits 1, which would read as a regression. The parent then names the case, saves those that were
 * finished, and exits 3.
 *
 * @module
 */
import { join } from "node:path";
import type { AnyCase, Results } from "../bench/results/results.ts";
import { EXIT, onSignal } from "../host/process.ts";
import { messageOf } from "../support/errors.ts";
import { runsItself, SUPERVISOR_VARIABLE } from "./journal.ts";
import { oneLine } from "./output/terminal.ts";

const USES_GPU = /^(run|apply|recommend|gate|fit|inspect|doctor|paper)$/;
const PERMISSIONS = ["read", "write", "env", "sys", "ffi", "run", "net", "import"] as const;

/** What the child was doing. */
interface Running {
  label: string;
  entry?: AnyCase;
}

/** Whether this process should hand its command to a child. */
export function needsSupervisor(): boolean {
  return !runsItself && USES_GPU.test(Deno.args[0] ?? "") && !Deno.build.standalone &&
    Deno.permissions.querySync({ name: "run" }).state === "granted";
}

/** Deno's own arguments for this process. Only Linux shows them; elsewhere they are worked out. */
function denoArguments(): string[] {
  try {
    const { stdout } = new Deno.Command("cat", { args: [`/proc/${Deno.pid}/cmdline`] })
      .outputSync();
    const words = new TextDecoder().decode(stdout).split("\0").slice(1, -1);
    if (words.length > Deno.args.length && words.includes("run")) return words;
  } catch {
    // There is no `cat`.
  }
  const granted = PERMISSIONS.filter((name) =>
    Deno.permissions.querySync({ name }).state === "granted"
  );
  const packaged = /^file:.*\/node_modules\//.test(Deno.mainModule)
    ? ["--no-lock", "--node-modules-dir=manual"]
    : [];
  return [
    "run",
    ...granted.map((name) => `--allow-${name}`),
    ...packaged,
    Deno.mainModule,
    ...Deno.args,
  ];
}

/** Runs this process's command in a child, and gives the exit code. */
export async function supervise(): Promise<number> {
  const folder = Deno.makeTempDirSync({ prefix: "blurbench-journal-" });
  const read = <T>(name: string): T | undefined => {
    try {
      return JSON.parse(Deno.readTextFileSync(join(folder, name)));
    } catch {
      return undefined;
    }
  };
  try {
    const child = new Deno.Command(Deno.execPath(), {
      ...{ args: denoArguments(), env: { [SUPERVISOR_VARIABLE]: folder } },
      ...{ stdin: "inherit", stdout: "inherit", stderr: "inherit" },
    }).spawn();
    let interrupted = false;
    using _ = onSignal((signal) => {
      interrupted = true;
      // On Windows the console has told the child already, and this would kill it outright.
      if (Deno.build.os !== "windows") child.kill(signal);
    });
    const { code, signal } = await child.status;
    if (interrupted || code === EXIT.interrupted) return EXIT.interrupted;
    if (read("exit") === code) return code;

    const running = read<Running>("running");
    const during = running ? ` while it was on ${running.label}` : "";
    const cause = `Deno crashed (${signal ?? `exit code ${code}`})`;
    const saved = await saveFinished(read("results"), running?.entry, cause);
    console.error(oneLine(`${cause}${during}. A lost GPU device does that.${saved}`));
    return EXIT.gpuFault;
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

async function saveFinished(
  kept: { path: string; results: Results } | undefined,
  running: AnyCase | undefined,
  reason: string,
): Promise<string> {
  if (!kept) return "";
  const [{ casesOf }, { writeJson }] = await Promise.all([
    import("../bench/results/results.ts"),
    import("../host/json.ts"),
  ]);
  const entry = casesOf(kept.results).find((found) =>
    JSON.stringify(found) === JSON.stringify(running)
  );
  if (entry) Object.assign(entry, { status: "failed", reasonCode: "device-lost", reason });
  try {
    writeJson(kept.path, kept.results);
    return ` The finished cases are in ${kept.path}`;
  } catch (error) {
    return ` ${messageOf(error)}`;
  }
}
