import { globSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as running from "../../bench/engine.ts";
import manifest from "../../deno.json" with { type: "json" };
import { statOf } from "../../host/files.ts";
import { InputError, messageOf } from "../../support/errors.ts";
import type { Checkout } from "./checkout.ts";

/** A catalogue and the executor that runs it. */
export type Engine = typeof running;

const ENTRY = "bench/engine.ts";

/** The engine of each side of a gate. */
export interface Engines {
  base: Engine;
  head: Engine;
  /** The files that they were loaded from, if they are not the running release's. */
  modules?: { base: string; head: string };
}

/** In blurbench's own repository the built-in filters are under test; elsewhere they are a given. */
export async function enginesFor(checkout: Checkout): Promise<Engines> {
  const { root, repository } = checkout;
  if (!isBlurbench(root) || !isBlurbench(repository)) return { base: running, head: running };
  const modules = { base: join(root, ENTRY), head: join(repository, ENTRY) };
  const [base, head] = await Promise.all([
    loadEngine(modules.base, (why) => checkout.unbuildable(why)),
    loadEngine(modules.head, (why) => new InputError(`In "${repository}", ${why}`)),
  ]);
  // One executor for both, where it has not changed, lets identical plans be told at a glance.
  const isSameExecutor = executorSource(root) === executorSource(repository);
  return { base: isSameExecutor ? { ...base, prepare: head.prepare } : base, head, modules };
}

async function loadEngine(path: string, errorFor: (why: string) => Error): Promise<Engine> {
  try {
    return await import(pathToFileURL(path).href);
  } catch (error) {
    throw errorFor(`its filters do not load: ${messageOf(error)}`);
  }
}

function isBlurbench(root: string): boolean {
  const manifestPath = join(root, "deno.json");
  if (!statOf(join(root, ENTRY)) || !statOf(manifestPath)) return false;
  return Deno.readTextFileSync(manifestPath).includes(`"${manifest.name}"`);
}

/** The text of every file that decides how a plan is run. */
function executorSource(root: string): string {
  return globSync("{gpu/**/*.{ts,wgsl},image/formats.ts}", { cwd: root })
    .filter((file) => !file.includes("test"))
    .sort()
    .map((file) => Deno.readTextFileSync(join(root, file)))
    .join("\n");
}
