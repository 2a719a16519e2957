/**
 * The functions of a WGSL module, and the calls that one entry point can reach.
 *
 * @module
 */
import { Tokens } from "../counting/tokens.ts";

/** The tokens from `from` up to `to`, which is left out. */
export interface Span {
  from: number;
  to: number;
}

/** A function that the module declares. Its span is its body. */
export interface WgslFunction extends Span {
  name: string;
  parameters: string[];
}

/** A call of a function, which may be one of WGSL's own. */
export interface Call {
  callee: string;
  args: Span[];
}

/** A module's tokens, with its functions and calls found. */
export class WgslModule {
  readonly tokens: Tokens;
  readonly functions = new Map<string, WgslFunction>();
  /** The calls in the entry point, and in all that it calls. */
  readonly calls: Call[] = [];
  /** The `@binding` of each variable that has one. */
  readonly bindings = new Map<string, number>();

  /** Without an `entryPoint`, every entry point of the stage counts. */
  constructor(code: string, stage: string, entryPoint?: string) {
    const tokens = new Tokens(code);
    this.tokens = tokens;
    const reached = new Set<WgslFunction>();
    let isOfStage = false;
    for (let index = 0; index < tokens.length; index++) {
      const attribute = tokens.text(index - 1) === "@" ? tokens.text(index) : undefined;
      if (attribute === stage) isOfStage = true;
      if (attribute === "binding") {
        this.bindings.set(
          tokens.text(tokens.next(":", index) - 1),
          parseInt(tokens.text(index + 2)),
        );
      }
      if (tokens.text(index) !== "fn") continue;
      const declared = this.#functionAt(index);
      this.functions.set(declared.name, declared);
      if (isOfStage && (entryPoint ?? declared.name) === declared.name) reached.add(declared);
      isOfStage = false;
      index = declared.to;
    }
    // A set's loop also visits what is added on the way.
    for (const { from, to } of reached) {
      for (let index = from; index < to; index++) {
        const callee = tokens.text(index);
        const declared = this.functions.get(callee);
        if (tokens.text(index + 1) !== "(" || !(declared || callee.startsWith("texture"))) continue;
        this.calls.push({ callee, args: this.#argumentsAt(index + 1) });
        if (declared) reached.add(declared);
      }
    }
  }

  /** The function whose body holds a token. */
  functionAround(index: number): WgslFunction | undefined {
    return [...this.functions.values()].find(({ from, to }) => from <= index && index < to);
  }

  /** What each call passes for the name at a token, or nothing if that is no parameter. */
  argumentsFor(index: number): Span[] | undefined {
    const around = this.functionAround(index);
    const position = around?.parameters.indexOf(this.tokens.text(index)) ?? -1;
    if (position < 0) return undefined;
    return this.calls.filter(({ callee }) => callee === around!.name)
      .flatMap(({ args }) => args[position] ?? []);
  }

  #functionAt(keyword: number): WgslFunction {
    const { tokens } = this;
    const close = tokens.closing(keyword + 2);
    const parameters: string[] = [];
    for (let index = keyword + 2; index < close; index++) {
      if (tokens.text(index) === ":") parameters.push(tokens.text(index - 1));
    }
    const from = tokens.next("{", close);
    return { name: tokens.text(keyword + 1), parameters, from, to: tokens.closing(from) };
  }

  #argumentsAt(open: number): Span[] {
    const { tokens } = this;
    const close = tokens.closing(open);
    const args: Span[] = [];
    let from = open + 1;
    for (let index = from; index < close; index++) {
      // The comma of `array<f32, 3>(…)` parts no arguments.
      if (tokens.text(index) === "array") index = tokens.next("(", index);
      if (["(", "["].includes(tokens.text(index))) {
        index = tokens.closing(index);
      } else if (tokens.text(index) === ",") {
        args.push({ from, to: index });
        from = index + 1;
      }
    }
    return from < close ? [...args, { from, to: close }] : args;
  }
}
