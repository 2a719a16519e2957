/**
 * Which cases `deno bench --filter` may keep. Deno applies the filter only after every case has
 * its name, and tells a program nothing of it, so it is read from the process's command line. In
 * any doubt, a case is kept: that costs time, and Deno still makes the choice.
 *
 * @module
 */
import { isGranted } from "./permissions.ts";

/** Whether Deno may run a case of some name. */
export type Selection = (name: string) => boolean;

/** The syntax that means the same to Rust's regular expressions, which Deno uses, as to ours. */
const SHARED_SYNTAX =
  /^(?:[\w σ×,.|)^$*+?-]|\((?!\?)|\\[d.()]|\[\^?(?:\w-\w|\w)+\]|\{\d+,?\d*\})+$/;
/** A plain word. One that holds anything else may have been changed by the program that showed it. */
const PLAIN_WORD = /^[\w.-]+$/;

/** What this process's `--filter` selects, or nothing if its command line cannot be read. */
export function ownSelection(): Selection | undefined {
  const exact = exactArguments();
  if (exact) return selectionBy(filterIn(exact));
  const words = listedArguments();
  if (!words) return undefined;
  // Spaces are lost in a listing, but a name that holds some text also holds its first word.
  const firstWord = filterIn(words);
  return selectionBy(firstWord && PLAIN_WORD.test(firstWord) ? firstWord : undefined);
}

/** The value of `--filter` among Deno's own arguments, if it has just one. */
export function filterIn(args: readonly string[]): string | undefined {
  const own = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  if (!own.includes("bench")) return undefined;
  const values = own.flatMap((word, index) => {
    if (word === "--filter") return own[index + 1] ?? [];
    return word.startsWith("--filter=") ? word.slice("--filter=".length) : [];
  });
  return values.length === 1 ? values[0] : undefined;
}

/** What a filter selects: the names that hold its text, or that match it if it is `/a pattern/`. */
export function selectionBy(filter = ""): Selection {
  const isPattern = filter.startsWith("/") && filter.endsWith("/");
  if (!isPattern) return (name) => name.includes(filter);
  const source = filter.slice(1, -1);
  if (!SHARED_SYNTAX.test(source)) return () => true;
  try {
    const pattern = new RegExp(source, "u");
    return (name) => pattern.test(name);
  } catch {
    // Rust may still accept it.
    return () => true;
  }
}

/** Linux shows a process its arguments, but Deno lets it look only with `--allow-all`. */
function exactArguments(): string[] | undefined {
  const path = "/proc/self/cmdline";
  if (Deno.build.os !== "linux" || !isGranted({ name: "read" })) return undefined;
  try {
    return Deno.readTextFileSync(path).split("\0");
  } catch {
    return undefined;
  }
}

/** The command line as `ps` lists it, split at every space. */
function listedArguments(): string[] | undefined {
  if (Deno.build.os === "windows" || !isGranted({ name: "run", command: "ps" })) return undefined;
  try {
    const args = ["-ww", "-o", "args=", "-p", `${Deno.pid}`];
    const { success, stdout } = new Deno.Command("ps", { args }).outputSync();
    return success ? new TextDecoder().decode(stdout).trim().split(" ") : undefined;
  } catch {
    // There is no `ps`.
    return undefined;
  }
}
