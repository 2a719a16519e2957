/**
 * Sees that processes and temporary folders do not outlive this process, however it ends.
 *
 * An exit cleans up on its way out. For a crash or SIGKILL, each has a guard: a shell that waits on
 * a pipe from this process, and cleans up when the system closes that pipe.
 *
 * @module
 */

const IS_WINDOWS = Deno.build.os === "windows";

const KILL_SCRIPT = 'kill -s KILL -- "$1"';
/** Twice, since a program that is being ended may still write there. */
const REMOVE_SCRIPT = 'rm -rf -- "$1"; sleep 2; rm -rf -- "$1"';

/** The clean-ups that are still due, oldest first. */
const due = new Set<() => void>();
addEventListener("unload", cleanUpAll);

/** Ends every process and removes every folder that is still held, newest first. */
export function cleanUpAll(): void {
  for (const cleanUp of [...due].reverse()) cleanUp();
}

/** Runs `action`, whose failure leaves nothing more to be done. */
function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Runs `cleanUp` once, when disposed or at exit. If neither comes, a guard runs `script`. */
function guarded(cleanUp: () => void, script: string, argument: string): Disposable {
  // Detached, so that a signal to this process's whole group spares it.
  const command = new Deno.Command("sh", {
    args: ["-c", `read -r line; ${script}`, "blurbench-guard", argument],
    stdin: "piped",
    stdout: "null",
    stderr: "null",
    detached: true,
  });
  const guard = IS_WINDOWS ? undefined : attempt(() => command.spawn());
  guard?.unref();
  function dispose(): void {
    if (!due.delete(dispose)) return;
    attempt(cleanUp);
    attempt(() => guard?.kill("SIGKILL"));
    guard?.stdin.close().catch(() => {});
  }
  due.add(dispose);
  return { [Symbol.dispose]: dispose };
}

/** Kills a child if this process dies. Dispose of it as soon as the child has exited. */
export function holdProcess(child: Deno.ChildProcess): Disposable {
  return guarded(() => child.kill("SIGKILL"), KILL_SCRIPT, `${child.pid}`);
}

/** Kills the process group that a child leads, when disposed or when this process ends. */
export function holdProcessGroup(leaderPid: number): Disposable {
  function killGroup(): void {
    if (!IS_WINDOWS) return Deno.kill(-leaderPid, "SIGKILL");
    new Deno.Command("taskkill", { args: ["/pid", `${leaderPid}`, "/t", "/f"] }).outputSync();
  }
  return guarded(killGroup, KILL_SCRIPT, `-${leaderPid}`);
}

/** Removes a folder, when disposed or when this process ends. */
export function holdFolder(path: string): Disposable {
  return guarded(() => Deno.removeSync(path, { recursive: true }), REMOVE_SCRIPT, path);
}
