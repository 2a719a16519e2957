/**
 * What WGSL's built-in functions cost, by the formulas that its specification defines them with.
 *
 * @module
 */
import type { Arithmetic } from "../work.ts";
import { SCALAR, type ValueType } from "./types.ts";

/** Functions, and their simple and transcendental operations on vectors of `n` components. */
const COSTS: [names: RegExp, operations: (n: number) => [number, number]][] = [
  // GPUs fold `abs` into the next instruction, as they do a minus sign.
  [/^(abs|transpose|arrayLength|workgroupUniformLoad|\w+Barrier)$|^(texture|atomic)/, () => [0, 0]],
  [/^(exp2?|log2?|sqrt|inverseSqrt|a?(sin|cos|tan)h?|atan2)$/, (n) => [0, n]],
  [/^pow$/, (n) => [n, 2 * n]],
  [/^(fma|clamp)$/, (n) => [2 * n, 0]],
  [/^mix$/, (n) => [3 * n, 0]],
  [/^smoothstep$/, (n) => [8 * n, 0]],
  [/^(all|any)$/, (n) => [n - 1, 0]],
  [/^dot$/, (n) => [2 * n - 1, 0]],
  [/^cross$/, () => [9, 0]],
  [/^length$/, (n) => n > 1 ? [2 * n - 1, 1] : [0, 0]],
  [/^distance$/, (n) => n > 1 ? [3 * n - 1, 1] : [1, 0]],
  [/^normalize$/, (n) => [3 * n - 1, 1]],
  [/^reflect$/, (n) => [4 * n, 0]],
];

/** The components of a function's result, where they are not those of its widest argument. */
const RESULTS: [names: RegExp, components: number][] = [
  [/^(all|any|dot|length|distance|determinant|arrayLength)$|^(pack|atomic|textureNum)/, 1],
  [/^(textureDimensions$|unpack2)/, 2],
  [/^(texture|unpack4)/, 4],
];

/** The result and the cost of a call. A function that is not listed takes one operation a component. */
export function builtinCall(
  name: string,
  argumentTypes: readonly ValueType[],
): { type: ValueType; cost: Partial<Arithmetic> } {
  const widest = argumentTypes.reduce(widerOf, argumentTypes[0] ?? SCALAR);
  const operations = COSTS.find(([names]) => names.test(name))?.[1];
  const [simpleOps, transcendentalOps] = operations?.(widest.components) ?? [widest.components, 0];
  const barriers = /Barrier$|^workgroupUniformLoad$/.test(name) ? 1 : 0;
  const components = RESULTS.find(([names]) => names.test(name))?.[1];
  const type = components ? { components } : widest;
  return { type, cost: { simpleOps, transcendentalOps, barriers } };
}

/** The result of a binary operator, and its simple operations. */
export function binaryOperation(
  operator: string,
  left: ValueType,
  right: ValueType,
): { type: ValueType; simpleOps: number } {
  const isLinearMap = operator === "*" && (left.isMatrix || right.isMatrix) &&
    left.components > 1 && right.components > 1;
  if (!isLinearMap) {
    const type = widerOf(left, right);
    return { type, simpleOps: type.components };
  }
  // Each component of the product is a dot product of this length.
  const inner = (right.item ?? right).components;
  const rows = left.components / inner;
  const components = rows * right.components / inner;
  const type = left.isMatrix && right.isMatrix
    ? { components, item: { components: rows }, isMatrix: true }
    : { components };
  return { type, simpleOps: components * (2 * inner - 1) };
}

function widerOf(a: ValueType, b: ValueType): ValueType {
  return b.components > a.components ? b : a;
}
