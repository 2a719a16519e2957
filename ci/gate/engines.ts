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

/** In blurbench's own repository the built-in filters are under test; elsewhere they are a given. */
export async function enginesFor(
  checkout: Checkout,
): Promise<{ base: Engine; head: Engine; modules?: { base: string; head: string } }> {
  const roots = [checkout.root, checkout.repository];
  if (!roots.every(isBlurbench)) return { base: running, head: running };
  const [base, head] = await Promise.all(
    roots.map((root): Promise<Engine> =>
      import(pathToFileURL(join(root, ENTRY)).href).catch((error) => {
        const why = `its filters do not load: ${messageOf(error)}`;
        throw root === checkout.root
          ? checkout.unbuildable(why)
          : new InputError(`In "${root}", ${why}`);
      })
    ),
  ) as [Engine, Engine];
  // One executor for both, where it has not changed, lets identical plans be told at a glance.
  const unchanged = executorText(checkout.root) === executorText(checkout.repository);
  return {
    base: unchanged ? { ...base, prepare: head.prepare } : base,
    head,
    modules: { base: join(checkout.root, ENTRY), head: join(checkout.repository, ENTRY) },
  };
}

function isBlurbench(root: string): boolean {
  return [ENTRY, "deno.json"].every((file) => statOf(join(root, file))) &&
    Deno.readTextFileSync(join(root, "deno.json")).includes(`"${manifest.name}"`);
}

function executorText(root: string): string {
  return globSync("{gpu/**/*.{ts,wgsl},image/formats.ts}", { cwd: root }).filter((file) =>
    !file.includes("test")
  ).sort()
    .map((file) => Deno.readTextFileSync(join(root, file))).join("\n");
}
