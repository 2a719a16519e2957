/**
 * Reads a pass's `.spv` files, which is the route for Slang and any other language that compiles to them.
 *
 * @module
 */
import { InputError, messageOf } from "../../support/errors.ts";
import { readBytes } from "../files.ts";
import { noteRead } from "./digest.ts";
import { loadGlslCompiler } from "./glsl_compiler.ts";
import { Op } from "./spirv/codes.ts";
import { chooseEntryPoint, entryPointsOf } from "./spirv/entry_point.ts";
import { instructionsOf, MAGIC_NUMBER, readSpirv, type SpirvModule } from "./spirv/module.ts";
import { type CompiledPass, type CompiledStage, inFile, passFromSpirv } from "./spirv/pass.ts";
import { specConstantNames } from "./spirv/spec_constants.ts";
import type { Translator } from "./translator.ts";

const MAX_BYTES = 2 ** 24;
/** The most ids that a module may have (the SPIR-V specification, §2.17). */
const MAX_BOUND = 4_194_303;
/** HLSL and Slang, as `OpSource` numbers them. */
const DIRECT3D_LANGUAGES = [5, 11];
/** dxc and slangc, as the header numbers them. */
const DIRECT3D_GENERATORS = [14, 40];
const SOURCE_KEYS = ["prelude", "vertexPrelude", "fragmentPrelude"] as const;

/** Starts Tint, and gives what translates a pass with it. `defines` set specialisation constants. */
export async function loadSpvTranslator(): Promise<Translator> {
  const compiler = await loadGlslCompiler();
  return (request) => {
    const sourceKey = SOURCE_KEYS.find((key) => request[key]);
    if (sourceKey) {
      throw new InputError(
        `${request.shader}: it is compiled already, so it takes no "${sourceKey}".`,
      );
    }
    const main = stageIn(request.shader, ["fragment", "compute"], request.entry);
    const hasOwnVertex = entryPointsOf(main.module).some(({ stage }) => stage === "vertex");
    const vertexFile = request.vertex ?? (hasOwnVertex ? request.shader : undefined);
    const vertex = vertexFile && main.entry.stage === "fragment"
      ? stageIn(vertexFile, ["vertex"])
      : undefined;
    const falses = (request.falseDefines ?? []).map((name) => [name, "false"]);
    const constants = { ...request.defines, ...Object.fromEntries(falses) };
    try {
      requireConstants(vertex ? [main, vertex] : [main], Object.keys(constants));
      const clipSpace = clipSpaceOf((vertex ?? main).module);
      return passFromSpirv({ main, vertex, clipSpace, constants }, compiler, request);
    } catch (error) {
      // Our steps take a module to be valid, and trip over an id that it never defines.
      if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
      throw damaged(
        [...new Set([request.shader, vertexFile ?? request.shader])].join(" or "),
        "its instructions do not fit together",
      );
    }
  };
}

function stageIn(
  file: string,
  stages: Parameters<typeof chooseEntryPoint>[1],
  name?: string,
): CompiledStage {
  const module = readSpv(file);
  return { module, file, entry: inFile(file, () => chooseEntryPoint(module, stages, name)) };
}

/** The module in a file of either byte order. */
export function readSpv(file: string): SpirvModule {
  const bytes = readBytes(file, MAX_BYTES);
  noteRead(file);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = [true, false].find((order) =>
    bytes.length >= 4 && view.getUint32(0, order) === MAGIC_NUMBER
  );
  if (isLittleEndian === undefined) {
    throw new InputError(
      `${file}: this is not binary SPIR-V. Compile the shader to that, or assemble its text with spirv-as.`,
    );
  }
  const words = new Uint32Array(bytes.length >> 2).map((_, index) =>
    view.getUint32(4 * index, isLittleEndian)
  );
  let module: SpirvModule;
  try {
    module = readSpirv(words);
  } catch (error) {
    throw damaged(file, messageOf(error));
  }
  if (bytes.length % 4 !== 0 || module.instructions.at(-1)?.opcode !== Op.FunctionEnd) {
    throw damaged(file, "it is cut short");
  }
  if (module.bound > MAX_BOUND) throw damaged(file, "its header claims too many ids");
  return module;
}

function damaged(file: string, cause: string): InputError {
  return new InputError(`${file}: the file is damaged: ${cause}. Compile it again.`);
}

/** Throws for a define that would change nothing. */
function requireConstants(stages: CompiledStage[], defined: string[]): void {
  const names = stages.flatMap(({ module }) => [...specConstantNames(module).values()].flat());
  const stray = defined.find((name) => !names.includes(name));
  if (stray === undefined) return;
  throw new InputError(
    `${
      stages[0]!.file
    }: "defines" can set only its specialisation constants, and "${stray}" is not one. It has ${
      names.join(", ") || "none"
    }.`,
  );
}

/** Compilers of HLSL and Slang leave y as Direct3D has it, unless they are told to invert it. */
function clipSpaceOf(module: SpirvModule): CompiledPass["clipSpace"] {
  const [source] = instructionsOf(module, Op.Source);
  const isDirect3d = source
    ? DIRECT3D_LANGUAGES.includes(source.operands[0]!)
    : DIRECT3D_GENERATORS.includes(module.generator >>> 16);
  return isDirect3d ? "direct3d" : "vulkan";
}
