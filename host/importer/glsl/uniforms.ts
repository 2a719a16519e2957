/**
 * Declares uniforms, textures and images as Vulkan needs them, and finds uniforms' initial values.
 *
 * @module
 */
import type { UniformValue } from "../../../plugins/pipeline/file.ts";
import { type Constant, numbersOf } from "./constants.ts";
import { authorsNames, wordSet } from "./names.ts";
import type { ParsedStage } from "./stage.ts";
import { type Node, refusal, textOf } from "./syntax.ts";
import { declaratorOf, storageOf, type Variable } from "./variables.ts";

const OPAQUE =
  /^([iu]?(sampler|image|texture|subpassInput)(\dD|Cube|Buffer|External|Shadow|MS|$)|atomic_uint)/;
const SUPPORTED_OPAQUE = wordSet("sampler2D texture2D sampler image2D");
const IMAGE_FORMAT = /^r(g|gb|gba)?\d/;

/** Why a resource cannot be bound, if it cannot. */
export function whyUnsupported(variable: Variable, parsed: ParsedStage): string | undefined {
  const { name, type, sizes, members } = variable;
  const subject = `"${name || type}"`;
  if (storageOf(variable) === "buffer") {
    return `${subject} is a storage buffer, which is not supported. Use a uniform array or an image.`;
  }
  if (storageOf(variable) !== "uniform") return undefined;
  if (isOpaque(type) && !SUPPORTED_OPAQUE.has(type)) {
    return `${subject} is a ${type}, which is not supported. A pass binds sampler2D, texture2D, sampler and image2D.`;
  }
  if ((isOpaque(type) || members) && sizes.length > 0) {
    return `${subject} is an array of ${
      members ? "blocks" : type
    }, which is not supported. Declare each by itself.`;
  }
  const inner = innerTypes(variable, parsed);
  if (inner.some(isOpaque)) {
    return `${subject} is a struct that holds a sampler, which is not supported. Declare the sampler by itself.`;
  }
  if ([type, ...inner].some((one) => /^(double|dvec\d|dmat\d(x\d)?)$/.test(one))) {
    return `${subject} has double precision, which is not supported. Use float.`;
  }
  return undefined;
}

/** A uniform's declaration. An image keeps the format that it declares. */
export function declareUniform(variable: Variable, parsed: ParsedStage, binding: number): string {
  const { type, name, members, layout, qualifiers } = variable;
  const place = `set = 0, binding = ${binding}`;
  if (type === "image2D") {
    const format = [...layout.keys()].filter((id) => IMAGE_FORMAT.test(id));
    const access = qualifiers.filter((word) => word === "readonly" || word === "writeonly");
    return `layout(${[place, ...format].join(", ")}) uniform ${access.join(" ")} ${
      declaratorOf(variable)
    };`;
  }
  if (isOpaque(type)) return `layout(${place}) uniform ${declaratorOf(variable)};`;
  // Uniforms are set by name, so the author's own offsets and packing make no difference.
  const body = (members ?? [sized(variable, parsed)]).map((member) => `${declaratorOf(member)};`);
  const block = members ? type : `blurbench_block${binding}`;
  return `layout(${place}, std140) uniform ${block} { ${body.join(" ")} } ${members ? name : ""};`;
}

/** The initial values of a stage's uniforms. A struct's members go by their own names. */
export function initialValues(parsed: ParsedStage): Record<string, UniformValue> {
  const values = new Map<string, number[]>();
  const add = (name: string, value: Constant, node: Node): void => {
    if ("parts" in value && value.names) {
      value.names.forEach((member, n) => add(member, value.parts[n]!, node));
      return;
    }
    const numbers = numbersOf(value);
    if (values.has(name) && `${values.get(name)}` !== `${numbers}`) {
      throw refusal(
        parsed.unit,
        node,
        `two uniforms have a member "${name}" with different values, and members are set by name. Rename one.`,
      );
    }
    if (numbers.every(Number.isFinite)) values.set(name, numbers);
  };
  for (const variable of parsed.variables.filter((one) => storageOf(one) === "uniform")) {
    const value = parsed.constants.initialValue(variable);
    if (value) add(variable.name, value, variable.node);
  }
  return Object.fromEntries([...values].map(([name, numbers]) => [authorsNames(name), numbers]));
}

function isOpaque(type: string): boolean {
  return OPAQUE.test(type);
}

function innerTypes({ type, members }: Variable, parsed: ParsedStage): string[] {
  const inner = members ?? parsed.constants.structs.get(type) ?? [];
  return inner.filter((one) => one.type !== type).flatMap((
    one,
  ) => [one.type, ...innerTypes(one, parsed)]);
}

/** The variable with the sizes that its initial value gives it. */
function sized(variable: Variable, { constants, unit }: ParsedStage): Variable {
  let value = constants.initialValue(variable);
  const sizes = variable.sizes.map((size): Node => {
    const parts = value && "parts" in value ? value.parts : [];
    value = parts[0];
    if (!size && parts.length === 0) {
      throw refusal(
        unit,
        variable.node,
        `the size of "${variable.name}" is not known. Write it between the brackets.`,
      );
    }
    return { type: "literal", literal: textOf(size) || `${parts.length}`, whitespace: "" };
  });
  return { ...variable, sizes };
}
