/**
 * The arithmetic of a pipeline file. It is parsed, and never run as code.
 *
 * @module
 */
import jsep from "jsep";
import { InputError, messageOf } from "../../support/errors.ts";

/** A number, or arithmetic on named numbers. */
export type Expression = number | boolean | string;
/** The names that an expression may use. */
export type Variables = Readonly<Record<string, number>>;

/** How tightly a power binds, on the parser's scale, where multiplication is 10. */
const POWER_PRECEDENCE = 11;
const RIGHT_ASSOCIATIVE = true;
// `^` is a power, as in most calculators and not as in C.
const POWER_OPERATORS = ["**", "^"];
for (const operator of POWER_OPERATORS) {
  jsep.addBinaryOp(operator, POWER_PRECEDENCE, RIGHT_ASSOCIATIVE);
}

const FUNCTIONS = [
  "abs",
  "ceil",
  "floor",
  "round",
  "min",
  "max",
  "sqrt",
  "pow",
  "exp",
  "log",
  "log2",
  "sin",
  "cos",
] as const;

/** Functions of three numbers, as GLSL has them. */
const SHADER_FUNCTIONS: Record<string, (a: number, b: number, c: number) => number> = {
  clamp: (value, low, high) => Math.min(Math.max(value, low), high),
  mix: (start, end, share) => start + share * (end - start),
  smoothstep(start, end, value) {
    const share = Math.min(Math.max((value - start) / (end - start), 0), 1);
    return share * share * (3 - 2 * share);
  },
};

const OPERATORS: Record<string, (a: number, b: number) => number | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "^": (a, b) => a ** b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
};

/** An expression's value. An error quotes it, and says what is wrong. */
export function evaluate(expression: Expression, variables: Variables): number {
  return evaluatorOf(expression)(variables);
}

/** `evaluate` for one expression, which is parsed only once. */
export function evaluatorOf(expression: Expression): (variables: Variables) => number {
  if (typeof expression !== "string") return () => Number(expression);
  let tree: jsep.CoreExpression | undefined;
  return (variables) => {
    try {
      tree ??= jsep(expression) as jsep.CoreExpression;
      const value = valueOf(tree, variables);
      if (Number.isFinite(value)) return value;
      throw new Error(`it comes to ${value}`);
    } catch (error) {
      throw new InputError(`cannot work out "${expression}": ${messageOf(error)}`);
    }
  };
}

/** Text with each `{expression}` in it replaced by its value. */
export function interpolate(text: string, variables: Variables): string {
  return text.replace(/\{([^{}]*)\}/g, (_, expression) => `${evaluate(expression, variables)}`);
}

function valueOf(node: jsep.CoreExpression, variables: Variables): number {
  const operand = (part: jsep.Expression): number =>
    valueOf(part as jsep.CoreExpression, variables);
  if (node.type === "Literal" && typeof node.value === "number") return node.value;
  if (node.type === "Identifier") {
    if (Object.hasOwn(variables, node.name)) return variables[node.name]!;
    throw new Error(`"${node.name}" is not one of ${Object.keys(variables).join(", ")}`);
  }
  if (node.type === "UnaryExpression" && /^[-+]$/.test(node.operator)) {
    return node.operator === "-" ? -operand(node.argument) : operand(node.argument);
  }
  if (node.type === "BinaryExpression" && Object.hasOwn(OPERATORS, node.operator)) {
    // The parser binds a sign before a power, which mathematics does not.
    const { left } = node as { left: jsep.CoreExpression };
    if (POWER_OPERATORS.includes(node.operator) && left.type === "UnaryExpression") {
      throw new Error("a sign before a power is ambiguous: write -(a ^ b), or pow(-a, b)");
    }
    return Number(OPERATORS[node.operator]!(operand(node.left), operand(node.right)));
  }
  if (node.type === "ConditionalExpression") {
    return operand(node.test) ? operand(node.consequent) : operand(node.alternate);
  }
  if (node.type === "CallExpression") {
    const name = FUNCTIONS.find((name) => name === node.callee.name);
    if (name) {
      const call: (...values: number[]) => number = Math[name];
      return call(...node.arguments.map(operand));
    }
    const callee = `${node.callee.name}`;
    if (Object.hasOwn(SHADER_FUNCTIONS, callee)) {
      if (node.arguments.length !== 3) throw new Error(`${callee} takes three numbers`);
      const [a, b, c] = node.arguments.map(operand);
      return SHADER_FUNCTIONS[callee]!(a!, b!, c!);
    }
  }
  const functions = [...FUNCTIONS, ...Object.keys(SHADER_FUNCTIONS)].join(", ");
  throw new Error(`it may hold numbers, + - * / % ^, comparisons, a ? b : c, and ${functions}`);
}
