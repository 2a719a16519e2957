import { relative } from "node:path";
import { CONFIG_FILE } from "../../config/config.ts";
import { statOf } from "../../host/files.ts";
import { unique } from "../../support/numbers.ts";
import { tryGit } from "../git.ts";
import type { Checkout } from "./checkout.ts";

/** The base's own version of each plug-in. Only one that the change itself adds may be missing. */
export async function basePlugins(checkout: Checkout, paths: readonly string[]): Promise<string[]> {
  const found: string[] = [];
  for (const path of paths) {
    const isListed = path.startsWith(checkout.root);
    checkout.linkPackages(isListed ? path : checkout.basePathOf(path));
    const inTree = isListed ? checkout.workingPathOf(path) : path;
    const twin = checkout.basePathOf(inTree);
    await checkout.require(twin);
    if (statOf(twin)) found.push(twin);
    else if (isListed || (await tryGit(".", ["check-ignore", "--quiet", "--", inTree])).ok) {
      throw checkout.unbuildable(
        `it has no "${
          relative(".", inTree)
        }". If that is generated or downloaded, put the command ` +
          `that makes it in "gate": { "prepare": … } in ${CONFIG_FILE}.`,
      );
    }
  }
  return unique(found);
}

/** Both sides are scored on the working tree's images. The base's own serve where those are gone. */
export async function baseImages(checkout: Checkout, names: readonly string[]): Promise<string[]> {
  const found: string[] = [];
  for (const name of names) {
    const inTree = name.startsWith(checkout.root) ? checkout.workingPathOf(name) : name;
    // A folder is the base's where it can be, so that an image taken out of it shows as gone.
    const prefersBase = inTree !== name && (!statOf(inTree) || statOf(inTree)!.isDirectory);
    const twin = checkout.basePathOf(inTree);
    const failure = prefersBase && await checkout.require(twin).catch((error: Error) => error);
    if (prefersBase && !failure && statOf(twin)) found.push(twin);
    else if (inTree === name || statOf(inTree)) found.push(inTree);
    else throw failure || checkout.unbuildable(`it has no "${relative(".", inTree)}".`);
  }
  return found;
}
