/**
 * Compiles HLSL to SPIR-V with a compiler on the path.
 *
 * @module
 */
import { join } from "node:path";
import { InputError } from "../../../support/errors.ts";
import { statOf } from "../../files.ts";
import { TemporaryFolder } from "../../temporary.ts";
import { type SourceLine, textOf } from "../source/lines.ts";
import { readSpirv, type SpirvModule } from "../spirv/module.ts";
import { compileError } from "../translator.ts";
import type { HlslEntryPoint } from "./entry_points.ts";

const SOURCE = "shader.hlsl";
const OUTPUT = "shader.spv";
const PROFILES = { vertex: "vs_6_0", fragment: "ps_6_0", compute: "cs_6_0" };
const GLSLANG_STAGES = { vertex: "vert", fragment: "frag", compute: "comp" };
/** An error as glslang gives it, and as dxc does. */
const ERROR_LINES = [/^ERROR: [^:\n]*:(\d+): (.*)/m, /^[^:\n]*:(\d+):\d+: (?:fatal )?error: (.*)/m];
const QUOTED_CHARACTERS = 400;

function dxcArguments({ name, stage }: HlslEntryPoint): string[] {
  const debugging = ["-fspv-reflect", "-fspv-debug=line"];
  return ["-spirv", "-T", PROFILES[stage], "-E", name, ...debugging, "-Fo", OUTPUT, SOURCE];
}

function glslangArguments({ name, stage }: HlslEntryPoint): string[] {
  const layout = ["--auto-map-bindings", "--auto-map-locations"];
  const debugging = ["-fhlsl_functionality1", "-g"];
  return [
    "-D",
    "-V",
    "-S",
    GLSLANG_STAGES[stage],
    "-e",
    name,
    ...layout,
    ...debugging,
    "-o",
    OUTPUT,
    SOURCE,
  ];
}

/** The compilers, the best first: glslang's support for HLSL is partial, and deprecated. */
const COMPILERS = {
  dxc: dxcArguments,
  glslangValidator: glslangArguments,
  glslang: glslangArguments,
};

/** Compiles one stage of preprocessed HLSL. Line n of its `OpLine`s is `lines[n - 1]`. */
export function compileHlsl(
  lines: readonly SourceLine[],
  entry: HlslEntryPoint,
  { file, searchPath = Deno.env.get("PATH") ?? "" }: { file: string; searchPath?: string },
): SpirvModule {
  using folder = new TemporaryFolder("hlsl");
  folder.write(SOURCE, new TextEncoder().encode(`${textOf(lines)}\n`));
  const output = join(folder.path, OUTPUT);
  for (const [program, argumentsFor] of Object.entries(COMPILERS)) {
    const result = run(program, argumentsFor(entry), {
      cwd: folder.path,
      env: { PATH: searchPath },
    });
    // The dxc of the Windows SDK is built without SPIR-V.
    if (!result || result.log.includes("SPIR-V CodeGen not available")) continue;
    if (result.isSuccess && statOf(output)) {
      return readSpirv(new Uint32Array(Deno.readFileSync(output).slice().buffer));
    }
    const [, line, message] = ERROR_LINES.map((pattern) =>
      pattern.exec(result.log)
    ).find(Boolean) ?? [];
    const fault = message ?? (result.log.trim().slice(-QUOTED_CHARACTERS) || "it gave no reason");
    throw compileError(`${lines[Number(line) - 1]?.place ?? file}: ${fault.trim()} (${program})`);
  }
  throw new InputError(
    `${file}: HLSL needs dxc, built with SPIR-V, or glslangValidator on the path. The Vulkan SDK has both. ` +
      "For the second alone, run `apt install glslang-tools` or `brew install glslang`. " +
      "Or compile the shader elsewhere, and name its .spv file.",
  );
}

/** What a program printed, or nothing if it is not on the path. */
function run(
  program: string,
  args: string[],
  options: Deno.CommandOptions,
): { isSuccess: boolean; log: string } | undefined {
  try {
    const { success, stdout, stderr } = new Deno.Command(program, {
      ...options,
      args,
      stdin: "null",
    })
      .outputSync();
    const decoder = new TextDecoder();
    return { isSuccess: success, log: `${decoder.decode(stdout)}\n${decoder.decode(stderr)}` };
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return undefined;
    throw error;
  }
}
