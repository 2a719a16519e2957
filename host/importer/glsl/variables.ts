/**
 * What a declaration at file scope declares, in a form that is easier to use than its tree.
 *
 * @module
 */
import { findAll, type Node, type NodeOf, textOf } from "./syntax.ts";

/** One variable, or one member of a struct or a block. */
export interface Variable {
  name: string;
  /** Its type without any array sizes. That of a block is the block's name. */
  type: string;
  /** The size of each array dimension, outermost first, where it is written. */
  sizes: (Node | undefined)[];
  /** Its qualifiers other than `layout`. */
  qualifiers: string[];
  layout: Map<string, Node | undefined>;
  initializer?: Node;
  /** A block's members. An anonymous block's own name is empty. */
  members?: Variable[];
  node: Node;
}

const PRECISIONS = ["highp", "mediump", "lowp"];
const STORAGES = ["uniform", "buffer", "attribute", "varying", "in", "out", "const", "shared"];

/** The variables that a statement declares. A block is one variable. */
export function variablesOf(statement: Node): Variable[] {
  if (statement.type !== "declaration_statement") return [];
  const { declaration } = statement;
  if (declaration.type === "declarator_list") return listed(declaration);
  if (declaration.type !== "interface_declarator") return [];
  return [{
    ...qualifiersOf(declaration.qualifiers),
    name: declaration.identifier?.identifier.identifier ?? "",
    type: declaration.interface_type.identifier,
    sizes: sizesOf(declaration.identifier?.quantifier),
    members: membersOf(declaration),
    node: statement,
  }];
}

/** The members of a struct or a block. */
export function membersOf({ declarations }: NodeOf<"struct" | "interface_declarator">): Variable[] {
  return declarations.flatMap(({ declaration }) => listed(declaration));
}

/** A struct's name. One that has none is named by where it stands. */
export function structName({ typeName, location }: NodeOf<"struct">): string {
  return typeName?.identifier ?? `blurbench_struct${location!.start.offset}`;
}

/** The qualifier that says where a variable lives, if it has one. */
export function storageOf({ qualifiers }: Variable): string | undefined {
  return qualifiers.find((word) => STORAGES.includes(word));
}

/** A variable's precision, type, name and sizes, as GLSL. */
export function declaratorOf(variable: Variable, name: string = variable.name): string {
  const precision = variable.qualifiers.filter((word) => PRECISIONS.includes(word));
  const sizes = variable.sizes.map((size) => `[${textOf(size)}]`).join("");
  return [...precision, variable.type, name + sizes].join(" ");
}

function listed(list: NodeOf<"declarator_list" | "struct_declarator">): Variable[] {
  const { qualifiers, specifier: { specifier, quantifier } } = list.specified_type;
  return list.declarations.map((declaration) => ({
    ...qualifiersOf(qualifiers),
    name: declaration.identifier.identifier,
    type: specifier.type === "struct" ? structName(specifier) : textOf(specifier),
    sizes: [...sizesOf(declaration.quantifier), ...sizesOf(quantifier)],
    initializer: "initializer" in declaration ? declaration.initializer : undefined,
    node: declaration.identifier,
  }));
}

function sizesOf(brackets: NodeOf<"array_specifier">[] | null | undefined): Variable["sizes"] {
  return (brackets ?? []).map(({ expression }) => expression ?? undefined);
}

function qualifiersOf(nodes: Node[] | undefined): Pick<Variable, "qualifiers" | "layout"> {
  const ids = findAll(nodes, "layout_qualifier_id");
  return {
    qualifiers: (nodes ?? []).filter(({ type }) => type === "keyword").map(textOf),
    layout: new Map(ids.map(({ identifier, expression }) => [textOf(identifier), expression])),
  };
}
