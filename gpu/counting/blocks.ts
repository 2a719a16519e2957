/**
 * Cuts a shader's functions into basic blocks, which are runs of statements with no branch, and
 * finds the arithmetic that each does when it runs once.
 *
 * @module
 */
import { addArithmetic, type Arithmetic, noArithmetic } from "../work.ts";
import { ExpressionReader, type Value } from "./expressions.ts";
import type { Tokens } from "./tokens.ts";
import { ModuleTypes, SCALAR } from "./types.ts";

/** A basic block. Positions are tokens' indices. */
export interface BasicBlock {
  /** The token before which a statement would run just as often as the block. */
  start: number;
  cost: Arithmetic;
  /** The last token of an `if` that follows `else`, and so needs braces to hold that statement. */
  elseIfEnd?: number;
}

/** The basic blocks of every function of a module. Throws for code that it cannot read. */
export function basicBlocks(tokens: Tokens): BasicBlock[] {
  const types = new ModuleTypes(tokens);
  const reader = new BlockReader(types);
  for (const keyword of types.declarations.values()) {
    if (tokens.text(keyword) === "fn") reader.readFunction(keyword);
  }
  return reader.blocks;
}

class BlockReader extends ExpressionReader {
  readonly blocks: BasicBlock[] = [];

  readFunction(keyword: number): void {
    const { types, types: { tokens } } = this;
    const parameters = new Map<string, Value>();
    for (const [name, type] of types.membersIn(keyword + 2)) {
      const isPointer = tokens.text(type) === "ptr";
      const isShared = isPointer && tokens.text(type + 2) === "workgroup";
      parameters.set(name, { type: types.typeAt(type) ?? SCALAR, isPointer, isShared });
    }
    this.scopes = [parameters];
    this.at = tokens.next("{", keyword);
    this.#braces();
  }

  #startBlock(): BasicBlock {
    const block = { start: this.at, cost: noArithmetic() };
    this.blocks.push(block);
    return block;
  }

  /** Reads statements in braces, and gives their first block. */
  #braces(): BasicBlock {
    this.at = this.types.afterAttributes(this.at);
    this.expect("{");
    this.scopes.push(new Map());
    const first = this.#startBlock();
    let block: BasicBlock | undefined = first;
    while (!this.accept("}")) {
      block ??= this.#startBlock();
      this.at = this.types.afterAttributes(this.at);
      if (this.#branch(block)) {
        block = undefined;
      } else {
        this.#plainStatement();
        this.expect(";");
        addArithmetic(block.cost, this.takeCost());
      }
    }
    this.scopes.pop();
    return first;
  }

  /** Reads a statement that holds others, if one is next. What it does on entry is `block`'s. */
  #branch(block: BasicBlock): boolean {
    if (this.accept("if")) this.#ifChain(block);
    else if (this.accept("for")) this.#forLoop(block);
    else if (this.accept("while")) this.#loopBody(block, this.#condition(), noArithmetic());
    else if (this.accept("switch")) this.#switchCases(block);
    else if (this.accept("loop") || this.accept("continuing") || this.text === "{") this.#braces();
    else return false;
    return true;
  }

  #condition(): Arithmetic {
    this.expression();
    return this.takeCost();
  }

  #ifChain(block: BasicBlock): void {
    addArithmetic(block.cost, this.#condition());
    this.#braces();
    if (!this.accept("else")) return;
    if (this.text !== "if") {
      this.#braces();
      return;
    }
    const elseIf = this.#startBlock();
    this.at++;
    this.#ifChain(elseIf);
    elseIf.elseIfEnd = this.at - 1;
  }

  #forLoop(block: BasicBlock): void {
    this.scopes.push(new Map());
    this.expect("(");
    this.#plainStatement();
    addArithmetic(block.cost, this.takeCost());
    this.expect(";");
    const test = this.text === ";" ? noArithmetic() : this.#condition();
    this.expect(";");
    if (this.text !== ")") this.assignment();
    this.expect(")");
    this.#loopBody(block, test, this.takeCost());
    this.scopes.pop();
  }

  /** A loop is tested once on entry, and is stepped and tested once for each turn. */
  #loopBody(entry: BasicBlock, test: Arithmetic, step: Arithmetic): void {
    addArithmetic(entry.cost, test);
    const { cost } = this.#braces();
    addArithmetic(cost, test);
    addArithmetic(cost, step);
  }

  #switchCases(block: BasicBlock): void {
    addArithmetic(block.cost, this.#condition());
    this.at = this.types.afterAttributes(this.at);
    this.expect("{");
    while (!this.accept("}")) {
      this.at = this.types.tokens.next("{", this.at);
      this.#braces();
    }
  }

  /** Reads a statement that holds no others, up to its semicolon. */
  #plainStatement(): void {
    if (["let", "var", "const"].includes(this.text)) {
      const { name, value } = this.declaration();
      this.scopes.at(-1)!.set(name, value);
    } else if (["return", "break", "continue", "discard", "const_assert"].includes(this.text)) {
      this.at++;
      this.accept("if");
      if (this.text !== ";") this.expression();
    } else if (this.text !== ";") {
      this.assignment();
    }
  }
}
