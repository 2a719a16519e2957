/**
 * Writes a pipeline file's arithmetic as WGSL, for what is worked out at each pixel on the GPU.
 *
 * @module
 */
import jsep from "jsep";
import type { Expression } from "./expression.ts";

/** What the WGSL calls. WGSL's own `pow` takes no negative base, and its `round` goes to even. */
export const WGSL_FUNCTIONS = `fn signedPow(base: f32, power: f32) -> f32 {
  if (base == 0.0) { return f32(power == 0.0); }
  return select(1.0, -1.0, base < 0.0 && power % 2.0 != 0.0) * pow(abs(base), power);
}
fn roundUpAtHalf(value: f32) -> f32 { return floor(value + 0.5); }
fn smoothRise(start: f32, end: f32, value: f32) -> f32 {
  return smoothstep(0.0, 1.0, (value - start) / (end - start));
}`;

const SPELLINGS: Record<string, string> = {
  pow: "signedPow",
  round: "roundUpAtHalf",
  smoothstep: "smoothRise",
};

/** An `f32` expression of the same value. `evaluate` must have accepted the arithmetic. */
export function wgslOf(expression: Expression, spell: (name: string) => string): string {
  function written(part: jsep.Expression): string {
    const node = part as jsep.CoreExpression;
    switch (node.type) {
      case "Identifier":
        return spell(node.name);
      case "UnaryExpression":
        return node.operator === "-" ? `(-${written(node.argument)})` : written(node.argument);
      case "BinaryExpression": {
        const sides = [node.left, node.right].map(written);
        if (["^", "**"].includes(node.operator)) return `signedPow(${sides.join(", ")})`;
        return `f32((${sides.join(`) ${node.operator} (`)}))`;
      }
      case "ConditionalExpression": {
        const [test, yes, no] = [node.test, node.consequent, node.alternate].map(written);
        return `select(${no}, ${yes}, ${test} != 0.0)`;
      }
      case "CallExpression": {
        const name = `${node.callee.name}`;
        const values = node.arguments.map(written);
        if (name === "min" || name === "max") return values.reduce((a, b) => `${name}(${a}, ${b})`);
        return `${SPELLINGS[name] ?? name}(${values.join(", ")})`;
      }
      default:
        return `f32(${Number(node.value).toExponential()})`;
    }
  }
  return written(jsep(`${expression}`));
}
