/**
 * Rewrites a shader so that it counts its own accesses and arithmetic as it runs. Each
 * invocation keeps private tallies, and adds them to a buffer as it ends.
 *
 * @module
 */
import { WgslParser } from "wgsl_reflect/wgsl_reflect.module.js";
import { range } from "../../support/numbers.ts";
import { completeShader } from "../declarations.ts";
import type { Plan, ShaderPass } from "../plan.ts";
import { type Arithmetic, ARITHMETIC_NAMES, type Traffic } from "../work.ts";
import { type BasicBlock, basicBlocks } from "./blocks.ts";
import { withParsableNames } from "./parsable_names.ts";
import { Tokens } from "./tokens.ts";

/** The name of the buffer of tallies. Each is two words, the low one first. */
export const TALLIES = "blurbench_tallies";

/** What one tally counts. Without a `binding`, the texture was a function's parameter. */
export interface Tally {
  kind: keyof Traffic | keyof Arithmetic | "invocations" | "cutShort";
  binding?: number;
}

/** A shader that counts. */
export interface Instrumented {
  pass: ShaderPass;
  /** In the buffer's order: `invocations`, `cutShort`, then one for each kind of work. */
  tallies: Tally[];
  /** False if some accesses go through a pointer, and so are not counted. */
  complete: boolean;
  /** False if the code could be read well enough to count its accesses alone. */
  countsArithmetic: boolean;
}

/** A local name, which hides a global one between two tokens. */
interface Local {
  name: string;
  from: number;
  to: number;
}

/** A declaration at module scope, as the parser gives it. */
interface Declaration {
  astNodeType: string;
  name: string;
  start: number;
  end: number;
  storage?: string;
  args?: { name: string }[];
  attributes: { name: string; value: unknown }[] | null;
}

const TEXTURE_CALLS: { names: RegExp; kind: keyof Traffic }[] = [
  { names: /^textureSample(Bias|Level|Grad|BaseClampToEdge)?$|^textureGather$/, kind: "samples" },
  { names: /^textureLoad$/, kind: "loads" },
  { names: /^textureStore$/, kind: "stores" },
];
/** The operators that both read and write their left side. */
const UPDATES = /^([-+*/%&|^]=|<<=|>>=|\+\+|--)$/;

/** A copy of a pass that counts into the buffer `buffer`. Throws for code that cannot be parsed. */
export function instrument(plan: Plan, given: ShaderPass, buffer: string): Instrumented {
  const pass = { ...given, code: withParsableNames(given.code) };
  const source = completeShader(plan, pass);
  const declarations = new WgslParser().parse(source) as unknown as Declaration[];
  const tokens = new Tokens(source);
  const rewrite = new Rewrite(tokens, declarations);
  // First, so that a block is counted before a `return` at its start reports the tallies.
  const countsArithmetic = rewrite.countArithmetic();
  let returnWrapper = "";
  for (const declared of declarations) {
    if (declared.astNodeType !== "function") continue;
    const stage = stageOf(declared);
    const hasEntryName = (pass.entryPoint ?? declared.name) === declared.name;
    if (stage === undefined) rewrite.helperFunction(declared);
    else if (stage === pass.kind && hasEntryName) returnWrapper += rewrite.entryPoint(declared);
  }

  const { tallies, complete } = rewrite;
  const slot = Object.keys(pass.bindings).length;
  const code = [
    tokens.applyInsertions(pass.code),
    returnWrapper,
    bookkeeping(tallies.length),
    pass.declaresBindings
      ? `@group(0) @binding(${slot}) var<storage, read_write> ${TALLIES}: array<atomic<u32>>;`
      : "",
  ].join("\n");
  const bindings = {
    ...pass.bindings,
    [TALLIES]: { buffer, element: "atomic<u32>", writable: true },
  };
  return { pass: { ...pass, code, bindings }, tallies, complete, countsArithmetic };
}

function attributeOf({ attributes }: Declaration, name: string): unknown {
  return attributes?.find((attribute) => attribute.name === name)?.value;
}

/** The stage that a function is an entry point of, if it is one. */
function stageOf(declared: Declaration): string | undefined {
  return ["vertex", "fragment", "compute"]
    .find((stage) => attributeOf(declared, stage) !== undefined);
}

/**
 * The WGSL that keeps `count` tallies, and reports them as an invocation ends.
 *
 * Once an invocation has used up lavapipe's 65,535 iterations, each loop ends after one turn, with
 * no error. So a last loop, whose length no compiler can know, shows whether that happened.
 */
function bookkeeping(count: number): string {
  const counters = range(count).map((n) =>
    `var<private> blurbench_n${n}: u32;
fn blurbench_count${n}() -> u32 { blurbench_n${n}++; return 0u; }`
  );
  return `${counters.join("\n")}
fn blurbench_add(tally: u32, count: u32) {
  if (count > 0u) {
    if (atomicAdd(&${TALLIES}[2u * tally], count) > ~count) { atomicAdd(&${TALLIES}[2u * tally + 1u], 1u); }
  }
}
fn blurbench_report() {
  var left = arrayLength(&${TALLIES}) & 0xffu;
  while (left > 1u) { left = select(1u, 2u, left > 2u); }
  blurbench_n0 = 1u;
  blurbench_n1 = left - 1u;
  ${range(count).map((n) => `blurbench_add(${n}u, blurbench_n${n});`).join("\n  ")}
}`;
}

/** What an access to a buffer's element does, from the call that it is in and the token after it. */
function accessKinds(callee: string, operator: string): (keyof Traffic)[] {
  if (callee === "atomicStore" || operator === "=") return ["stores"];
  if (callee !== "" && callee !== "atomicLoad") return ["atomics"];
  if (UPDATES.test(operator)) return ["loads", "stores"];
  return ["loads"];
}

function isLocal(locals: readonly Local[], name: string, index: number): boolean {
  return locals.some((local) => local.name === name && local.from < index && index < local.to);
}

/** Makes the insertions by which one module counts. Every position is a token's index. */
class Rewrite {
  readonly tallies: Tally[] = [{ kind: "invocations" }, { kind: "cutShort" }];
  complete = true;
  readonly #globals: Map<string, Declaration>;

  constructor(readonly tokens: Tokens, declarations: Declaration[]) {
    this.#globals = new Map(declarations.map((declared) => [declared.name, declared]));
  }

  /** Makes each basic block add its arithmetic as it starts. Gives false if that cannot be done. */
  countArithmetic(): boolean {
    const { tokens } = this;
    let blocks: BasicBlock[];
    try {
      blocks = basicBlocks(tokens);
    } catch {
      return false;
    }
    for (const { start, cost, elseIfEnd } of blocks) {
      const additions = ARITHMETIC_NAMES.filter((name) => cost[name] > 0)
        .map((name) => `blurbench_n${this.#slotOf(name)} += ${cost[name]}u; `);
      if (additions.length === 0) continue;
      if (elseIfEnd !== undefined) {
        tokens.insertBefore(start, "{ ");
        tokens.insertAfter(elseIfEnd, " }");
      }
      tokens.insertBefore(start, additions.join(""));
    }
    return true;
  }

  /** Makes a function that is no entry point count its accesses. */
  helperFunction(declared: Declaration): void {
    this.#rewriteBody(declared, { isEntryPoint: false });
  }

  /**
   * Makes an entry point count its accesses, and report them wherever it ends. Gives the WGSL
   * function that its returned values pass through, or an empty string if it returns none.
   */
  entryPoint(declared: Declaration): string {
    this.#rewriteBody(declared, { isEntryPoint: true });
    const type = this.#returnTypeOf(declared);
    if (type === undefined) {
      this.tokens.insertBefore(this.#bodyOf(declared).close, "blurbench_report();");
      return "";
    }
    return `fn blurbench_return(value: ${type}) -> ${type} { blurbench_report(); return value; }`;
  }

  /** The braces around a function's body. */
  #bodyOf(declared: Declaration): { open: number; close: number } {
    const open = this.tokens.next("{", this.tokens.indexAt(declared.start));
    return { open, close: this.tokens.closing(open) };
  }

  #returnTypeOf(declared: Declaration): string | undefined {
    const { tokens } = this;
    const keyword = tokens.next("fn", tokens.indexAt(declared.start));
    const arrow = tokens.closing(tokens.next("(", keyword)) + 1;
    if (tokens.text(arrow) !== "->") return undefined;
    // Attributes such as `@location(0)` come before the type.
    let start = arrow + 1;
    while (tokens.text(start) === "@") {
      start += 2;
      if (tokens.text(start) === "(") start = tokens.closing(start) + 1;
    }
    return tokens.textBetween(start, this.#bodyOf(declared).open);
  }

  #rewriteBody(declared: Declaration, { isEntryPoint }: { isEntryPoint: boolean }): void {
    const { tokens } = this;
    const { open, close } = this.#bodyOf(declared);
    const locals = (declared.args ?? []).map(({ name }) => ({ name, from: open, to: close }));
    const blockEnds: number[] = [];
    for (let index = open; index < close; index++) {
      const text = tokens.text(index);
      if (text === "{") {
        blockEnds.push(tokens.closing(index));
      } else if (text === "}") {
        blockEnds.pop();
      } else if (["let", "var", "const"].includes(text)) {
        // A local name holds from the end of its declaration to the end of its block or loop.
        const isInLoopHead = tokens.text(index - 2) === "for";
        const to = isInLoopHead ? tokens.closing(tokens.next("{", index)) : blockEnds.at(-1)!;
        index = this.#declaredName(index);
        locals.push({ name: tokens.text(index), from: tokens.next(";", index), to });
      } else if (text === "discard" || (isEntryPoint && text === "return")) {
        this.#reportAtExit(index);
      } else {
        this.#countIfAccess(index, locals);
      }
    }
  }

  /** The name that follows `let`, `const`, `var` or `var<function>`. */
  #declaredName(keyword: number): number {
    const hasAddressSpace = this.tokens.text(keyword + 1) === "<";
    return hasAddressSpace ? this.tokens.next(">", keyword) + 1 : keyword + 1;
  }

  /** Reports the tallies at a `return` or a `discard`, after any returned value is computed. */
  #reportAtExit(keyword: number): void {
    const { tokens } = this;
    const semicolon = tokens.next(";", keyword);
    if (semicolon === keyword + 1) {
      tokens.insertBefore(keyword, "{ blurbench_report(); ");
      tokens.insertAfter(semicolon, " }");
    } else {
      tokens.insertAfter(keyword, " blurbench_return(");
      tokens.insertBefore(semicolon, ")");
    }
  }

  /** Counts at a token that names a storage buffer or one of WGSL's texture functions. */
  #countIfAccess(index: number, locals: readonly Local[]): void {
    const name = this.tokens.text(index);
    const isMember = this.tokens.text(index - 1) === ".";
    if (isMember || isLocal(locals, name, index)) return;
    const global = this.#globals.get(name);
    if (!global) this.#countTextureCall(index, locals);
    else if (global.storage === "storage") this.#countBufferAccess(index);
  }

  /** Adds a counting zero to what a texture call gives, or to the value that it stores. */
  #countTextureCall(call: number, locals: readonly Local[]): void {
    const { tokens } = this;
    const callee = tokens.text(call);
    const kind = TEXTURE_CALLS.find(({ names }) => names.test(callee))?.kind;
    if (!kind || tokens.text(call + 1) !== "(") return;
    // `textureGather` takes a component first. The others take the texture first.
    const texture = callee === "textureGather" ? tokens.next(",", call) + 1 : call + 2;
    const isParameter = isLocal(locals, tokens.text(texture), texture);
    const zero = this.#countingZero(kind, isParameter ? undefined : this.#bindingOf(texture));
    const close = tokens.closing(call + 1);
    if (kind === "stores") {
      const hasTrailingComma = tokens.text(close - 1) === ",";
      tokens.insertBefore(hasTrailingComma ? close - 1 : close, ` + f32(${zero})`);
    } else {
      tokens.insertBefore(call, "(");
      tokens.insertAfter(close, ` + f32(${zero}))`);
    }
  }

  /** Adds counting zeros to the subscript of a storage buffer. */
  #countBufferAccess(buffer: number): void {
    const { tokens } = this;
    // After anything else, `&` is a bitwise and.
    const isPointer = tokens.text(buffer - 1) === "&" &&
      ["(", ",", "=", "return"].includes(tokens.text(buffer - 2));
    const isFirstArgument = isPointer && tokens.text(buffer - 2) === "(";
    const callee = isFirstArgument ? tokens.text(buffer - 3) : "";
    if (callee === "arrayLength") return;
    const pointerEscapes = isPointer && !/^atomic[A-Z]/.test(callee);
    if (tokens.text(buffer + 1) !== "[" || pointerEscapes) {
      this.complete = false;
      return;
    }
    const close = tokens.closing(buffer + 1);
    const operator = tokens.text(this.#skipAccessors(close + 1));
    const binding = this.#bindingOf(buffer);
    const zeros = accessKinds(callee, operator)
      .map((kind) => ` + ${this.#countingZero(kind, binding)}`);
    tokens.insertAfter(buffer + 1, "u32(");
    tokens.insertBefore(close, `)${zeros.join("")}`);
  }

  /** The first token after any run of `.member` and `[subscript]` that begins at `from`. */
  #skipAccessors(from: number): number {
    let index = from;
    while (true) {
      const text = this.tokens.text(index);
      if (text === ".") index += 2;
      else if (text === "[") index = this.tokens.closing(index) + 1;
      else return index;
    }
  }

  /** An expression that adds one to a tally, and is zero. */
  #countingZero(kind: Tally["kind"], binding?: number): string {
    return `blurbench_count${this.#slotOf(kind, binding)}()`;
  }

  /** The index of a tally, which is added if it is new. */
  #slotOf(kind: Tally["kind"], binding?: number): number {
    let slot = this.tallies.findIndex((tally) => tally.kind === kind && tally.binding === binding);
    if (slot < 0) {
      slot = this.tallies.length;
      this.tallies.push({ kind, binding });
    }
    return slot;
  }

  /** The `@binding` of the global that a token names. */
  #bindingOf(index: number): number | undefined {
    const global = this.#globals.get(this.tokens.text(index));
    if (!global) return undefined;
    return parseInt(`${attributeOf(global, "binding")}`);
  }
}
