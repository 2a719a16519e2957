/**
 * Compiles a parsed stage to SPIR-V that has its author's names.
 *
 * @module
 */
import { messageOf } from "../../../support/errors.ts";
import type { GlslCompiler } from "../glsl_compiler.ts";
import { Op } from "../spirv/codes.ts";
import { readSpirv, writeSpirv } from "../spirv/module.ts";
import { compileError } from "../translator.ts";
import { authorsNames } from "./names.ts";
import type { ParsedStage } from "./stage.ts";
import { toVulkanGlsl, type WriteOptions } from "./vulkan.ts";

/** A stage's SPIR-V. With `hasLines`, its `OpLine`s count the stage's lines from 1. */
export function compileStage(
  compiler: GlslCompiler,
  parsed: ParsedStage,
  options: WriteOptions & { hasLines?: boolean },
): Uint32Array {
  const source = toVulkanGlsl(parsed, options);
  try {
    return withAuthorsNames(compiler.toSpirv(source, parsed.stage, options.hasLines));
  } catch (error) {
    const log = messageOf(error);
    const [, call, line, message] = /ERROR: (\d+):(\d+): (.*)/.exec(log) ?? [];
    if (message?.includes("no matching overloaded") && parsed.calls.useBuiltIn(Number(call))) {
      return compileStage(compiler, parsed, options);
    }
    const place = parsed.unit.lines[Number(line) - 1]?.place ?? parsed.file;
    throw compileError(`${place}: ${authorsNames(message ?? log).trim().slice(0, 300)}`);
  }
}

function withAuthorsNames(words: Uint32Array): Uint32Array {
  const module = readSpirv(words);
  for (const { opcode, operands } of module.instructions) {
    if (opcode !== Op.Name && opcode !== Op.MemberName) continue;
    const start = opcode === Op.Name ? 1 : 2;
    const [name = ""] = new TextDecoder().decode(Uint32Array.from(operands.slice(start))).split(
      "\0",
    );
    // A function keeps its escaped name, which glslang ends with its parameters.
    if (name.includes("(")) continue;
    const bytes = new TextEncoder().encode(authorsNames(name));
    const padded = new Uint32Array(Math.floor(bytes.length / 4) + 1);
    new Uint8Array(padded.buffer).set(bytes);
    operands.splice(start, Infinity, ...padded);
  }
  return writeSpirv(module);
}
