import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { namesIn, statOf } from "../../host/files.ts";
import { InputError } from "../../support/errors.ts";
import { git, requireNotOption, tryGit } from "../git.ts";
import { LargeFiles } from "./large_files.ts";

const SUBMODULE_MODE = "160000";
/** The last three leave Git LFS files as pointers, whether or not it is installed. */
const CHECKOUT_SETTINGS = [
  "core.splitIndex=false",
  "core.sparseCheckout=false",
  "core.fsmonitor=false",
  "filter.lfs.process=",
  "filter.lfs.smudge=",
  "filter.lfs.required=false",
];

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** The first of some folders that is a repository of its own, and has a commit. */
async function submoduleWith(commit: string, ...folders: string[]): Promise<string | undefined> {
  for (
    const folder of folders.filter((at) => statOf(join(at, ".git")) ?? statOf(join(at, "HEAD")))
  ) {
    const found = await tryGit(folder, ["cat-file", "-e", `${commit}^{commit}`], {
      env: { GIT_WORK_TREE: folder },
    });
    if (found.ok) return folder;
  }
}

/** A commit's files in a temporary folder. The repository's tree, index and refs are only read. */
export class Checkout implements Disposable {
  readonly #scratch = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "blurbench-base-" }));
  /** The top of the copy. */
  readonly root: string = join(this.#scratch, "tree");
  /** The copy's files that Git LFS holds, and its submodules whose commits are not here. */
  readonly #largeFiles = new Map<string, LargeFiles>();
  readonly #absent = new Map<string, string>();
  readonly #manifests: string[] = [];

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

  /** Writes the files of the commit and of its submodules, and lends it the installed packages. */
  async fill(): Promise<void> {
    await this.#write(this.repository, this.commit, "");
    for (const [file, largeFiles] of this.#largeFiles) largeFiles.restoreIfSmall(file);
    this.linkPackages(join(this.root, "package.json"));
    for (const manifest of this.#manifests) this.linkPackages(manifest);
  }

  /** Writes one repository's tree at `place`, through an index of its own. */
  async #write(gitFolder: string, commit: string, place: string): Promise<void> {
    const into = join(this.root, place);
    Deno.mkdirSync(into, { recursive: true });
    const env = { GIT_INDEX_FILE: join(this.#scratch, "index"), GIT_WORK_TREE: into };
    const store = await git(gitFolder, ["rev-parse", "--absolute-git-dir"], {
      env: { GIT_WORK_TREE: into },
    });
    const run = (...args: string[]): Promise<string> =>
      git(into, [...CHECKOUT_SETTINGS.flatMap((setting) => ["-c", setting]), ...args], {
        env: { ...env, GIT_DIR: store },
      });
    await run("read-tree", commit);
    await run("checkout-index", "--all");
    const common = resolve(into, await run("rev-parse", "--git-common-dir"));
    const largeFiles = new LargeFiles(common, join(this.repository, place), into);
    const inLfs = await run("ls-files", "-z", ":(attr:filter=lfs)");
    for (const file of inLfs.split("\0").filter(Boolean)) {
      this.#largeFiles.set(join(into, file), largeFiles);
    }
    for (const line of (await run("ls-files", "--stage", "-z")).split("\0")) {
      const [, mode, object, path = ""] = /^(\d+) (\w+) \d\t(.*)$/s.exec(line) ?? [];
      if (basename(path) === "package.json") this.#manifests.push(join(into, path));
      if (mode !== SUBMODULE_MODE) continue;
      const found = await submoduleWith(
        object!,
        join(this.repository, place, path),
        join(common, "modules", path),
      );
      if (found) await this.#write(found, object!, join(place, path));
      else this.#absent.set(join(into, path), object!);
    }
  }

  /** Where the base has the working tree's `path`. A path outside the repository is its own twin. */
  basePathOf(path: string): string {
    const twinOf = (at: string): string =>
      isInside(this.repository, at) ? join(this.root, relative(this.repository, at)) : at;
    const named = twinOf(resolve(path));
    const real = [named, path].filter(statOf).map((at) => Deno.realPathSync(at))[0];
    if (!real) return named;
    if (isInside(this.root, real)) return real;
    // A link may lead back into the working tree. Only installed packages are borrowed from there.
    const isInstalled = isInside(this.repository, real) &&
      relative(this.repository, real).split(sep).includes("node_modules");
    return isInstalled ? real : twinOf(real);
  }

  /** Brings in what Git LFS holds at or under a path of the copy. Throws if the base lacks it. */
  async require(path: string): Promise<void> {
    for (const [folder, commit] of this.#absent) {
      if (!isInside(folder, path)) continue;
      const name = relative(this.root, folder);
      throw this.unbuildable(
        `its submodule "${name}" is at commit ${commit.slice(0, 10)}, which is not here. ` +
          `Run \`git submodule update --init --recursive\` and \`git -C ${name} fetch origin ${commit}\`.`,
      );
    }
    for (const [file, largeFiles] of this.#largeFiles) {
      const problem = isInside(path, file) && await largeFiles.restore(file);
      if (problem) {
        throw this.unbuildable(
          `Git LFS does not have "${relative(this.root, file)}" (${problem}).`,
        );
      }
    }
  }

  /** The error for a base that cannot be measured, with the copy's paths as the repository's. */
  unbuildable(why: string): InputError {
    const absent = [...this.#absent.keys()].map((folder) => relative(this.root, folder));
    const hint = absent.length > 0 && !why.includes("submodule")
      ? ` These submodules lack its commit: ${absent.join(", ")}.`
      : "";
    return new InputError(
      `Cannot build the base, ${this.label}: ${why.replaceAll(this.root + sep, "")}${hint}`,
    );
  }

  /** The working tree's path for a path that a file of the base named. */
  workingPathOf(path: string): string {
    return resolve(this.repository, relative(this.root, path));
  }

  /** Lends the copy the installed packages that the module at `path` could import. */
  linkPackages(path: string): void {
    for (let folder = dirname(path); folder.startsWith(this.root); folder = dirname(folder)) {
      this.#mirrorPackages(
        join(this.workingPathOf(folder), "node_modules"),
        join(folder, "node_modules"),
      );
    }
  }

  /** Links each package. One that is a link into the repository, as a workspace's is, gets the base's. */
  #mirrorPackages(from: string, to: string): void {
    if (!statOf(from)?.isDirectory || statOf(to)) return;
    Deno.mkdirSync(to, { recursive: true });
    for (const name of namesIn(from).filter((name) => statOf(join(from, name))?.isDirectory)) {
      const installed = join(from, name);
      const link = join(to, name);
      if (name.startsWith("@")) this.#mirrorPackages(installed, link);
      else {Deno.symlinkSync(this.basePathOf(Deno.realPathSync(installed)), link, {
          type: "junction",
        });}
    }
  }

  [Symbol.dispose](): void {
    if (statOf(this.#scratch)) Deno.removeSync(this.#scratch, { recursive: true });
  }
}
