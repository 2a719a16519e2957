/**
 * Asks for Deno's permissions before any work, so that a missing one is named with its flag and is
 * not mistaken for a missing file.
 *
 * @module
 */
import { fileURLToPath } from "node:url";
import { InputError } from "../support/errors.ts";

/** A permission, and what it is for. */
export interface Need {
  permission: Deno.PermissionDescriptor;
  /** It follows "to", as in `read "mine.json"`. */
  purpose: string;
}

const PACKAGE_ROOT = new URL("..", import.meta.url);

/** Whether a permission is held already. It never prompts. */
export function isGranted(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

/** Reading one of the user's files. */
export function toRead(path: string): Need {
  return { permission: { name: "read", path }, purpose: `read "${path}"` };
}

/** Reading blurbench's own files. A copy that is served from a registry has none on disk. */
export function toReadPackage(purpose: string): Need[] {
  if (PACKAGE_ROOT.protocol !== "file:") return [];
  return [{ permission: { name: "read", path: fileURLToPath(PACKAGE_ROOT) }, purpose }];
}

/** Throws, with every flag that `caller` lacks, unless each need is granted or a prompt grants it. */
export function requirePermissions(caller: string, needs: readonly Need[]): void {
  const refused = needs.filter(({ permission }) =>
    Deno.permissions.requestSync(permission).state !== "granted"
  );
  if (refused.length === 0) return;
  const flags = [...Map.groupBy(refused, ({ permission }) => permission.name)]
    .map(([name, [first]]) => `--allow-${name} to ${first!.purpose}`);
  const list = new Intl.ListFormat("en-GB").format(flags);
  throw new InputError(`${caller}() needs ${list}. Run Deno again with that.`);
}
