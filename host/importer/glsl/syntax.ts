/**
 * Parses a stage's preprocessed GLSL, and answers questions about the tree.
 *
 * @module
 */
import { generate, parse } from "@shaderfrog/glsl-parser";
import { InputError } from "../../../support/errors.ts";
import type { SourceLine } from "../source/lines.ts";
import { compileError } from "../translator.ts";
import { authorsNames, escaped, takenNames } from "./names.ts";

type Program = ReturnType<typeof parse>;
/** Any node of the tree. */
export type Node = Program["scopes"][number]["bindings"][string]["references"][number];
/** The nodes of one type. */
export type NodeOf<Type extends Node["type"]> = Extract<Node, { type: Type }>;

/** A parsed stage. */
export interface Unit {
  /** What stands at file scope. */
  statements: Node[];
  /** The identifiers that name a function's own variable or parameter. */
  locals: Set<Node>;
  lines: readonly SourceLine[];
}

const TOKEN = /[A-Za-z_]\w*|\.?\d[\w.]*|\S/g;

/** Parses a stage. Names that newer GLSL has taken come out escaped. */
export function parseUnit(lines: readonly SourceLine[]): Unit {
  const code = lines.map(({ text }) => text).join("\n");
  if (!/\w/.test(code)) return { statements: [], locals: new Set(), lines };
  try {
    const options = { quiet: true, includeLocation: true };
    const { program, scopes } = parse(parseable(code), options);
    return { statements: program, locals: localsOf(program, scopes), lines };
  } catch (error) {
    const { location } = error as Pick<Node, "location">;
    if (!location) throw error;
    const { line, column } = location.start;
    const { place } = lines[line - 1] ?? lines.at(-1)!;
    const rest = authorsNames(parseable(code).split("\n")[line - 1]!.slice(column - 1)).trim();
    const where = rest ? `"${rest.slice(0, 40)}"` : "the end";
    throw compileError(`${place}: syntax error at ${where}`);
  }
}

/** A local variable starts after its initialiser (§4.2.2), and the parser's scopes start it sooner. */
function localsOf(statements: Node[], scopes: Program["scopes"]): Set<Node> {
  const initializers = new Map<Node, Node | undefined>(
    findAll(statements, "declaration").map((one) => [one.identifier, one.initializer]),
  );
  const offsetOf = ({ location }: Node): number => location?.start.offset ?? 0;
  const bindings = scopes.slice(1).flatMap((scope) => Object.values(scope.bindings));
  return new Set(bindings.flatMap(({ declaration, references }) => {
    if (!declaration) return [];
    const early = new Set(nodesIn(initializers.get(declaration)));
    return references.filter((use) => offsetOf(use) >= offsetOf(declaration) && !early.has(use));
  }));
}

/** The code with taken names escaped, and without the empty statements that the parser refuses. */
function parseable(code: string): string {
  const matches = [...code.matchAll(TOKEN)];
  const tokens = matches.map(([token]) => token);
  const taken = takenNames(tokens);
  let result = "";
  let end = 0;
  let depth = 0;
  let isAfterStatement = true;
  let isInFunction = false;
  for (const [n, { 0: token, index }] of matches.entries()) {
    if (token === "{" && depth === 0) isInFunction = tokens[n - 1] === ")";
    if (token === "{") depth++;
    if (token === "}") depth--;
    result += code.slice(end, index);
    if (token !== ";" || !isAfterStatement) result += taken.has(n) ? escaped(token) : token;
    isAfterStatement = depth === 0 && (token === ";" || (token === "}" && isInFunction));
    end = index + token.length;
  }
  return result;
}

/** A node and all that it holds. */
export function nodesIn(root: unknown, found: Node[] = []): Node[] {
  if (typeof root !== "object" || root === null) return found;
  if ("type" in root) found.push(root as Node);
  for (const [key, child] of Object.entries(root)) if (key !== "location") nodesIn(child, found);
  return found;
}

/** The nodes of one type in a tree. */
export function findAll<Type extends Node["type"]>(root: unknown, type: Type): NodeOf<Type>[] {
  return nodesIn(root).filter((node): node is NodeOf<Type> => node.type === type);
}

/** A node's code. */
export function textOf(node: Node | Node[] | null | undefined): string {
  return node ? generate(node).trim() : "";
}

/** The line of `Unit.lines` that a node starts on, from 1. */
export function lineOf(node: Node): number {
  return nodesIn(node).find(({ location }) => location)?.location?.start.line ?? 1;
}

/** The error for valid GLSL that cannot be run, at the author's file and line. */
export function refusal({ lines }: Unit, node: Node, reason: string): InputError {
  return new InputError(`${lines[lineOf(node) - 1]!.place}: ${authorsNames(reason)}`);
}

/** A call's arguments. */
export function argumentsOf(call: NodeOf<"function_call">): Node[] {
  return (call.args ?? []).filter((node) => node.type !== "literal" && textOf(node) !== "void");
}

/** The name of the function that a statement defines or declares, if it does. */
export function functionName(statement: Node): string | undefined {
  return prototypeOf(statement)?.header.name.identifier;
}

/** The prototype of a statement that defines or declares a function. */
export function prototypeOf(statement: Node): NodeOf<"function_prototype"> | undefined {
  if (statement.type === "function") return statement.prototype;
  const declared = statement.type === "declaration_statement" && statement.declaration as Node;
  return declared && declared.type === "function_prototype" ? declared : undefined;
}

/** The names at file scope that `entry` and the global initialisers reach, with a use of each. */
export function reachedNames(unit: Unit, entry: string): Map<string, Node> {
  const reached = new Map<string, Node>();
  const reach = (name: string, use: Node): void => {
    if (reached.has(name)) return;
    reached.set(name, use);
    follow(unit.statements.filter((statement) => functionName(statement) === name));
  };
  const follow = (root: unknown): void => {
    const fields = new Set<unknown>(findAll(root, "field_selection").map((at) => at.selection));
    for (const node of nodesIn(root)) {
      const isName = node.type === "identifier" || node.type === "type_name";
      if (isName && !unit.locals.has(node) && !fields.has(node)) reach(node.identifier, node);
    }
  };
  follow(unit.statements.filter((statement) => functionName(statement) === entry));
  const globals = unit.statements.filter(({ type }) => type !== "function");
  follow(findAll(globals, "declaration").map(({ initializer }) => initializer));
  return reached;
}

/** Whether a statement gives a compute shader's workgroup size. */
export function setsWorkgroupSize(statement: Node): boolean {
  const ids = findAll(statement, "layout_qualifier_id");
  return ids.some(({ identifier }) => textOf(identifier).startsWith("local_size_"));
}
