/**
 * As much of WGSL's types as counting arithmetic needs: how many components a value has.
 *
 * @module
 */
import type { Tokens } from "./tokens.ts";

/** The shape of a value. Floats, integers and booleans are not told apart. */
export interface ValueType {
  /** 1 for a scalar, 4 for a `vec4f`, 6 for a `mat2x3f`. */
  components: number;
  /** An array's element, or a matrix's column. */
  item?: ValueType;
  isMatrix?: boolean;
  fields?: Map<string, ValueType>;
}

export const SCALAR: ValueType = { components: 1 };

const MODULE_KEYWORDS = ["struct", "alias", "const", "override", "var", "fn"];
const TAKES_TEMPLATE = /^(vec[234]|mat[234]x[234]|array|atomic|ptr|bitcast|var|texture_\w+)$/;

/** The declarations at a module's top level, and the types that its tokens name. */
export class ModuleTypes {
  /** The keyword that declares each name, as a token's index. */
  readonly declarations = new Map<string, number>();

  constructor(readonly tokens: Tokens) {
    for (let index = 0; index < tokens.length; index++) {
      const text = tokens.text(index);
      if (text === "{" || text === "(") index = tokens.closing(index);
      else if (MODULE_KEYWORDS.includes(text)) {
        this.declarations.set(tokens.text(this.afterName(index)), index);
      }
    }
  }

  /** The first token after a name and any `<template>` of its own. */
  afterName(name: number): number {
    const { tokens } = this;
    if (tokens.text(name + 1) !== "<" || !TAKES_TEMPLATE.test(tokens.text(name))) return name + 1;
    let depth = 0;
    for (let index = name + 1; index < tokens.length; index++) {
      const text = tokens.text(index);
      if (text === "(") index = tokens.closing(index);
      if (text === "<") depth++;
      if (text === ">" || text === ">>") depth -= text.length;
      if (depth <= 0) return index + 1;
    }
    throw new Error("a template is not closed");
  }

  /** The first token after any attributes, such as `@location(0)`. */
  afterAttributes(from: number): number {
    let index = from;
    while (this.tokens.text(index) === "@") {
      index += 2;
      if (this.tokens.text(index) === "(") index = this.tokens.closing(index) + 1;
    }
    return index;
  }

  /** The names in the list of `name: type` inside the bracket at `open`, with each type's token. */
  membersIn(open: number): Map<string, number> {
    const { tokens } = this;
    const members = new Map<string, number>();
    const close = tokens.closing(open);
    for (let index = open; index < close; index++) {
      if (tokens.text(index) === ":") members.set(tokens.text(index - 1), index + 1);
    }
    return members;
  }

  /** The type that a token names, if it names one. A pointer has the type that it points to. */
  typeAt(index: number): ValueType | undefined {
    const { tokens } = this;
    const name = tokens.text(index);
    const keyword = this.declarations.get(name);
    if (keyword !== undefined) return this.#declaredType(keyword);
    if (/^([fiu]32|f16|bool|atomic)$/.test(name)) return SCALAR;
    if (name === "ptr") return this.typeAt(index + 4);
    if (name === "array") {
      const item = tokens.text(index + 1) === "<" ? this.typeAt(index + 2) : undefined;
      return { components: 1, item };
    }
    const [, length] = /^vec([234])[fhiu]?$/.exec(name) ?? [];
    if (length) return { components: Number(length) };
    const [, columns, rows] = /^mat([234])x([234])[fh]?$/.exec(name) ?? [];
    if (!columns) return undefined;
    const item = { components: Number(rows) };
    return { components: Number(columns) * item.components, item, isMatrix: true };
  }

  #declaredType(keyword: number): ValueType | undefined {
    const kind = this.tokens.text(keyword);
    if (kind === "alias") return this.typeAt(keyword + 3);
    if (kind !== "struct") return undefined;
    const fields = new Map<string, ValueType>();
    for (const [name, type] of this.membersIn(keyword + 2)) {
      fields.set(name, this.typeAt(type) ?? SCALAR);
    }
    return { components: 1, fields };
  }
}
