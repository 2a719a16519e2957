/**
 * The values that a WGSL expression can have, where its text alone tells. Whatever is in doubt is
 * unknown, so a list never lacks a value that the shader computes.
 *
 * @module
 */
import { unique } from "../../support/numbers.ts";
import type { Span, WgslModule } from "./module.ts";

const NUMBER = /^(-?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)[fhiu]?$/i;
/** The operators that both read and write their left side. */
const UPDATES = /^([-+*/%&|^]=|<<=|>>=|\+\+|--)$/;
const DECLARATIONS = ["let", "const", "var", "override"];
/** An expression with more values than this is taken as unknown. */
const MAX_VALUES = 64;

/** The operators that are followed, the loosest first. */
const OPERATORS = new Map<string, (left: number, right: number) => number>([
  ["+", (left, right) => left + right],
  ["-", (left, right) => left - right],
  ["*", (left, right) => left * right],
]);
const CONVERSIONS = new Map<string, (value: number) => number>([
  ["f32", Math.fround],
  ["i32", Math.trunc],
  ["u32", Math.trunc],
]);

/** Every value that an expression may have, or nothing if that is unknown. */
export function valuesOf(module: WgslModule, span: Span): number[] | undefined {
  // NaN stands for an unknown value, since it survives arithmetic.
  const known = new Map<number, number[]>();
  const { tokens } = module;

  function evaluate(expression: Span): number[] {
    // An expression that is met again on the way to its own value stays unknown.
    const key = expression.from * tokens.length + expression.to;
    if (known.has(key)) return known.get(key)!;
    known.set(key, [NaN]);
    const values = unique(evaluateOnce(expression));
    if (values.length <= MAX_VALUES) known.set(key, values);
    return known.get(key)!;
  }

  function evaluateOnce({ from, to }: Span): number[] {
    const first = tokens.text(from);
    if (to <= from) return [NaN];
    if (to === from + 1) {
      const literal = NUMBER.exec(first);
      if (literal) return [Number(literal[1])];
      return sourcesOfName(module, from)?.flatMap((source) => source ? evaluate(source) : 0) ??
        [NaN];
    }
    for (const [sign, apply] of OPERATORS) {
      const at = lastOperator(module, { from, to }, sign);
      if (at === undefined) continue;
      const rights = evaluate({ from: at + 1, to });
      return evaluate({ from, to: at }).flatMap((left) =>
        rights.map((right) => apply(left, right))
      );
    }
    // A pointer has the values of what it points at.
    if (first === "*" || first === "&") return evaluate({ from: from + 1, to });
    const convert = CONVERSIONS.get(first);
    const open = convert ? from + 1 : from;
    if (tokens.text(open) !== "(" || tokens.closing(open) !== to - 1) return [NaN];
    return evaluate({ from: open + 1, to: to - 1 }).map((value) => convert?.(value) ?? value);
  }

  const values = evaluate(span);
  return values.length > 0 && values.every(Number.isFinite) ? values : undefined;
}

/** The last place outside brackets where a sign stands between two operands. */
function lastOperator(
  { tokens }: WgslModule,
  { from, to }: Span,
  sign: string,
): number | undefined {
  let found: number | undefined;
  for (let index = from; index < to; index++) {
    const text = tokens.text(index);
    if (text === "(" || text === "[") index = tokens.closing(index);
    else if (text === sign && index > from && /[\w.)\]]$/.test(tokens.text(index - 1))) {
      found = index;
    }
  }
  return found;
}

/**
 * The expressions that give the name at a token its values, with `null` for a variable's initial 0.
 * Gives nothing if it may change in any other way. Names that hide one another are taken together.
 */
function sourcesOfName(module: WgslModule, use: number): (Span | null)[] | undefined {
  const { tokens } = module;
  const name = tokens.text(use);
  const home = module.functionAround(use);
  const places = tokens.indicesOf(name).filter((index) => tokens.text(index - 1) !== ".");
  const isGlobal = places.some((index) => !module.functionAround(index) && declares(module, index));
  const passed = module.argumentsFor(use);
  // Nothing calls an entry point.
  if (passed?.length === 0) return undefined;
  const sources: (Span | null)[] = passed ?? [];
  for (const index of places) {
    if (!isGlobal && module.functionAround(index) !== home) continue;
    if (declares(module, index)) {
      const end = tokens.next(";", index);
      const equals = tokens.indicesOf("=").find((at) => index < at && at < end);
      const isBound = !module.functionAround(index) && module.bindings.has(name);
      if (isBound) return undefined;
      sources.push(equals === undefined ? null : { from: equals + 1, to: end });
    } else if (tokens.text(index + 1) === "=" && tokens.text(index - 1) !== "*") {
      sources.push({ from: index + 2, to: tokens.next(";", index) });
    } else if (mayChangeAt(module, index)) {
      return undefined;
    }
  }
  return sources.length > 0 ? sources : undefined;
}

/** Whether the name at a token is being declared, as in `let name` or `var<private> name`. */
function declares({ tokens }: WgslModule, index: number): boolean {
  return DECLARATIONS.includes(tokens.text(index - 1)) ||
    (tokens.text(index - 1) === ">" && tokens.text(index - 4) === "var");
}

/** Whether the name at a token is written there, or lent to code that may write it. */
function mayChangeAt(module: WgslModule, index: number): boolean {
  const { tokens } = module;
  let before = index - 1;
  while (tokens.text(before) === "(") before--;
  let after = index + 1;
  while (tokens.text(after) === ")") after++;
  if (tokens.text(after) === "=" || UPDATES.test(tokens.text(after))) return true;
  if (tokens.text(before) !== "&") return false;
  // GLSL's arguments are translated as pointers, most of which are only read.
  for (const { callee, args } of module.calls) {
    const position = args.findIndex(({ from }) => from === before);
    const declared = module.functions.get(callee);
    if (position < 0 || !declared) continue;
    return tokens.indicesOf(declared.parameters[position]!).some((use) => {
      if (use < declared.from || use >= declared.to) return false;
      const isDereferenced = tokens.text(tokens.text(use - 1) === "(" ? use - 2 : use - 1) === "*";
      return !isDereferenced || mayChangeAt(module, use);
    });
  }
  return true;
}
