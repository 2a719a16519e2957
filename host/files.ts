import { basename, dirname, join } from "node:path";
import { InputError, messageOf } from "../support/errors.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is a file, not a folder",
  EEXIST: "part of the path is a file, not a folder",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the file system is read-only",
};

/** How much of a page is read to tell who wrote it. */
const PAGE_HEAD_BYTES = 4096;
/** What marks a page as ours. */
const OWN_PAGE_MARKS = [
  /<meta name="generator" content="blurbench">/,
  // Pages of earlier releases have no such tag, but all begin their styles alike.
  /href="data:,">\s*<title>[^<]*<\/title>\s*<style>:root \{[^}]*--dark:;[^}]*--paper: var\(--light,/,
  // The demo of `export --dynamic`.
  /href="data:,">\s*<title>A blur for any σ<\/title>/,
];

/** Why the file system refused, in plain words. */
export function causeOf(error: unknown): string {
  return CAUSES[(error as { code?: string }).code ?? ""] ?? messageOf(error);
}

function fileError(verb: string, path: string, error: unknown): InputError {
  return new InputError(`Cannot ${verb} "${path}": ${causeOf(error)}.`, { cause: error });
}

/** What is at `path`, or undefined if nothing is. */
export function statOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** The folders that hold an absolute path, from the nearest to the root. */
export function foldersAbove(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [] : [parent, ...foldersAbove(parent)];
}

function mebibytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20)} MiB`;
}

/** Reads a whole file. One that is empty or over `maxBytes` is refused before it is read. */
export function readBytes(path: string, maxBytes: number): Uint8Array {
  const { size = 0, isCharDevice } = statOf(path) ?? {};
  if (isCharDevice) throw new InputError(`Cannot read "${path}": it is a device, not a file.`);
  if (size > maxBytes) {
    const limit = mebibytes(maxBytes);
    throw new InputError(
      `Cannot read "${path}": it holds ${mebibytes(size)}, and the limit is ${limit}.`,
    );
  }
  let bytes: Uint8Array;
  try {
    bytes = Deno.readFileSync(path);
  } catch (error) {
    throw fileError("read", path, error);
  }
  if (bytes.length === 0) throw new InputError(`Cannot read "${path}": the file is empty.`);
  return bytes;
}

/** The first bytes of a file, however large it is. */
export function readStart(path: string, count: number): Uint8Array {
  try {
    using file = Deno.openSync(path);
    const bytes = new Uint8Array(count);
    return bytes.subarray(0, file.readSync(bytes) ?? 0);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** The names in a folder. */
export function namesIn(folder: string): string[] {
  try {
    return [...Deno.readDirSync(folder)].map(({ name }) => name);
  } catch (error) {
    throw fileError("read", folder, error);
  }
}

/** Writes a file beside `path` and hands it to `finish`. Whatever is left of it is removed. */
function withDraft(path: string, data: string | Uint8Array, finish: (draft: string) => void): void {
  const draft = join(dirname(path), `.${basename(path).slice(0, 64)}.${crypto.randomUUID()}.tmp`);
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    using file = Deno.openSync(draft, { write: true, createNew: true });
    const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
    let written = 0;
    while (written < bytes.length) written += file.writeSync(bytes.subarray(written));
    file.syncSync();
    finish(draft);
  } catch (error) {
    throw fileError("write", path, error);
  } finally {
    if (statOf(draft)) Deno.removeSync(draft);
  }
}

/**
 * Writes a file whole or not at all, making its folder. It is synchronous so that a signal handler
 * can never run between the write and the rename.
 */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  withDraft(path, data, (draft) => Deno.renameSync(draft, path));
}

/** Whether `path` holds a web page that blurbench did not write. */
export function isForeignPage(path: string): boolean {
  const info = statOf(path);
  if (!/\.html?$/i.test(path) || !info?.isFile || info.size === 0) return false;
  const head = new TextDecoder().decode(readStart(path, PAGE_HEAD_BYTES));
  return !OWN_PAGE_MARKS.some((mark) => mark.test(head));
}

/**
 * Fails now, not after minutes of work, if `path` could not be written, or holds someone else's
 * page. Such a page may be replaced only if `isNamedByUser`: they typed that file's own name.
 */
export function requireWritable(path: string, { isNamedByUser = false } = {}): void {
  if (statOf(path)?.isDirectory) throw fileError("write", path, { code: "EISDIR" });
  if (!isNamedByUser && isForeignPage(path)) {
    throw new InputError(
      `Cannot write "${path}": it would replace a page that blurbench did not write. ` +
        "Move that page, or choose another --out.",
    );
  }
  withDraft(path, "probe", () => {});
}
