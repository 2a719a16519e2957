import { InputError } from "../support/errors.ts";

/** What git is given beside its arguments. */
export interface GitOptions {
  /** Added to the environment. */
  env?: Record<string, string>;
  /** Sent to standard input. */
  input?: string | Uint8Array;
}

/** What git said. */
export interface GitResult {
  ok: boolean;
  stdout: string;
  stderr: string;
}

/** Runs git, which may fail. Both outputs are trimmed. */
export async function tryGit(
  cwd: string,
  args: string[],
  options: GitOptions = {},
): Promise<GitResult> {
  const { env, input } = options;
  let child: Deno.ChildProcess;
  try {
    child = new Deno.Command("git", {
      args: ["--no-optional-locks", ...args],
      cwd,
      env,
      stdin: input === undefined ? "null" : "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  } catch {
    throw new InputError("Cannot run git. Install it, and put it on the path.");
  }
  const sent = input === undefined ? undefined : send(child, input);
  const [{ success, stdout, stderr }] = await Promise.all([child.output(), sent]);
  const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes).trim();
  return { ok: success, stdout: text(stdout), stderr: text(stderr) };
}

async function send(child: Deno.ChildProcess, input: string | Uint8Array): Promise<void> {
  try {
    await new Blob([input as BlobPart]).stream().pipeTo(child.stdin);
  } catch {
    // If git leaves before it has read everything, its exit code says why.
  }
}

/** Runs git and gives its trimmed output. A failure is an {@linkcode InputError}. */
export async function git(cwd: string, args: string[], options?: GitOptions): Promise<string> {
  const { ok, stdout, stderr } = await tryGit(cwd, args, options);
  if (!ok) throw new InputError(`git ${args[0]} failed: ${stderr}`);
  return stdout;
}

/** Refuses a name that git would take for an option. */
export function requireNotOption(name: string, what: string): void {
  if (name === "" || name.startsWith("-")) {
    throw new InputError(`"${name}" is not a valid ${what}.`);
  }
}
