/**
 * Reads WGSL expressions, and adds up their arithmetic. What a compiler folds or gets for nothing
 * is left out: constant expressions, moves, swizzles, conversions and minus signs.
 *
 * @module
 */
import { addArithmetic, type Arithmetic, noArithmetic } from "../work.ts";
import { binaryOperation, builtinCall } from "./builtins.ts";
import { type ModuleTypes, SCALAR, type ValueType } from "./types.ts";

/** What is known of an expression or a name before the shader runs. */
export interface Value {
  type: ValueType;
  isConstant?: boolean;
  /** It is in workgroup memory, or points there. */
  isShared?: boolean;
  isPointer?: boolean;
}

/** Binary operators, from those that bind least tightly. */
const PRECEDENCE = ["||", "&&", "|", "^", "&", "< > <= >= == !=", "<< >>", "+ -", "* / %"]
  .map((level) => level.split(" "));
const LITERAL = /^(-?\.?\d|true$|false$)/;

/** A cursor over a module's tokens, which adds the cost of each expression that it passes. */
export class ExpressionReader {
  /** The next token. */
  at = 0;
  /** The names of the function that is being read, with the innermost block last. */
  scopes: Map<string, Value>[] = [];
  #cost = noArithmetic();
  readonly #globals = new Map<string, Value>();

  constructor(readonly types: ModuleTypes) {}

  /** The text of the next token. */
  get text(): string {
    return this.types.tokens.text(this.at);
  }

  /** Passes the next token if it is `text`, and says whether it was. */
  accept(text: string): boolean {
    if (this.text !== text) return false;
    this.at++;
    return true;
  }

  /** Passes the next token, and throws unless it is `text`. */
  expect(text: string): void {
    if (!this.accept(text)) throw new Error(`expected "${text}", and found "${this.text}"`);
  }

  /** The cost of all that was read since this was last called. */
  takeCost(): Arithmetic {
    const cost = this.#cost;
    this.#cost = noArithmetic();
    return cost;
  }

  /** Reads an expression, as far as operators of at least this level of precedence go. */
  expression(level = 0): Value {
    const operators = PRECEDENCE[level];
    if (!operators) return this.#unary();
    let left = this.expression(level + 1);
    while (true) {
      // The scanner may take the minus of `a -1` for part of the number.
      const isJoinedMinus = /^-\.?\d/.test(this.text);
      const operator = isJoinedMinus ? "-" : this.text;
      if (!operators.includes(operator)) return left;
      if (!isJoinedMinus) this.at++;
      left = this.#operate(operator, left, this.expression(level + 1));
    }
  }

  /** Reads a `let`, `var`, `const` or `override`, up to its semicolon. */
  declaration(): { name: string; value: Value } {
    const { types } = this;
    const keyword = this.text;
    const inWorkgroup = keyword === "var" && types.tokens.text(this.at + 2) === "workgroup";
    this.at = types.afterName(this.at);
    const name = this.text;
    this.at++;
    let type: ValueType | undefined;
    if (this.accept(":")) {
      type = types.typeAt(this.at);
      this.at = types.afterName(this.at);
    }
    const initial = this.accept("=") ? this.expression() : undefined;
    type ??= initial?.type ?? SCALAR;
    if (keyword === "var") return { name, value: { type, isShared: inWorkgroup } };
    if (keyword === "let") return { name, value: { ...initial, type } };
    return { name, value: { type, isConstant: true } };
  }

  /** Reads an assignment, an increment or a call, up to its semicolon. */
  assignment(): void {
    const target = this.#reference();
    this.#fetch(target);
    const operator = this.text;
    if (this.accept("=")) {
      this.expression();
    } else if (/^([-+*/%&|^]=|<<=|>>=|\+\+|--)$/.test(operator)) {
      this.at++;
      const right = operator.endsWith("=") ? this.expression() : { type: SCALAR };
      this.#operate(operator[0]!, this.#fetch(target), right);
    }
  }

  #operate(operator: string, left: Value, right: Value): Value {
    const { type, simpleOps } = binaryOperation(operator, left.type, right.type);
    const isConstant = left.isConstant && right.isConstant;
    if (!isConstant) this.#cost.simpleOps += simpleOps;
    return { type, isConstant };
  }

  /** Reads an operand, and fetches it if it is in workgroup memory. */
  #unary(): Value {
    return this.#fetch(this.#reference());
  }

  #fetch(value: Value): Value {
    if (!value.isShared || value.isPointer) return value;
    this.#cost.sharedAccesses++;
    return { type: value.type };
  }

  /** Reads an operand with its prefixes, members and subscripts, and does not fetch it. */
  #reference(): Value {
    if (this.accept("&")) return { ...this.#reference(), isPointer: true };
    if (this.accept("*")) return { ...this.#reference(), isPointer: false };
    if (this.accept("-") || this.accept("!") || this.accept("~")) return this.#unary();
    let value = this.#primary();
    while (true) {
      const { type, isConstant, isShared } = value;
      if (this.accept(".")) {
        const swizzle = /^[xyzwrgba]{1,4}$/.test(this.text) ? this.text.length : type.components;
        const member = type.fields?.get(this.text) ?? { components: swizzle };
        value = { type: member, isConstant, isShared };
        this.at++;
      } else if (this.accept("[")) {
        const subscript = this.expression();
        this.expect("]");
        const item = type.item ?? SCALAR;
        value = { type: item, isConstant: isConstant && subscript.isConstant, isShared };
      } else {
        return value;
      }
    }
  }

  #primary(): Value {
    const start = this.at;
    const name = this.text;
    if (this.accept("(")) {
      // `(*pointer)` is a place, which may yet be written.
      const isPlace = this.text === "*" && this.types.tokens.closing(start) === start + 3;
      const value = isPlace ? this.#reference() : this.expression();
      this.expect(")");
      return value;
    }
    this.at = this.types.afterName(start);
    if (LITERAL.test(name)) return { type: SCALAR, isConstant: true };
    if (name === "_") return { type: SCALAR };
    if (!this.accept("(")) return this.#lookUp(name);
    const values: Value[] = [];
    while (!this.accept(")")) {
      values.push(this.expression());
      this.accept(",");
    }
    return this.#call(start, values);
  }

  /** A call of a function or a constructor. One of the module's own functions counts itself. */
  #call(callee: number, values: Value[]): Value {
    const { types, types: { tokens } } = this;
    const name = tokens.text(callee);
    const isConstant = values.every((value) => value.isConstant);
    const constructed = types.typeAt(name === "bitcast" ? callee + 2 : callee);
    if (constructed) {
      const item = constructed.item ?? (name === "array" ? values[0]?.type : undefined);
      return { type: { ...constructed, item }, isConstant };
    }
    const keyword = types.declarations.get(name);
    if (keyword !== undefined) {
      const arrow = tokens.closing(keyword + 2) + 1;
      const returns = tokens.text(arrow) === "->" && types.typeAt(types.afterAttributes(arrow + 1));
      return { type: returns || SCALAR };
    }
    const { type, cost } = builtinCall(name, values.map((value) => value.type));
    if (isConstant && values.length > 0) return { type, isConstant };
    addArithmetic(this.#cost, cost);
    if (values.some((value) => value.isShared)) this.#cost.sharedAccesses++;
    return { type };
  }

  #lookUp(name: string): Value {
    const known = this.scopes.findLast((scope) => scope.has(name))?.get(name) ??
      this.#globals.get(name);
    if (known) return known;
    const keyword = this.types.declarations.get(name);
    if (keyword === undefined) throw new Error(`"${name}" is not declared`);
    const reader = new ExpressionReader(this.types);
    reader.at = keyword;
    const { value } = reader.declaration();
    this.#globals.set(name, value);
    return value;
  }
}
