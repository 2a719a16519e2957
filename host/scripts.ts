/**
 * The JavaScript that pages carry inline. Packages load on first use, so that commands which write
 * no page do not pay for them.
 *
 * @module
 */
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from "esbuild";
import { foldersAbove, statOf } from "./files.ts";

let buildsRunning = 0;

/** The folder of the package that a specifier names, as `importer` would find it. */
function packageFolder(specifier: string, name: string, importer: string): string {
  let file: string;
  try {
    file = fileURLToPath(import.meta.resolve(specifier));
  } catch {
    // Not one of ours, but of a package that we use.
    file = createRequire(importer).resolve(specifier);
  }
  for (const folder of foldersAbove(file)) {
    const manifest = join(folder, "package.json");
    if (statOf(manifest) && JSON.parse(Deno.readTextFileSync(manifest)).name === name) {
      return folder;
    }
  }
  throw new Error(`"${specifier}" is no package that a browser can use`);
}

/** Resolves a package's specifier, in `node_modules` or else in Deno's cache. */
async function resolvePackage(
  build: PluginBuild,
  { path, importer, resolveDir, kind, pluginData }: OnResolveArgs,
): Promise<OnResolveResult | undefined> {
  // `pluginData` marks the lookups below, which esbuild must answer itself.
  if (pluginData) return undefined;
  if (path === "blurbench") {
    return { path: fileURLToPath(new URL("../web/library.ts", import.meta.url)) };
  }
  async function lookUp(specifier: string, folder: string): Promise<OnResolveResult | undefined> {
    const options = { importer, resolveDir: folder, kind, pluginData: true };
    const { errors, path, sideEffects } = await build.resolve(specifier, options);
    return errors.length === 0 ? { path, sideEffects } : undefined;
  }
  const installed = await lookUp(path, resolveDir);
  if (installed) return installed;
  const [, name, subpath] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(path)!;
  const folder = packageFolder(path, name!, importer);
  // From inside, a package is found by its own name if it lists its exports.
  return await lookUp(path, folder) ?? await lookUp(`.${subpath || "/"}`, folder);
}

/** Deno keeps packages in a cache of its own, where esbuild would not look. */
const PACKAGES: Plugin = {
  name: "packages",
  setup(build) {
    build.onResolve({ filter: /^[@a-z][^:]*$/ }, (args) => resolvePackage(build, args));
  },
};

/** A browser module, or the text of one, and all that it imports, as one classic script. */
export async function bundle(entry: URL | string): Promise<string> {
  const esbuild = await import("esbuild");
  const input = typeof entry === "string"
    ? { stdin: { contents: entry, resolveDir: Deno.cwd() } }
    : { entryPoints: [fileURLToPath(entry)] };
  buildsRunning++;
  try {
    const { outputFiles } = await esbuild.build({
      ...input,
      plugins: [PACKAGES],
      define: { "import.meta.url": '"file:///blurbench"' },
      bundle: true,
      format: "iife",
      // Unminified output names each module's path, which a published page must not reveal.
      minify: true,
      target: "es2022",
      tsconfigRaw: {},
      logLevel: "silent",
      write: false,
    });
    return outputFiles.map((file) => file.text).join("");
  } finally {
    // Builds share one child process, which would keep Deno alive.
    buildsRunning--;
    if (buildsRunning === 0) await esbuild.stop();
  }
}

/** The build of Chart.js that defines the global `Chart`, with its licence banner. */
export async function chartLibrary(): Promise<string> {
  // Resolving alone does not make Deno install the package.
  await import("chart.js");
  const path = new URL("chart.umd.min.js", import.meta.resolve("chart.js"));
  return (await Deno.readTextFile(path)).replace(/^\/\/# sourceMappingURL=.*$/m, "");
}
