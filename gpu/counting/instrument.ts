/**
 * Rewrites a shader so that it counts its own texture and buffer accesses as it runs. Each
 * invocation keeps private tallies, and adds them to a buffer as it ends.
 *
 * @module
 */
import { WgslParser, WgslScanner } from "wgsl_reflect/wgsl_reflect.module.js";
import { range } from "../../support/numbers.ts";
import { completeShader } from "../declarations.ts";
import type { Plan, ShaderPass } from "../plan.ts";
import type { Traffic } from "../work.ts";

/** The name of the buffer of tallies. Each is two words, the low one first. */
export const TALLIES = "blurbench_tallies";

/** What one tally counts. Without a `binding`, the texture was a function's parameter. */
export interface Tally {
  kind: keyof Traffic | "invocations" | "cutShort";
  binding?: number;
}

/** A shader that counts. Its accesses are `complete` unless some went through a pointer. */
export interface Instrumented {
  pass: ShaderPass;
  tallies: Tally[];
  complete: boolean;
}

interface Token {
  lexeme: string;
  start: number;
  end: number;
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

const TEXTURE_CALLS: [RegExp, keyof Traffic][] = [
  [/^textureSample(Bias|Level|Grad|BaseClampToEdge)?$|^textureGather$/, "samples"],
  [/^textureLoad$/, "loads"],
  [/^textureStore$/, "stores"],
];
const UPDATES = /^([-+*/%&|^]=|<<=|>>=|\+\+|--)$/;

/** A copy of a pass that counts into the buffer `buffer`. Throws for code that cannot be parsed. */
export function instrument(plan: Plan, pass: ShaderPass, buffer: string): Instrumented {
  const source = completeShader(plan, pass);
  const declarations = new WgslParser().parse(source) as unknown as Declaration[];
  const rewrite = new Rewrite(new WgslScanner(source).scanTokens() as Token[], declarations);
  let ending = "";
  for (const declared of declarations.filter(({ astNodeType }) => astNodeType === "function")) {
    const stage = ["vertex", "fragment", "compute"].find((name) =>
      attributeOf(declared, name) !== undefined
    );
    const isEntry = stage === pass.kind && (pass.entryPoint ?? declared.name) === declared.name;
    if (isEntry || !stage) ending += rewrite.visit(declared, isEntry);
  }

  const { tallies, complete } = rewrite;
  const slot = Object.keys(pass.bindings).length;
  const code = [
    rewrite.appliedTo(pass.code),
    ending,
    bookkeeping(tallies.length),
    pass.declaresBindings
      ? `@group(0) @binding(${slot}) var<storage, read_write> ${TALLIES}: array<atomic<u32>>;`
      : "",
  ].join("\n");
  const bindings = {
    ...pass.bindings,
    [TALLIES]: { buffer, element: "atomic<u32>", writable: true },
  };
  return { pass: { ...pass, code, bindings }, tallies, complete };
}

function attributeOf({ attributes }: Declaration, name: string): unknown {
  return attributes?.find((attribute) => attribute.name === name)?.value;
}

/**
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

/** The insertions that make one module count. */
class Rewrite {
  readonly tallies: Tally[] = [{ kind: "invocations" }, { kind: "cutShort" }];
  complete = true;
  readonly #insertions: { at: number; text: string; order: number }[] = [];
  readonly #globals: Map<string, Declaration>;

  constructor(readonly tokens: Token[], declarations: Declaration[]) {
    this.#globals = new Map(declarations.map((declared) => [declared.name, declared]));
  }

  appliedTo(code: string): string {
    return this.#insertions.sort((a, b) => a.at - b.at || a.order - b.order)
      .reduceRight((text, { at, text: added }) => text.slice(0, at) + added + text.slice(at), code);
  }

  /** Rewrites a function, and gives any code that it now needs. */
  visit(declared: Declaration, isEntry: boolean): string {
    const { tokens } = this;
    const first = tokens.findIndex(({ start }) => start >= declared.start);
    const open = this.#next("{", first);
    const close = this.#closing(open);
    // A local name hides a global one from the end of its declaration to the end of its block.
    const locals = (declared.args ?? []).map(({ name }) => ({ name, from: open, to: close }));
    const blocks: number[] = [];
    for (let at = open; at < close; at++) {
      const word = tokens[at]!.lexeme;
      const isGlobal = (index: number): boolean =>
        !locals.some(({ name, from, to }) =>
          name === this.#word(index) && from < index && index < to
        );
      if (word === "{") blocks.push(this.#closing(at));
      else if (word === "}") blocks.pop();
      else if (/^(let|var|const)$/.test(word)) {
        const to = this.#word(at - 2) === "for"
          ? this.#closing(this.#next("{", at))
          : blocks.at(-1)!;
        at = this.#word(at + 1) === "<" ? this.#next(">", at) + 1 : at + 1;
        locals.push({ name: this.#word(at), from: this.#next(";", at), to });
      } else if (word === "discard" || (isEntry && word === "return")) this.#exit(at);
      else if (this.#word(at - 1) !== "." && isGlobal(at)) {
        const global = this.#globals.get(word);
        if (global?.storage === "storage") this.#bufferAccess(at, this.#bindingOf(at)!);
        else if (!global) this.#textureCall(at, isGlobal);
      }
    }
    if (!isEntry) return "";
    let arrow = this.#closing(this.#next("(", this.#next("fn", first))) + 1;
    if (this.#word(arrow++) !== "->") return this.#before(close, "blurbench_report();"), "";
    while (this.#word(arrow) === "@") {
      arrow = this.#word(arrow + 2) === "(" ? this.#closing(arrow + 2) + 1 : arrow + 2;
    }
    const type = tokens.slice(arrow, open).map(({ lexeme }) => lexeme).join("");
    return `fn blurbench_return(value: ${type}) -> ${type} { blurbench_report(); return value; }`;
  }

  #exit(at: number): void {
    const end = this.#next(";", at);
    if (end === at + 1) {
      this.#before(at, "{ blurbench_report(); ");
      this.#after(end, " }");
    } else {
      this.#after(at, " blurbench_return(");
      this.#before(end, ")");
    }
  }

  #textureCall(at: number, isGlobal: (index: number) => boolean): void {
    const kind = TEXTURE_CALLS.find(([names]) => names.test(this.#word(at)))?.[1];
    if (!kind || this.#word(at + 1) !== "(") return;
    const texture = this.#word(at) === "textureGather" ? this.#next(",", at) + 1 : at + 2;
    const zero = this.#count(kind, isGlobal(texture) ? this.#bindingOf(texture) : undefined);
    const close = this.#closing(at + 1);
    if (kind === "stores") {
      this.#before(this.#word(close - 1) === "," ? close - 1 : close, ` + f32(${zero})`);
    } else {
      this.#before(at, "(");
      this.#after(close, ` + f32(${zero}))`);
    }
  }

  #bufferAccess(at: number, binding: number): void {
    const isPointer = this.#word(at - 1) === "&" && /^([(,=]|return)$/.test(this.#word(at - 2));
    const callee = isPointer && this.#word(at - 2) === "(" ? this.#word(at - 3) : "";
    if (callee === "arrayLength") return;
    if (this.#word(at + 1) !== "[" || (isPointer && !/^atomic[A-Z]/.test(callee))) {
      this.complete = false;
      return;
    }
    const close = this.#closing(at + 1);
    let next = close + 1;
    while (/^[.[]$/.test(this.#word(next))) {
      next = this.#word(next) === "." ? next + 2 : this.#closing(next) + 1;
    }
    const operator = this.#word(next);
    const kinds: (keyof Traffic)[] = callee === "atomicStore" || operator === "="
      ? ["stores"]
      : callee && callee !== "atomicLoad"
      ? ["atomics"]
      : UPDATES.test(operator)
      ? ["loads", "stores"]
      : ["loads"];
    this.#after(at + 1, "u32(");
    this.#before(close, `)${kinds.map((kind) => ` + ${this.#count(kind, binding)}`).join("")}`);
  }

  /** An expression that adds one to a tally, and is zero. */
  #count(kind: Tally["kind"], binding?: number): string {
    const known = this.tallies.findIndex((tally) =>
      tally.kind === kind && tally.binding === binding
    );
    return `blurbench_count${known >= 0 ? known : this.tallies.push({ kind, binding }) - 1}()`;
  }

  #bindingOf(at: number): number | undefined {
    const global = this.#globals.get(this.#word(at));
    return global && parseInt(`${attributeOf(global, "binding")}`);
  }

  #word(at: number): string {
    return this.tokens[at]?.lexeme ?? "";
  }

  #next(word: string, from: number): number {
    while (this.tokens[from]!.lexeme !== word) from++;
    return from;
  }

  /** The bracket that closes the one at `open`. */
  #closing(open: number): number {
    for (let at = open, depth = 0;; at++) {
      const word = this.tokens[at]!.lexeme;
      if (/^[([{]$/.test(word)) depth++;
      else if (/^[)\]}]$/.test(word) && --depth === 0) return at;
    }
  }

  #before(at: number, text: string): void {
    this.#insertions.push({ at: this.tokens[at]!.start, text, order: 1 });
  }

  #after(at: number, text: string): void {
    this.#insertions.push({ at: this.tokens[at]!.end, text, order: 0 });
  }
}
