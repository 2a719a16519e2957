/**
 * From Vulkan GLSL to WGSL, by glslang and Tint as Babylon.js builds them for WebAssembly.
 *
 * @module
 */
import { messageOf } from "../../support/errors.ts";
import { compilerFolder } from "./compiler_files.ts";

/** Compiles one stage. It throws an error whose message is the compiler's own log. */
export type GlslCompiler = (source: string, stage: "vertex" | "fragment") => string;

interface Glslang {
  compileGLSL(source: string, stage: string): Uint32Array;
}

interface Tint {
  convertSpirV2WGSL(words: Uint32Array): string;
}

let loading: Promise<GlslCompiler> | undefined;

/** Starts the compiler, once. */
export function loadGlslCompiler(): Promise<GlslCompiler> {
  loading ??= load();
  return loading;
}

async function load(): Promise<GlslCompiler> {
  const folder = await compilerFolder();
  const log: string[] = [];
  const [glslang, tint] = await Promise.all([
    startWasm<Glslang>(folder, "glslang", log),
    startWasm<Tint>(folder, "twgsl", log),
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

/**
 * Starts a WebAssembly module by its script. That is written for a browser, so it is shown nothing
 * of Node, and a console that writes to `log`.
 */
async function startWasm<T>(folder: URL, name: string, log: string[]): Promise<T> {
  const read = (extension: string): Promise<Uint8Array> =>
    Deno.readFile(new URL(`assets/${name}/${name}.${extension}`, folder));
  const [script, wasm] = await Promise.all([read("js"), read("wasm")]);
  const record = (line: string): number => log.push(line);
  const module: { exports?: (url: string) => Promise<T> } = {};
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
    console: { log: record, warn: record, error: record },
  };
  new Function(...Object.keys(scope), new TextDecoder().decode(script))(...Object.values(scope));
  return await module.exports!(`${name}.wasm`);
}
