/**
 * Works out constant expressions: uniforms' initial values, array sizes and locations.
 *
 * @module
 */
import { range } from "../../../support/numbers.ts";
import { argumentsOf, findAll, type Node, type NodeOf, textOf, type Unit } from "./syntax.ts";
import { membersOf, storageOf, structName, type Variable, variablesOf } from "./variables.ts";

/** A scalar, a vector or a matrix by columns. A boolean is 0 or 1. */
interface Numeric {
  numbers: number[];
  isWhole: boolean;
  /** How many rows it has, if it is a matrix. */
  rows?: number;
}

/** An array's elements, or a struct's members and their names. */
interface Aggregate {
  parts: Constant[];
  names?: string[];
}

/** The value of a constant expression. */
export type Constant = Numeric | Aggregate;

/** Thrown for an expression that is not worked out here. */
class UnknownValue extends Error {}

type Scalar = (...values: number[]) => number;
const truth = (holds: boolean): number => holds ? 1 : 0;
const clamp: Scalar = (x, low, high) => Math.min(Math.max(x, low), high);
const dot = (a: number[], b: number[]): number => a.reduce((sum, x, n) => sum + x * b[n]!, 0);

const OPERATORS: Record<string, Scalar> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "&&": (a, b) => a & b,
  "||": (a, b) => a | b,
  "^^": (a, b) => a ^ b,
  "<": (a, b) => truth(a < b),
  ">": (a, b) => truth(a > b),
  "<=": (a, b) => truth(a <= b),
  ">=": (a, b) => truth(a >= b),
};
const SIGNS: Record<string, Scalar> = {
  "+": (x) => x,
  "-": (x) => -x,
  "!": (x) => 1 - x,
  "~": (x) => ~x,
};
/** Built-in functions that give integers for integers. */
const WHOLE_FUNCTIONS: Record<string, Scalar> = {
  abs: Math.abs,
  sign: Math.sign,
  min: Math.min,
  max: Math.max,
  clamp,
};
const FLOAT_FUNCTIONS: Record<string, Scalar> = {
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: (y, x = 1) => Math.atan2(y, x),
  radians: (x) => x * Math.PI / 180,
  degrees: (x) => x * 180 / Math.PI,
  pow: Math.pow,
  exp: Math.exp,
  exp2: (x) => 2 ** x,
  log: Math.log,
  log2: Math.log2,
  sqrt: Math.sqrt,
  inversesqrt: (x) => 1 / Math.sqrt(x),
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  round: Math.round,
  fract: (x) => x - Math.floor(x),
  mod: (x, y) => x - y * Math.floor(x / y),
  mix: (a, b, t) => a + (b - a) * t,
  step: (edge, x) => truth(x >= edge),
};
const VECTOR_FUNCTIONS: Record<string, (...vectors: number[][]) => number[]> = {
  dot: (a, b) => [dot(a, b)],
  length: (a) => [Math.hypot(...a)],
  normalize: (a) => a.map((x) => x / Math.hypot(...a)),
};

/** The rows and columns of a scalar, vector or matrix type. */
export function shapeOf(type: string): { rows: number; columns: number } | undefined {
  if (/^(float|double|u?int|bool)$/.test(type)) return { rows: 1, columns: 1 };
  const [, kind, first, second] = /^[biud]?(vec|mat)(\d)(?:x(\d))?$/.exec(type) ?? [];
  if (!kind) return undefined;
  return { rows: Number(second ?? first), columns: kind === "mat" ? Number(first) : 1 };
}

/** Every number of a value, in order. */
export function numbersOf(value: Constant): number[] {
  return "parts" in value ? value.parts.flatMap(numbersOf) : value.numbers;
}

/** The constants and structs at a stage's file scope. */
export class Constants {
  /** The members of each struct. */
  readonly structs: Map<string, Variable[]>;
  readonly #variables: Map<string, Variable>;

  constructor({ statements }: Unit) {
    const globals = statements.filter(({ type }) => type !== "function");
    const constants = globals.flatMap(variablesOf).filter((one) => storageOf(one) === "const");
    this.structs = new Map(
      findAll(globals, "struct").map((one) => [structName(one), membersOf(one)]),
    );
    this.#variables = new Map(constants.map((variable) => [variable.name, variable]));
  }

  /** A variable's initial value, if it has one that can be worked out. */
  initialValue(variable: Variable): Constant | undefined {
    return known(() => this.#initial(variable));
  }

  /** The value of a scalar expression, if it can be worked out. */
  scalar(node: Node | undefined): number | undefined {
    return node && known(() => numbersOf(this.#evaluate(node))[0]);
  }

  #initial({ name, initializer, type, sizes }: Variable): Constant {
    if (!initializer) throw new UnknownValue();
    // A constant is out of reach while it is worked out, so one that names itself ends.
    const own = this.#variables.get(name);
    this.#variables.delete(name);
    try {
      return this.#converted(this.#evaluate(initializer), type, sizes.length);
    } finally {
      if (own) this.#variables.set(name, own);
    }
  }

  /** A value as a type with some array dimensions, as a constructor or an initialiser makes it. */
  #converted(value: Constant, type: string, dimensions: number): Constant {
    const members = this.structs.get(type);
    if (dimensions === 0 && !members) return constructed(type, value);
    if (!("parts" in value)) throw new UnknownValue();
    if (dimensions > 0) {
      return { parts: value.parts.map((part) => this.#converted(part, type, dimensions - 1)) };
    }
    if (value.parts.length !== members!.length) throw new UnknownValue();
    return {
      parts: members!.map((one, n) => this.#converted(value.parts[n]!, one.type, one.sizes.length)),
      names: members!.map(({ name }) => name),
    };
  }

  #evaluate(node: Node): Constant {
    switch (node.type) {
      case "float_constant":
      case "double_constant":
        return { numbers: [parseFloat(node.token)], isWhole: false };
      case "int_constant":
      case "uint_constant":
        return whole(parseInt(node.token, /^0\d/.test(node.token) ? 8 : undefined));
      case "bool_constant":
        return whole(truth(node.token === "true"));
      case "identifier":
        return this.#initial(required(this.#variables.get(node.identifier)));
      case "group":
        return this.#evaluate(node.expression);
      case "initializer_list":
        return { parts: node.initializers.map((part) => this.#evaluate(part)) };
      case "unary":
        return mapped(required(SIGNS[node.operator.literal]), [this.#evaluate(node.expression)]);
      case "binary":
        return operated(
          node.operator.literal,
          this.#evaluate(node.left),
          this.#evaluate(node.right),
        );
      case "ternary":
        return this.#evaluate(required(this.scalar(node.expression)) ? node.left : node.right);
      case "postfix":
        return this.#selected(this.#evaluate(node.expression), node.postfix);
      case "function_call":
        return this.#called(node);
      default:
        throw new UnknownValue();
    }
  }

  #selected(value: Constant, selector: Node): Constant {
    if (selector.type === "postfix") {
      return this.#selected(this.#selected(value, selector.expression), selector.postfix);
    }
    if (selector.type === "field_selection") {
      const field = textOf(selector.selection);
      if ("parts" in value) return required(value.parts[required(value.names).indexOf(field)]);
      const indices = [...field].map((letter) => "xyzwrgbastpq".indexOf(letter) % 4);
      return { ...value, numbers: indices.map((index) => required(value.numbers[index])) };
    }
    if (selector.type !== "quantifier") throw new UnknownValue();
    const index = required(this.scalar(selector.expression));
    if ("parts" in value) return required(value.parts[index]);
    const { numbers, isWhole, rows = 1 } = value;
    return { numbers: range(rows).map((row) => required(numbers[index * rows + row])), isWhole };
  }

  #called(call: NodeOf<"function_call">): Constant {
    const callee = call.identifier;
    const parts = argumentsOf(call).map((argument) => this.#evaluate(argument));
    if (callee.type === "postfix") {
      const array = this.#initial(required(this.#variables.get(textOf(callee.expression))));
      return whole(
        "parts" in array ? array.parts.length : array.numbers.length / (array.rows ?? 1),
      );
    }
    const name = textOf(callee.type === "type_specifier" ? callee.specifier : callee);
    const dimensions = callee.type === "type_specifier" ? callee.quantifier?.length ?? 0 : 0;
    if (dimensions > 0 || this.structs.has(name)) {
      return this.#converted({ parts }, name, dimensions);
    }
    if (shapeOf(name)) return constructed(name, parts.length === 1 ? parts[0]! : { parts });
    if (Object.hasOwn(WHOLE_FUNCTIONS, name)) return mapped(WHOLE_FUNCTIONS[name]!, parts);
    if (Object.hasOwn(FLOAT_FUNCTIONS, name)) return mapped(FLOAT_FUNCTIONS[name]!, parts, false);
    if (!Object.hasOwn(VECTOR_FUNCTIONS, name)) throw new UnknownValue();
    return { numbers: VECTOR_FUNCTIONS[name]!(...parts.map(numbersOf)), isWhole: false };
  }
}

function known<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof UnknownValue) return undefined;
    throw error;
  }
}

function required<T>(value: T | undefined): T {
  if (value === undefined) throw new UnknownValue();
  return value;
}

function numeric(value: Constant): Numeric {
  if ("parts" in value) throw new UnknownValue();
  return value;
}

function whole(value: number): Numeric {
  return { numbers: [value], isWhole: true };
}

/** Applies a function to each component. A scalar goes with every one. */
function mapped(apply: Scalar, operands: Constant[], keepsWhole = true): Numeric {
  const values = operands.map(numeric);
  const widest = required(values.toSorted((a, b) => b.numbers.length - a.numbers.length)[0]);
  const isWhole = keepsWhole && values.every((value) => value.isWhole);
  const numbers = widest.numbers.map((_, n) =>
    apply(...values.map((one) => one.numbers[n] ?? one.numbers[0]!))
  );
  return { numbers: isWhole ? numbers.map(Math.trunc) : numbers, isWhole, rows: widest.rows };
}

function operated(operator: string, left: Constant, right: Constant): Numeric {
  if (operator === "==" || operator === "!=") {
    const isSame = numbersOf(left).join() === numbersOf(right).join();
    return whole(truth(isSame === (operator === "==")));
  }
  const a = numeric(left);
  const b = numeric(right);
  const isProduct = operator === "*" && (a.rows || b.rows) && a.numbers.length > 1 &&
    b.numbers.length > 1;
  if (!isProduct) return mapped(required(OPERATORS[operator]), [a, b]);
  const rows = a.rows ?? 1;
  const inner = a.numbers.length / rows;
  const numbers = range(b.numbers.length / inner).flatMap((column) =>
    range(rows).map((row) =>
      dot(range(inner).map((n) => a.numbers[n * rows + row]!), b.numbers.slice(column * inner))
    )
  );
  return { numbers, isWhole: false, rows: a.rows && b.rows && rows };
}

/** A scalar, vector or matrix, as its constructor makes it from a value (§5.4.2). */
function constructed(type: string, from: Constant): Numeric {
  const { rows, columns } = required(shapeOf(type));
  const given = numbersOf(from);
  const givenRows = "rows" in from ? from.rows : undefined;
  const component = (column: number, row: number): number => {
    if (given.length === 1) return columns === 1 || column === row ? given[0]! : 0;
    if (columns === 1 || !givenRows) return required(given[column * rows + row]);
    return (row < givenRows ? given[column * givenRows + row] : undefined) ?? truth(column === row);
  };
  const numbers = range(columns).flatMap((column) =>
    range(rows).map((row) => component(column, row))
  );
  if (type.startsWith("b")) return { numbers: numbers.map((x) => truth(x !== 0)), isWhole: true };
  if (/^[iu]/.test(type)) return { numbers: numbers.map(Math.trunc), isWhole: true };
  return { numbers, isWhole: false, rows: columns > 1 ? rows : undefined };
}
