/**
 * Folders of our own in the system's temporary folder.
 *
 * @module
 */
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../support/errors.ts";
import { causeOf } from "./files.ts";
import { holdFolder } from "./leftovers.ts";

/** With less room than this, a temporary folder counts as full. */
const MIN_FREE_BYTES = 2 ** 20;

let faultListener: ((error: InputError) => void) | undefined;

/** Has `listener` hear of an unusable temporary folder first, before a filter is blamed for it. */
export function onTemporaryFault(listener: (error: InputError) => void): void {
  faultListener = listener;
}

/** Runs an action that writes to the temporary folder, and explains its failure. */
function writing<T>(action: () => T): T {
  try {
    return action();
  } catch (cause) {
    const variable = Deno.build.os === "windows" ? "TEMP" : "TMPDIR";
    const error = new InputError(
      `Cannot write to the temporary folder "${tmpdir()}": ${causeOf(cause)}. ` +
        `Set ${variable} to a writable folder that has room.`,
      { cause },
    );
    faultListener?.(error);
    throw error;
  }
}

/** A new folder, which is removed when it is disposed or when this process ends. */
export class TemporaryFolder implements Disposable {
  readonly path: string;
  readonly #held: Disposable;

  /** `purpose` is a word for the folder's name. */
  constructor(purpose: string) {
    this.path = writing(() => Deno.makeTempDirSync({ prefix: `blurbench-${purpose}-` }));
    this.#held = holdFolder(this.path);
  }

  /** Writes a file in the folder, and gives its path. */
  write(name: string, bytes: Uint8Array): string {
    const path = join(this.path, name);
    writing(() => Deno.writeFileSync(path, bytes));
    return path;
  }

  /** Throws if the folder could not take `bytes` more. */
  requireRoom(bytes = 0): void {
    Deno.removeSync(this.write(".room", new Uint8Array(Math.max(bytes, MIN_FREE_BYTES))));
  }

  [Symbol.dispose](): void {
    this.#held[Symbol.dispose]();
  }
}
