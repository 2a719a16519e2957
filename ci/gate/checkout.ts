import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { statOf } from "../../host/files.ts";
import { InputError } from "../../support/errors.ts";
import { git, requireNotOption, tryGit } from "../git.ts";

/** A commit's files in a temporary folder. The repository's tree, index and refs are only read. */
export class Checkout implements Disposable {
  readonly #scratch = Deno.makeTempDirSync({ prefix: "blurbench-base-" });
  /** The top of the copy. */
  readonly root: string = join(this.#scratch, "tree");

  /** `label` names the commit for people. Nothing is written until {@linkcode fill}. */
  private constructor(
    readonly repository: string,
    readonly commit: string,
    readonly label: string,
  ) {}

  /** Finds the commit to compare with: `ref`, or its merge base with HEAD if it is a branch. */
  static async of(cwd: string, ref: string): Promise<Checkout> {
    requireNotOption(ref, "git ref");
    const top = await tryGit(cwd, ["rev-parse", "--show-toplevel"]);
    if (!top.ok) {
      throw new InputError("gate --base needs a git repository. Use --baseline outside one.");
    }
    const found = await tryGit(cwd, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`]);
    const advice = "In a shallow clone, fetch the whole history.";
    if (!found.ok) throw new InputError(`The git ref "${ref}" names no commit here. ${advice}`);
    let commit = found.stdout;
    const { stdout: name } = await tryGit(cwd, ["rev-parse", "--symbolic-full-name", ref]);
    if (/^refs\/(heads|remotes)\//.test(name)) {
      const fork = await tryGit(cwd, ["merge-base", "HEAD", commit]);
      if (!fork.ok) throw new InputError(`"${ref}" and HEAD have no commit in common. ${advice}`);
      commit = fork.stdout;
    }
    return new Checkout(Deno.realPathSync(top.stdout), commit, `${ref} (${commit.slice(0, 10)})`);
  }

  /** Writes the files, through an index of its own. */
  async fill(): Promise<void> {
    Deno.mkdirSync(this.root);
    const env = { GIT_INDEX_FILE: join(this.#scratch, "index"), GIT_LFS_SKIP_SMUDGE: "1" };
    const settings = ["-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false"];
    await git(this.repository, [...settings, "read-tree", this.commit], { env });
    await git(this.repository, [...settings, "checkout-index", "--all", `--prefix=${this.root}/`], {
      env,
    });
  }

  /** Where the base has the working tree's `path`. A path outside the repository is its own twin. */
  basePathOf(path: string): string {
    const inside = relative(
      this.repository,
      statOf(path) ? Deno.realPathSync(path) : resolve(path),
    );
    return inside.split(sep)[0] === ".." || isAbsolute(inside) ? path : join(this.root, inside);
  }

  /** The working tree's path for a path that a file of the base named. */
  workingPathOf(path: string): string {
    return resolve(this.repository, relative(this.root, path));
  }

  /** Lends the copy the installed packages that the module at `path` could import. */
  linkPackages(path: string): void {
    for (let folder = dirname(path); folder.startsWith(this.root); folder = dirname(folder)) {
      const [link, real] = [folder, this.workingPathOf(folder)].map((at) =>
        join(at, "node_modules")
      );
      if (statOf(real!) && !statOf(link!)) Deno.symlinkSync(real!, link!, { type: "junction" });
    }
  }

  [Symbol.dispose](): void {
    if (statOf(this.#scratch)) Deno.removeSync(this.#scratch, { recursive: true });
  }
}
