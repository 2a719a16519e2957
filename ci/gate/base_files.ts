import { relative } from "node:path";
import type { Profile } from "../../bench/predict/profile.ts";
import { CONFIG_FILE } from "../../config/config.ts";
import { statOf } from "../../host/files.ts";
import { imagesOfPlugin } from "../../host/plugins.ts";
import { isProfileFile, loadProfiles } from "../../host/profiles.ts";
import { InputError } from "../../support/errors.ts";
import { unique } from "../../support/numbers.ts";
import { tryGit } from "../git.ts";
import type { Checkout } from "./checkout.ts";

/** The base's own version of each plug-in. Only one that the change itself adds may be missing. */
export async function basePlugins(checkout: Checkout, paths: readonly string[]): Promise<string[]> {
  const plugins: string[] = [];
  for (const path of paths) {
    const isListedByBase = path.startsWith(checkout.root);
    checkout.linkPackages(isListedByBase ? path : checkout.basePathOf(path));
    const workingPath = isListedByBase ? checkout.workingPathOf(path) : path;
    const basePath = checkout.basePathOf(workingPath);
    await checkout.require(basePath);
    if (statOf(basePath)) {
      plugins.push(basePath);
      for (const image of await imagesOfPlugin(basePath)) await checkout.require(image);
    } else if (isListedByBase || await isIgnoredByGit(workingPath)) {
      const name = relative(".", workingPath);
      throw checkout.unbuildable(
        `it has no "${name}". If that is generated or downloaded, put the command ` +
          `that makes it in "gate": { "prepare": … } in ${CONFIG_FILE}.`,
      );
    }
  }
  return unique(plugins);
}

async function isIgnoredByGit(path: string): Promise<boolean> {
  const { ok } = await tryGit(".", ["check-ignore", "--quiet", "--", path]);
  return ok;
}

/**
 * The base's own version of each profile. Nothing is predicted with these, so one that the base
 * lacks, or that cannot be read there, is left out.
 */
export async function baseProfiles(
  checkout: Checkout,
  names: readonly string[] = [],
): Promise<Profile[]> {
  const profiles: Profile[] = [];
  for (const name of names) {
    try {
      if (!isProfileFile(name)) {
        profiles.push(...loadProfiles([name]));
        continue;
      }
      const path = name.startsWith(checkout.root) ? name : checkout.basePathOf(name);
      await checkout.require(path);
      profiles.push(...loadProfiles([path]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return profiles;
}

/** Both sides are scored on the working tree's images and blur maps. The base's own serve where those are gone. */
export async function baseImages(checkout: Checkout, names: readonly string[]): Promise<string[]> {
  const images: string[] = [];
  for (const name of names) {
    const isListedByBase = name.startsWith(checkout.root);
    images.push(isListedByBase ? await imagePath(checkout, name) : name);
  }
  return images;
}

/** Where to read an image, or a folder of them, that the base's config lists. */
async function imagePath(checkout: Checkout, listedPath: string): Promise<string> {
  const workingPath = checkout.workingPathOf(listedPath);
  const inWorkingTree = statOf(workingPath);
  if (inWorkingTree && !inWorkingTree.isDirectory) return workingPath;

  // A folder is the base's where it can be, so that an image taken out of it shows as gone.
  const basePath = checkout.basePathOf(workingPath);
  try {
    await checkout.require(basePath);
  } catch (error) {
    if (inWorkingTree) return workingPath;
    throw error;
  }
  if (statOf(basePath)) return basePath;
  if (inWorkingTree) return workingPath;
  throw checkout.unbuildable(`it has no "${relative(".", workingPath)}".`);
}
