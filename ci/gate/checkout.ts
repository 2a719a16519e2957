import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { namesIn, statOf } from "../../host/files.ts";
import { TemporaryFolder } from "../../host/temporary.ts";
import { InputError } from "../../support/errors.ts";
import { git, requireNotOption, tryGit } from "../git.ts";
import { LargeFiles } from "./large_files.ts";

const SUBMODULE_MODE = "160000";
/** A line of `git ls-files --stage`. */
const INDEX_ENTRY = /^(?<mode>\d+) (?<object>\w+) \d\t(?<path>.*)$/s;
/** How the copy is checked out. The `lfs` settings leave Git LFS files as pointers, whether or not it is installed. */
const CHECKOUT_SETTINGS = [
  "core.splitIndex=false",
  "core.sparseCheckout=false",
  "core.fsmonitor=false",
  "filter.lfs.process=",
  "filter.lfs.smudge=",
  "filter.lfs.required=false",
];

function isInside(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath.split(sep)[0] !== ".." && !isAbsolute(relativePath);
}

/** The first of some folders that is a repository of its own, and has a commit. */
async function submoduleWith(commit: string, ...folders: string[]): Promise<string | undefined> {
  for (const folder of folders) {
    const isRepository = statOf(join(folder, ".git")) ?? statOf(join(folder, "HEAD"));
    if (!isRepository) continue;
    const { ok } = await tryGit(folder, ["cat-file", "-e", `${commit}^{commit}`], {
      env: { GIT_WORK_TREE: folder },
    });
    if (ok) return folder;
  }
}

/** The commit that `ref` names, or its merge base with HEAD if it is a branch. */
async function baseCommit(cwd: string, ref: string): Promise<string> {
  const advice = "In a shallow clone, fetch the whole history.";
  const commit = await tryGit(cwd, ["rev-parse", "--verify", "--quiet", `${ref}^{commit}`]);
  if (!commit.ok) throw new InputError(`The git ref "${ref}" names no commit here. ${advice}`);
  const { stdout: fullName } = await tryGit(cwd, ["rev-parse", "--symbolic-full-name", ref]);
  const isBranch = /^refs\/(heads|remotes)\//.test(fullName);
  if (!isBranch) return commit.stdout;
  const mergeBase = await tryGit(cwd, ["merge-base", "HEAD", commit.stdout]);
  if (!mergeBase.ok) throw new InputError(`"${ref}" and HEAD have no commit in common. ${advice}`);
  return mergeBase.stdout;
}

/** A commit's files in a temporary folder. The repository's tree, index and refs are only read. */
export class Checkout implements Disposable {
  readonly #folder = new TemporaryFolder("base");
  readonly #scratch = Deno.realPathSync(this.#folder.path);
  /** The top of the copy. */
  readonly root: string = join(this.#scratch, "tree");
  /** The copy's files that Git LFS holds, each with what restores it. */
  readonly #largeFiles = new Map<string, LargeFiles>();
  /** The folder and commit of each submodule whose commit is not on this machine. */
  readonly #absentSubmodules = new Map<string, string>();
  /** The copy's `package.json` files. */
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
    const commit = await baseCommit(cwd, ref);
    return new Checkout(Deno.realPathSync(top.stdout), commit, `${ref} (${commit.slice(0, 10)})`);
  }

  /** Writes the files of the commit and of its submodules, and lends it the installed packages. */
  async fill(): Promise<void> {
    await this.#write(this.repository, this.commit, "");
    for (const [file, largeFiles] of this.#largeFiles) largeFiles.restoreIfSmall(file);
    this.linkPackages(join(this.root, "package.json"));
    for (const manifest of this.#manifests) this.linkPackages(manifest);
  }

  /** Writes one repository's tree at `subfolder` of the copy, through an index of its own. */
  async #write(repository: string, commit: string, subfolder: string): Promise<void> {
    const target = join(this.root, subfolder);
    const workingTree = join(this.repository, subfolder);
    Deno.mkdirSync(target, { recursive: true });
    const gitInCopy = await this.#gitIn(target, repository);
    await gitInCopy("read-tree", commit);
    await gitInCopy("checkout-index", "--all");

    const gitFolder = resolve(target, await gitInCopy("rev-parse", "--git-common-dir"));
    const largeFiles = new LargeFiles(gitFolder, workingTree, target);
    const lfsListing = await gitInCopy("ls-files", "-z", ":(attr:filter=lfs)");
    for (const file of lfsListing.split("\0").filter(Boolean)) {
      this.#largeFiles.set(join(target, file), largeFiles);
    }

    const listing = await gitInCopy("ls-files", "--stage", "-z");
    for (const line of listing.split("\0")) {
      const { mode, object = "", path = "" } = INDEX_ENTRY.exec(line)?.groups ?? {};
      if (basename(path) === "package.json") this.#manifests.push(join(target, path));
      if (mode !== SUBMODULE_MODE) continue;
      const submodule = await submoduleWith(
        object,
        join(workingTree, path),
        join(gitFolder, "modules", path),
      );
      if (submodule) await this.#write(submodule, object, join(subfolder, path));
      else this.#absentSubmodules.set(join(target, path), object);
    }
  }

  /** Git with a repository's objects, but with `target` as its tree and a scratch index. */
  async #gitIn(
    target: string,
    repository: string,
  ): Promise<(...args: string[]) => Promise<string>> {
    const gitFolder = await git(repository, ["rev-parse", "--absolute-git-dir"], {
      env: { GIT_WORK_TREE: target },
    });
    const env = {
      GIT_INDEX_FILE: join(this.#scratch, "index"),
      GIT_WORK_TREE: target,
      GIT_DIR: gitFolder,
    };
    const settings = CHECKOUT_SETTINGS.flatMap((setting) => ["-c", setting]);
    return (...args) => git(target, [...settings, ...args], { env });
  }

  /** Where the base has the working tree's `path`. A path outside the repository stays as it is. */
  basePathOf(path: string): string {
    const inCopy = this.#pathInCopy(resolve(path));
    const existing = [inCopy, path].find((candidate) => statOf(candidate));
    if (!existing) return inCopy;
    const realPath = Deno.realPathSync(existing);
    if (isInside(this.root, realPath)) return realPath;
    // A link may lead back into the working tree. Only installed packages are borrowed from there.
    const isInstalled = isInside(this.repository, realPath) &&
      relative(this.repository, realPath).split(sep).includes("node_modules");
    return isInstalled ? realPath : this.#pathInCopy(realPath);
  }

  /** The same place in the copy, for an absolute path that is in the repository. */
  #pathInCopy(path: string): string {
    if (!isInside(this.repository, path)) return path;
    return join(this.root, relative(this.repository, path));
  }

  /** Brings in what Git LFS holds at or under a path of the copy. Throws if the base lacks it. */
  async require(path: string): Promise<void> {
    for (const [folder, commit] of this.#absentSubmodules) {
      if (!isInside(folder, path)) continue;
      const name = relative(this.root, folder);
      throw this.unbuildable(
        `its submodule "${name}" is at commit ${commit.slice(0, 10)}, which is not here. ` +
          `Run \`git submodule update --init --recursive\` and \`git -C ${name} fetch origin ${commit}\`.`,
      );
    }
    for (const [file, largeFiles] of this.#largeFiles) {
      if (!isInside(path, file)) continue;
      const problem = await largeFiles.restore(file);
      if (problem) {
        throw this.unbuildable(
          `Git LFS does not have "${relative(this.root, file)}" (${problem}).`,
        );
      }
    }
  }

  /** The error for a base that cannot be measured, with the copy's paths as the repository's. */
  unbuildable(why: string): InputError {
    const absent = [...this.#absentSubmodules.keys()].map((folder) => relative(this.root, folder));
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
    for (const name of namesIn(from)) {
      const installed = join(from, name);
      if (!statOf(installed)?.isDirectory) continue;
      const link = join(to, name);
      const isScope = name.startsWith("@");
      if (isScope) {
        this.#mirrorPackages(installed, link);
      } else {
        const target = this.basePathOf(Deno.realPathSync(installed));
        Deno.symlinkSync(target, link, { type: "junction" });
      }
    }
  }

  [Symbol.dispose](): void {
    this.#folder[Symbol.dispose]();
  }
}
