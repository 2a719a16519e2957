/**
 * A history in a folder.
 *
 * @module
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readBytes, statOf, writeAtomically } from "../../host/files.ts";
import { filesToAdd, type RunFile } from "./runs.ts";
import { isStorePath, MAX_RUN_BYTES, type Store } from "./store.ts";

/** What a folder holds. One that does not exist holds nothing. */
export function openFolder(folder: string): Store {
  const paths = ["runs", "bases"].filter((part) => statOf(join(folder, part))?.isDirectory)
    .flatMap((part) =>
      readdirSync(join(folder, part), { recursive: true, encoding: "utf8" })
        .map((path) => `${part}/${path.replaceAll("\\", "/")}`)
    );
  return {
    paths: paths.filter(isStorePath),
    read: (path) => Promise.try(() => readBytes(join(folder, path), MAX_RUN_BYTES)),
    label: (path) => join(folder, path),
    [Symbol.asyncDispose]: () => Promise.resolve(),
  };
}

/** Stores a run in a folder. False if it was there already. A damaged copy is replaced. */
export async function addToFolder(folder: string, file: RunFile): Promise<boolean> {
  const files = await filesToAdd(openFolder(folder), file);
  for (const { path, bytes } of files) writeAtomically(join(folder, path), bytes);
  return files.length > 0;
}
