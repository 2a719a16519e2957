/**
 * A history on a git branch. Only plumbing and a temporary index are used, so the working tree,
 * the index and HEAD stay as they are.
 *
 * @module
 */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../support/errors.ts";
import { git, requireNotOption, tryGit } from "../git.ts";
import { BlobReader } from "./blob_reader.ts";
import { filesToAdd, type RunFile } from "./runs.ts";
import { isStorePath, type Store } from "./store.ts";

/** Where a history branch is. */
export interface Branch {
  /** Any folder of the repository. */
  cwd: string;
  name: string;
  /** By default `origin`. */
  remote?: string;
}

/** Blob ids by path. */
type Blobs = Map<string, string>;

/** How one try at moving a branch went. */
interface Attempt {
  ok: boolean;
  stderr: string;
  /** Whether it had any run to add. */
  added: boolean;
}

const MAX_ATTEMPTS = 30;
/** The pause before another attempt grows by about this much each time. */
const BACKOFF_MS = 100;
/** A refusal while the branch stands still is a lock held for a moment, or is here to stay. */
const MAX_STALLS = 3;
const IDENTITY = {
  GIT_AUTHOR_NAME: "blurbench",
  GIT_AUTHOR_EMAIL: "blurbench@example.invalid",
  GIT_COMMITTER_NAME: "blurbench",
  GIT_COMMITTER_EMAIL: "blurbench@example.invalid",
};

/** Commits a run to the local branch. False if it was there already. */
export async function addToBranch(branch: Branch, file: RunFile): Promise<boolean> {
  const { cwd, name, remote = "origin" } = branch;
  const ref = await writableRef(branch);
  return await untilAccepted(`update branch "${name}"`, () => tipOf(cwd, ref), async (tip) => {
    const parent = tip ?? await tipOf(cwd, `refs/remotes/${remote}/${name}`);
    const blobs = await storeRun(branch, await blobsAt(cwd, parent), file);
    const commit = await commitOnto(cwd, parent, blobs);
    const outcome = await tryGit(cwd, ["update-ref", ref, commit, tip ?? ""]);
    return { ...outcome, added: commit !== parent };
  });
}

/**
 * Commits a run, and any that only the local branch has, on top of the remote branch. It never
 * forces: after losing a race, it starts again from the winner. False if nothing was new.
 */
export async function pushToBranch(branch: Branch, file: RunFile): Promise<boolean> {
  const { cwd, name, remote = "origin" } = branch;
  const ref = await writableRef(branch);
  const local = await tipOf(cwd, ref);
  return await untilAccepted(`push branch "${name}"`, () => fetchTip(branch), async (tip) => {
    const pushed = await blobsAt(cwd, tip);
    const unpushed = [...await blobsAt(cwd, local)].filter(([path]) => !pushed.has(path));
    const fresh = await storeRun(branch, new Map([...pushed, ...unpushed]), file);
    const commit = await commitOnto(cwd, tip, new Map([...unpushed, ...fresh]));
    if (commit === tip) return { ok: true, stderr: "", added: false };
    const outcome = await tryGit(cwd, ["push", "--quiet", "--", remote, `${commit}:${ref}`]);
    return { ...outcome, added: true };
  });
}

/** What the local branch and the remote one hold. A missing `origin` is passed over. */
export async function openBranch(branch: Branch): Promise<Store> {
  const { cwd, remote } = branch;
  const ref = await checkedRef(branch);
  const blobs = await blobsAt(cwd, await tipOf(cwd, ref));
  if (remote !== undefined || await hasOrigin(cwd)) {
    const remoteBlobs = await blobsAt(cwd, await fetchTip(branch));
    for (const [path, blob] of remoteBlobs) blobs.set(path, blob);
  }
  return storeOf(branch, blobs);
}

function storeOf({ cwd, name }: Branch, blobs: Blobs): Store {
  const reader = new BlobReader(cwd);
  return {
    paths: [...blobs.keys()],
    read: (path) => reader.read(blobs.get(path)!),
    label: (path) => `${name}:${path}`,
    [Symbol.asyncDispose]: () => reader.close(),
  };
}

/** The branch's full ref, once its names and its repository are known to be sound. */
async function checkedRef({ cwd, name, remote = "origin" }: Branch): Promise<string> {
  requireNotOption(name, "branch name");
  requireNotOption(remote, "remote");
  const ref = `refs/heads/${name}`;
  if (name === "HEAD" || !(await tryGit(cwd, ["check-ref-format", ref])).ok) {
    throw new InputError(`"${name}" is not a valid branch name.`);
  }
  await git(cwd, ["rev-parse", "--git-dir"]);
  return ref;
}

/** The branch's full ref, unless it is checked out: moving it would leave that tree behind. */
async function writableRef(branch: Branch): Promise<string> {
  const ref = await checkedRef(branch);
  const worktrees = await git(branch.cwd, ["worktree", "list", "--porcelain"]);
  if (worktrees.split("\n").includes(`branch ${ref}`)) {
    throw new InputError(
      `Cannot add to branch "${branch.name}": it is checked out. Name another, or use --dir.`,
    );
  }
  return ref;
}

/** Tries to advance a branch from its tip until git accepts. True if that added a run. */
async function untilAccepted(
  action: string,
  readTip: () => Promise<string | undefined>,
  advance: (tip?: string) => Promise<Attempt>,
): Promise<boolean> {
  let tip = await readTip();
  let stalls = 0;
  for (let attempt = 1;; attempt++) {
    const { ok, stderr, added } = await advance(tip);
    if (ok) return added;
    await sleep(BACKOFF_MS * attempt * (0.5 + Math.random()));
    const previous = tip;
    tip = await readTip();
    stalls = tip === previous ? stalls + 1 : 0;
    if (stalls === MAX_STALLS || attempt === MAX_ATTEMPTS) {
      throw new InputError(`Cannot ${action} after ${attempt} attempts: ${stderr}`);
    }
  }
}

async function hasOrigin(cwd: string): Promise<boolean> {
  const { ok } = await tryGit(cwd, ["remote", "get-url", "origin"]);
  return ok;
}

async function tipOf(cwd: string, ref: string): Promise<string | undefined> {
  const { ok, stdout } = await tryGit(cwd, ["show-ref", "--verify", "--hash", ref]);
  return ok ? stdout : undefined;
}

/** Fetches by way of a ref of its own, which no other process can be holding. */
async function fetchTip({ cwd, name, remote = "origin" }: Branch): Promise<string | undefined> {
  const ref = `refs/heads/${name}`;
  const listing = await git(cwd, ["ls-remote", "--", remote, ref]);
  if (!listing.split("\n").some((line) => line.endsWith(`\t${ref}`))) return undefined;
  const scratch = `refs/blurbench/${crypto.randomUUID()}`;
  const flags = ["--no-tags", "--no-write-fetch-head", "--no-recurse-submodules", "--refmap="];
  try {
    await git(cwd, ["fetch", "--quiet", ...flags, "--", remote, `${ref}:${scratch}`]);
    return await git(cwd, ["rev-parse", "--verify", scratch]);
  } finally {
    await tryGit(cwd, ["update-ref", "-d", scratch]);
  }
}

/** Writes the blobs that add a run to those `present`. */
async function storeRun(branch: Branch, present: Blobs, file: RunFile): Promise<Blobs> {
  await using store = storeOf(branch, present);
  const blobs: Blobs = new Map();
  for (const { path, bytes } of await filesToAdd(store, file)) {
    blobs.set(path, await git(branch.cwd, ["hash-object", "-w", "--stdin"], { input: bytes }));
  }
  return blobs;
}

async function blobsAt(cwd: string, commit: string | undefined): Promise<Blobs> {
  if (!commit) return new Map();
  const listing = await git(cwd, ["ls-tree", "-r", "--full-tree", commit, "--", "runs", "bases"]);
  const blobs: Blobs = new Map();
  for (const [, blob, path] of listing.matchAll(/^\d+ blob (\w+)\t(.*)$/gm)) {
    if (isStorePath(path!)) blobs.set(path!, blob!);
  }
  return blobs;
}

/** A child of `parent` that adds `blobs`, or `parent` itself if it has them all. */
async function commitOnto(cwd: string, parent: string | undefined, blobs: Blobs): Promise<string> {
  const present = await blobsAt(cwd, parent);
  const added = [...blobs].filter(([path, blob]) => present.get(path) !== blob);
  if (parent && added.length === 0) return parent;
  const folder = await Deno.makeTempDir({ prefix: "blurbench-history-" });
  try {
    const env = { ...IDENTITY, GIT_INDEX_FILE: join(folder, "index") };
    await git(cwd, ["read-tree", parent ?? "--empty"], { env });
    const input = added.map(([path, blob]) => `100644 ${blob}\t${path}\n`).join("");
    await git(cwd, ["update-index", "--index-info"], { env, input });
    const tree = await git(cwd, ["write-tree"], { env });
    const message = `Add benchmark results\n\n${added.map(([path]) => path).join("\n")}\n`;
    const parents = parent ? ["-p", parent] : [];
    return await git(cwd, ["commit-tree", tree, ...parents], { env, input: message });
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
