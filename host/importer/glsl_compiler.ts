/**
 * From Vulkan GLSL to WGSL, by glslang and Tint as Babylon.js builds them for WebAssembly.
 *
 * @module
 */
import { messageOf } from "../../support/errors.ts";
import { compilerFolder } from "./compiler_files.ts";

/** The two steps that compile a stage. Each throws an error whose message is its own log. */
export interface GlslCompiler {
  /** `hasLines` adds the `OpLine` instructions by which later errors find their line. */
  toSpirv(
    source: string,
    stage: "vertex" | "fragment" | "compute",
    hasLines?: boolean,
  ): Uint32Array;
  toWgsl(spirv: Uint32Array): string;
}

interface Glslang {
  compileGLSL(source: string, stage: string, hasLines: boolean): Uint32Array;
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
  const logged = <T>(step: () => T): T => {
    log.length = 0;
    try {
      return step();
    } catch (error) {
      throw new Error([...log, messageOf(error)].join("\n"));
    }
  };
  return {
    toSpirv: (source, stage, hasLines = false) =>
      logged(() => glslang.compileGLSL(source, stage, hasLines)),
    toWgsl: (spirv) =>
      logged(() => {
        const code = tint.convertSpirV2WGSL(spirv);
        if (!/@(vertex|fragment|compute)\b/.test(code)) throw new Error(code);
        return code;
      }),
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
