/**
 * What a shader may use without declaring it: Shadertoy's inputs, and GL's own variables.
 *
 * @module
 */
import type { UniformValue } from "../../../plugins/pipeline/file.ts";
import { range } from "../../../support/numbers.ts";
import type { SourceLine } from "../source/lines.ts";
import type { StageName } from "../source/preprocess.ts";
import { compileError } from "../translator.ts";
import { Constants } from "./constants.ts";
import { escaped } from "./names.ts";
import {
  findAll,
  functionName,
  lineOf,
  type Node,
  parseUnit,
  reachedNames,
  refusal,
  textOf,
  type Unit,
} from "./syntax.ts";
import { variablesOf } from "./variables.ts";

/** Each name's qualifiers and type, and the value that it holds if it is a uniform. */
type Provided = Record<string, [declaration: string, value?: UniformValue]>;

const SHADERTOY: Provided = {
  iResolution: ["uniform vec3", ["targetWidth", "targetHeight", 1]],
  iChannelResolution: ["uniform vec3[4]", ["width", "height", 1]],
  iTime: ["uniform float", 0],
  iTimeDelta: ["uniform float", 0],
  iFrame: ["uniform int", 0],
  iMouse: ["uniform vec4", [0, 0, 0, 0]],
  ...Object.fromEntries(range(4).map((n) => [`iChannel${n}`, ["uniform sampler2D"]])),
};
const SHADERTOY_MAIN =
  "void main() { vec4 color = vec4(0.0, 0.0, 0.0, 1.0); mainImage(color, gl_FragCoord.xy); gl_FragColor = color; }";

const TEXTURE_COORDINATES: Provided = Object.fromEntries(
  range(8).map((n) => [`gl_TexCoord${n}`, ["varying vec4"]]),
);
/** GL's variables that Vulkan lacks, or that have no effect on a full-screen pass. */
const GL_VARIABLES: Record<StageName, Provided> = {
  vertex: {
    ...TEXTURE_COORDINATES,
    gl_Vertex: ["attribute vec4"],
    gl_MultiTexCoord0: ["attribute vec4"],
    gl_ModelViewProjectionMatrix: ["uniform mat4", "identity"],
    gl_ModelViewMatrix: ["uniform mat4", "identity"],
    gl_ProjectionMatrix: ["uniform mat4", "identity"],
    gl_TextureMatrix0: ["uniform mat4", "identity"],
    gl_PointSize: ["float"],
  },
  fragment: {
    ...TEXTURE_COORDINATES,
    gl_FragColor: ["out vec4"],
    gl_FragDepth: ["float"],
    gl_FragDepthEXT: ["float"],
  },
  compute: {},
};
/** GL's variables as Vulkan spells them. Flipping clip space turns each triangle over. */
const VULKAN_SPELLINGS = new Map([
  ["gl_VertexID", "gl_VertexIndex"],
  ["gl_InstanceID", "gl_InstanceIndex"],
  ["gl_FrontFacing", "(!gl_FrontFacing)"],
]);
const FTRANSFORM = "vec4 ftransform() { return gl_ModelViewProjectionMatrix * gl_Vertex; }";

/** A stage that declares all that it uses, and has a `main`. */
export interface CompleteUnit extends Unit {
  /** The values of the uniforms that were declared for it. */
  defaults: Record<string, UniformValue>;
}

/** Parses a stage, and adds what its environment would. */
export function parseStage(
  lines: readonly SourceLine[],
  stage: StageName,
  file: string,
): CompleteUnit {
  const unit = parseUnit(lines);
  const defines = (name: string): boolean =>
    unit.statements.some((one) => one.type === "function" && functionName(one) === name);
  const isShadertoy = stage === "fragment" && !defines("main") && defines("mainImage");
  if (!isShadertoy && !defines("main")) {
    throw compileError(`${lines.at(-1)?.place ?? file}: there is no main or mainImage function.`);
  }
  if (isShadertoy) unit.statements.push(...added(SHADERTOY_MAIN, unit.statements.at(-1)!));
  const transform = reachedNames(unit, "main").get("ftransform");
  if (transform && !defines("ftransform")) unit.statements.unshift(...added(FTRANSFORM, transform));
  nameElements(unit);

  const provided = { ...GL_VARIABLES[stage], ...isShadertoy ? SHADERTOY : {} };
  const declared = unit.statements.flatMap(variablesOf).flatMap((one) =>
    one.name ? [one] : one.members!
  );
  const identifiers = findAll(unit.statements, "identifier");
  const defaults: CompleteUnit["defaults"] = {};
  for (const [name, [declaration, value]] of Object.entries(provided)) {
    const uses = identifiers.filter((node) => node.identifier === name && !unit.locals.has(node));
    if (uses.length === 0) continue;
    const spelling = name.startsWith("gl_") ? escaped(name) : name;
    for (const use of uses) use.identifier = spelling;
    if (value !== undefined) defaults[name] = value;
    if (declared.some((variable) => variable.name === name)) continue;
    unit.statements.unshift(...added(`${declaration} ${spelling};`, uses[0]!));
  }
  for (const node of identifiers) {
    node.identifier = VULKAN_SPELLINGS.get(node.identifier) ?? node.identifier;
  }
  return { ...unit, defaults };
}

/** Parses code that errors place on the line of `cause`. */
function added(code: string, cause: Node): Node[] {
  const texts = [...range(lineOf(cause) - 1).map(() => ""), code];
  return parseUnit(texts.map((text) => ({ text, place: "" }))).statements;
}

/** Makes each element of GL's built-in arrays a variable of its own. */
function nameElements(unit: Unit): void {
  const constants = new Constants(unit);
  for (const node of findAll(unit.statements, "postfix")) {
    const { expression: array, postfix } = node;
    if (array.type !== "identifier") continue;
    const name = array.identifier;
    if (!["gl_FragData", "gl_TexCoord", "gl_TextureMatrix"].includes(name)) continue;
    const subscript = postfix.type === "postfix" ? postfix.expression : postfix;
    const index = subscript.type === "quantifier"
      ? constants.scalar(subscript.expression)
      : undefined;
    if (index === undefined) {
      throw refusal(unit, node, `${name} is supported only with a constant index.`);
    }
    if (name === "gl_FragData" && index > 0) {
      throw refusal(
        unit,
        node,
        `multiple render targets are not supported, and this writes ${name}${
          textOf(subscript)
        }. Give each result a pass of its own.`,
      );
    }
    array.identifier = name === "gl_FragData" ? "gl_FragColor" : `${name}${index}`;
    node.postfix = postfix.type === "postfix"
      ? postfix.postfix
      : { type: "literal", literal: " ", whitespace: "" };
  }
}
