/**
 * What the current repository, if there is one, knows of a history's commits.
 *
 * @module
 */
import { isCommitId } from "../../reports/history/links.ts";
import { tryGit } from "../git.ts";
import type { StoredRun } from "./runs.ts";

/** A GitHub remote, over HTTPS or SSH. It captures `owner/name`. */
const GITHUB_REMOTE = /^(?:\w+:\/\/)?(?:[^/@]+@)?github\.com[:/]([\w.-]+\/[\w.-]+?)(?:\.git)?\/?$/;
const MAX_SUBJECT_LENGTH = 200;

/** The first line of a commit's message, if the repository has that commit. */
export async function subjectOf(cwd: string, commit: string | null): Promise<string | undefined> {
  if (!isCommitId(commit)) return undefined;
  const format = ["--no-show-signature", "--encoding=UTF-8", "--format=%s"];
  const characters = [...await askGit(cwd, ["log", "-1", ...format, commit, "--"])];
  const ending = characters.length > MAX_SUBJECT_LENGTH ? "…" : "";
  return characters.slice(0, MAX_SUBJECT_LENGTH).join("") + ending || undefined;
}

/** The commit address of the repository that Actions names, or else of a GitHub `origin`. */
export async function defaultCommitUrl(cwd: string): Promise<string | undefined> {
  const server = Deno.env.get("GITHUB_SERVER_URL");
  const repository = Deno.env.get("GITHUB_REPOSITORY");
  if (server && repository) return `${server}/${repository}/commit/{commit}`;
  const origin = await askGit(cwd, ["config", "--get", "remote.origin.url"]);
  const path = GITHUB_REMOTE.exec(origin)?.[1];
  return path ? `https://github.com/${path}/commit/{commit}` : undefined;
}

/**
 * CI runs start out of order and old commits are run again, and either would put a step at the wrong
 * commit. So ancestry decides where git knows every commit, and otherwise each commit's first run.
 */
export async function inCommitOrder(byDate: StoredRun[], cwd: string): Promise<StoredRun[]> {
  const groups = Map.groupBy(byDate, ({ name, environment }) => environment.commit ?? name);
  const commits = [...groups.keys()];
  const args = ["rev-list", "--date-order", "--reverse", "--ignore-missing", "--stdin"];
  const listing = await askGit(cwd, args, `${commits.filter(isCommitId).join("\n")}\n`);
  const byAncestry = listing.split("\n").filter((commit) => groups.has(commit));
  const order = byAncestry.length === commits.length ? byAncestry : commits;
  return order.flatMap((commit) => groups.get(commit)!);
}

/** Git's output, or nothing if it fails: a history in a folder needs neither a repository nor git. */
async function askGit(cwd: string, args: string[], input?: string): Promise<string> {
  const outcome = await tryGit(cwd, args, { input }).catch(() => undefined);
  return outcome?.ok ? outcome.stdout : "";
}
