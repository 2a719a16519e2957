import { createHash } from "node:crypto";
import { join, relative } from "node:path";
import { readStart, statOf } from "../../host/files.ts";
import { tryGit } from "../git.ts";

/** The text that Git LFS leaves in place of a file, with its hash and its size. */
const POINTER =
  /^version https:\/\/git-lfs\S+\r?\n(?:.*\n)*?oid sha256:([0-9a-f]{64})\r?\nsize (\d+)/;
const MAX_POINTER_BYTES = 1024;
/** A module may import any file, but a repository's large assets are too many to copy on a chance. */
const SMALL_BYTES = 2 ** 20;

/** Puts the contents of one repository's Git LFS files in place of their pointers, in a copy of it. */
export class LargeFiles {
  constructor(readonly gitFolder: string, readonly workingTree: string, readonly copy: string) {}

  /** Restores a small file, if that needs no download. */
  restoreIfSmall(file: string): void {
    const pointer = pointerIn(file);
    if (pointer && pointer.bytes <= SMALL_BYTES) this.#copyLocal(file, pointer.hash);
  }

  /** Restores a file, and lets Git LFS download it if need be. Gives the reason if it cannot. */
  async restore(file: string): Promise<string | undefined> {
    const pointer = pointerIn(file);
    if (!pointer || this.#copyLocal(file, pointer.hash)) return undefined;
    // This prints the file too, but it is read from the store that it is downloaded into.
    const { stderr } = await tryGit(this.copy, ["lfs", "smudge", "--", relative(this.copy, file)], {
      env: {
        GIT_DIR: this.gitFolder,
        GIT_WORK_TREE: this.copy,
        GIT_LFS_SKIP_SMUDGE: "0",
        GIT_TERMINAL_PROMPT: "0",
      },
      input: Deno.readFileSync(file),
    });
    if (this.#copyLocal(file, pointer.hash)) return undefined;
    return stderr.split("\n").find((line) => /error|not a git command/i.test(line)) ??
      "run `git lfs fetch --all`";
  }

  /** Replaces a pointer from the LFS store or the working tree. False if neither has the file. */
  #copyLocal(file: string, hash: string): boolean {
    const stored = join(this.gitFolder, "lfs", "objects", hash.slice(0, 2), hash.slice(2, 4), hash);
    const inWorkingTree = join(this.workingTree, relative(this.copy, file));
    const source = [stored, inWorkingTree].find((path) => hasHash(path, hash));
    if (!source) return false;
    Deno.writeFileSync(file, Deno.readFileSync(source));
    return true;
  }
}

function hasHash(path: string, hash: string): boolean {
  if (!statOf(path)?.isFile) return false;
  return createHash("sha256").update(Deno.readFileSync(path)).digest("hex") === hash;
}

function pointerIn(file: string): { hash: string; bytes: number } | undefined {
  if (!statOf(file)?.isFile) return undefined;
  const match = POINTER.exec(new TextDecoder().decode(readStart(file, MAX_POINTER_BYTES)));
  return match ? { hash: match[1]!, bytes: Number(match[2]) } : undefined;
}
