/**
 * Where the GLSL compiler's files are. A clone takes them from npm. The npm package carries copies,
 * and its build (`tools/dist.ts`) replaces this module with one that points at them.
 *
 * @module
 */

/** The folder that holds `assets/glslang/` and `assets/twgsl/`. */
export async function compilerFolder(): Promise<URL> {
  // Resolving alone does not make Deno install the package.
  await import("@babylonjs/core/package.json", { with: { type: "json" } });
  return new URL(".", import.meta.resolve("@babylonjs/core/package.json"));
}
