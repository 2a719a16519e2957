/**
 * Writes a parsed stage as Vulkan GLSL. The compiler's line numbers then count the stage's lines.
 *
 * @module
 */
import { compileError } from "../translator.ts";
import { escaped } from "./names.ts";
import type { ParsedStage } from "./stage.ts";
import { findAll, lineOf, type Node, refusal, setsWorkgroupSize, textOf } from "./syntax.ts";
import { declareUniform, whyUnsupported } from "./uniforms.ts";
import { declaratorOf, membersOf, storageOf, structName, type Variable } from "./variables.ts";
import { asGlobal, isBuiltIn, isInterface, type Wiring } from "./varyings.ts";

/** GLSL ES's default precisions, where they are not Vulkan's `highp` (GLSL ES 3.00, §4.5.4). */
const ES_PRECISIONS = {
  vertex: "precision lowp sampler2D;",
  fragment: "precision lowp sampler2D; precision mediump int;",
  compute: "precision lowp sampler2D;",
};
/** Layout qualifiers that change what a shader does, and that WebGPU has nothing for. */
const UNSUPPORTED_LAYOUT = /^(origin_upper_left|pixel_center_integer|local_size_[xyz]_id)$/;

/** How a stage is written. */
export interface WriteOptions {
  wiring: Wiring;
  /** Whether the stage has a prelude that the other stage has too. */
  sharesPrelude: boolean;
  /** Whether what states no precision gets that of GLSL ES, if the stage is written in it. */
  defaultPrecisions?: boolean;
}

/** The stage as Vulkan GLSL 4.50. */
export function toVulkanGlsl(parsed: ParsedStage, options: WriteOptions): string {
  const { unit, stage } = parsed;
  const { wiring } = options;
  requireSupported(parsed);
  const hasEsPrecisions = parsed.source.version.isEs && options.defaultPrecisions;
  let binding = 0;
  const declare = (variable: Variable): string => {
    if (isBuiltIn(variable) || whyUnsupported(variable, parsed)) return "";
    if (storageOf(variable) === "uniform") return declareUniform(variable, parsed, binding++);
    if (storageOf(variable) === "const") {
      return `const ${declaratorOf(variable)} = ${textOf(variable.initializer)};`;
    }
    if (variable.name === escaped("gl_FragColor") && hasEsPrecisions) {
      return `mediump vec4 ${variable.name};`;
    }
    return wiring.declarations.get(variable) ?? asGlobal(variable);
  };
  const write = (statement: Node): string => {
    const variables = parsed.declared.get(statement)!;
    if (variables.some(needsRewriting)) {
      return [...structsIn(statement), ...variables.map(declare)].join(" ");
    }
    return isDispensable(statement) ? "" : textOf(statement);
  };
  // Functions that never run may name what this stage cannot have. Otherwise they are compiled too.
  const dropsUnreached = options.sharesPrelude ||
    parsed.variables.some((one) => whyUnsupported(one, parsed));
  const statements = unit.statements.filter((one) => !dropsUnreached || !parsed.unreached.has(one));
  return [
    "#version 450",
    "#extension GL_EXT_samplerless_texture_functions : enable",
    "#extension GL_EXT_shader_image_load_formatted : enable",
    ...wiring.head,
    hasEsPrecisions ? ES_PRECISIONS[stage] : "",
    ...statements.map((statement) => `#line ${lineOf(statement)} 0\n${write(statement)}`),
    `void main() { ${escaped("main")}(); ${wiring.ending.join(" ")} }\n`,
  ].join("\n");
}

function requireSupported(parsed: ParsedStage): void {
  const names = new Set<string>();
  for (const variable of parsed.variables) {
    if (variable.name && names.has(variable.name)) {
      const { message } = refusal(
        parsed.unit,
        variable.node,
        `"${variable.name}" is declared twice.`,
      );
      throw compileError(message);
    }
    if (storageOf(variable) === "uniform") names.add(variable.name);
    const reason = whyUnsupported(variable, parsed);
    if (reason && parsed.uses(variable)) throw refusal(parsed.unit, variable.node, reason);
  }
  for (const id of findAll(parsed.unit.statements, "layout_qualifier_id")) {
    const name = textOf(id.identifier);
    if (UNSUPPORTED_LAYOUT.test(name)) {
      throw refusal(parsed.unit, id, `layout(${name}) is not supported.`);
    }
  }
}

/** A specialisation constant is rewritten too, as a plain one with its initial value. */
function needsRewriting(variable: Variable): boolean {
  const storage = storageOf(variable);
  return isInterface(variable) || storage === "uniform" || storage === "buffer" ||
    variable.layout.has("constant_id");
}

/** The structs that a declaration defines on the way, each as a statement of its own. */
function structsIn(statement: Node): string[] {
  return findAll(statement, "struct").map((struct) => {
    const members = membersOf(struct).map((member) => `${declaratorOf(member)};`);
    return `struct ${structName(struct)} { ${members.join(" ")} };`;
  });
}

/** Whether a statement only qualifies others, like `invariant v;`, and sets no workgroup size. */
function isDispensable(statement: Node): boolean {
  if (statement.type !== "declaration_statement") return false;
  return statement.declaration.type === "qualifier_declarator" && !setsWorkgroupSize(statement);
}
