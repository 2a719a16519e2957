/**
 * From Vulkan GLSL to WGSL, by glslang and Tint as Babylon.js builds them for WebAssembly.
 *
 * @module
 */
import { messageOf } from "../../support/errors.ts";

/** Compiles one stage. It throws an error whose message is the compiler's own log. */
export type GlslCompiler = (source: string, stage: "vertex" | "fragment") => string;

let loading: Promise<GlslCompiler> | undefined;

/** Starts the compiler, once. */
export function loadGlslCompiler(): Promise<GlslCompiler> {
  return loading ??= load();
}

async function load(): Promise<GlslCompiler> {
  // Resolving alone does not make Deno install the package.
  await import("@babylonjs/core/package.json", { with: { type: "json" } });
  const log: string[] = [];
  const [glslang, tint] = await Promise.all([
    start<{ compileGLSL(source: string, stage: string): Uint32Array }>("glslang", log),
    start<{ convertSpirV2WGSL(words: Uint32Array): string }>("twgsl", log),
  ]);
  return (source, stage) => {
    log.length = 0;
    try {
      const code = tint.convertSpirV2WGSL(glslang.compileGLSL(source, stage));
      if (/@(vertex|fragment)\b/.test(code)) return code;
      log.push(code);
    } catch (error) {
      log.push(messageOf(error));
    }
    throw new Error(log.join("\n"));
  };
}

/** Each is a script for a browser, so it is shown none of Node, and a console that keeps its words. */
async function start<T>(name: string, log: string[]): Promise<T> {
  const read = (extension: string): Promise<Uint8Array> =>
    Deno.readFile(
      new URL(
        `assets/${name}/${name}.${extension}`,
        import.meta.resolve("@babylonjs/core/package.json"),
      ),
    );
  const [script, wasm] = await Promise.all([read("js"), read("wasm")]);
  const keep = (line: string): number => log.push(line);
  const module = { exports: undefined as unknown as (url: string) => Promise<T> };
  const fetch = (): Promise<Response> =>
    Promise.resolve(
      new Response(wasm as BodyInit, { headers: { "content-type": "application/wasm" } }),
    );
  const scope = {
    module,
    exports: {},
    process: undefined,
    window: {},
    document: {},
    fetch,
    console: { log: keep, warn: keep, error: keep },
  };
  new Function(...Object.keys(scope), new TextDecoder().decode(script))(...Object.values(scope));
  return await module.exports(`${name}.wasm`);
}
