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
import { compilerFolder } from "../host/importer/compiler_files.ts";
import { outputOf } from "./commands.ts";

const SOURCE = [
  "mod.ts",
  "deno.json",
  "{support,image,gpu,filters,plugins,fitter,codegen,fixtures,bench,reports,web,host,config,ci,cli,library}/**",
];
const NOT_SHIPPED = /(_test|_bench|\btesting)\.ts$|\btestdata\b/;

/** What the package takes from Babylon.js: glslang, Tint, and the terms that they come under. */
const COMPILER_FILES = [
  "assets/glslang/glslang.js",
  "assets/glslang/glslang.wasm",
  "assets/twgsl/twgsl.js",
  "assets/twgsl/twgsl.wasm",
  "license.md",
  "NOTICE.md",
];
/** The package's `compiler_files.js`. */
const COMPILER_LOCATOR = `export async function compilerFolder() {
  return new URL("./compiler/", import.meta.url);
}
`;

function toJavaScriptPaths(code: string): string {
  return code.replace(/("\.\.?\/[\w./]+)\.ts"/g, '$1.js"');
}

async function transpileSource(): Promise<void> {
  for (const path of globSync(SOURCE)) {
    if (!Deno.statSync(path).isFile || NOT_SHIPPED.test(path)) continue;
    if (path.endsWith(".ts")) {
      const { code } = await esbuild.transform(Deno.readTextFileSync(path), { loader: "ts" });
      writeAtomically(join("dist", path.replace(/ts$/, "js")), toJavaScriptPaths(code));
    } else {
      cpSync(path, join("dist", path));
    }
  }
  await esbuild.stop();
}

/** Copies the GLSL compiler out of Babylon.js, so that users need not install the whole engine. */
async function copyGlslCompiler(): Promise<void> {
  const source = fileURLToPath(await compilerFolder());
  const target = "dist/host/importer/compiler";
  for (const path of COMPILER_FILES) cpSync(join(source, path), join(target, path));
  cpSync("tools/compiler_notices.txt", join(target, "THIRD_PARTY.txt"));
  writeAtomically("dist/host/importer/compiler_files.js", COMPILER_LOCATOR);
}

/** Takes the types from `deno pack`, which writes them for the public API alone. */
function writeDeclarations(): void {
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
}

Deno.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
await transpileSource();
await copyGlslCompiler();
writeDeclarations();
