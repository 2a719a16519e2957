/**
 * The JavaScript that pages carry inline. Packages load on first use, so that commands which write
 * no page do not pay for them.
 *
 * @module
 */
import { fileURLToPath } from "node:url";

let buildsRunning = 0;

/** A browser module and its relative imports, as one classic script. */
export async function bundle(entry: URL): Promise<string> {
  const esbuild = await import("esbuild");
  buildsRunning++;
  try {
    const { outputFiles } = await esbuild.build({
      entryPoints: [fileURLToPath(entry)],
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
    if (--buildsRunning === 0) await esbuild.stop();
  }
}

/** The build of Chart.js that defines the global `Chart`, with its licence banner. */
export async function chartLibrary(): Promise<string> {
  // Resolving alone does not make Deno install the package.
  await import("chart.js");
  const path = new URL("chart.umd.min.js", import.meta.resolve("chart.js"));
  return (await Deno.readTextFile(path)).replace(/^\/\/# sourceMappingURL=.*$/m, "");
}
