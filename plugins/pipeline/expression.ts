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

jsep.addBinaryOp("**", 11, true);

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
// As in most calculators, and not as in C.
jsep.addBinaryOp("^", 11, true);

/** An expression's value. An error quotes it, and says what is wrong. */
export function evaluate(expression: Expression, variables: Variables): number {
  if (typeof expression !== "string") return Number(expression);
  try {
    const value = valueOf(jsep(expression) as jsep.CoreExpression, variables);
    if (Number.isFinite(value)) return value;
    throw new Error(`it comes to ${value}`);
  } catch (error) {
    throw new InputError(`cannot work out "${expression}": ${messageOf(error)}`);
  }
}

/** Text with each `{expression}` in it replaced by its value. */
export function interpolate(text: string, variables: Variables): string {
  return text.replace(/\{([^{}]*)\}/g, (_, expression) => `${evaluate(expression, variables)}`);
}

function valueOf(node: jsep.CoreExpression, variables: Variables): number {
  const of = (part: jsep.Expression): number => valueOf(part as jsep.CoreExpression, variables);
  if (node.type === "Literal" && typeof node.value === "number") return node.value;
  if (node.type === "Identifier") {
    if (Object.hasOwn(variables, node.name)) return variables[node.name]!;
    throw new Error(`"${node.name}" is not one of ${Object.keys(variables).join(", ")}`);
  }
  if (node.type === "UnaryExpression" && /^[-+]$/.test(node.operator)) {
    return node.operator === "-" ? -of(node.argument) : of(node.argument);
  }
  if (node.type === "BinaryExpression" && Object.hasOwn(OPERATORS, node.operator)) {
    // The parser binds a sign before a power, which mathematics does not.
    const { left } = node as { left: jsep.CoreExpression };
    if (/^(\^|\*\*)$/.test(node.operator) && left.type === "UnaryExpression") {
      throw new Error("a sign before a power is ambiguous: write -(a ^ b), or pow(-a, b)");
    }
    return Number(OPERATORS[node.operator]!(of(node.left), of(node.right)));
  }
  if (node.type === "ConditionalExpression") {
    return of(node.test) ? of(node.consequent) : of(node.alternate);
  }
  const called = node.type === "CallExpression" &&
    FUNCTIONS.find((name) => name === node.callee.name);
  if (called) return (Math[called] as (...values: number[]) => number)(...node.arguments.map(of));
  throw new Error(
    `it may hold numbers, + - * / % ^, comparisons, a ? b : c, and ${FUNCTIONS.join(", ")}`,
  );
}
