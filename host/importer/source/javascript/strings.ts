/**
 * Works out a string in a JavaScript module from its syntax. The module is never run, so it may
 * import what is not installed or need a DOM, and the string need not be exported.
 *
 * @module
 */
import type { AnyNode, CallExpression } from "acorn";
import { InputError } from "../../../../support/errors.ts";
import { MAX_SOURCE_BYTES, type SourceLine } from "../lines.ts";
import {
  declarationOf,
  descendantsOf,
  exportOf,
  importOf,
  loadModule,
  type Module,
  nameOf,
  placeOf,
  type Site,
} from "./modules.ts";

/** A string, in pieces that each lie on one line of a file. */
type Text = SourceLine[];
type Value = Text | number;

const MAX_DEPTH = 400;
const MAX_SUGGESTIONS = 12;
/** Tags that only tell an editor how to colour a template. */
const PLAIN_TAGS = ["glsl", "wgsl", "hlsl", "frag", "vert"];
const SHADER_ENTRY = /\bvoid\s+main(Image)?\s*\(|@(fragment|compute|vertex)\b/;
const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

/**
 * The lines of the string at `member`: an export or a top-level name, then properties or methods,
 * with dots between. With no `member` it is the default export.
 */
export function stringInModule(path: string, member: string): SourceLine[] {
  const module = loadModule(path);
  const [first, ...keys] = (member || "default").split(".");
  let site = exportOf(module, first!) ?? onlyVariable(module, first!);
  for (const key of keys) site &&= memberOf(site, key, 0) ?? onlyPropertyWithin(site, key);
  const isString = site && !/^(Object|Class|Function)/.test(definitionOf(site, 0).node.type);
  if (site && isString) return linesOfText(textOf(site, 0));
  const names = shadersInModule(path);
  const shown = names.slice(0, MAX_SUGGESTIONS).map((name) => `#${name}`).join(", ");
  const more = names.length > MAX_SUGGESTIONS ? ` and ${names.length - MAX_SUGGESTIONS} more` : "";
  throw new InputError(
    `${path}: ${member ? `there is no one string at #${member}` : "say which string to load"}. ` +
      (shown ? `Its shaders are ${shown}${more}.` : "It holds no text that looks like a shader."),
  );
}

/** What may follow the `#` for each string in a module that has a shader's entry point. */
export function shadersInModule(path: string): string[] {
  const module = loadModule(path);
  const names = descendantsOf(module.program).filter((node) => {
    if (node.type === "TemplateElement") return SHADER_ENTRY.test(node.value.cooked ?? "");
    return node.type === "Literal" && SHADER_ENTRY.test(`${node.value}`);
  }).sort((a, b) => a.start - b.start).map((node) => {
    const keys: string[] = [];
    for (let at: AnyNode | undefined = node; at; at = module.parents.get(at)) {
      if ("key" in at) keys.unshift(nameOf(at.key));
      else if ("id" in at && at.id) keys.unshift(nameOf(at.id));
      else if (at.type === "ExportDefaultDeclaration" && !("id" in at.declaration)) {
        keys.unshift("default");
      }
    }
    return keys.join(".");
  });
  return [...new Set(names)].filter(Boolean);
}

/** A variable in any scope, as in a bundle that is wrapped in a function, if only one has the name. */
function onlyVariable(module: Module, name: string): Site | undefined {
  const found = descendantsOf(module.program)
    .filter((node) => node.type === "VariableDeclarator" && nameOf(node.id) === name);
  return found.length === 1 ? { node: found[0]!, module } : undefined;
}

/** The one property or variable of a name anywhere in a class, a function or a call. */
function onlyPropertyWithin(site: Site, key: string): Site | undefined {
  const { node, module } = definitionOf(site, 0);
  const nodes = descendantsOf(node);
  const variables = nodes.filter((at) => at.type === "VariableDeclarator" && nameOf(at.id) === key);
  const values = nodes.flatMap((at) =>
    at.type === "Property" && nameOf(at.key) === key ? [at.value] : []
  );
  const found = values.length > 0 ? values : variables;
  return found.length === 1 ? { node: found[0]!, module } : undefined;
}

function needsRunning(site: Site): InputError {
  const code = site.module.text.slice(site.node.start, site.node.end).split("\n")[0]!.slice(0, 60);
  return new InputError(
    `${placeOf(site)}: the shader depends on \`${code}\`, which is known only when the module ` +
      "runs. Save the finished text to a file, and load that.",
  );
}

/** Follows names, imports and properties to the expression that gives the value. */
function definitionOf(site: Site, depth: number): Site {
  const { node, module } = site;
  if (depth > MAX_DEPTH) throw needsRunning(site);
  const within = (inner: AnyNode | null | undefined): Site | undefined =>
    inner ? { node: inner, module } : undefined;
  let next: Site | undefined;
  if (node.type === "Identifier") {
    const declaration = declarationOf(node.name, site);
    // A parameter is declared by a bare pattern.
    next = /Declara|Specifier/.test(declaration?.type ?? "") ? within(declaration) : undefined;
  } else if (node.type === "VariableDeclarator") {
    requireUnchanged(nameOf(node.id), site);
    next = node.id.type === "Identifier" ? within(node.init) : undefined;
  } else if (node.type === "ImportSpecifier" || node.type === "ImportDefaultSpecifier") {
    const { source } = module.parents.get(node) as { source: AnyNode };
    next = importOf(within(source)!, "imported" in node ? nameOf(node.imported) : "default");
  } else if (node.type === "MemberExpression") {
    const key = node.computed
      ? plain(textOf(within(node.property)!, depth + 1))
      : nameOf(node.property);
    next = memberOf(within(node.object)!, key, depth + 1);
  } else {
    return site;
  }
  if (!next) throw needsRunning(site);
  return definitionOf(next, depth + 1);
}

/** Throws if the variable that `declarator` declares, or a member of it, is changed later. */
function requireUnchanged(written: string, declarator: Site): void {
  const { module } = declarator;
  const change = module.changed.get(written)?.find((node) =>
    declarationOf(written.split(".")[0]!, { node, module }) === declarator.node
  );
  if (change) throw needsRunning({ node: module.parents.get(change)!, module });
}

function memberOf(owner: Site, key: string, depth: number): Site | undefined {
  const { node, module } = definitionOf(owner, depth);
  const holder = module.parents.get(node);
  if (holder?.type === "VariableDeclarator") {
    requireUnchanged(`${nameOf(holder.id)}.${key}`, { node: holder, module });
  }
  let members: AnyNode[] = [];
  if (node.type === "ObjectExpression") members = node.properties;
  if (node.type === "ClassDeclaration" || node.type === "ClassExpression") members = node.body.body;
  for (const member of members.toReversed()) {
    if (member.type === "SpreadElement") {
      const spread = memberOf({ node: member.argument, module }, key, depth + 1);
      if (spread) return spread;
    } else if (
      "computed" in member && "key" in member && !member.computed && nameOf(member.key) === key &&
      member.value
    ) {
      return { node: member.value, module };
    }
  }
  return undefined;
}

function textOf(site: Site, depth: number): Text {
  const value = valueOf(site, depth);
  return typeof value === "number" ? [{ text: `${value}`, place: placeOf(site) }] : value;
}

function plain(text: Text): string {
  return text.map((piece) => piece.text).join("");
}

function valueOf(reference: Site, depth: number): Value {
  const site = definitionOf(reference, depth);
  const value = computed(site, depth + 1);
  if (value === undefined) throw needsRunning(site);
  if (typeof value !== "number" && plain(value).length > MAX_SOURCE_BYTES) {
    throw new InputError(`${placeOf(site)}: this string is too long for a shader.`);
  }
  return value;
}

function computed(site: Site, depth: number): Value | undefined {
  const { node, module } = site;
  const at = (inner: AnyNode): Site => ({ node: inner, module });
  switch (node.type) {
    case "Literal":
      if (typeof node.value === "number") return node.value;
      return typeof node.value === "string" ? piecesOf(node.value, site) : undefined;
    case "TemplateLiteral":
      return node.quasis.flatMap((quasi, n) => [
        ...piecesOf(quasi.value.cooked ?? quasi.value.raw, at(quasi)),
        ...node.expressions[n] ? textOf(at(node.expressions[n]), depth) : [],
      ]);
    case "TaggedTemplateExpression":
      return PLAIN_TAGS.includes(nameOf(node.tag)) ? valueOf(at(node.quasi), depth) : undefined;
    case "UnaryExpression": {
      const value = valueOf(at(node.argument), depth);
      return node.operator === "-" && typeof value === "number" ? -value : undefined;
    }
    case "BinaryExpression": {
      const left = valueOf(at(node.left), depth);
      const right = valueOf(at(node.right), depth);
      if (typeof left === "number" && typeof right === "number") {
        return ARITHMETIC[node.operator]?.(left, right);
      }
      if (node.operator !== "+") return undefined;
      return [left, right].flatMap((value) =>
        typeof value === "number" ? piecesOf(`${value}`, site) : value
      );
    }
    case "CallExpression":
      return resultOfCall(node, module, depth);
    default:
      return undefined;
  }
}

/** The result of `join`, `toFixed`, `trim` or `replace`, with which shaders are put together. */
function resultOfCall(call: CallExpression, module: Module, depth: number): Value | undefined {
  if (call.callee.type !== "MemberExpression" || call.callee.computed) return undefined;
  const method = nameOf(call.callee.property);
  const owner = { node: call.callee.object, module };
  const site = { node: call, module };
  if (!["join", "toFixed", "trim", "replace", "replaceAll"].includes(method)) return undefined;
  const [first, second] = call.arguments.map((node) => plain(textOf({ node, module }, depth)));
  if (method === "join") {
    const list = definitionOf(owner, depth);
    if (list.node.type !== "ArrayExpression") return undefined;
    return list.node.elements.flatMap((node, n) => [
      ...n > 0 ? piecesOf(first ?? ",", site) : [],
      ...node ? textOf({ node, module: list.module }, depth) : [],
    ]);
  }
  const value = valueOf(owner, depth);
  if (typeof value === "number") {
    return method === "toFixed" ? piecesOf(value.toFixed(Number(first ?? 0)), site) : undefined;
  }
  if (method === "trim") return piecesOf(plain(value).trim(), site);
  if (first === undefined || second === undefined) return undefined;
  const text = plain(value);
  return piecesOf(
    method === "replace" ? text.replace(first, second) : text.replaceAll(first, second),
    site,
  );
}

/** A literal's lines. Where its breaks are escapes, a place also gives the line of the string. */
function piecesOf(text: string, site: Site): Text {
  const { start, end } = site.node.loc!;
  const lines = text.replace(/\r\n?/g, "\n").split(/(?<=\n)/);
  const breaks = text.split("\n").length - 1;
  const isAsWritten = breaks === end.line - start.line || lines.length === 1;
  return lines.map((line, n) => ({
    text: line,
    place: isAsWritten
      ? `${site.module.path}:${start.line + n}`
      : `${placeOf(site)}, in the string:${n + 1}`,
  }));
}

/** Joins pieces into lines. A line is placed where its first word is. */
function linesOfText(text: Text): SourceLine[] {
  const lines: SourceLine[] = [];
  let isLineOpen = false;
  for (const piece of text) {
    if (!isLineOpen) lines.push({ text: "", place: piece.place });
    const line = lines.at(-1)!;
    if (line.text.trim() === "") line.place = piece.place;
    isLineOpen = !piece.text.endsWith("\n");
    line.text += isLineOpen ? piece.text : piece.text.slice(0, -1);
  }
  return lines;
}
