/**
 * Points each call at the author's function or at a built-in one, which may share a name.
 *
 * @module
 */
import { escaped } from "./names.ts";
import {
  argumentsOf,
  findAll,
  lineOf,
  type Node,
  type NodeOf,
  prototypeOf,
  textOf,
  type Unit,
} from "./syntax.ts";

/** An old sampling function: `texture2DProjLodEXT` is `textureProjLod`. */
const OLD_SAMPLING = /^texture2D(Proj)?(Lod|Grad)?(Offset)?(?:EXT|ARB|OES)?$/;

/** A call that has the name of one of the author's functions. */
interface OwnCall {
  callee: NodeOf<"identifier" | "type_name">;
  name: string;
}

/**
 * Escapes the author's functions, so that none clashes with a built-in one. Only the compiler knows
 * the types of a call's arguments, so each call of such a name is given a source string number of
 * its own. When the compiler finds no overload for that number, `useBuiltIn` redirects the call.
 */
export class Calls {
  readonly #calls = new Map<number, OwnCall>();

  constructor({ statements }: Unit) {
    const declared: { name: string; parameterCount: number }[] = [];
    for (const statement of statements) {
      // A function cannot call itself, so its own overload counts only after its body.
      const body = statement.type === "function" ? statement.body : statement;
      const prototypes = findAll(body, "function_prototype");
      const declare = ({ header, parameters }: NodeOf<"function_prototype">): void => {
        const parameterCount = (parameters ?? []).filter((one) => textOf(one) !== "void").length;
        declared.push({ name: header.name.identifier, parameterCount });
        header.name.identifier = escaped(header.name.identifier);
      };
      prototypes.forEach(declare);
      for (const call of findAll(body, "function_call")) {
        const callee: Node = call.identifier.type === "type_specifier"
          ? call.identifier.specifier
          : call.identifier;
        if (callee.type !== "identifier" && callee.type !== "type_name") continue;
        const name = callee.identifier;
        const count = argumentsOf(call).length;
        const isOwn = declared.some((one) => one.name === name && one.parameterCount === count);
        callee.identifier = isOwn ? escaped(name) : builtInName(name);
        if (isOwn) this.#number(call, { callee, name });
      }
      if (statement.type === "function") declare(prototypeOf(statement)!);
    }
  }

  /** Points a numbered call at the built-in function. Gives false if it is there already. */
  useBuiltIn(number: number): boolean {
    const call = this.#calls.get(number);
    if (call) call.callee.identifier = builtInName(call.name);
    return this.#calls.delete(number);
  }

  #number(call: NodeOf<"function_call">, own: OwnCall): void {
    const number = this.#calls.size + 1;
    this.#calls.set(number, own);
    // The compiler places a call at its closing parenthesis.
    const line = call.rp.location?.start.line ?? lineOf(call);
    Object.assign(call.rp, { literal: `\n#line ${line} ${number}\n)\n#line ${line} 0\n` });
  }
}

function builtInName(name: string): string {
  const parts = OLD_SAMPLING.exec(name);
  return parts ? `texture${parts.slice(1).join("")}` : name;
}
