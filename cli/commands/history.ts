import { Command, Option } from "commander";
import { join } from "node:path";
import { addToBranch, type Branch, openBranch, pushToBranch } from "../../ci/history/branch.ts";
import { defaultCommitUrl, subjectOf } from "../../ci/history/commits.ts";
import { addToFolder, openFolder } from "../../ci/history/folder.ts";
import { recoverRun, type RunFile, runFileOf, runsIn } from "../../ci/history/runs.ts";
import { buildSite } from "../../ci/history/site.ts";
import type { Store } from "../../ci/history/store.ts";
import { requireWritable } from "../../host/files.ts";
import { writeJson } from "../../host/json.ts";
import { requireCommitUrl } from "../../reports/history/links.ts";
import { counted } from "../../reports/page/format.ts";
import { InputError } from "../../support/errors.ts";

interface StoreFlags {
  dir?: string;
  branch?: string;
  remote?: string;
}

interface AddFlags extends StoreFlags {
  push?: boolean;
}

function withStoreFlags(command: Command): Command {
  return command
    .option("--dir <dir>", "a history in a folder")
    .addOption(new Option("--branch <name>", "a history on a git branch").conflicts("dir"))
    .addOption(new Option("--remote <name>", "its remote (default: origin)").conflicts("dir"));
}

function branchOf({ branch, remote }: StoreFlags): Branch {
  if (branch === undefined) throw new InputError("Name the history with --dir or --branch.");
  return { cwd: Deno.cwd(), name: branch, remote };
}

function placeOf({ dir, branch }: StoreFlags): string {
  return dir ? `"${dir}"` : `branch "${branch}"`;
}

async function openStore(flags: StoreFlags): Promise<Store> {
  return flags.dir ? openFolder(flags.dir) : await openBranch(branchOf(flags));
}

/** Stores a run where the flags say. False if it was there already. */
async function addRun(flags: AddFlags, file: RunFile): Promise<boolean> {
  if (flags.dir) return await addToFolder(flags.dir, file);
  if (flags.push) return await pushToBranch(branchOf(flags), file);
  return await addToBranch(branchOf(flags), file);
}

const addCommand = withStoreFlags(new Command("add"))
  .description("store a run in a folder or on a git branch")
  .argument("<results>", "a results.json")
  .addOption(new Option("--push", "add to the branch on the remote").conflicts("dir"))
  .action(async (path: string, flags: AddFlags) => {
    const file = runFileOf(path);
    const subject = await subjectOf(Deno.cwd(), file.commit);
    const added = await addRun(flags, { ...file, subject });
    const place = placeOf(flags);
    const verb = flags.push ? "Pushed" : "Added";
    console.log(added ? `${verb} ${file.path} to ${place}` : `${file.path} is already in ${place}`);
  });

const getCommand = withStoreFlags(new Command("get"))
  .description("write a stored run's results.json again")
  .argument("<run>", "its commit, or its path in the history or the site")
  .requiredOption("--out <file>", "where the results go")
  .action(async (name: string, flags: StoreFlags & { out: string }) => {
    await using store = await openStore(flags);
    const { path, results } = await recoverRun(store, name, placeOf(flags));
    writeJson(flags.out, results);
    console.log(`Wrote ${flags.out} from ${path}`);
  });

const buildCommand = withStoreFlags(new Command("build"))
  .description("write a static site of trends, steps and reports")
  .requiredOption("--out <dir>", "where the site goes")
  .option("--commit-url <template>", "an address with {commit} in it (default: from GitHub)")
  .action(async (flags: StoreFlags & { out: string; commitUrl?: string }) => {
    const cwd = Deno.cwd();
    const out = flags.out;
    const commitUrl = flags.commitUrl ?? await defaultCommitUrl(cwd);
    if (commitUrl !== undefined) requireCommitUrl(commitUrl);
    await using store = await openStore(flags);
    const runs = await runsIn(store);
    if (runs.length === 0) {
      throw new InputError(
        `There are no runs in ${placeOf(flags)}. Add one with \`blurbench history add\`.`,
      );
    }
    requireWritable(join(out, "index.html"));
    await buildSite(runs, { out, cwd, commitUrl });
    console.log(`Wrote ${join(out, "index.html")} from ${counted(runs.length, "run")}`);
  });

/** `blurbench history add`, `get` and `build`. */
export const historyCommand: Command = new Command("history")
  .description("keep runs in a folder or a git branch, and chart them")
  .addCommand(addCommand)
  .addCommand(getCommand)
  .addCommand(buildCommand);
