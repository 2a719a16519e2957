/**
 * Builds `dist/` for the npm package, since Deno runs no TypeScript under `node_modules`. It is the
 * source tree as JavaScript, file for file, so that workers, page scripts and assets are found at
 * the same relative paths.
 *
 * @module
 */
import { cpSync, globSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { writeAtomically } from "../host/files.ts";
import { outputOf } from "./commands.ts";

const SOURCE = [
  "mod.ts",
  "deno.json",
  "{support,image,gpu,filters,plugins,fitter,codegen,fixtures,bench,reports,web,host,config,ci,cli}/**",
];
const NOT_SHIPPED = /(_test|_bench|\btesting)\.ts$|\btestdata\b/;

function toJavaScriptPaths(code: string): string {
  return code.replace(/("\.\.?\/[\w./]+)\.ts"/g, '$1.js"');
}

Deno.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
const files = globSync(SOURCE).filter((path) =>
  Deno.statSync(path).isFile && !NOT_SHIPPED.test(path)
);
for (const path of files) {
  if (path.endsWith(".ts")) {
    const { code } = await esbuild.transform(Deno.readTextFileSync(path), { loader: "ts" });
    writeAtomically(join("dist", path.replace(/ts$/, "js")), toJavaScriptPaths(code));
  } else cpSync(path, join("dist", path));
}
await esbuild.stop();

// `deno pack` is what writes declarations for the public API alone.
const scratch = Deno.makeTempDirSync();
try {
  const archive = join(scratch, "a.tgz");
  outputOf(Deno.execPath(), ["pack", "--allow-dirty", "--no-source-maps", "-o", archive]);
  // By a relative name, since GNU tar takes "C:" for a host.
  outputOf("tar", ["-xzf", "a.tgz"], { cwd: scratch });
  const packed = join(scratch, "package");
  for (const path of globSync("**/*.d.ts", { cwd: packed })) {
    cpSync(join(packed, path), join("dist", path));
  }
} finally {
  rmSync(scratch, { recursive: true });
}
